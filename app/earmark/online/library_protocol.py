"""What a library server and its clients say to each other, as MessagePack."""

import os
from typing import Annotated

import numpy as np
from msgspec import Meta, Struct

from earmark_engine.fingerprint.compression import QUERY_WORDS, WEAK_BITS
from earmark_engine.index.lookup import MOST_HITS, Block, Effort

MEDIA_TYPE = "application/msgpack"
MOST_BYTES = 500_000
MOST_BLOCKS = 64
MOST_WORK = 2_500_000  # keys toggled and table entries read, in one request

Track = Annotated[int, Meta(ge=1, lt=2**62)]


class About(Struct, frozen=True):
    scheme: str
    references: int
    frames: Annotated[int, Meta(ge=0, lt=2**40)]
    generation: str  # changes whenever an answer could


class PackedBlock(Struct, array_like=True):
    count: Annotated[int, Meta(ge=4, le=2048)]
    words: bytes
    weak: bytes

    @classmethod
    def of(cls, block: Block) -> "PackedBlock":
        return cls(len(block.words), QUERY_WORDS.compress(block.words), WEAK_BITS.compress(block.weak))

    def opened(self) -> Block:
        """Raises ValueError if it is cut short."""
        return Block(QUERY_WORDS.expand(self.words, self.count), WEAK_BITS.expand(self.weak, self.count))


class Search(Struct):
    scheme: str
    entries: Annotated[int, Meta(ge=1, le=MOST_WORK)]
    key_errors: Annotated[int, Meta(ge=0, le=3)]
    blocks: Annotated[list[PackedBlock], Meta(max_length=MOST_BLOCKS)]


# For each block: track, position in words, and bit error rate.
Hits = list[
    Annotated[
        list[tuple[Track, Annotated[int, Meta(gt=-(2**24), lt=2**24)], Annotated[float, Meta(ge=0, le=1)]]],
        Meta(max_length=MOST_HITS),
    ]
]


def work_of(block: Block, effort: Effort) -> int:
    return effort.entries + int((1 << np.bitwise_count(block.weak).clip(0, 8).astype(int)).sum())


def token() -> bytes:
    return os.fsencode(os.environ.get("EARMARK_TOKEN", "").strip())
