"""What Complete is asked for, the files that it works on, and what it finds for them."""

from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from earmark.model.albums import Album
from earmark.model.changes.edits import Sidecar
from earmark.model.errors import EarmarkError, FileError
from earmark.model.reasons import Reason, Why, because
from earmark.model.stamp import Stamp
from earmark.model.suggestions import Source
from earmark.model.tags import FileTags, Tags


class Lack(StrEnum):
    """What a file of the collection is without. The store holds these names."""

    COVER = "lacks_cover"
    GENRE = "lacks_genre"
    CREDITS = "lacks_credits"
    LYRICS = "lacks_lyrics"
    LOUDNESS = "lacks_loudness"


MENDED_BY = {
    Lack.COVER: Source.COVERS,
    Lack.GENRE: Source.GENRES,
    Lack.CREDITS: Source.CREDITS,
    Lack.LYRICS: Source.LYRICS,
    Lack.LOUDNESS: Source.LOUDNESS,
}


class Wish(NamedTuple):
    """What the person asked for."""

    kinds: frozenset[Source]  # of COMPLETIONS
    replaces: bool = False  # what the files have already
    wants_lrc: bool = False


@dataclass(frozen=True, slots=True)
class Song:
    """One file, as Complete has read it."""

    path: Path
    stamp: Stamp
    file_tags: FileTags
    is_wanted: bool = True  # if not, it is only there because its album is
    is_music: bool = True  # and not a podcast, a sample or the like, which no catalogue is asked about
    closed: frozenset[str] = frozenset()  # fields, and COVER, that the person has typed or turned off
    declined: tuple[Tags, ...] = ()  # values that they turned down in review

    @property
    def tags(self) -> Tags:
        return self.file_tags.tags


class Cluster(NamedTuple):
    """An album, or a folder's loose files, with each of its songs."""

    album: Album
    songs: dict[Path, Song]
    has_folder_to_itself: bool = True
    is_all_at_hand: bool = True  # none of its folder's files is unreadable, or kept only online

    @property
    def wanted(self) -> list[Song]:
        return [song for song in self.songs.values() if song.is_wanted]

    @property
    def is_an_album(self) -> bool:
        """Whether its files say that they belong together."""
        return not self.album.is_loose and any("album" in file.tags for file in self.album.files)


class Identity(NamedTuple):
    """A file's ids on MusicBrainz. Any of them may be empty."""

    release: str = ""
    group: str = ""
    recording: str = ""
    track: str = ""
    is_from_tags: bool = True  # so nothing has yet compared them with the file


class Picture(NamedTuple):
    """A cover that an album could have."""

    path: Path  # in the data folder, and no larger than the settings allow
    description: str  # its size and type
    whence: Reason
    side: int = 0  # its longer one, in pixels


@dataclass(frozen=True, slots=True)
class Addition:
    """What one kind has for one file. If that is nothing, the reason says why."""

    song: Song
    source: Source
    reason: Reason
    tags: Tags = field(default_factory=dict)
    picture: Picture | None = None  # that it embeds, or else that its sidecar holds
    sidecar: Sidecar | None = None  # an addition that has one leaves the song itself alone
    replaced: str = ""  # a description of the picture or file that it replaces
    failure: EarmarkError | None = None  # so asking again may find something

    @classmethod
    def of_error(cls, song: Song, source: Source, error: EarmarkError) -> "Addition":
        cause = error.cause if isinstance(error, FileError) else str(error)
        return cls(song, source, because(Why.FAILED, cause=cause), failure=error)

    @property
    def is_empty(self) -> bool:
        return not (self.tags or self.picture or self.sidecar)


class Lyrics(NamedTuple):
    """One record of a lyrics service."""

    title: str
    artist: str
    album: str
    duration_s: float
    is_instrumental: bool
    plain: str
    timed: str  # as an .lrc file holds them
