"""What the search needs from a set of references, wherever they are kept."""

from collections.abc import Sequence
from typing import Protocol

from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.schemes import Scheme
from earmark_engine.index.lookup import Block, Effort, Hit


class Catalogue(Protocol):
    scheme: Scheme
    frames: int  # in all references together

    def search(self, blocks: Sequence[Block], effort: Effort) -> list[list[Hit]]: ...

    def fingerprint(self, track: int) -> Fingerprint: ...
