"""The long part of opening a library that kept its words in SQLite. Killed at any point, it goes on from there."""

import sqlite3
from contextlib import suppress
from pathlib import Path

import numpy as np

from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.store.database import exclusively, scalar, transaction
from earmark.store.library.indexing import Indexer
from earmark.store.library.references import References
from earmark_engine.fingerprint.bits import Fingerprint

_BATCH = 400


def finish_upgrade(references: References, index: Path, progress: Progress) -> None:
    if not _is_unfinished(references):
        return
    db, indexer = references.db, Indexer(references, index)
    with progress.stage(tr("Upgrading the library")), exclusively(index.with_name("upgrade.lock"), progress):
        if not _is_unfinished(references):
            return
        db.execute("pragma secure_delete = off")  # it would write gigabytes of zeros
        total, done = scalar(db, "select count(*) from old_fingerprints"), 0
        indexer.update(progress)  # the old segments go first, which makes room for all that follows
        while done < total:
            progress.report(done, total)
            _move_batch(references)
            indexer.update(progress)
            done += _BATCH
        with suppress(sqlite3.OperationalError):  # without room for this, the file only stays larger
            db.vacuum()
        db.execute("drop table old_fingerprints")
        db.execute("pragma wal_checkpoint(truncate)").fetchall()
        progress.report(total, total)


def _is_unfinished(references: References) -> bool:
    return bool(scalar(references.db, "select 1 from sqlite_master where name = 'old_fingerprints'"))


def _move_batch(references: References) -> None:
    with transaction(db := references.db):
        sql = "select rowid, track, scheme, words, levels from old_fingerprints order by rowid limit ?"
        for row, track, scheme, words, levels in db.execute(sql, (_BATCH,)).fetchall():
            fingerprint = Fingerprint(np.frombuffer(words, "<u4"), np.frombuffer(levels, np.uint8))
            references.fingerprints.put(track, scheme, fingerprint)
            db.execute("delete from old_fingerprints where rowid = ?", (row,))
        references.fingerprints.flush()
