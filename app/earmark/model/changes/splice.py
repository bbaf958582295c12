"""An edit to a file's bytes."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Splice:
    """Replace `length` bytes at `offset` with `data`. Lists of splices are sorted and do not overlap."""

    offset: int
    length: int
    data: bytes
