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
from earmark.model.language import readable
from earmark.model.reasons import Why, because
from earmark.model.tags import Tags, first, is_compilation, number_in
from earmark.model.values.dates import parse_date, year_of

DEFAULT_PATTERN = "{albumartist}/{album}/{tracknumber} {title}"
_LONGEST_BYTES, _HEAD_BYTES, _TAIL_BYTES = 200, 105, 80  # of a name; file systems allow 255


class MissingFieldsError(RefusedError):
    """The reason names them."""


class StandIns(NamedTuple):
    """What a path says where the tags say nothing."""

    various_artists: str = VARIOUS_ARTISTS
    unknown_artist: str = "Unknown Artist"
    singles: str = "Singles"


IN_ENGLISH = StandIns()


class Naming:
    def __init__(self, pattern: str) -> None:
        self._levels = parse_pattern(pattern, (*FIELDS, "year"))
        self.fields = {name for pieces in self._levels for name in pieces[1::2]}
        self.folder_fields = {name for pieces in self._levels[:-1] for name in pieces[1::2]}
        self.name_fields = set(self._levels[-1][1::2])
        self.album_level = max(
            (at for at, pieces in enumerate(self._levels[:-1]) if "album" in pieces[1::2]), default=None
        )

    def path_for(self, tags: Tags, suffix: str) -> Path:
        return path_of(self.names_for(values_of(real_tags(tags))), suffix)

    def names_for(self, values: dict[str, str]) -> list[str]:
        """Of each folder and the file, still at full length. An empty value leaves no trace."""
        if missing := [name for pieces in self._levels for name in pieces[1::2] if name not in values]:
            raise MissingFieldsError(because(Why.FIELDS_MISSING, fields=tuple(dict.fromkeys(missing))))
        names = [
            "".join(values[piece] if at % 2 else piece for at, piece in enumerate(pieces)) for pieces in self._levels
        ]
        return [name.strip(" -") or name if "" in values.values() else name for name in names]


def values_of(tags: Tags, stand_ins: StandIns = IN_ENGLISH) -> dict[str, str]:
    values = {name: ", ".join(texts) for name, texts in tags.items()}
    if artist := stand_ins.various_artists if is_compilation(tags) else values.get("artist", ""):
        values.setdefault("albumartist", artist)
    if "tracknumber" in values:
        values["tracknumber"] = padded(values["tracknumber"], number_in(tags, "tracktotal"))
    values |= {name: date for name in DATE_FIELDS if (date := parse_date(first(tags, name)))}
    return values | ({"year": year} if (year := year_of(first(tags, "date"))) else {})


def padded(number: str, largest: int) -> str:
    return (
        (number.strip().lstrip("0") or "0").zfill(max(2, len(str(largest)))) if number.strip().isdecimal() else number
    )


def path_of(names: list[str], suffix: str, marked: Collection[str] = ()) -> Path:
    """The `marked` names differ only in what shortening takes away, so each gets a mark of its own."""
    *folders, name = (safe(each, is_marked=each in marked) for each in names)
    return Path(*folders, f"{name}.{safe(suffix[1:12].lower())}" if suffix else name)


def safe(text: str, *, is_marked: bool = False) -> str:
    """A long name loses its middle, as the movements of a work differ at the end."""
    text = unicodedata.normalize("NFC", readable(text if len(text) < 2000 else text[:1000] + text[-1000:]))
    if len(data := text.encode()) > _LONGEST_BYTES:
        gap = f"…{zlib.crc32(data):08x}…" if is_marked else "…"
        text = data[:_HEAD_BYTES].decode(errors="ignore") + gap + data[-_TAIL_BYTES:].decode(errors="ignore")
    text = text.strip().rstrip(". ")
    if text.startswith("."):  # it would be hidden
        text = "_" + text[1:]
    return sanitize_filename(text, "_", "universal") or "_"
