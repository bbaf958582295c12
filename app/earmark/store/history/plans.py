"""What Organise has planned and done, so that asking again goes on with the same plan, or changes nothing."""

import os
from dataclasses import replace
from pathlib import Path

import msgspec
from sqlite_utils import Database

from earmark.model.changes.edits import Aim, Move
from earmark.store.database import scalar, to_blob, to_path, transaction

# An album's cover and log follow all of its files, so each such list is kept once.
_Stored = tuple[list[tuple[Path, ...]], list[tuple[Move, int]]]
_DECODER = msgspec.msgpack.Decoder(_Stored, dec_hook=lambda _type, blob: to_path(blob))
_ENCODER = msgspec.msgpack.Encoder(enc_hook=to_blob)


class Plans:
    def __init__(self, db: Database) -> None:
        self._db = db

    def get(self, aim: Aim) -> list[Move]:
        """Without their obstacles, which must be looked for again."""
        if not (data := scalar(self._db, "select data from plans where aim = ?", _key(aim))):
            return []
        followed, rows = _DECODER.decode(data)
        return [replace(move, follows=followed[at]) for move, at in rows]

    def put(self, aim: Aim, moves: list[Move]) -> None:
        if not moves:
            self._db.execute("delete from plans where aim = ?", (_key(aim),))
            return
        followed: dict[tuple[Path, ...], int] = {}
        rows = [
            (replace(move, obstacle=None, follows=()), followed.setdefault(move.follows, len(followed)))
            for move in moves
        ]
        data = _ENCODER.encode((list(followed), rows))
        self._db.execute("insert or replace into plans values (?, ?)", (_key(aim), data))

    def filled(self, aim: Aim) -> dict[Path, bytes]:
        """The state in which each folder was left."""
        rows = self._db.execute("select folder, state from filled where aim = ?", (_key(aim),))
        return {to_path(folder): state for folder, state in rows}

    def note_filled(self, aim: Aim, states: dict[Path, bytes]) -> None:
        rows = [(to_blob(folder), _key(aim), state) for folder, state in states.items()]
        with transaction(self._db):
            self._db.conn.executemany("insert or replace into filled values (?, ?, ?)", rows)


def _key(aim: Aim) -> bytes:
    return os.fsencode(f"{aim.to}\0{aim.pattern}\0{aim.copies}")
