"""One file's name, without what downloaders, converters and file systems have done to it."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from earmark.decide.text.junk import has_a_sign_of_junk, text_without_junk
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.punctuation import cut_out
from earmark.decide.text.videos import without_video_notes

_CACHED_NAMES = 1024  # each is asked about twice as its folder is read
_LONGEST_STEM = 220  # characters; a longer name is a description
# Downloaders put look-alikes in place of the signs that file systems forbid.
_LOOK_ALIKES = str.maketrans("＂｜：？⧸⧹＊＜＞\xa0\u3000", '"|:?/\\*<>  ')
_UNREADABLE = re.compile("[\0-\x1f\x7f-\x9f\ufffd\ud800-\udfff]")

_SITE = r"(?:www\.)?[a-z0-9-]{2,30}\.(?:com|net|org|io|cc|to|app|is|ch|ws|info|me|ru|co|nu|bz)"
_CONVERTER = r"y2mate|y2meta|yt1s|yt5s|ytmp3\w*|x2mate|x2download|snapsave|savefrom|spotifydown|spotifymate|onlymp3"
_CONVERTERS_PREFIX = re.compile(rf"(?:\[?{_SITE}\]?|{_CONVERTER})(?: - |_-_|[ _-]+)", re.IGNORECASE)
_DAY_OF_UPLOAD = re.compile(r"(?:19|20)\d\d-?[01]\d-?[0-3]\d(?: - |[ _-]+)(?=[^\d\s].* - )")  # before "Ida - Salt"
_ENDINGS = re.compile(
    r"(?: ?\(\d{1,2}\)| - (?:copy|kopie|copie|copia|cópia|копия)| copy(?: \d)?"  # a second copy
    r"|[ _-]\(?(?:128|160|192|256|320)(?:k|kbps)\)?|[_-](?:128|192|256|320)|\(?[ _-]?(?:mp3|m4a)[_-]\d{2,3}k\)?"
    r"|_v?\d{3,4}p|[ _-]\(?converted\)?|\.(?:mp[34]|m4a|wav|flac|webm|flv|wma|ogg))$",
    re.IGNORECASE,
)
# Sites for film songs end a name so, and those that copy from Spotify begin it so.
_PUTS_THE_TITLE_FIRST = re.compile(r"^\[?[Ss]poti(?:[Mm]ate|[Dd]own)|[^-] (?:128|320) ?Kbps$")
_LONGEST_ENDING = 14  # characters; nothing before them need be searched
_VIDEO_ID = re.compile(r"(?: ?\[(?P<in_brackets>[\w-]{11})\]|[-_](?P<bare>[\w-]{11}))$", re.ASCII)
_WORDS_OR_A_NUMBER = re.compile(
    r"(?:[A-Z]?[a-z]{2,}|[A-Z]{2,}(?![a-z])|\d+(?![a-z])|[_-]|(?<=[_-])[A-Za-z][a-z]?(?=[_-]|$))+"
)
_SLUG = re.compile(r"[a-z0-9]+(?:-[a-z0-9]+){2,}")  # "ida-marsh-low-tide"
_LOST_SIGNS = (
    (re.compile(r"(?<=[A-Za-z])_(?=(?:t|s|m|re|ll|ve|d)\b)"), "'"),
    (re.compile(r"(?<=\S) _ (?=\S)|(?<=[)\]])_(?=\w)"), " / "),
    (re.compile(r"(?<=\w)_ (?=\w)"), ": "),
    (re.compile(r"(?<![^\W_])_+|_+(?![^\W_])"), ""),
)

# What programs call a recording. A name of nothing else names no song.
_EMPTY_WORD = re.compile(
    "aud|audio|audiotrack|aufnahme|am|at|bounce|cdimage|clip|converted|copy|data|default|download|downloaded|dsc"
    "|export|file|final|img|input|master|media|memo|mic|mix|mixdown|mov|mp|music|new|noname|note|out|output|pm|ptt"
    "|range|rec|record|recorded|recording|render|sample|screen|side|song|sound|stereo|stream|temp|test|tmp|track|trk"
    "|unbenannt|unknown|unnamed|untitled|vid|video|videoplayback|voice|wa|wav|whatsapp|youtube|zoom|[a-z]"
)
_LETTERS = re.compile(r"[^\W\d_]+")
_CODE = re.compile(r"(?=.*\d)[0-9a-f-]{8,}|[A-Z0-9_]{1,6}~\d|[b-df-hj-np-tv-xz]{6,}|[a-z]{1,4}[_-]?\d{4,}\w*", re.I)
_CHANGE_OF_KIND = re.compile(r"[a-z](?=[A-Z0-9])|\d(?=[A-Za-z])|[A-Z](?=\d)")
_MOST_CHANGES = 0.25  # between small letters, capitals and digits, for each sign; words have fewer


class Stem(NamedTuple):
    text: str  # empty for a name that cannot be read
    was_joined: bool = False  # it had no spaces, so that a bare hyphen in it parts two names
    is_slug: bool = False  # hyphens stood for its spaces, and nothing shows where a name ends
    may_be_reversed: bool = False  # it comes from a kind of site that puts the title first


def cleaned(name: str) -> Stem:
    """What a person would have written, for a name without its extension."""
    if len(name) > _LONGEST_STEM or _UNREADABLE.search(name):
        return Stem("")
    text = name if name.isascii() else unicodedata.normalize("NFC", name).translate(_LOOK_ALIKES)
    prefix = _CONVERTERS_PREFIX.match(text)
    if prefix:
        text = text[prefix.end() :]
        if " - " not in text:  # such sites drop the dash, and leave its two spaces
            text = text.replace("  ", " - ", 1)
    if day := _DAY_OF_UPLOAD.match(text):
        text = text[day.end() :]
    text = _without_endings(text)
    is_slug, was_joined = bool(_SLUG.fullmatch(text)), " " not in text.replace(" [", "").replace(" (", "")
    if has_a_sign_of_junk(text):
        text = without_video_notes(text_without_junk(text))
    spaced = _with_spaces(text) if was_joined else _with_lost_signs(text)
    if spaced != name:  # one piece of junk can hide another
        spaced = without_video_notes(_without_endings(spaced))
    text = spaced.strip(" -").removesuffix(" .")
    if text.count('"') == 1:
        text = text.strip('"')
    return Stem(" ".join(text.split()), was_joined, is_slug, bool(_PUTS_THE_TITLE_FIRST.search(name)))


@lru_cache(_CACHED_NAMES)
def says_nothing(text: str) -> bool:
    """Whether it is what a program calls a file: "audio (3)", "AUD-20190412-WA0003", a date or an id."""
    words = _LETTERS.findall(text.lower())
    if all(map(_EMPTY_WORD.fullmatch, words)) or is_placeholder(text):
        return True
    return " " not in text and is_a_code(text)


def is_a_code(word: str) -> bool:
    """Whether it is an id or a checksum, as "dQw3x9WgXcZ" is."""
    if not word.isascii():
        return False
    changes = len(_CHANGE_OF_KIND.findall(word))
    return bool(_CODE.fullmatch(word)) or (changes > 2 and changes > _MOST_CHANGES * len(word))


def _without_endings(text: str) -> str:
    while True:
        shorter = _without_video_id(text)
        if _ENDINGS.search(shorter, max(0, len(shorter) - _LONGEST_ENDING)):
            shorter = cut_out(_ENDINGS, shorter)
        if shorter == text or not shorter:
            return text
        text = shorter


def _without_video_id(text: str) -> str:
    found = _VIDEO_ID.search(text, max(0, len(text) - _LONGEST_ENDING))
    if not found:
        return text
    signs = found["in_brackets"] or found["bare"]
    is_mixed = signs != signs.lower() and signs != signs.upper()
    is_an_id = is_mixed and (is_a_code(signs) or not _WORDS_OR_A_NUMBER.fullmatch(signs))
    return text[: found.start()] if is_an_id else text


def _with_spaces(text: str) -> str:
    """A name that had no spaces, with them in place of whatever stood for them."""
    if "_" in text:
        return _LOST_SIGNS[0][0].sub("'", text).replace("_", " ")
    if "+" in text.strip("+"):
        return text.replace("+", " ")
    has_dotted_words = len(re.findall(r"[^\W\d]{2}\.[^\W\d]{2}", text)) > 1
    return text.replace(".", " ") if has_dotted_words else text


def _with_lost_signs(text: str) -> str:
    """The name with the signs that a ripper wrote as underscores, where those can be told."""
    if "_" in text:
        text = text.replace("_-_", " - ")
        for pattern, sign in _LOST_SIGNS:
            text = pattern.sub(sign, text)
    return text
