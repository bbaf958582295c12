"""Cue sheets: which tracks lie where in which file."""

import codecs
import re
from typing import NamedTuple

from earmark.model.tags import Tags
from earmark.model.values.windows_text import with_windows_signs
from earmark.tags.keymap import decoded
from earmark.tags.utf16 import unmarked_utf16

MOST_BYTES = 1 << 20
MADE_BY_US = "REM GENERATOR Earmark"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OF_THE_ALBUM = {
    "TITLE": "album", "PERFORMER": "albumartist", "SONGWRITER": "composer", "DATE": "date", "GENRE": "genre",
    "DISCNUMBER": "discnumber", "TOTALDISCS": "disctotal", "COMPOSER": "composer",
}  # fmt: skip
_OF_A_TRACK = {
    "TITLE": "title",
    "PERFORMER": "artist",
    "SONGWRITER": "composer",
    "COMPOSER": "composer",
    "ISRC": "isrc",
}
_BLANKS = " \t\xa0\ufeff\0\x1a"
_CONTROL_CHARACTERS = re.compile("[\0-\x1f\x7f]")
_LINE = re.compile(r"(?:REM[ \t]+)?([A-Z]+)[ \t\xa0]+(.*)", re.IGNORECASE | re.ASCII)
_START = re.compile(r"0?1[ \t]+(\d{1,4}):(\d\d?)(?:[:.](\d\d?))?", re.ASCII)
_TRACK = re.compile(r"(\d{1,4})(?:[ \t]+AUDIO)?", re.IGNORECASE | re.ASCII)
_FILE_KIND = re.compile(r"[ \t](WAVE?|MP3|AIFF|FLAC|APE|BINARY|MOTOROLA)$", re.IGNORECASE)


class CueTrack(NamedTuple):
    file: str  # as the sheet spells it, without folders
    start_s: float
    tags: Tags


def parse_cue(data: bytes) -> list[CueTrack]:
    """Lines that make no sense are passed over. Text in a legacy code page comes out as Windows' Western one."""
    album: Tags = {}
    tracks: list[CueTrack] = []
    track: Tags | None = None
    file = ""
    for line in re.split("[\r\n]+", text_of(data)):
        if not (found := _LINE.fullmatch(line.strip(_BLANKS))):
            continue
        word, rest = found[1].upper(), found[2].strip(_BLANKS)
        if word == "FILE":
            file = re.split(r"[/\\]", _unquoted(_FILE_KIND.sub("", rest)))[-1]
        elif word == "TRACK":
            track = {"tracknumber": [str(int(number[1]))]} if (number := _TRACK.fullmatch(rest)) else {}
        elif word == "INDEX" and track and "tracknumber" in track and (time := _START.fullmatch(rest)):
            if not tracks or tracks[-1].tags is not track:
                tracks.append(CueTrack(file, 60 * int(time[1]) + int(time[2]) + int(time[3] or 0) / 75, track))
        elif (name := (_OF_THE_ALBUM if track is None else _OF_A_TRACK).get(word)) and (text := _unquoted(rest)):
            is_no_code = name == "isrc" and not text.strip("0-")  # rippers write zeros where the disc has none
            if not is_no_code:
                (album if track is None else track)[name] = [text]
    shared = (
        album
        | {"tracktotal": [str(len(tracks))]}
        | ({"artist": album["albumartist"]} if "albumartist" in album else {})
    )
    return [each._replace(tags=shared | each.tags) for each in tracks]


def text_of(data: bytes) -> str:
    if codec := next((codec for mark, codec in _MARKS if data.startswith(mark)), "") or unmarked_utf16(data):
        return data.decode(codec, "replace")
    # Line by line, as sheets that were edited by hand mix encodings.
    return with_windows_signs("\n".join(map(decoded, data.removeprefix(codecs.BOM_UTF8).splitlines())))


def _unquoted(text: str) -> str:
    """A sheet cannot escape a quotation mark, so only the outer ones count."""
    text = text.strip(_BLANKS).replace("\t", " ")
    text = _CONTROL_CHARACTERS.sub("", text)
    if text[:1] in '"“':
        text = text[1:-1] if text[1:].endswith(('"', "”")) else text[1:]
    return text.strip(_BLANKS)
