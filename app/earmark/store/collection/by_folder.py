"""The collection's files a folder at a time, with all that was read, heard and judged of them."""

from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from earmark.model.collection import Hearing
from earmark.model.stamp import Stamp
from earmark.model.tags import FileTags
from earmark.model.verdict import Status, Verdict
from earmark.store.collection.files import STAMP, TAGS
from earmark.store.collection.hearings import HEARING
from earmark.store.collection.verdicts import unpacked
from earmark.store.database import to_path

_LISTED = "presence = 'here' and visit in ('', ?)"


class FolderState(NamedTuple):
    """It differs once anything about the folder's files does."""

    files: int
    heard: int
    revision: int | None


class KnownFile(NamedTuple):
    id: int
    path: Path
    stamp: Stamp
    file_tags: FileTags
    verdict: Verdict | None
    hearing: Hearing | None
    track: int  # as in `hearings`; 0 also if it has not been heard


class ByFolder:
    """A folder is the key of the files that are judged together: an album's, with its discs."""

    def __init__(self, db: Database, visit: str) -> None:
        self._db, self._visit = db, visit

    def states(self) -> dict[bytes, FolderState]:
        sql = f"""
            select folder, count(*), count(track), max(revision)
            from files left join hearings using (row) left join changes using (id) where {_LISTED} group by folder
        """
        return {folder: FolderState(*state) for folder, *state in self._db.execute(sql, (self._visit,))}

    def files_in(self, folder: bytes) -> list[KnownFile]:
        """Those whose tags could be read, in the order of their paths."""
        sql = f"""
            select id, path, {STAMP}, tags, status, verdict, data, track from files left join hearings using (row)
            where folder = ? and {_LISTED} and tags not null and size not null order by path
        """
        files = []
        for number, blob, *stamp, tags, status, packed, heard, track in self._db.execute(sql, (folder, self._visit)):
            path = to_path(blob)
            verdict = unpacked(path, Status(status), packed) if packed else None
            hearing = HEARING.unpack(heard) if heard else None
            files.append(KnownFile(number, path, Stamp(*stamp), TAGS.unpack(tags), verdict, hearing, track or 0))
        return files

    def with_copies(self) -> list[bytes]:
        """The folders that hold a file which another file may be a copy of."""
        sql = f"""
            with listed as (select track, folder from hearings join files using (row) where {_LISTED} and track != 0)
            select distinct folder from listed where track in (
                select track from listed group by track having count(*) > 1
                union select track from lookalikes where is_copy union select other from lookalikes where is_copy
            ) order by folder
        """
        return [folder for (folder,) in self._db.execute(sql, (self._visit,))]
