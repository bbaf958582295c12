"""Albums, as people keep them; releases, as catalogues list them; and how the one fits the other."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from earmark.model.reasons import Reason
from earmark.model.tags import Tags, first, folded, is_compilation, number_in
from earmark.model.values.dates import year_of

_GATHERINGS = frozenset({"Compilation", "DJ-mix"})
_GUESTS = re.compile(r" \(?(?:feat|ft|featuring)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class AlbumFile:
    path: Path
    tags: Tags  # without junk and placeholders
    duration_s: float = 0.0
    heard: frozenset[str] = frozenset()  # the recordings that it is
    is_named_by_path: bool = False  # its title and artist are both read from there, perhaps the wrong way round


@dataclass(frozen=True, slots=True)
class Album:
    """Files that belong together, or else the loose files of a folder."""

    key: str
    folder: Path
    files: tuple[AlbumFile, ...]
    is_loose: bool = False


@dataclass(frozen=True, slots=True)
class Track:
    tags: Tags
    duration_s: float = 0.0  # 0 if it is not known
    recording: str = ""  # what a file must have been heard as
    is_video: bool = False
    is_hidden: bool = False  # before the first, as track 0
    played_by: tuple[str, ...] = ()  # where it is credited to others, as a classical track is to its composer

    @property
    def is_expected(self) -> bool:
        """Whether a rip that lacks it is incomplete."""
        return not (self.is_video or self.is_hidden)


@dataclass(frozen=True, slots=True)
class Release:
    """One edition of an album, with as many of its tracks as are known. A search gives only the one that it found."""

    key: str
    tracks: tuple[Track, ...]
    has_cover: bool = False
    comment: str = ""  # what tells it from its namesakes
    track_count: int = 0  # as the catalogue states it
    primary_type: str = ""
    secondary_types: tuple[str, ...] = ()

    @property
    def tags(self) -> Tags:
        """Those of its first known track, and among them those of the whole release."""
        return self.tracks[0].tags if self.tracks else {}

    @property
    def group(self) -> str:
        """What all editions of its album share; empty if that is not known."""
        return first(self.tags, "musicbrainz_releasegroupid")

    @property
    def is_compilation(self) -> bool:
        """Whether it gathers songs that have their home elsewhere, by one artist or by many."""
        return not _GATHERINGS.isdisjoint(self.secondary_types) or is_compilation(self.tags)


@dataclass(frozen=True, slots=True)
class Recording:
    """One performance of a song, as a search gives it."""

    tags: Tags  # its own, with nothing of any release
    duration_s: float = 0.0  # 0 if it is not known
    releases: tuple[Release, ...] = ()  # each with only this track
    comment: str = ""  # what tells it from its namesakes, such as "live, 1996"
    first_date: str = ""
    is_video: bool = False

    @property
    def key(self) -> str:
        return first(self.tags, "musicbrainz_trackid")


class SearchTerms(NamedTuple):
    """What a song is searched for by. All but the length may be empty."""

    title: str
    artist: str
    duration_s: float
    isrc: str = ""


@dataclass(frozen=True, slots=True)
class Preferences:
    """What the person wants where several editions fit. Each list has the most wanted first."""

    countries: tuple[str, ...] = ()  # as codes, such as "GB"
    formats: tuple[str, ...] = ()  # such as "CD" or "Vinyl"
    wants_original_year: bool = False  # and not the edition's


NO_PREFERENCES = Preferences()


@dataclass(frozen=True, slots=True)
class Fit:
    """An album's files laid on a release's tracks."""

    release: Release
    pairs: dict[int, int]  # from a file's index in the album to its track's index in the release

    @property
    def missing(self) -> int:
        """How many of the tracks have no file."""
        found = set(self.pairs.values())
        return sum(index not in found and track.is_expected for index, track in enumerate(self.release.tracks))


@dataclass(frozen=True, slots=True)
class Evidence:
    """What speaks for a release being an album."""

    fit: Fit
    doubt: Reason | None  # why a person must look; None if the album is sure
    firm: frozenset[int] = frozenset()  # the files whose own track is beyond doubt
    agreed: tuple[Reason, ...] = ()
    is_album_named: bool = False  # in the tags or the folders
    is_artist_named: bool = False
    is_identified: bool = False  # by an id, a barcode or ISRCs in the tags
    is_complete: bool = False  # the discs that it has, it has whole
    weight: float = 0.0  # 0 if it is not worth showing

    @property
    def release(self) -> Release:
        return self.fit.release


@dataclass(frozen=True, slots=True)
class Finding:
    """All the releases that a catalogue has for an album, weighed."""

    album: Album
    equals: tuple[Evidence, ...] = ()  # the editions that fit best, the earliest official one first
    others: tuple[Evidence, ...] = ()
    doubt: Reason | None = None

    @property
    def is_sure(self) -> bool:
        return bool(self.equals) and not self.doubt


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
