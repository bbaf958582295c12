"""Requests to change files, and what came of them."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from earmark.model.errors import FileError, FileSkippedError
from earmark.model.language import sentence, size, tr
from earmark.model.reasons import Reason, Why
from earmark.model.stamp import Stamp
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Change, Cover, Tags

# What an edit can change besides fields.
COVER, FRAMES, NAME = "cover", "frames", "name"
COVER_FILE, LYRICS_FILE = "cover_file", "lyrics_file"


class Frame(NamedTuple):
    key: str  # such as "ID3v2:TXXX:Ripper", or "ID3v1" for a whole tag
    value: str
    is_field: bool = False
    is_whole_tag: bool = False

    def is_among(self, keys: Collection[str]) -> bool:
        """The name of its tag may be left out."""
        return not {self.key.lower(), self.key.lower().partition(":")[2]}.isdisjoint(key.lower() for key in keys if key)


class Keepsake(NamedTuple):
    kind: str  # "rating", "plays" or "data"
    tag: str
    key: str
    value: str
    raw: bytes


class Sidecar(NamedTuple):
    """A small file to be saved beside music."""

    part: str  # COVER_FILE or LYRICS_FILE
    path: Path
    content: str | Path  # its text, or the picture to save
    song: Path  # that it goes with, or one of them
    replaces: Stamp | None = None  # of the file that is there now; None if the name must still be free


@dataclass(frozen=True, slots=True)
class FileEdit:
    """`stamp` and `seen` are the file as the user saw it. If it has changed since, it is not written."""

    path: Path
    stamp: Stamp
    seen: Tags
    changes: dict[str, Change]
    cover: Cover | Path | None = None  # a picture, or a file to take one from
    notes: tuple[Reason, ...] = ()  # what was left out, because the file's format cannot hold it
    typed: frozenset[str] = frozenset()  # fields that a person decided, which Fix all then leaves alone
    teaches: bool = False  # once written, the file becomes a reference
    is_own_cover: bool = False  # a person chose it, or asked for a new one, so it replaces the file's
    removals: frozenset[str] = frozenset()  # keys of frames, and COVER
    new_name: str = ""
    added: tuple[bytes, ...] = ()  # entries for its main tag, from a copy that is going
    sidecar: Sidecar | None = None  # if so, that is the file, and the edit changes nothing else
    replaced: dict[str, str] = field(default_factory=dict)  # a description of the cover or sidecar that is there now
    # For a field or another part, who wants its new value; or who confirms the one that it has.
    suggestions: dict[str, Suggestion] = field(default_factory=dict)

    @property
    def sources(self) -> dict[str, Source]:
        """Of each change that has one."""
        typed = {name: Source.TYPED for name in self.changes if name in self.typed}
        changed = (*self.changes, *self.described)
        return typed | {name: self.suggestions[name].source for name in changed if name in self.suggestions}

    @property
    def is_cover_asked_for(self) -> bool:
        """Whether it is written even where the settings say that a song should bring none along."""
        return self.is_own_cover or COVER in self.suggestions

    @property
    def rules(self) -> dict[str, tuple[str, ...]]:
        """For a field, the rules of Tidy that changed it."""
        named = {name: each.reason.facts.get("rules") for name, each in self.suggestions.items()}
        return {name: rules for name, rules in named.items() if isinstance(rules, tuple)}

    @property
    def parts(self) -> frozenset[str]:
        """The fields that it changes, with COVER, FRAMES, NAME and its sidecar's part."""
        others = (
            (COVER, self.cover or COVER in self.removals),
            (FRAMES, self.removals - {COVER} or self.added),
            (NAME, self.new_name),
        )
        beside = [self.sidecar.part] if self.sidecar else []
        return frozenset([*self.changes, *beside, *(part for part, is_changed in others if is_changed)])

    @property
    def described(self) -> dict[str, Change]:
        """The old and the new of the cover or the sidecar, if a source stands for it."""
        part = self.sidecar.part if self.sidecar else COVER
        if part not in self.suggestions or not (self.sidecar or self.cover):
            return {}
        old = [self.replaced[part]] if part in self.replaced else []
        return {part: Change(old, self.suggestions[part].values)}

    @property
    def record(self) -> dict[str, Change]:
        """For the history."""
        removed = {key: Change([tr("present")], []) for key in sorted(self.removals)}
        record = self.changes | removed
        if self.is_own_cover and isinstance(self.cover, Cover):
            record[COVER] = Change([], [size(len(self.cover.data))])
        return record | self.described

    @property
    def values(self) -> Tags:
        return {name: change.new for name, change in self.changes.items()}


class Result(StrEnum):
    WRITTEN = "written"
    MOVED = "moved"
    COPIED = "copied"
    TRASHED = "trashed"
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    NOTED = "noted"  # a remark on a file that has been reported already
    SKIPPED = "skipped"
    ERROR = "error"


@dataclass(frozen=True, slots=True)
class Outcome:
    path: Path
    result: Result
    reason: str = ""
    move: tuple[Path, Path] | None = None  # from, to
    is_set_aside: bool = False  # trashed, but into a folder of Earmark's own, as the drive has no trash

    @classmethod
    def of_error(cls, path: Path, error: FileError) -> "Outcome":
        result = Result.SKIPPED if isinstance(error, FileSkippedError) else Result.ERROR
        return cls(path, result, sentence(error.cause))

    @property
    def failed(self) -> bool:
        return self.result in (Result.SKIPPED, Result.ERROR)


class EntryState(StrEnum):
    PENDING = "pending"  # journalled, and perhaps written
    DONE = "done"
    UNDOING = "undoing"
    UNDONE = "undone"
    KEPT = "kept"  # an undo found the file changed elsewhere


class EntryKind(StrEnum):
    EDIT = "edit"  # of a file's contents
    MOVE = "move"
    COPY = "copy"
    LINK = "link"  # it was pointed elsewhere
    TRASH = "trash"
    MADE = "made"  # a sidecar that was not there before


@dataclass(frozen=True, slots=True)
class Entry:
    """One file's part in a batch."""

    id: int
    batch: int
    path: Path
    state: EntryState
    changes: dict[str, Change] = field(default_factory=dict)
    moved_to: Path | None = None
    kind: EntryKind = EntryKind.EDIT
    stand_in: Path | None = None  # for a file in the trash, the copy that was kept
    sources: dict[str, str] = field(default_factory=dict)  # of the changes, where that is known

    @property
    def takes_file_away(self) -> bool:
        return self.kind in (EntryKind.MOVE, EntryKind.TRASH)


@dataclass(frozen=True, slots=True)
class Batch:
    id: int
    time: datetime
    description: str
    files: int
    undone: int


@dataclass(frozen=True, slots=True)
class Move:
    path: Path
    target: Path | None
    obstacle: Reason | None = None  # why it will stay where it is
    stamp: Stamp | None = None  # of a music file
    follows: tuple[Path, ...] = ()  # a cover or lyrics file moves only if these have
    is_clash: bool = False

    @property
    def is_in_place(self) -> bool:
        return self.obstacle is not None and self.obstacle.kind == Why.IN_PLACE


class Aim(NamedTuple):
    """What Organise was asked to do."""

    to: Path
    pattern: str
    copies: bool = False
