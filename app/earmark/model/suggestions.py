"""What a source says of one field."""

from dataclasses import dataclass
from enum import StrEnum

from earmark.model.reasons import Reason


class Source(StrEnum):
    """Who says so."""

    EAR = "ear"
    REPAIR = "repair"
    MUSICBRAINZ = "musicbrainz"
    ACOUSTID = "acoustid"
    NAME = "name"
    TIDY = "tidy"
    TOOL = "tool"
    TYPED = "typed"

    @property
    def is_the_person(self) -> bool:
        """Whether the value was asked for, by typing it or by a bulk tool."""
        return self in (Source.TYPED, Source.TOOL)

    @property
    def of_a_candidate(self) -> str:
        """Its name as a candidate's source, which scripts read and stored decisions hold."""
        return {Source.EAR: "library", Source.ACOUSTID: "online", Source.NAME: "path"}.get(self, self.value)


@dataclass(frozen=True, slots=True)
class Suggestion:
    field: str
    values: list[str]  # none, to remove the field
    source: Source
    reason: Reason
    is_sure: bool = True  # or only likely, so that a person must look
