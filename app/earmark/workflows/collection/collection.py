"""The Collection: all that can be asked of it, in one place. Each part of the work has a module beside this one.

`refresh` looks at the disk and reads tags, `listen` decodes, and `settle` judges. A `Member` says which file an id
stands for, and a `File` is that with its verdict, as a list shows it. A visit is the life of one window.
"""

import os
from collections.abc import Collection as Some
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from earmark.decide.editing.drafts import persons_own
from earmark.model.changes.draft import Draft
from earmark.model.collection import Member
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.collection.backlog import Backlog
from earmark.store.collection.drafts import Drafts
from earmark.store.collection.listing import File, Listing
from earmark.store.collection.not_songs import NotSongs, folders_without_songs
from earmark.store.collection.offers import Offers
from earmark.store.collection.questions import Questions
from earmark.store.collection.verdicts import Verdicts
from earmark.store.database import exclusively
from earmark.workflows.collection import listening, refreshing, settling
from earmark.workflows.collection.leaving import let_go
from earmark.workflows.files.discover import absolute, is_music_name
from earmark.workflows.workspace import Workspace


class Collection:
    """It holds nothing itself, so any number of threads and programs may each have one. A file is known by its id."""

    def __init__(self, workspace: Workspace, progress: Progress = UNWATCHED, visit: str = "") -> None:
        """`visit` is a window's, whose files that are open just for now count too."""
        self.workspace, self.progress, self.visit = workspace, progress, visit

    @property
    def folders(self) -> list[Path]:
        return self.workspace.folders.added()

    def files(self) -> list[File]:
        """As they are stored, without a look at the disk."""
        return self._listing.all(self.workspace.members.marks(), self.visit)

    def count_under(self, path: Path) -> int:
        return len(self._listed_under(self.workspace.folders.spelled(path)))

    def drafts(self, ids: Sequence[int] | None = None) -> dict[int, Draft]:
        """The unsaved changes of these files, or of all."""
        return Drafts(self.workspace.members.db).of(ids)

    def add(self, folder: Path) -> None:
        """Makes the folder part of the collection. Its files come with the next `refresh`."""
        folders = self.workspace.folders
        folder = folders.spelled(absolute(folder))
        if not folder.exists():
            raise FileError(folder, tr("there is no such folder"))
        if not folder.is_dir() and not (is_music_name(folder.name) and folders.holds(folder.parent)):
            raise FileError(folder, tr("it is a file, and the collection is made of folders"))
        folders.add(folder)

    def open_just_for_now(self, paths: Iterable[Path]) -> list[FileError]:
        """Lists the files at or under the paths until the visit ends. They teach nothing. Gives what is unreadable."""
        with self._changing_members():
            return refreshing.open_just_for_now(self.workspace, self.visit, paths, self.progress)

    def remove(self, path: Path) -> int:
        """Forgets the folder or file, and what it taught. No music file is touched. Gives the number of files."""
        with self._changing_members():
            path, members = self._members_under(path)
            if self.workspace.folders.holds(path) or any(each.is_relative_to(path) for each in self.folders):
                self.workspace.folders.remove(path)
            let_go(self.workspace, members, under=path)
        return len(members)

    def remove_all(self, paths: Iterable[Path]) -> None:
        """Those of the paths that are in the collection, or open just for now."""
        for path in self.progress.checked(paths):
            with suppress(FileError):
                self.remove(path)
        self.settle()

    def refresh(self, *, again: Some[Path] = ()) -> list[FileError]:
        """Looks for files that have come, gone, moved or changed, and reads their tags. Gives the unreadable folders.

        The files in `again` are read even if they look unchanged.
        """
        with self._changing_members():
            errors = refreshing.refresh(self.workspace, self.visit, self.progress, again)
        self.settle()
        return errors

    def settle(self) -> None:
        """Judges the files whose verdicts no longer hold. Nothing is decoded."""
        settling.settle(self.workspace, self.progress)

    def listen(self, *, waits: bool = True) -> None:
        """Gives each file its status, then hears it in full. If another is at it already, it `waits` or returns."""
        listening.listen(self.workspace, self.visit, self.progress, waits=waits)

    def retry_everything(self) -> None:
        """Has the next `refresh` try unreadable files again, and the next `listen` compare those that were excused."""
        backlog = Backlog(self.workspace.collection_db, self.visit)
        backlog.try_failures_again()
        backlog.withdraw_excuses()

    def mark_seen(self, ids: Iterable[int] | None = None) -> int:
        """These files, or all, are no longer new. Gives the number that were."""
        new = {number for number, marks in self.workspace.members.marks().items() if marks.is_new}
        seen = new if ids is None else new.intersection(ids)
        self._mark(seen, is_new=False)
        return len(seen)

    def tick(self, ids: Some[int], *, is_ticked: bool) -> None:
        self._mark(ids, is_ticked=is_ticked)

    def keep_copies(self, ids: Some[int], *, are_kept: bool = True) -> None:
        """These files are no duplicates of each other, until a further copy turns up; or they are again."""
        self.workspace.members.keep_copies(ids, are_kept=are_kept)
        self._listing.announce(ids)

    def unticked_among(self, paths: Iterable[Path]) -> set[Path]:
        """For a command that is given any paths. It begins no collection."""
        members = self.workspace.members.unticked() if self.workspace.has_collection else []
        unticked = {os.path.realpath(member.location) for member in members}
        return {path for path in paths if unticked and os.path.realpath(path) in unticked}

    def leave_alone(self, ids: Some[int], *, is_left: bool = True) -> None:
        """No source proposes anything for these files any more, and what Tidy left pending goes; or they do again."""
        verdicts = Verdicts(self.workspace.files)
        verdicts.outdate(ids)  # also beforehand, or a kill could leave a proposal standing
        self._mark(ids, is_left_alone=is_left)
        if is_left:
            drafts = self.drafts()
            self.keep_drafts({number: persons_own(drafts[number]) for number in drafts.keys() & set(ids)})
        verdicts.outdate(ids)

    def leave_path_alone(self, path: Path, *, is_left: bool = True) -> int:
        """As `leave_alone`, for a file, or for a folder and all that will arrive in it. Gives the number of files."""
        path, members = self._members_under(path)
        if path.is_dir():
            self.workspace.folders.leave_alone(path, is_left=is_left)
        self.leave_alone([member.id for member in members], is_left=is_left)
        return len(members)

    def folders_to_ask_about(self) -> list[NotSongs]:
        """Those that seem to hold no songs, and that the person has not been asked about. The largest comes first."""
        asked = self.workspace.folders.asked_about()
        found = folders_without_songs(self.workspace.files.db)
        unasked = [each for each in found if not any(each.folder.is_relative_to(folder) for folder in asked)]
        return [each for each in unasked if self.workspace.folders.holds(each.folder)]

    def note_what_it_holds(self, folder: Path, *, holds_songs: bool) -> int:
        """The person's answer about a folder, which is not asked about again. Gives the number of files."""
        folder, members = self._members_under(folder)
        self.workspace.folders.note_asked(folder, holds_songs=holds_songs)
        Verdicts(self.workspace.files).outdate(member.id for member in members)
        if holds_songs:
            Backlog(self.workspace.files.db, self.visit).teach_again()
        return len(members)

    def keep_drafts(self, drafts: Mapping[int, Draft]) -> None:
        """An empty one removes the file's."""
        Drafts(self.workspace.members.db).put(drafts)
        self._listing.announce(drafts)

    def guess_names(self, ids: Sequence[int], pattern: str) -> None:
        """Offers guesses from these files' names for review, in place of all earlier guesses."""
        self.offers.guess(ids, pattern)

    @property
    def offers(self) -> Offers:
        return Offers(self.workspace.files.db)

    @property
    def questions(self) -> Questions:
        return Questions(self.workspace.files.db)

    @property
    def _listing(self) -> Listing:
        return Listing(self.workspace.files)

    def _mark(self, ids: Some[int], **marks: bool) -> None:
        self.workspace.members.mark(ids, **marks)
        self._listing.announce(ids)

    def _listed_under(self, path: Path) -> list[Member]:
        return [member for member in self.workspace.members.under(path) if member.visit in ("", self.visit)]

    def _members_under(self, path: Path) -> tuple[Path, list[Member]]:
        """The path as the collection spells it, and the files there. Raises FileError for one outside it."""
        path = self.workspace.folders.spelled(absolute(path))
        members = self._listed_under(path)
        is_known_folder = path.is_dir() and self.workspace.folders.holds(path)
        if not (members or is_known_folder or any(each.is_relative_to(path) for each in self.folders)):
            raise FileError(path, tr("it is not in the collection"))
        return path, members

    @contextmanager
    def _changing_members(self) -> Iterator[None]:
        """Two that looked at the disk at once would each take a new file for their own."""
        self.workspace.home.mkdir(parents=True, exist_ok=True)
        with exclusively(self.workspace.home / "collection.lock", self.progress):
            yield
