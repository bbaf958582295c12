"""How a listener learns which files have changed, whichever thread or program changed them."""

from typing import NamedTuple

from earmark.store.collection.listing import File, Listing, Position
from earmark.workflows.collection.collection import Collection


class Changes(NamedTuple):
    files: list[File]  # that are new, or not as they were
    gone: list[int]


class Follower:
    def __init__(self, collection: Collection) -> None:
        self._collection = collection
        self._position = Position("", 0)

    def everything(self) -> list[File]:
        """All the files. `changes` goes on from here."""
        self._position = self._listing.position  # first: to be told of a change twice does no harm
        return self._collection.files()

    @property
    def has_lost_track(self) -> bool:
        """Whether the store has been made anew, so that only `everything` will do."""
        return self._listing.position.identity != self._position.identity

    def changes(self, most: int) -> Changes | None:
        """The next files that have changed; None if there are none."""
        revisions = self._listing.changes_after(self._position.revision, most)
        if not revisions:
            return None
        ids = list(revisions)
        files = self._listing.some(ids, self._collection.workspace.members.marks(ids), self._collection.visit)
        self._position = self._position._replace(revision=max(revisions.values()))
        return Changes(files, list(revisions.keys() - {file.id for file in files}))

    @property
    def _listing(self) -> Listing:
        return Listing(self._collection.workspace.files)
