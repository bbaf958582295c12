"""What has been read of each file, and how it compared with the library.

Every scan keeps its work here, so there are also rows for files outside the collection. Those have no id.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.model.verdict import Examination, Served
from earmark.store.collection.packing import Packer
from earmark.store.database import AT_OR_UNDER, bounds_of, scalar, to_blob, to_path, to_text, transaction
from earmark.system.program import program_digest
from earmark_engine.search.results import Recognition

STAMP = "size, modified_ns, changed_ns, inode"
TAGS = Packer(FileTags)
UNJUDGED = (
    "verdict = null, status = 'waiting', basis = null, is_flagged = 0, has_corrections = 0, mends_album = 0,"
    " is_unrecognised = 0, sure_sources = '', lacks = ''"
)
_UNHEARD = "is_probed = 0, is_heard = 0, generation = null, excused_at = null"


class _Compared(NamedTuple):
    """An examination, without what the file's own row holds."""

    recognition: Recognition
    served: dict[int, Served]
    server_trouble: str


_COMPARED = Packer(_Compared)


class Files:
    def __init__(self, db: Database, album_folder: Callable[[Path], Path]) -> None:
        """`album_folder` leads from a disc's folder to its album's, whose files are judged together."""
        self.db, self._album_folder = db, album_folder
        if scalar(db, "select program from state") != program_digest():
            self._drop_what_other_rules_made()

    def folder_of(self, path: Path) -> bytes:
        """The key of the files that are judged together with this one."""
        return to_blob(self._album_folder(path.parent))

    def stamp(self, path: Path) -> Stamp | None:
        """Of the file as it was last read."""
        sql = f"select {STAMP} from files where path = ? and size is not null"
        row = self.db.execute(sql, (to_blob(path),)).fetchone()
        return Stamp(*row) if row else None

    def note_read(self, path: Path, stamp: Stamp, file_tags: FileTags | None, *, has_same_sound: bool) -> int:
        """Stores the file's tags, and gives its row. What was heard stays only if its sound is the same."""
        tags = TAGS.pack(file_tags) if file_tags else None
        with transaction(self.db):
            row = self.row_for(path)
            *old_stamp, old_tags = self.db.execute(f"select {STAMP}, tags from files where row = ?", (row,)).fetchone()
            is_untouched = tuple(old_stamp) == stamp
            if is_untouched and old_tags == tags:
                return row
            sql = f"update files set ({STAMP}) = (?, ?, ?, ?), tags = ?, failure = null, is_taught = 0 where row = ?"
            self.db.execute(sql, (*stamp, tags, row))
            if not (has_same_sound or is_untouched):
                self._forget_sound(row)
            self.outdate_beside(path)
        return row

    def note_failure(self, path: Path, cause: str) -> None:
        """A file that cannot be read or decoded is not tried again until it changes."""
        self.db.execute("update files set failure = ?, basis = null where path = ?", (to_text(cause), to_blob(path)))

    def examination(self, path: Path) -> Examination | None:
        return self._examinations("path = ?", to_blob(path)).get(path)

    def examinations_beside(self, path: Path) -> dict[Path, Examination]:
        """Of the files that are judged together with this one."""
        return self._examinations("folder = ?", self.folder_of(path))

    def note_examined(self, path: Path, examination: Examination) -> None:
        data = _COMPARED.pack(_Compared(examination.recognition, examination.served, examination.server_trouble))
        with transaction(self.db):
            row = self.note_read(path, examination.stamp, examination.file_tags, has_same_sound=False)
            sql = "update files set generation = ?, is_thorough = ?, is_probed = 1, failure = null where row = ?"
            self.db.execute(sql, (examination.generation, examination.recognition.thorough, row))
            if scalar(self.db, "select data from examinations where row = ?", row) != data:
                self.db.execute("insert or replace into examinations values (?, ?)", (row, data))
                self.db.execute("update files set basis = null where row = ?", (row,))

    def move(self, source: Path, target: Path) -> None:
        """All that is known of the one path now belongs to the other."""
        with transaction(self.db):
            if source == target or not scalar(self.db, "select 1 from files where path = ?", to_blob(source)):
                return
            self.forget([target])
            self.outdate_beside(source)
            sql = "update files set path = ?, folder = ? where path = ?"
            self.db.execute(sql, (to_blob(target), self.folder_of(target), to_blob(source)))
            self.outdate_beside(target)

    def forget(self, paths: Iterable[Path]) -> None:
        with transaction(self.db):
            for path in paths:
                sql = "insert or replace into changes (id) select id from files where path = ? and id is not null"
                self.db.execute(sql, (to_blob(path),))
                if self.db.execute("delete from files where path = ?", (to_blob(path),)).rowcount:
                    self.outdate_beside(path)

    def forget_comparisons(self) -> None:
        """For another library, in which the references that they name by number are other songs."""
        self.db.execute("delete from examinations")
        self.db.execute(
            "update files set basis = null, is_probed = 0, is_taught = 0, generation = null, excused_at = null"
        )
        self.db.execute("update state set compared_at = null")

    def outsiders_under(self, folder: Path) -> list[Path]:
        """The files there that scans have met, and that are not in the collection."""
        rows = self.db.execute(f"select path from files where {AT_OR_UNDER} and id is null", bounds_of(folder))
        return [to_path(path) for (path,) in rows]

    def outdate_beside(self, path: Path) -> None:
        """A file is judged with its neighbours, so their verdicts must be reached again."""
        self.db.execute("update files set basis = null where folder = ? and basis is not null", (self.folder_of(path),))

    def row_for(self, path: Path) -> int:
        """The number of the file's row, which is made if there is none."""
        row: int | None = scalar(self.db, "select row from files where path = ?", to_blob(path))
        if row is None:
            cursor = self.db.execute(
                "insert into files (path, folder) values (?, ?)", (to_blob(path), self.folder_of(path))
            )
            row = cursor.lastrowid
        assert row
        return row

    def _forget_sound(self, row: int) -> None:
        self.db.execute(f"update files set {UNJUDGED}, {_UNHEARD} where row = ?", (row,))
        self.db.execute("delete from examinations where row = ?", (row,))
        self.db.execute("delete from hearings where row = ?", (row,))

    def _examinations(self, where: str, value: bytes) -> dict[Path, Examination]:
        sql = f"select path, {STAMP}, tags, generation, data from files join examinations using (row) where {where}"
        found = {}
        for path, *stamp, tags, generation, data in self.db.execute(sql + " and tags is not null", (value,)).fetchall():
            recognition, served, trouble = _COMPARED.unpack(data)
            examination = Examination(Stamp(*stamp), TAGS.unpack(tags), recognition, generation, served, trouble)
            found[to_path(path)] = examination
        return found

    def _drop_what_other_rules_made(self) -> None:
        """Another version's verdicts go. The tags stay, so that the list is full while its files are read again."""
        with transaction(self.db):
            self.db.execute("delete from files where id is null")
            self.db.execute(f"update files set {UNJUDGED}, size = null, failure = null")
            self.forget_comparisons()
            self.db.execute("update lookalikes set is_copy = null")
            self.db.execute("delete from artists")
            self.db.execute("update state set program = ?", (program_digest(),))
