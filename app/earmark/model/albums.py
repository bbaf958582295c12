"""Albums, as people keep them, and releases, as catalogues list them."""

import re
from dataclasses import dataclass
from pathlib import Path

from earmark.model.tags import Tags, first, folded, is_compilation, number_in
from earmark.model.values.dates import year_of

_GUESTS = re.compile(r" \(?(?:feat|ft|featuring)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Appearance:
    tags: Tags  # as much as is known, the identifiers among them
    release_tracks: int = 0
    primary_type: str = ""
    secondary_types: tuple[str, ...] = ()
    cover: bool = False  # known to have one

    @property
    def is_unofficial(self) -> bool:
        return is_unofficial(self.tags)


@dataclass(frozen=True, slots=True)
class Track:
    tags: Tags
    duration_s: float  # 0 if it is not known
    recording: str  # what a file must have been heard as
    is_video: bool = False  # so that it is not missed


@dataclass(frozen=True, slots=True)
class Release:
    """A track list, or as much of one as is known."""

    key: str
    tracks: tuple[Track, ...]
    has_cover: bool = False
    comment: str = ""  # what tells it from its namesakes

    @property
    def tags(self) -> Tags:
        """Among them, those of the whole release."""
        return self.tracks[0].tags if self.tracks else {}


@dataclass(frozen=True, slots=True)
class AlbumFile:
    path: Path
    tags: Tags  # without junk and placeholders
    duration_s: float = 0.0
    heard: frozenset[str] = frozenset()  # the recordings that it is


@dataclass(frozen=True, slots=True)
class Album:
    """Files that belong together, or else the loose files of a folder."""

    key: str
    folder: Path
    files: tuple[AlbumFile, ...]
    is_loose: bool = False


def release_key(tags: Tags) -> str:
    """The same for every track of one edition; empty if the tags name no album. Libraries store it."""
    if identifier := first(tags, "musicbrainz_albumid"):
        return identifier.lower()
    if not first(tags, "album"):
        return ""
    artist = first(tags, "albumartist") or ("" if is_compilation(tags) else _GUESTS.split(first(tags, "artist"))[0])
    count = discs if (discs := number_in(tags, "disctotal")) > 1 else number_in(tags, "tracktotal")
    return f"{folded(tags['album'])}|{folded([artist])}|{year_of(first(tags, 'date'))}|{count}"


def is_unofficial(tags: Tags) -> bool:
    """A bootleg, a promotion or the like. A release with no status is given the benefit of the doubt."""
    return first(tags, "releasestatus") not in ("", "official")
