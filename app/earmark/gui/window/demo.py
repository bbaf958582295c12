"""The demo: a window of its own, on made-up music and a throwaway library."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from earmark.gui.running.jobs import Job, Lane
from earmark.gui.window.main_window import MainWindow
from earmark.model.language import tr
from earmark.workflows.demo.collection import make_demo
from earmark.workflows.workers.pool import close_idle_workers
from earmark.workflows.workspace import Workspace


class DemoWindow(MainWindow):
    def __init__(self, folder: Path | None = None) -> None:
        """The music goes into `folder`, and stays there; without one, it goes when the window closes."""
        self._scratch = TemporaryDirectory(prefix="earmark-demo-", ignore_cleanup_errors=True)
        super().__init__(Path(self._scratch.name) / "home")
        self._folder = folder or Path(self._scratch.name)
        self.setWindowTitle(tr("Earmark demo") + "[*]")
        self.commands.demo.setEnabled(False)
        self.welcome.hold(tr("Composing some music for the demo…"))
        self.closed.connect(self._clear_up)
        self.jobs.start(Job(self._prepare, self._begin, label=tr("Preparing the demo"), lane=Lane.ASKED))

    def _prepare(self, _workspace: Workspace, job: Job[list[Path]]) -> Iterator[list[Path]]:
        yield list(make_demo(self._folder, job))

    def _begin(self, folders: list[Path]) -> None:
        text = tr("This music is made up, and your own is untouched. Try Fix all, Review and Undo.")
        self.keeper.add(folders, lambda: self.jobs.report(text))

    def _clear_up(self) -> None:
        close_idle_workers()
        self._scratch.cleanup()
