"""What a source says of one field."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from types import MappingProxyType

from earmark.model.reasons import Reason


class Source(StrEnum):
    """Who says so."""

    EAR = "ear"
    REPAIR = "repair"
    MUSICBRAINZ = "musicbrainz"
    ACOUSTID = "acoustid"
    NAME = "name"
    TIDY = "tidy"
    ALBUM = "album"
    SPELLING = "spelling"
    TOOL = "tool"
    TYPED = "typed"
    COVERS = "covers"
    GENRES = "genres"
    CREDITS = "credits"
    LYRICS = "lyrics"
    LOUDNESS = "loudness"

    @property
    def is_the_person(self) -> bool:
        """Whether the value was asked for, by typing it or by a bulk tool."""
        return self in (Source.TYPED, Source.TOOL)

    @property
    def knows_songs(self) -> bool:
        return self == Source.EAR or self in CATALOGUES

    @property
    def of_a_candidate(self) -> str:
        """Its name as a candidate's source, which scripts read and stored decisions hold."""
        return {Source.EAR: "library", Source.ACOUSTID: "online", Source.NAME: "path"}.get(self, self.value)


Guessed = Mapping[str, Source]  # a file's fields that hold guesses, each with the source that wrote it
NO_GUESSES: Guessed = MappingProxyType({})

# Those that Fix all asks by itself, and that can be switched off. A catalogue speaks only once the person has asked it.
OFFLINE_SOURCES = (Source.EAR, Source.NAME, Source.TIDY, Source.ALBUM, Source.SPELLING)
CATALOGUES = (Source.MUSICBRAINZ, Source.ACOUSTID)
# Those of Complete, which speak only when they are asked by name.
COMPLETIONS = (Source.COVERS, Source.GENRES, Source.CREDITS, Source.LYRICS, Source.LOUDNESS)


@dataclass(frozen=True, slots=True)
class Suggestion:
    field: str
    values: list[str]  # none, to remove the field
    source: Source
    reason: Reason
    is_sure: bool = True  # or only likely, so that a person must look
    is_guess: bool = False  # once written, it teaches nothing, vouches for nothing, and gives way to a better witness
