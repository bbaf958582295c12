"""Feature vectors: lasting identifiers for any audio, and what each reference sounds like."""

import uuid
from collections.abc import Iterator

import numpy as np
from sqlite_utils import Database

from earmark.store.database import transaction
from earmark_engine.arrays import Floats
from earmark_engine.methods.features import DELTAS, RESIDUALS, SIZE, class_of, manhattan

_CELL = 0.15  # of the hash index; copies differ by far less in its keys


class Sounds:
    def __init__(self, db: Database) -> None:
        self._db = db

    def identifier(self, vectors: Floats) -> tuple[str, bool]:
        """For a concatenated fingerprint, and whether it is new. A match moves the stored one towards this."""
        kind, cell = class_of(vectors), _cell(vectors)
        sql = (
            "select id, matches, vectors from sounds where cell_a in (?1 - 1, ?1, ?1 + 1)"
            " and cell_b in (?2 - 1, ?2, ?2 + 1) and cell_c between ?3 - 1 and ?3 + 1"
        )
        with transaction(self._db):
            near = [(name, count, _array(blob)) for name, count, blob in self._db.execute(sql, cell).fetchall()]
            distances = [float(manhattan(stored, vectors, kind.weights).mean()) for *_, stored in near]
            is_new = min(distances, default=np.inf) > kind.threshold
            name, count, stored = (str(uuid.uuid4()), 0, vectors) if is_new else near[int(np.argmin(distances))]
            mean = (stored * count + vectors) / (count + 1)
            row = (name, *_cell(mean), count + 1, mean.astype("<f4").tobytes())
            self._db.execute("insert or replace into sounds values (?, ?, ?, ?, ?, ?)", row)
        return name, is_new

    def summaries(self) -> Iterator[tuple[int, Floats]]:
        rows = self._db.execute("select track, vector from summaries join tracks on id = track")
        return ((track, _array(blob)[0]) for track, blob in rows)

    def keep_summary(self, track: int, vector: Floats) -> None:
        self._db.execute("insert or replace into summaries values (?, ?)", (track, vector.astype("<f4").tobytes()))


def _array(blob: bytes) -> Floats:
    return np.frombuffer(blob, "<f4").reshape(-1, SIZE)


def _cell(vectors: Floats) -> list[int]:
    """By the features that weigh most: the spectrum's low and middle parts, and how much it moves."""
    residuals = vectors[:, RESIDUALS]
    keys = residuals[:, :4].mean(), residuals[:, 4:12].mean(), 4 * vectors[:, DELTAS][:, :16].mean()
    return [int(key // _CELL) for key in keys]
