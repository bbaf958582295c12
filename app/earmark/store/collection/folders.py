"""The folders that the person added, what they took out of those again, and the folders that they leave alone."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from sqlite_utils import Database

from earmark.store.database import AT_OR_UNDER, bounds_of, scalar, to_blob, to_path, transaction


class Folders:
    def __init__(self, db: Database) -> None:
        self._db = db

    def added(self) -> list[Path]:
        return self._select(is_included=True)

    def taken_out(self) -> list[Path]:
        """Files and folders that lie in an added folder, and are still not in the collection."""
        return self._select(is_included=False)

    def holds(self, path: Path) -> bool:
        """Whether the path lies in the collection. The nearest folder that was added or taken out decides."""
        for each in (path, *path.parents):
            is_included = scalar(self._db, "select is_included from folders where path = ?", to_blob(each))
            if is_included is not None:
                return bool(is_included)
        return False

    def spelled(self, path: Path) -> Path:
        """The path as the collection knows it, if it leads there by way of a link or in other letter case."""
        if self.holds(path):
            return path
        real = Path(os.path.realpath(path))
        for folder in self.added():
            real_folder = os.path.realpath(folder)
            if real.is_relative_to(real_folder):
                return folder / real.relative_to(real_folder)
        return path

    def add(self, folder: Path) -> None:
        """With all that is in it, whatever was taken out there before."""
        self._rule(folder, is_included=True)

    def remove(self, path: Path) -> None:
        self._rule(path, is_included=False)

    def left_alone(self) -> list[Path]:
        return [to_path(path) for (path,) in self._db.execute("select path from folders_left_alone")]

    def leave_alone(self, folder: Path, *, is_left: bool) -> None:
        """For the files that are yet to arrive there."""
        with transaction(self._db):
            self._db.execute(f"delete from folders_left_alone where {AT_OR_UNDER}", bounds_of(folder))
            if is_left:
                self._db.execute("insert into folders_left_alone values (?)", (to_blob(folder),))

    def asked_about(self) -> dict[Path, bool]:
        """The folders that seem to hold no songs and were asked about, with whether the person says that they do."""
        return {to_path(path): bool(holds) for path, holds in self._db.execute("select * from folders_asked")}

    def note_asked(self, folder: Path, *, holds_songs: bool) -> None:
        with transaction(self._db):
            self._db.execute(f"delete from folders_asked where {AT_OR_UNDER}", bounds_of(folder))
            self._db.execute("insert into folders_asked values (?, ?)", (to_blob(folder), holds_songs))

    def follow(self, renamed: Mapping[Path, Path]) -> bool:
        """What was taken out, left alone or said of these folders goes to their new paths. True if there was any."""
        moves = []
        tables: dict[str, Callable[[], Iterable[Path]]] = {
            "folders": self.taken_out,
            "folders_left_alone": self.left_alone,
            "folders_asked": self.asked_about,
        }
        for table, paths in tables.items():
            for path in paths() if renamed else ():
                old = next((each for each in (path, *path.parents) if each in renamed), None)
                if old:
                    moves.append((table, path, renamed[old] / path.relative_to(old)))
        for table, path, new in moves:
            self._db.execute(f"update or replace {table} set path = ? where path = ?", (to_blob(new), to_blob(path)))
        return bool(moves)

    def _rule(self, path: Path, *, is_included: bool) -> None:
        with transaction(self._db):
            self._db.execute(f"delete from folders where {AT_OR_UNDER}", bounds_of(path))
            if self.holds(path) != is_included:
                self._db.execute("insert into folders values (?, ?)", (to_blob(path), is_included))

    def _select(self, *, is_included: bool) -> list[Path]:
        rows = self._db.execute("select path from folders where is_included = ? order by path", (is_included,))
        return [to_path(path) for (path,) in rows]
