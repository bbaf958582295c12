"""What does not belong in a name. Tidy removes it, and the same rules count against a reference."""

import html
import re
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache, partial
from itertools import chain
from typing import NamedTuple
from urllib.parse import unquote

from earmark.decide.text import title_parts, videos
from earmark.decide.text.addresses import without_addresses
from earmark.decide.text.punctuation import CLOSE, DASH, OPEN, PARTED, SPACES, any_of, cut_out
from earmark.decide.text.title_parts import Applied, Splitting
from earmark.model.fields import NAME_FIELDS, TABLE, TIDIED
from earmark.model.tags import LONGEST_NAME, Tags, first
from earmark.model.values.windows_text import with_windows_signs

_CACHED_VALUES = 4096  # an album's files share most of theirs, and each rule asks again
_CAUTIOUS = Splitting(is_bold=False)
_MOST_PASSES = 4  # over all the rules; one piece of junk can hide another
_TIDIED_FIELDS = tuple(field.name for field in TABLE if TIDIED in field.traits)

_URL_SPACE = re.compile(r"%20[^\W\d]|[^\W\d]%20")  # beside a letter, as in "Low%20Tide"
_HTML_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,6}|#x[0-9a-fA-F]{2,5});")  # "&amp;", "&#39;", "&#x27;"
_UNREADABLE = "\ufffd"  # what a decoder gives for bytes that are no character
_DIRECTION_MARKS = ("\u200e", "\u200f")  # invisible; web pages put them around names
_ZERO_WIDTH_SIGNS = "\ufeff\u200b"

_EXTENSION = re.compile(r"(?<=\S)\.(?:mp3|flac|m4a|wav|wma|ogg|opus|aac|mp4|webm|flv|wmv|avi|mkv)$", re.IGNORECASE)

# Here, "[ _]" is a space, which a file's name may have as an underscore.
_BIT_RATE = r"(?:\d{2,4}[ _]?(?:kbps|kbit(?:/?s)?|kb/?s)|(?:96|128|160|192|224|256|320)k)"  # "320 kbps", "320k"
_CODING = rf"(?:{_BIT_RATE}|mp3|flac|aac|opus(?=[)\]])|m4a|cbr|vbr|v0|cd-?rip|web-?rip|lossless)"
_CODINGS = rf"{_CODING}(?:[ _,@-]{{1,3}}(?:{_CODING}|\d{{3}})){{0,3}}"
_BIT_RATE_NOTES = re.compile(
    rf"{OPEN} ?[@~]?(?:(?:128|192|256|320)[ _,-])?{_CODINGS} ?{CLOSE}"  # "Salt (320 MP3, CBR)"
    r"|\[@?(?:192|256|320)\]"  # "Salt [320]"
    rf"|(?:[ _](?:{DASH}[ _]|@ ?)?|-)(?:mp3[ _-])?{_BIT_RATE}(?:[ _](?:mp3|cbr|vbr))?(?=$| [(\[-])",  # "Salt - 320kbps"
    re.IGNORECASE,
)

_UNDERSCORE_BY_A_WORD = re.compile(r"[^\W_]{2}_[^_]|[^_]_[^\W_]{2}")  # as in "low_tide", but not in "o_o"
_MOST_WORDS_IN_A_HANDLE = 2  # as in "snake_case"
_WORDS_OF_A_PHRASE = frozenset(
    {"-", "the", "of", "and", "in", "on", "to", "for", "my", "me", "you", "with", "is", "feat"}
)

# In small letters. Whatever a rule for single values changes holds one of these, which a test makes sure of.
_BIT_RATE_HINTS = (
    "kb", "0k", "2k", "4k", "6k", "8k", "mp3", "flac", "aac", "opus", "m4a", "cbr", "vbr", "v0", "rip", "lossless", "]",
)  # fmt: skip
_SIGN_OF_A_BIT_RATE = any_of(*_BIT_RATE_HINTS)
_SIGN_OF_JUNK = re.compile(
    r"\.\w\w|" + any_of("%20", ";", "  ", "vevo", "topic", *_BIT_RATE_HINTS, *videos.HINTS).pattern
)

# From a file's tags, and the rules that have changed them so far, to new values for some fields.
_Rule = Callable[[Tags, Applied], Tags]
# From a field's name and one of its values to the new value; an empty one is dropped.
_Mend = Callable[[str, str], str]


class Tidied(NamedTuple):
    tags: Tags
    rules: Applied


def without_junk(tags: Tags, skip: Collection[str] = (), splitting: Splitting = _CAUTIOUS) -> Tidied:
    """The tags after all the RULES but those in `skip`, and for each field that changed, the rules that changed it."""
    current = dict(tags)
    applied: Applied = {}
    for _ in range(_MOST_PASSES):
        before = dict(current)
        for rule_name, rule in _rules_for(current, splitting):
            if rule_name not in skip:
                _note_changes(current, applied, rule_name, rule(current, applied))
        if current == before:
            break
    kept = {name: values for name, values in current.items() if values}
    return Tidied(kept, applied)


def may_hold_junk(tags: Tags) -> bool:
    """Whether any rule could change these tags. It is quick, and seldom true of good ones."""
    return _may_have_junk_in_a_value(tags) or title_parts.may_hold_other_fields(tags)


def text_without_junk(text: str) -> str:
    """The name of a file or a folder without junk. It is cleaned as an album's is, so "Artist - Title" stays whole."""
    tidied = without_junk({"album": [text]})
    return first(tidied.tags, "album")


def _rules_for(tags: Tags, splitting: Splitting) -> Iterator[tuple[str, _Rule]]:
    """The rules that could change these tags, in the order in which they run. For most files there are none."""
    if _may_have_junk_in_a_value(tags):
        yield from _RULES_OF_VALUES.items()
    if title_parts.may_hold_other_fields(tags):
        yield "number", title_parts.without_number
        yield "split", partial(title_parts.split, splitting=splitting)
        yield "artist", title_parts.without_artist


def _may_have_junk_in_a_value(tags: Tags) -> bool:
    return any(map(has_a_sign_of_junk, chain.from_iterable(filter(None, map(tags.get, _TIDIED_FIELDS)))))


@lru_cache(_CACHED_VALUES)
def has_a_sign_of_junk(text: str) -> bool:
    """Whether any rule for single values could change it. One too long for a name stays as it is."""
    if len(text) > LONGEST_NAME:
        return False
    has_stray_signs = not text or text != text.strip() or not text.isprintable()
    return has_stray_signs or bool(_SIGN_OF_JUNK.search(text.lower()))


def _note_changes(tags: Tags, applied: Applied, rule_name: str, changed: Tags) -> None:
    """Changes `tags` in place, and notes in `applied` which rule did so."""
    for name, values in changed.items():
        if values == tags.get(name, []):
            continue
        tags[name] = values
        earlier_rules = applied.get(name, ())
        if rule_name not in earlier_rules:
            applied[name] = (*earlier_rules, rule_name)


def _mended(tags: Tags, fields: tuple[str, ...], mend: _Mend) -> Tags:
    """Those of the fields that may hold junk, with each value mended."""
    mended = {}
    for name in fields:
        if name in tags and any(map(has_a_sign_of_junk, tags[name])):
            values = (mend(name, value) if has_a_sign_of_junk(value) else value for value in tags[name])
            mended[name] = [value for value in values if value]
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
        return videos.without_channel_ending(text)
    if name == "album":  # downloaders repeat the title there
        return "" if text.lower() == "youtube" else videos.without_video_notes(text) if PARTED.search(text) else text
    return videos.without_video_notes(text)


def _without_bit_rates(_name: str, text: str) -> str:
    if not _SIGN_OF_A_BIT_RATE.search(text.lower()):
        return text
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
        has_small_word = any(word.lower() in _WORDS_OF_A_PHRASE for word in words)
        is_phrase = capitalised_count > 1 or has_small_word
        is_from_a_file_name = len(words) > _MOST_WORDS_IN_A_HANDLE and not ("album" in tags and "tracknumber" in tags)
        is_beside_other_junk = bool(applied) and name != "albumartist"
        return " ".join(words) if is_phrase or is_from_a_file_name or is_beside_other_junk else text

    return _mended(tags, NAME_FIELDS, with_spaces)


def _without_stray_signs(_name: str, text: str) -> str:
    """The text with single spaces, nothing invisible at its ends, and Windows' signs for its control characters."""
    single_spaced = SPACES.sub(" ", with_windows_signs(text))
    return single_spaced.strip().strip(_ZERO_WIDTH_SIGNS)


# In the order in which they run.
_RULES_OF_VALUES: dict[str, _Rule] = {
    "escapes": _for_each_value(_TIDIED_FIELDS, _unescaped),
    "addresses": _without_addresses,
    "extensions": _for_each_value(("title", "artist", "album"), _without_extension),
    "video": _for_each_value(NAME_FIELDS, _without_video_notes),
    "bitrates": _for_each_value(NAME_FIELDS, _without_bit_rates),
    "underscores": _without_underscores,
    "spaces": _for_each_value(_TIDIED_FIELDS, _without_stray_signs),
}
RULES = (*_RULES_OF_VALUES, "number", "split", "artist")
