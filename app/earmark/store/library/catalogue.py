"""The reference library as the engine searches it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.store.library.indexing import Indexer, listed_segments, looks_unchanged
from earmark.store.library.references import References
from earmark_engine.fingerprint.bits import SILENT, Fingerprint
from earmark_engine.index.lookup import Block, Effort, Hit, Table
from earmark_engine.index.segment import Segment, SegmentError

_ATTEMPTS = 4
_EMPTY = Table(np.zeros(0, np.uint32), [])
GONE = Fingerprint(np.full(4, SILENT, np.uint32), np.zeros(1, np.uint8))


class LocalCatalogue:
    def __init__(self, references: References, folder: Path) -> None:
        self._references, self._folder = references, folder
        self._table = _EMPTY
        self.scheme, self.frames, self.generation = references.scheme, 0, ""

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Within it, the library stands still, whatever other programs add or remove."""
        for _ in range(_ATTEMPTS):
            with self._references.db.atomic():
                if self._refresh():
                    yield
                    return
            Indexer(self._references, self._folder).update()
        raise EarmarkError(tr("The lookup table in {path} cannot be read. Rebuild the library.", path=self._folder))

    def close(self) -> None:
        """Unmaps the files, which Windows would refuse to delete."""
        self._table, self.generation = _EMPTY, ""

    def search(self, blocks: Sequence[Block], effort: Effort) -> list[list[Hit]]:
        try:
            return self._table.search(blocks, effort)
        except SegmentError as error:
            with suppress(OSError):
                os.utime(error.args[0], (0, 0))  # the next snapshot then checks it, and makes it anew
            raise EarmarkError(tr("The lookup table in {path} was damaged. Scan again.", path=self._folder)) from error

    def fingerprint(self, track: int) -> Fingerprint:
        return self._references.fingerprint(track, self.scheme) or GONE

    def _refresh(self) -> bool:
        """False if a file has changed or is gone: merged away a moment ago, or deleted."""
        references, known = self._references, {segment.path.name: segment for segment in self._table.segments}
        generation, listed = references.generation, listed_segments(references.db)
        if not (all(looks_unchanged(segment, self._folder) for segment in listed) and references.fingerprints.is_whole):
            return False
        if generation != self.generation or list(known) != [segment.name for segment in listed]:
            try:
                segments = [known.get(name) or Segment(self._folder / name) for name, *_ in listed]
                words = references.fingerprints.mapped() if segments else _EMPTY.words
            except (SegmentError, FileNotFoundError):
                return False
            removed = frozenset(track for (track,) in references.db.execute("select track from removed"))
            self._table, self.frames = Table(words, segments, removed), sum(segment.words for segment in listed)
            self.scheme, self.generation = references.scheme, generation
        return True
