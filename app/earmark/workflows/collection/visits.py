"""A window's visit: the files that it has open just for now last as long as that does."""

import secrets
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from earmark.model.changes.draft import Draft
from earmark.store.collection.listing import Listing
from earmark.store.drafts_file import drafts_left_in
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.leaving import forget


class Visit:
    """It holds a lock, which the system frees if the window is killed. So another can tell whether it still lives."""

    def __init__(self, home: Path) -> None:
        self.name, self._folder = secrets.token_hex(8), home / "visits"
        self._lock = FileLock(self._folder / self.name, thread_local=False)
        with suppress(OSError):  # then nothing can be stored either, and that is said
            self._folder.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()

    def take_over(self, collection: Collection) -> dict[int, Draft]:
        """Clears up after windows that are gone. Their files with unsaved changes are open again, and are given."""
        workspace = collection.workspace
        visitors = workspace.members.just_for_now()
        ended = {name for name in {member.visit for member in visitors} if self._has_ended(name)}
        left = [member for member in visitors if member.visit in ended]
        drafts = collection.drafts() if left else {}
        forget(workspace, [member for member in left if member.id not in drafts])
        for member in left:
            if member.id in drafts:
                workspace.members.update(member._replace(visit=self.name))
                Listing(workspace.files).link(member._replace(visit=self.name))
        return {each.id: drafts[each.id] for each in left if each.id in drafts} | _of_an_earlier_release(collection)

    def end(self) -> None:
        with suppress(OSError):
            self._lock.release()
            (self._folder / self.name).unlink(missing_ok=True)

    def _has_ended(self, name: str) -> bool:
        try:
            with FileLock(self._folder / name, blocking=False):
                pass
        except Timeout:
            return False
        with suppress(OSError):
            (self._folder / name).unlink()
        return True


def _of_an_earlier_release(collection: Collection) -> dict[int, Draft]:
    """That kept unsaved changes in files of their own, by path."""
    taken: dict[int, Draft] = {}
    for by_path in drafts_left_in(collection.workspace.home / "unsaved"):
        collection.open_just_for_now(by_path)
        members = {path: collection.workspace.members.at(path.absolute()) for path in by_path}
        by_id = {member.id: by_path[path] for path, member in members.items() if member}
        collection.keep_drafts(by_id)
        taken |= by_id
    return taken
