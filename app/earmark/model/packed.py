"""A reference as packs and library servers carry it."""

import zlib
from typing import Annotated

import msgspec
import numpy as np

from earmark.model.fields import FIELDS
from earmark.model.reference import Reference
from earmark.model.tags import Tags, shareable, without_blanks
from earmark_engine.fingerprint.bands import SUBSAMPLING
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.compression import compress_reference, expand_reference

_MOST_FRAMES = 1_900_000  # a day


class Packed(msgspec.Struct, omit_defaults=True):
    tags: Tags
    flag: str
    frames: Annotated[int, msgspec.Meta(ge=1, le=_MOST_FRAMES)]
    words: bytes
    levels: bytes
    guessed: tuple[str, ...] = ()

    @classmethod
    def of(cls, tags: Tags, flag: str, fingerprint: Fingerprint, guessed: tuple[str, ...] = ()) -> "Packed":
        words, levels = compress_reference(fingerprint.words), zlib.compress(fingerprint.levels.tobytes())
        return cls(tags, flag, len(fingerprint.words), words, levels, guessed)

    def opened(self) -> tuple[Reference, Fingerprint]:
        """Raises ValueError if it is not a usable reference."""
        count = -(-self.frames // SUBSAMPLING)
        try:
            levels = zlib.decompressobj().decompress(self.levels, count + 1)
        except zlib.error as error:
            raise ValueError(error) from error
        known = {name: [text.replace("\0", "") for text in self.tags[name]] for name in FIELDS if name in self.tags}
        if len(levels) != count or "title" not in (tags := shareable(without_blanks(known))):
            raise ValueError("the reference is incomplete")
        fingerprint = Fingerprint(expand_reference(self.words, self.frames), np.frombuffer(levels, np.uint8))
        guessed = tuple(name for name in tags if name in self.guessed)
        return Reference(0, tags, fingerprint.duration_s, flag=self.flag, guessed=guessed), fingerprint
