"""A recording that the library knows."""

from dataclasses import dataclass
from pathlib import Path

from earmark.model.stamp import NO_STAMP, Stamp
from earmark.model.tags import Tags


@dataclass(frozen=True, slots=True)
class Reference:
    id: int
    tags: Tags
    duration_s: float
    path: Path | None = None  # of the file it was learned from, which need not exist any more
    stamp: Stamp = NO_STAMP
    has_cover: bool = False
    origin: str = ""  # where the tags came from, if not from that file
    flag: str = ""

    @property
    def provenance(self) -> str:
        return self.origin or str(self.path)


@dataclass(frozen=True, slots=True)
class LibraryStats:
    references: int
    duration_s: float
    disk_bytes: int
    scheme: str
    dormant: int  # references with no fingerprint in the library's scheme
