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

_TEXTS = tuple(field.name for field in TABLE if TIDIED in field.traits)
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,6}|#x[0-9a-fA-F]{2,5});")
_EXTENSION = re.compile(r"(?<=\S)\.(?:mp3|flac|m4a|wav|wma|ogg|opus|aac|mp4|webm|flv|wmv|avi|mkv)$", re.IGNORECASE)
_PICTURE = r"(?:(?:full[ _])?hd|hq|4k|(?:480|720|1080|2160)p|high[ _]quality)"
_OFFICIAL = (
    rf"(?:(?:offici[ae]l|oficial)[ _](?:{_PICTURE}[ _])?(?:music[ _]|lyrics?[ _])?(?:video(?:[ _]?clip)?|audio|mv|clip"
    r"|visuali[sz]er)|lyrics?[ _]video|(?:v[ií]deo(?:clip)?|[aá]udio|clip)[ _]off?ici[ae]l|with[ _]lyrics"
    r"|free[ _]download|официальн\w\w[ _](?:клип|видео))"
)
_VIDEO_WORD = rf"(?:{_OFFICIAL}|{_PICTURE}|lyrics|audio(?:[ _]only)?|visuali[sz]er|official|m/?v|youtube|out[ _]now)"
_VIDEO = re.compile(
    rf"{OPEN}(?:{_VIDEO_WORD}(?:[ _,/+-]{{1,3}}{_VIDEO_WORD}){{0,3}}|music[ _]video[ _]{_PICTURE}){CLOSE}"
    rf"|[ _](?:{DASH}[ _])?{_OFFICIAL}(?:[ _]{_PICTURE})?$|[ _]{DASH}[ _](?:youtube|lyrics|{_PICTURE})$"
    r"| \[(?-i:(?=[\w-]*\d)(?=[\w-]*[a-z])(?=[\w-]+[A-Z])[\w-]{11})\]$",
    re.IGNORECASE,
)
_MUSIC_VIDEO = re.compile(rf"{OPEN}(?:music )?video{CLOSE}", re.IGNORECASE)
_UPLOADER = re.compile(r"(?<=\w)(?: ?VEVO| - Topic)$")
_RATE = r"(?:\d{2,4}[ _]?(?:kbps|kbit(?:/?s)?|kb/?s)|(?:96|128|160|192|224|256|320)k)"
_CODING = rf"(?:{_RATE}|mp3|flac|cbr|vbr|v0|cd-?rip|web-?rip|lossless)"
_BIT_RATES = re.compile(
    rf"{OPEN}(?:@?(?:128|192|256|320)[ _,-])?{_CODING}(?:[ _,@-]{{1,3}}(?:{_CODING}|\d{{3}})){{0,3}}{CLOSE}"
    rf"|\[@?(?:192|256|320)\]|[ _](?:{DASH}[ _]|@)?{_RATE}$",
    re.IGNORECASE,
)
_SMALL_WORDS = frozenset({"-", "the", "of", "and", "in", "on", "to", "for", "my", "me", "you", "with", "is", "feat"})


class Tidied(NamedTuple):
    tags: Tags
    rules: Applied


def without_junk(tags: Tags, skip: Collection[str] = ()) -> Tidied:
    now, rules = dict(tags), Applied()
    for _ in range(4):  # one piece of junk can hide another
        before = dict(now)
        for rule, mend in _MENDS.items():
            for name, values in mend(now, rules).items() if rule not in skip else ():
                if values != now.get(name, []):
                    now[name] = values
                    rules[name] = tuple(dict.fromkeys([*rules.get(name, ()), rule]))
        if now == before:
            break
    return Tidied({name: values for name, values in now.items() if values}, rules)


def text_without_junk(text: str) -> str:
    """For the name of a file or a folder."""
    return first(without_junk({"album": [text]}).tags, "album")


_Mend = Callable[[Tags, Applied], Tags]


def _each_value(mend: Callable[[str, str], str], names: tuple[str, ...] = _TEXTS) -> _Mend:
    return lambda tags, _: {
        name: [new for value in tags[name] if (new := mend(name, value) if len(value) <= LONGEST_NAME else value)]
        for name in names
        if name in tags
    }


def _unescaped(_name: str, text: str) -> str:
    if re.search(r"%20[^\W\d]|[^\W\d]%20", text) and " " not in text and "\ufffd" not in (plain := unquote(text)):
        text = plain.replace("\0", "")
    return _ENTITY.sub(lambda entity: _character(entity[0]), text) if "&" in text else text


def _character(entity: str) -> str:
    """Python would also read the start of an unknown one, as in "&notes;"."""
    found = html.unescape(entity)
    if found in ("\u200e", "\u200f"):  # a web page's marks of direction
        return ""
    return found if len(found) == 1 and found != "\ufffd" else entity


def _without_addresses(tags: Tags, applied: Applied) -> Tags:
    return _each_value(lambda name, text: without_addresses(name, text, tags))(tags, applied)


def _without_video_notes(name: str, text: str) -> str:
    if name in ("artist", "albumartist"):
        return _UPLOADER.sub("", text)
    if name == "album":
        return "" if text.lower() == "youtube" else text
    # Catalogues do list a "Song (video)", but not with its artist in front.
    return cut_out(_VIDEO, cut_out(_MUSIC_VIDEO, text) if PARTED.search(text) else text) or text


def _without_stray_signs(_name: str, text: str) -> str:
    return SPACES.sub(" ", with_windows_signs(text)).strip().strip("\ufeff\u200b")


def _with_spaces(tags: Tags, applied: Applied) -> Tags:
    """Artists do write "snake_case". It is junk where it reads as a phrase, or beside other signs of a file name."""

    def spaced(name: str, text: str) -> str:
        if "_" not in text or " " in text or not re.search(r"[^\W_]{2}_[^_]|[^_]_[^\W_]{2}", text):
            return text
        words = text.split("_")
        is_phrase = sum(word[:1].isupper() for word in words) > 1 or not _SMALL_WORDS.isdisjoint(
            text.lower().split("_")
        )
        return " ".join(filter(None, words)) if is_phrase or (applied and name != "albumartist") else text

    return _each_value(spaced, NAME_FIELDS)(tags, applied)


_MENDS: dict[str, _Mend] = {
    "escapes": _each_value(_unescaped),
    "addresses": _without_addresses,
    "extensions": _each_value(lambda _, text: _EXTENSION.sub("", text), ("title",)),
    "video": _each_value(_without_video_notes, NAME_FIELDS),
    "bitrates": _each_value(lambda _, text: cut_out(_BIT_RATES, text) or text, ("title", "album")),
    "underscores": _with_spaces,
    "spaces": _each_value(_without_stray_signs),
    "number": title_parts.without_number,
    "split": title_parts.split,
    "artist": title_parts.without_artist,
}
RULES = tuple(_MENDS)
