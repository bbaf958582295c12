"""What does not belong in a name. Tidy removes it, and the same rules count against a reference."""

import html
import re
from collections.abc import Callable, Collection
from typing import NamedTuple
from urllib.parse import unquote

from earmark.decide.text import title_parts
from earmark.decide.text.addresses import without_addresses
from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, PARTED, SPACES, cut_out
from earmark.decide.text.title_parts import Applied
from earmark.model.fields import NAME_FIELDS, TABLE, TIDIED
from earmark.model.tags import LONGEST_NAME, Tags, first
from earmark.model.values.windows_text import with_windows_signs

_MOST_PASSES = 4  # over all the rules; one piece of junk can hide another
_TIDIED_FIELDS = tuple(field.name for field in TABLE if TIDIED in field.traits)

_URL_SPACE = re.compile(r"%20[^\W\d]|[^\W\d]%20")  # beside a letter, as in "Low%20Tide"
_HTML_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,6}|#x[0-9a-fA-F]{2,5});")  # "&amp;", "&#39;", "&#x27;"
_UNREADABLE = "\ufffd"  # what a decoder gives for bytes that are no character
_DIRECTION_MARKS = ("\u200e", "\u200f")  # invisible; web pages put them around names
_ZERO_WIDTH_SIGNS = "\ufeff\u200b"

_EXTENSION = re.compile(r"(?<=\S)\.(?:mp3|flac|m4a|wav|wma|ogg|opus|aac|mp4|webm|flv|wmv|avi|mkv)$", re.IGNORECASE)

# Here and below, "[ _]" is a space, which a file's name may have as an underscore.
_PICTURE = r"(?:(?:full[ _])?hd|hq|4k|(?:480|720|1080|2160)p|high[ _]quality)"
_KIND_OF_VIDEO = r"(?:music[ _]|lyrics?[ _])?(?:video(?:[ _]?clip)?|audio|mv|clip|visuali[sz]er)"
# These are junk even without brackets.
_VIDEO_PHRASE = (
    rf"(?:(?:offici[ae]l|oficial)[ _](?:{_PICTURE}[ _])?{_KIND_OF_VIDEO}"  # "Official HD Music Video"
    r"|lyrics?[ _]video"
    r"|(?:v[ií]deo(?:clip)?|[aá]udio|clip)[ _]off?ici[ae]l"  # "Vídeo Oficial", "Clip officiel"
    r"|with[ _]lyrics|free[ _]download|официальн\w\w[ _](?:клип|видео))"
)
_VIDEO_WORD = (
    rf"(?:{_VIDEO_PHRASE}|{_PICTURE}|lyrics|audio(?:[ _]only)?|visuali[sz]er|official|m/?v|youtube|out[ _]now)"
)
_VIDEO_WORDS = rf"{_VIDEO_WORD}(?:[ _,/+-]{{1,3}}{_VIDEO_WORD}){{0,3}}"
# YouTube's 11 signs. To be told from a word, they must hold a digit, a small letter and an inner capital.
_VIDEO_ID = r"(?-i:(?=[\w-]*\d)(?=[\w-]*[a-z])(?=[\w-]+[A-Z])[\w-]{11})"
_VIDEO_NOTES = re.compile(
    rf"{OPEN}(?:{_VIDEO_WORDS}|music[ _]video[ _]{_PICTURE}){CLOSE}"  # "Salt (Lyrics, HD)"
    rf"|[ _](?:{DASH}[ _])?{_VIDEO_PHRASE}(?:[ _]{_PICTURE})?$"  # "Salt Official Video HD"
    rf"|[ _]{DASH}[ _](?:youtube|lyrics|{_PICTURE})$"  # "Salt - YouTube"
    rf"| \[{_VIDEO_ID}\]$",  # "Salt [a1B2c3D4e5F]"
    re.IGNORECASE,
)
_MUSIC_VIDEO_NOTE = re.compile(rf"{OPEN}(?:music )?video{CLOSE}", re.IGNORECASE)
_CHANNEL_ENDING = re.compile(r"(?<=\w)(?: ?VEVO| - Topic)$")

_BIT_RATE = r"(?:\d{2,4}[ _]?(?:kbps|kbit(?:/?s)?|kb/?s)|(?:96|128|160|192|224|256|320)k)"  # "320 kbps", "320k"
_CODING = rf"(?:{_BIT_RATE}|mp3|flac|cbr|vbr|v0|cd-?rip|web-?rip|lossless)"
_CODINGS = rf"{_CODING}(?:[ _,@-]{{1,3}}(?:{_CODING}|\d{{3}})){{0,3}}"
_BIT_RATE_NOTES = re.compile(
    rf"{OPEN}(?:@?(?:128|192|256|320)[ _,-])?{_CODINGS}{CLOSE}"  # "Salt (320 MP3, CBR)"
    r"|\[@?(?:192|256|320)\]"  # "Salt [320]"
    rf"|[ _](?:{DASH}[ _]|@)?{_BIT_RATE}$",  # "Salt - 320kbps"
    re.IGNORECASE,
)

_UNDERSCORE_BY_A_WORD = re.compile(r"[^\W_]{2}_[^_]|[^_]_[^\W_]{2}")  # as in "low_tide", but not in "o_o"
_WORDS_OF_A_PHRASE = frozenset(
    {"-", "the", "of", "and", "in", "on", "to", "for", "my", "me", "you", "with", "is", "feat"}
)

# From a file's tags, and the rules that have changed them so far, to new values for some fields.
_Rule = Callable[[Tags, Applied], Tags]
# From a field's name and one of its values to the new value; an empty one is dropped.
_Mend = Callable[[str, str], str]


class Tidied(NamedTuple):
    tags: Tags
    rules: Applied


def without_junk(tags: Tags, skip: Collection[str] = ()) -> Tidied:
    """The tags after all the RULES but those in `skip`, and for each field that changed, the rules that changed it."""
    current = dict(tags)
    applied: Applied = {}
    for _ in range(_MOST_PASSES):
        before = dict(current)
        _apply_each_rule(current, applied, skip)
        if current == before:
            break
    kept = {name: values for name, values in current.items() if values}
    return Tidied(kept, applied)


def text_without_junk(text: str) -> str:
    """The name of a file or a folder without junk. It is cleaned as an album's is, so "Artist - Title" stays whole."""
    tidied = without_junk({"album": [text]})
    return first(tidied.tags, "album")


def _apply_each_rule(tags: Tags, applied: Applied, skip: Collection[str]) -> None:
    """Changes `tags` in place, and notes in `applied` which rules did so."""
    for rule_name, rule in _RULE_NAMED.items():
        if rule_name in skip:
            continue
        for name, values in rule(tags, applied).items():
            if values == tags.get(name, []):
                continue
            tags[name] = values
            earlier_rules = applied.get(name, ())
            if rule_name not in earlier_rules:
                applied[name] = (*earlier_rules, rule_name)


def _mended(tags: Tags, fields: tuple[str, ...], mend: _Mend) -> Tags:
    """Those of the fields that the tags have, with each value mended. One too long for a name stays as it is."""
    mended = {}
    for name in fields:
        if name not in tags:
            continue
        new_values = []
        for value in tags[name]:
            new_value = mend(name, value) if len(value) <= LONGEST_NAME else value
            if new_value:
                new_values.append(new_value)
        mended[name] = new_values
    return mended


def _for_each_value(fields: tuple[str, ...], mend: _Mend) -> _Rule:
    """The rule for a mend that needs to see no other field."""
    return lambda tags, _applied: _mended(tags, fields, mend)


def _unescaped(_name: str, text: str) -> str:
    """The text with the characters that "%20" and "&amp;" stand for."""
    is_from_a_url = " " not in text and _URL_SPACE.search(text)
    if is_from_a_url:
        unquoted = unquote(text)
        if _UNREADABLE not in unquoted:
            text = unquoted.replace("\0", "")
    if "&" not in text:
        return text
    return _HTML_ENTITY.sub(lambda found: _character_for(found[0]), text)


def _character_for(entity: str) -> str:
    """What an HTML entity stands for. An unknown one stays; Python would read its start, as the "&not" of "&notes;"."""
    character = html.unescape(entity)
    if character in _DIRECTION_MARKS:
        return ""
    is_known = len(character) == 1 and character != _UNREADABLE
    return character if is_known else entity


def _without_addresses(tags: Tags, _applied: Applied) -> Tags:
    return _mended(tags, _TIDIED_FIELDS, lambda name, text: without_addresses(name, text, tags))


def _without_extension(_name: str, text: str) -> str:
    return _EXTENSION.sub("", text)


def _without_video_notes(name: str, text: str) -> str:
    """The value without what video sites add to such a field. A title that is nothing else stays."""
    if name in ("artist", "albumartist"):
        return _CHANNEL_ENDING.sub("", text)
    if name == "album":
        return "" if text.lower() == "youtube" else text
    title = text
    if PARTED.search(title):  # catalogues do list a "Song (video)", but not with its artist in front
        title = cut_out(_MUSIC_VIDEO_NOTE, title)
    return cut_out(_VIDEO_NOTES, title) or text


def _without_bit_rates(_name: str, text: str) -> str:
    return cut_out(_BIT_RATE_NOTES, text) or text


def _without_underscores(tags: Tags, applied: Applied) -> Tags:
    """The names with spaces for their underscores.

    Artists do write "snake_case". It is junk where it reads as a phrase, or where the file had other junk.
    """

    def with_spaces(name: str, text: str) -> str:
        if "_" not in text or " " in text or not _UNDERSCORE_BY_A_WORD.search(text):
            return text
        words = [word for word in text.split("_") if word]
        capitalised_count = sum(word[0].isupper() for word in words)
        is_phrase = capitalised_count > 1 or any(word.lower() in _WORDS_OF_A_PHRASE for word in words)
        is_beside_other_junk = bool(applied) and name != "albumartist"
        return " ".join(words) if is_phrase or is_beside_other_junk else text

    return _mended(tags, NAME_FIELDS, with_spaces)


def _without_stray_signs(_name: str, text: str) -> str:
    """The text with single spaces, nothing invisible at its ends, and Windows' signs for its control characters."""
    single_spaced = SPACES.sub(" ", with_windows_signs(text))
    return single_spaced.strip().strip(_ZERO_WIDTH_SIGNS)


# In the order in which they run.
_RULE_NAMED: dict[str, _Rule] = {
    "escapes": _for_each_value(_TIDIED_FIELDS, _unescaped),
    "addresses": _without_addresses,
    "extensions": _for_each_value(("title",), _without_extension),
    "video": _for_each_value(NAME_FIELDS, _without_video_notes),
    "bitrates": _for_each_value(("title", "album"), _without_bit_rates),
    "underscores": _without_underscores,
    "spaces": _for_each_value(_TIDIED_FIELDS, _without_stray_signs),
    "number": title_parts.without_number,
    "split": title_parts.split,
    "artist": title_parts.without_artist,
}
RULES = tuple(_RULE_NAMED)
