"""The window's one set of pending changes: kept in step with the list, and safe on disk."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from earmark.decide.editing.drafts import with_values
from earmark.gui.files.lines import Row
from earmark.gui.running.jobs import Job, Jobs
from earmark.model.changes.draft import NO_DRAFT, TYPED, Draft
from earmark.model.language import tr
from earmark.model.tags import Tags
from earmark.model.verdict import Status
from earmark.store.drafts_file import DraftsFile
from earmark.workflows.change.pending import Pending

_SAVED_AFTER_MS = 600


class Drafts(QObject):
    changed = Signal(list)  # for these paths

    def __init__(self, home: Path, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._pending, self._jobs = Pending(), jobs
        self.by_path, self.file = self._pending.drafts, DraftsFile(home / "unsaved")
        self._is_saving = False
        self._timer = QTimer(self, singleShot=True, interval=_SAVED_AFTER_MS)
        self._timer.timeout.connect(self._save)

    @property
    def labels(self) -> tuple[str, str]:
        return self._pending.labels

    def change(self, label: str, drafts: Mapping[Path, Draft], *, goes_on: bool = False) -> None:
        self._announce(self._pending.change(label, drafts, goes_on=goes_on))

    def alter(
        self, label: str, rows: Iterable[Row], change: Callable[[Draft], Draft], *, goes_on: bool = False
    ) -> None:
        fresh, paths = change(NO_DRAFT), (row.verdict.path for row in rows if row.verdict.status != Status.ERROR)
        drafts = {path: change(self.by_path[path]) if path in self.by_path else fresh for path in paths}
        self.change(label, drafts, goes_on=goes_on)

    def type(self, rows: Iterable[Row], values: Tags, *, goes_on: bool = False) -> None:
        self.alter(tr("typing"), rows, lambda draft: with_values(draft, values, TYPED, tr("Typed")), goes_on=goes_on)

    def type_each(self, label: str, values: Mapping[Path, Tags]) -> None:
        self.change(
            label,
            {p: with_values(self.by_path.get(p, NO_DRAFT), each, TYPED, tr("Typed")) for p, each in values.items()},
        )

    def step(self, *, back: bool) -> None:
        self._announce(self._pending.step(back=back))

    def settle(self, drafts: Mapping[Path, Draft]) -> None:
        self._announce(self._pending.settle(drafts))

    def follow(self, moves: Iterable[tuple[Path, Path]]) -> None:
        moved = {old: new for old, new in moves if old in self.by_path}
        self.settle(dict.fromkeys(moved, NO_DRAFT) | {new: self.by_path[old] for old, new in moved.items()})

    def close(self, *, keeps: bool) -> None:
        """With `keeps`, the next window offers them again."""
        self._timer.stop()
        self.file.save(self.by_path if keeps else {})

    def _announce(self, paths: list[Path]) -> None:
        if paths:
            self.changed.emit(paths)
            self._timer.start()

    def _save(self) -> None:
        def saved() -> None:
            self._is_saving = False

        if self._is_saving:
            self._timer.start()
            return
        self._is_saving, drafts = True, dict(self.by_path)
        self._jobs.start(Job(lambda *_: map(self.file.save, [drafts]), lambda _: None, lambda _: saved()))
