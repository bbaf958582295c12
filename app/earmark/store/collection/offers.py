"""What catalogues answered about the collection's files, and the patterns that their names are guessed by."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from sqlite_utils import Database

from earmark.model.albums import Finding
from earmark.model.suggestions import Source
from earmark.model.verdict import Offer
from earmark.store.collection.packing import Packer
from earmark.store.damage import GarbledRecordError
from earmark.store.database import scalar, to_blob, to_path, to_text, transaction

_OFFER, _FINDING = Packer(Offer), Packer(Finding)


class Offers:
    def __init__(self, db: Database) -> None:
        self._db = db

    def about(self, number: int) -> dict[Source, Offer]:
        """One that another version stored in another shape is dropped: the catalogue can be asked again."""
        sql = "select source, data from offers join files using (row) where id = ?"
        offers = {}
        for source, data in self._db.execute(sql, (number,)).fetchall():
            with suppress(GarbledRecordError):
                offers[Source(source)] = _OFFER.unpack(data)
        return offers

    def put(
        self, source: Source, offers: Mapping[int, Offer], finding: Finding | None, ids: Mapping[Path, int]
    ) -> None:
        """Keeps an answer. One that found nothing does not replace one that did."""
        positions = {ids[file.path]: index for index, file in enumerate(finding.album.files)} if finding else {}
        with transaction(self._db):
            if finding:
                key = _key(finding.album.key)
                self._db.execute("update offers set position = null where album = ?", (key,))
                self._db.execute("insert or replace into findings values (?, ?)", (key, _FINDING.pack(finding)))
            for number, offer in offers.items():
                earlier = self.about(number).get(source)
                is_no_news = earlier == offer and not finding
                if is_no_news or (earlier and earlier.candidates and not offer.candidates):
                    continue
                sql = "insert or replace into offers select row, ?, ?, ?, ? from files where id = ?"
                self._db.execute(sql, (source, _key(offer.album), positions.get(number), _OFFER.pack(offer), number))
                self._db.execute("update files set basis = null where id = ?", (number,))
            self._db.execute("delete from findings where album not in (select album from offers)")

    def finding(self, album: str) -> Finding | None:
        """All that was found for an album, with its files where they now lie."""
        data = scalar(self._db, "select data from findings where album = ?", _key(album))
        sql = "select position, path, folder from offers join files using (row)"
        sql += " where offers.album = ? and position not null"
        rows = self._db.execute(sql, (_key(album),)).fetchall()
        if not (data and rows):
            return None
        with suppress(GarbledRecordError):
            finding = _FINDING.unpack(data)
            files = list(finding.album.files)
            for position, path, _ in rows:
                files[position] = replace(files[position], path=to_path(path))
            return replace(finding, album=replace(finding.album, folder=to_path(rows[0][2]), files=tuple(files)))
        return None

    def withdraw(self, ids: Iterable[int]) -> None:
        rows = [(each,) for each in ids]
        with transaction(self._db):
            self._db.conn.executemany("delete from offers where row = (select row from files where id = ?)", rows)
            self._db.conn.executemany("update files set basis = null where id = ?", rows)

    def covers(self) -> set[Path]:
        """The pictures that some offer would write."""
        covers = set()
        for (data,) in self._db.execute("select data from offers"):
            with suppress(GarbledRecordError):
                covers |= {candidate.cover for candidate in _OFFER.unpack(data).candidates if candidate.cover}
        return covers

    def guess(self, ids: Iterable[int], pattern: str) -> None:
        """From now on these files' names are guessed by this pattern, and no other file's."""
        with transaction(self._db):
            self._db.execute("insert or replace into changes (id) select id from files where name_pattern is not null")
            self._db.execute("update files set name_pattern = null, basis = null where name_pattern is not null")
            sql = "update files set name_pattern = ?, basis = null where id = ?"
            self._db.conn.executemany(sql, [(to_text(pattern), each) for each in ids])
            self._db.execute("insert or replace into changes (id) select id from files where name_pattern is not null")


def _key(album: str) -> bytes:
    """The same for a key that has been through a packed record, which holds only valid text."""
    return to_blob(to_text(album))
