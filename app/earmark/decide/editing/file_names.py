"""From tags to a relative path that is valid on Windows and FAT, and cannot lead out of its folder."""

import unicodedata
import zlib
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from pathvalidate import sanitize_filename

from earmark.decide.albums.description import VARIOUS_ARTISTS
from earmark.decide.text.patterns import parse_pattern
from earmark.decide.text.placeholders import real_tags
from earmark.model.errors import RefusedError
from earmark.model.fields import DATE_FIELDS, FIELDS
from earmark.model.plain_text import readable
from earmark.model.reasons import Why, because
from earmark.model.tags import Tags, first, is_compilation, number_in
from earmark.model.values.dates import parse_date, year_of

DEFAULT_PATTERN = "{albumartist}/{album}/{tracknumber} {title}"

_LONGEST_BYTES = 200  # of a name; file systems allow 255
_HEAD_BYTES = 105  # what a longer name keeps of its start
_TAIL_BYTES = 80  # and of its end; the rest is room for a mark between them
_LETTERS_READ_AT_EACH_END = 1000  # of a huge value, whose middle would be dropped anyway
_LONGEST_EXTENSION = 11  # characters, so that it fits beside the longest name
_FEWEST_DIGITS = 2  # of a track number, so that "02" sorts before "10"


class MissingFieldsError(RefusedError):
    """A file lacks fields that the pattern needs. The reason names them."""


class StandIns(NamedTuple):
    """What a path says where the tags say nothing."""

    various_artists: str = VARIOUS_ARTISTS
    unknown_artist: str = "Unknown Artist"
    singles: str = "Singles"


IN_ENGLISH = StandIns()


class Naming:
    """A pattern, ready to name files. Raises RefusedError for one that cannot be used."""

    def __init__(self, pattern: str) -> None:
        self._levels = parse_pattern(pattern, (*FIELDS, "year"))
        *folder_levels, file_level = self._levels
        self.folder_fields = {field for level in folder_levels for field in level.fields}
        self.name_fields = set(file_level.fields)
        self.fields = self.folder_fields | self.name_fields
        album_levels = [index for index, level in enumerate(folder_levels) if "album" in level.fields]
        self.album_level = max(album_levels, default=None)  # the deepest folder that is named for the album

    def path_for(self, tags: Tags, suffix: str) -> Path:
        """The relative path for a file with these tags. Raises MissingFieldsError."""
        values = values_of(real_tags(tags))
        return path_of(self.names_for(values), suffix)

    def names_for(self, values: dict[str, str]) -> list[str]:
        """The name of each folder and of the file, not yet shortened or made safe. Raises MissingFieldsError."""
        missing = [field for level in self._levels for field in level.fields if field not in values]
        if missing:
            raise MissingFieldsError(because(Why.FIELDS_MISSING, fields=tuple(dict.fromkeys(missing))))
        has_empty_value = "" in values.values()
        names = []
        for level in self._levels:
            name = level.opening + "".join(values[slot.field] + slot.text_after for slot in level.slots)
            if has_empty_value:  # it leaves no dash behind, as it would in " - Salt"
                name = name.strip(" -") or name
            names.append(name)
        return names


def values_of(tags: Tags, stand_ins: StandIns = IN_ENGLISH) -> dict[str, str]:
    """The text that each field gives in a path, with a "year", and an album artist where one can be told."""
    values = {name: ", ".join(texts) for name, texts in tags.items()}
    album_artist = stand_ins.various_artists if is_compilation(tags) else values.get("artist", "")
    if album_artist:
        values.setdefault("albumartist", album_artist)
    if "tracknumber" in values:
        values["tracknumber"] = padded(values["tracknumber"], number_in(tags, "tracktotal"))
    for name in DATE_FIELDS:
        date = parse_date(first(tags, name))
        if date:
            values[name] = date
    year = year_of(first(tags, "date"))
    if year:
        values["year"] = year
    return values


def padded(number: str, largest: int) -> str:
    """A track number with zeros in front, so that it sorts with those up to `largest`. One such as "B2" stays."""
    digits = number.strip()
    if not digits.isdecimal():
        return number
    width = max(_FEWEST_DIGITS, len(str(largest)))
    return digits.lstrip("0").zfill(width)


def path_of(names: list[str], suffix: str, marked: Collection[str] = ()) -> Path:
    """The safe path with these names for its folders and its file.

    The `marked` names differ only in what shortening takes away, so each gets a mark of its own.
    """
    *folders, file_name = [safe(name, is_marked=name in marked) for name in names]
    if suffix:
        extension = suffix[1:][:_LONGEST_EXTENSION].lower()
        file_name += "." + safe(extension)
    return Path(*folders, file_name)


def safe(text: str, *, is_marked: bool = False) -> str:
    """The text as a valid name for a file or a folder: never empty, hidden or too long."""
    if len(text) >= 2 * _LETTERS_READ_AT_EACH_END:
        text = text[:_LETTERS_READ_AT_EACH_END] + text[-_LETTERS_READ_AT_EACH_END:]
    name = unicodedata.normalize("NFC", readable(text))
    name = _shortened(name, is_marked=is_marked)
    name = name.strip().rstrip(". ")  # Windows drops these at the end
    if name.startswith("."):  # it would be hidden
        name = "_" + name[1:]
    return sanitize_filename(name, replacement_text="_", platform="universal") or "_"


def _shortened(name: str, *, is_marked: bool) -> str:
    """The name without its middle if it is too long, as the movements of a work differ at the end.

    A marked name gets a checksum in the gap.
    """
    data = name.encode()
    if len(data) <= _LONGEST_BYTES:
        return name
    head = data[:_HEAD_BYTES].decode(errors="ignore")
    tail = data[-_TAIL_BYTES:].decode(errors="ignore")
    gap = f"…{zlib.crc32(data):08x}…" if is_marked else "…"
    return head + gap + tail
