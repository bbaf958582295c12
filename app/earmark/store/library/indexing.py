"""Keeping the lookup segments in step with the references.

SQLite lists the segments. A file is written under a new name, listed in one transaction, and never changed, so a
crash leaves at worst a stray file, and nothing has to replace a file that another process has mapped.
"""

import secrets
import zlib
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from earmark.model.progress import UNWATCHED, Progress
from earmark.store.database import exclusively, scalar, transaction
from earmark.store.library.references import References
from earmark_engine.fingerprint.schemes import Scheme
from earmark_engine.index.segment import MOST_WORDS, Placed, Segment, merge_segments, write_segment

_FRESH_WORDS = 1 << 21  # sorted in memory at once
_GROWTH = 4  # a segment is merged into its elder unless that is this many times larger
_STALE_SHARE = 0.25  # of removed tracks, at which a segment is made anew


class Listed(NamedTuple):
    name: str
    start: int  # it holds the tracks whose words lay in this stretch when it was made
    end: int
    tracks: int
    words: int
    size: int
    modified_ns: int
    checksum: int


def listed_segments(db: Database) -> list[Listed]:
    return [Listed(*row) for row in db.execute("select * from segments order by start")]


def looks_unchanged(segment: Listed, folder: Path) -> bool:
    with suppress(OSError):
        status = (folder / segment.name).stat()
        return (status.st_size, status.st_mtime_ns) == (segment.size, segment.modified_ns)
    return False


class Indexer:
    def __init__(self, references: References, folder: Path) -> None:
        self._db, self._fingerprints, self._folder = references.db, references.fingerprints, folder

    def update(self, progress: Progress = UNWATCHED) -> None:
        """Indexes new references, and makes anew whatever is missing, stale or damaged."""
        self._fingerprints.check()
        if not self._has_new() and all(map(self._is_fresh, listed_segments(self._db))) and not self._strays():
            return
        with exclusively(self._folder.with_suffix(".lock"), progress):
            self._folder.mkdir(exist_ok=True)
            try:
                if any(map(self._is_stale, listed_segments(self._db))) and self._fingerprints.is_mostly_unused:
                    self._start_afresh(None, progress)
                for segment in listed_segments(self._db):
                    if self._is_stale(segment) or not self._is_whole(segment):
                        self._renew(segment, progress)
                after = scalar(self._db, "select indexed_to from state")
                for segment in self._fresh_segments(after, 2**62, progress):
                    self._fingerprints.flush()
                    self._relist([], [segment], changes_answers=True)
                    self._merge_youngest(progress)
            finally:
                self._sweep()

    def reset(self, scheme: Scheme, progress: Progress = UNWATCHED) -> None:
        """Switches to `scheme` and forgets every segment. Fingerprints that are needless or damaged are dropped."""
        with exclusively(self._folder.with_suffix(".lock"), progress):
            self._start_afresh(scheme, progress)

    def _start_afresh(self, scheme: Scheme | None, progress: Progress) -> None:
        with self._fingerprints.compacting(progress):
            self._db.execute("update state set indexed_to = 0, generation = generation + 1")
            self._db.execute("delete from segments")
            self._db.execute("delete from removed")
            if scheme:
                self._db.execute("update state set scheme = ?", (scheme.name,))
                self._db.execute(
                    "delete from fingerprints where scheme != ?1"
                    " and track in (select track from fingerprints where scheme = ?1)",
                    (scheme.name,),
                )

    def _has_new(self) -> bool:
        # As a join, SQLite reads every fingerprint's key.
        state = self._db.execute("select indexed_to, scheme from state").fetchone()
        return bool(scalar(self._db, "select 1 from fingerprints where start >= ? and scheme = ? limit 1", *state))

    def _is_fresh(self, segment: Listed) -> bool:
        return looks_unchanged(segment, self._folder) and not self._is_stale(segment)

    def _is_stale(self, segment: Listed) -> bool:
        sql = "select count(*) from removed where start >= ? and start < ?"
        return bool(scalar(self._db, sql, segment.start, segment.end) > _STALE_SHARE * segment.tracks)

    def _is_whole(self, segment: Listed) -> bool:
        """A copied library has new times on sound files, so those are read through before being given up."""
        if looks_unchanged(segment, self._folder):
            return True
        with suppress(OSError):
            if _checksum(path := self._folder / segment.name) == segment.checksum:
                self._db.table("segments").update(segment.name, {"modified_ns": path.stat().st_mtime_ns})
                return True
        return False

    def _renew(self, segment: Listed, progress: Progress) -> None:
        gone = self._db.execute("select track from removed where start >= ? and start < ?", segment[1:3]).fetchall()
        parts = list(self._fresh_segments(segment.start, segment.end, progress))
        with transaction(self._db):
            self._relist([segment], [self._merged(parts)] if len(parts) > 1 else parts)
            self._db.conn.executemany("delete from removed where track = ?", gone)

    def _fresh_segments(self, start: int, end: int, progress: Progress) -> Iterator[Listed]:
        while tracks := self._next_tracks(start, end):
            progress.check()
            write_segment(path := self._new_path(), tracks)
            start = tracks[-1].end
            yield _listed(path, tracks[0].start, start, len(tracks), sum(len(each.words) for each in tracks))

    def _next_tracks(self, start: int, end: int) -> list[Placed]:
        tracks: list[Placed] = []
        with closing(self._fingerprints.placed(start, end)) as placed:
            for each in placed:
                if tracks and each.start - tracks[0].start >= _FRESH_WORDS:
                    break
                tracks.append(each)
        return tracks

    def _merge_youngest(self, progress: Progress) -> None:
        *elders, youngest = listed_segments(self._db)
        parts, words = [youngest], youngest.words
        while elders and elders[-1].words < _GROWTH * words and youngest.end - elders[-1].start < MOST_WORDS:
            parts.insert(0, elders.pop())
            words += parts[0].words
        if len(parts) == 1:
            return
        progress.check()
        # A merge would give unnoticed damage a fresh checksum.
        if damaged := [part for part in parts if _checksum(self._folder / part.name) != part.checksum]:
            for part in damaged:
                self._renew(part, progress)
        else:
            self._relist(parts, [self._merged(parts)])
        self._sweep()

    def _merged(self, parts: list[Listed]) -> Listed:
        merge_segments(path := self._new_path(), [Segment(self._folder / part.name) for part in parts])
        tracks, words = sum(part.tracks for part in parts), sum(part.words for part in parts)
        return _listed(path, parts[0].start, parts[-1].end, tracks, words)

    def _relist(self, old: list[Listed], new: list[Listed], *, changes_answers: bool = False) -> None:
        with transaction(self._db):
            self._db.conn.executemany("delete from segments where name = ?", [segment[:1] for segment in old])
            self._db.conn.executemany("insert into segments values (?, ?, ?, ?, ?, ?, ?, ?)", new)
            if changes_answers:
                self._db.execute("update state set indexed_to = ?, generation = generation + 1", (new[-1].end,))

    def _new_path(self) -> Path:
        return self._folder / f"{secrets.token_hex(8)}.segment"

    def _strays(self) -> list[Path]:
        names = {segment.name for segment in listed_segments(self._db)}
        return [path for path in self._folder.glob("*.segment") if path.name not in names]

    def _sweep(self) -> None:
        self._fingerprints.sweep()
        for path in self._strays():
            with suppress(OSError):  # Windows refuses while a scan has it mapped; a later sweep gets it
                path.unlink()


def _listed(path: Path, start: int, end: int, tracks: int, words: int) -> Listed:
    status = path.stat()
    return Listed(path.name, start, end, tracks, words, status.st_size, status.st_mtime_ns, _checksum(path))


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum
