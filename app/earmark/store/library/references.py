"""The reference library: tags and fingerprints. This is the truth from which the lookup table is derived."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from earmark.model.albums import release_key
from earmark.model.reference import LibraryStats, Reference
from earmark.model.stamp import Stamp
from earmark.model.tags import Tags
from earmark.store.database import (
    AT_OR_UNDER,
    NewerFormatError,
    bounds_of,
    bytes_on_disk,
    scalar,
    to_blob,
    to_path,
    to_text,
    transaction,
)
from earmark.store.library import grounds
from earmark.store.library.fingerprints import Fingerprints, digest_of
from earmark_engine.fingerprint.bits import Fingerprint
from earmark_engine.fingerprint.schemes import SCHEMES, Scheme

_MOST_TRACKS = 500  # of one release; more share only a catch-all name
_COLUMNS = "id, tags, duration_s, path, stamp, has_cover, origin, flag, guessed, overruled, start_s"


class References:
    def __init__(self, db: Database, path: Path) -> None:
        self.db, self._path = db, path
        self.fingerprints = Fingerprints(db, path.with_name("fingerprints"))

    @property
    def scheme(self) -> Scheme:
        if (name := scalar(self.db, "select scheme from state")) not in SCHEMES:
            raise NewerFormatError(self._path)
        return SCHEMES[name]

    @property
    def generation(self) -> str:
        """Changes whenever a search could give another answer."""
        return str(scalar(self.db, "select identity || '.' || generation from state"))

    @property
    def identity(self) -> str:
        return str(scalar(self.db, "select identity from state"))

    @property
    def edits(self) -> int:
        """How often something has changed that a verdict may rest on, though no search notices it."""
        return int(scalar(self.db, "select edits from state"))

    def touch(self, subjects: Iterable[str]) -> None:
        """Notes that the verdicts which rest on these no longer hold. `grounds.py` names the subjects."""
        with transaction(self.db):
            self.db.execute("update state set edits = edits + 1")
            sql = "insert or replace into touched select ?, edits from state"
            self.db.conn.executemany(sql, [(subject,) for subject in subjects])

    def touched_since(self, edits: int) -> list[str]:
        return [subject for (subject,) in self.db.execute("select subject from touched where edit > ?", (edits,))]

    def count(self) -> int:
        return int(scalar(self.db, "select count(*) from tracks"))

    def is_empty(self) -> bool:
        return not scalar(self.db, "select 1 from tracks limit 1")

    def stats(self) -> LibraryStats:
        count, duration_s = self.db.execute("select count(*), total(duration_s) from tracks").fetchone()
        searchable = scalar(self.db, "select count(*) from fingerprints where scheme = ?", self.scheme.name)
        disk_bytes = bytes_on_disk(self.db) + self.fingerprints.size
        disk_bytes += int(scalar(self.db, "select total(size) from segments"))
        return LibraryStats(count, duration_s, disk_bytes, self.scheme.name, count - searchable)

    def get(self, track: int) -> Reference | None:
        return next(self._select("id = ?", track), None)

    def at(self, path: Path) -> Reference | None:
        return next(iter(self.from_file(path)), None)

    def from_file(self, path: Path) -> list[Reference]:
        """An album image gives several."""
        return list(self._select("path = ?", to_blob(path)))

    def on_release(self, key: str) -> list[Reference]:
        return list(self._select("id in (select id from tracks where release = ? limit ?)", to_text(key), _MOST_TRACKS))

    def under(self, path: Path) -> list[Reference]:
        """Those learned from this file, or from anywhere in this folder."""
        return list(self._select(AT_OR_UNDER, *bounds_of(path)))

    def find(self, words: str = "") -> Iterator[Reference]:
        """Those whose tags or flag hold every one of the words."""
        terms = to_text(words).casefold().split()[:50]
        return self._select(" and ".join(["1", *["instr(search, ?)"] * len(terms)]), *terms)

    def with_audio(self, fingerprint: Fingerprint) -> list[Reference]:
        sql = "select track, scheme from fingerprints where digest = ? order by track"
        rows = self.db.execute(sql, (digest_of(fingerprint.words),)).fetchall()
        return [each for track, scheme in rows if self.fingerprints.get(track, scheme) and (each := self.get(track))]

    def fingerprint(self, track: int, scheme: Scheme) -> Fingerprint | None:
        return self.fingerprints.get(track, scheme.name)

    def add(self, reference: Reference, fingerprint: Fingerprint, scheme: Scheme) -> int:
        """Its new identifier. It can be found once the index has been brought up to date."""
        with transaction(self.db):
            row = _row(reference)
            sql = f"insert into tracks ({', '.join(row)}) values (:{', :'.join(row)})"
            track = int(self.db.execute(sql, row).lastrowid or 0)
            self.set_fingerprint(track, fingerprint, scheme)
            self.touch(grounds.of_reference(track, reference.tags))
        return track

    def set_fingerprint(self, track: int, fingerprint: Fingerprint, scheme: Scheme) -> None:
        self.fingerprints.put(track, scheme.name, fingerprint)

    def update(self, reference: Reference) -> None:
        row = _row(reference)
        assignments = ", ".join(f"{name} = :{name}" for name in row)
        with transaction(self.db):
            self._touch_tracks([reference.id])  # its old release, and then its new one
            self.db.execute(f"update tracks set {assignments} where id = :id", row | {"id": reference.id})
            self._touch_tracks([reference.id])

    def remove(self, tracks: Iterable[int]) -> None:
        rows = [(track,) for track in tracks]
        with transaction(self.db):
            self._touch_tracks(track for (track,) in rows)
            self.db.conn.executemany("delete from self_taught where track = ?", rows)
            self.db.conn.executemany(
                "insert or ignore into removed select track, start from fingerprints"
                " where track = ? and scheme = (select scheme from state)",
                rows,
            )
            self.db.conn.executemany("delete from fingerprints where track = ?", rows)
            self.db.conn.executemany("delete from summaries where track = ?", rows)
            self.db.conn.executemany("delete from tracks where id = ?", rows)
            self.db.execute("update state set generation = generation + 1")

    def note_self_taught(self, tracks: Iterable[int]) -> None:
        """The collection learned these unasked, so they go when their folder leaves it."""
        self.db.conn.executemany("insert or ignore into self_taught values (?)", [(track,) for track in tracks])

    def note_asked_for(self, path: Path) -> None:
        """The person has asked to learn what is there, so it stays whatever becomes of the collection."""
        sql = f"delete from self_taught where track in (select id from tracks where {AT_OR_UNDER})"
        self.db.execute(sql, bounds_of(path))

    def newest(self) -> int:
        """The highest identifier, or 0. None is ever given twice."""
        return int(scalar(self.db, "select coalesce(max(id), 0) from tracks"))

    def added_after(self, track: int) -> list[Reference]:
        return list(self._select("id > ?", track))

    def self_taught_under(self, path: Path) -> list[Reference]:
        return list(self._select(f"{AT_OR_UNDER} and id in (select track from self_taught)", *bounds_of(path)))

    def note_skipped(self, path: Path, reason: str | None) -> None:
        """Why a file taught nothing; None when it has."""
        if reason is None:
            self.db.execute("delete from skipped where path = ?", (to_blob(path),))
        else:
            self.db.table("skipped").insert({"path": to_blob(path), "reason": to_text(reason)}, replace=True)

    def skipped(self) -> dict[Path, str]:
        return {to_path(row["path"]): row["reason"] for row in self.db.table("skipped").rows_where(order_by="path")}

    def note_source(self, path: Path) -> None:
        self.db.table("sources").insert({"path": to_blob(path)}, ignore=True)

    def forget_source(self, path: Path) -> None:
        self.db.execute("delete from sources where path = ?", (to_blob(path),))

    def sources(self) -> list[Path]:
        """The folders that the user has asked Earmark to learn from."""
        return [to_path(row["path"]) for row in self.db.table("sources").rows_where(order_by="path")]

    def _touch_tracks(self, tracks: Iterable[int]) -> None:
        references = filter(None, map(self.get, tracks))
        self.touch([subject for each in references for subject in grounds.of_reference(each.id, each.tags)])

    def _select(self, where: str, *values: object) -> Iterator[Reference]:
        rows = self.db.execute(f"select {_COLUMNS} from tracks where {where} order by id", values).fetchall()
        for track, tags, duration_s, path, stamp, has_cover, origin, flag, guessed, overruled, start_s in rows:
            source = to_path(path) if path else None
            yield Reference(
                track,
                json.loads(tags),
                duration_s,
                source,
                Stamp(*json.loads(stamp)),
                bool(has_cover),
                origin,
                flag,
                tuple(guessed.split()),
                overruled and json.loads(overruled),
                start_s,
            )


def _row(reference: Reference) -> dict[str, Any]:
    return {
        "tags": to_text(json.dumps(reference.tags, ensure_ascii=False)),
        "duration_s": reference.duration_s,
        "path": to_blob(reference.path) if reference.path else None,
        "stamp": json.dumps(reference.stamp),
        "has_cover": reference.has_cover,
        "origin": to_text(reference.origin),
        "flag": to_text(reference.flag),
        "guessed": " ".join(reference.guessed),
        "overruled": None if reference.overruled is None else json.dumps(reference.overruled),
        "start_s": reference.start_s,
        "release": to_text(release_key(reference.tags)),
        "search": to_text(_searchable(reference.tags, reference.flag)),
    }


def _searchable(tags: Tags, flag: str) -> str:
    names = ("title", "artist", "album", "albumartist", "composer", "genre", "date")
    return "\n".join([flag, *(value for name in names for value in tags.get(name, []))]).casefold()
