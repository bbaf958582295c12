"""What the window shows of the data folder besides the collection: settings, the library's size, the last batch."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from earmark.gui.running.jobs import Jobs, LatestJob
from earmark.model.changes.edits import Batch
from earmark.model.settings import Settings


class Stored(QObject):
    changed = Signal()
    settings_saved = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._jobs, self._loading = jobs, LatestJob(jobs, self)
        self.settings = Settings()
        self.reference_count: int | None = None  # until the library has been opened
        self.undoable_batch: Batch | None = None
        self.reload()

    def reload(self) -> None:
        def loaded(state: tuple[Settings, int, Batch | None]) -> None:
            self.settings, self.reference_count, self.undoable_batch = state
            self.changed.emit()

        self._loading.fetch(
            lambda workspace, _: (workspace.settings, workspace.references.count(), workspace.journal.next_to_undo()),
            loaded,
        )

    def save(self, settings: Settings, then: Callable[[], object] = lambda: None) -> None:
        def saved() -> None:
            self.reload()
            self.settings_saved.emit()
            then()

        self.settings = settings
        self._jobs.perform(lambda workspace: workspace.save(settings), saved)
