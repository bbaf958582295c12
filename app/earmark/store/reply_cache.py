"""What the online services have answered. A failure here only costs time."""

import sqlite3
import time
from contextlib import suppress

from sqlite_utils import Database

from earmark.store.database import scalar

_HIT_S = 30 * 86400
_MISS_S = 86400  # AcoustID answers a search that timed out as it does one that found nothing


class ReplyCache:
    def __init__(self, db: Database, *, reuse: bool) -> None:
        self._db = db
        self._since = 0.0 if reuse else time.time()
        with suppress(sqlite3.Error):
            db.execute("delete from replies where expires < ?", (time.time(),))

    def get(self, key: str) -> bytes | None:
        with suppress(sqlite3.Error):
            sql = "select data from replies where key = ? and stored >= ?"
            data: bytes | None = scalar(self._db, sql, key, self._since)
            return data
        return None

    def put(self, key: str, data: bytes, *, is_miss: bool) -> None:
        now = time.time()
        with suppress(sqlite3.Error):
            row = (key, now, now + (_MISS_S if is_miss else _HIT_S), data)
            self._db.execute("insert or replace into replies values (?, ?, ?, ?)", row)
