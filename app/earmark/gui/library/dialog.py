"""The reference library: search, edit, remove, add and refresh."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QTabWidget, QWidget

from earmark.gui.library.librarian import Librarian
from earmark.gui.library.packs import importing_packs
from earmark.gui.parts.activity import Activity
from earmark.gui.parts.choosing import DropTarget, choose_folder
from earmark.gui.parts.controls import Dialog, ask, button, column, row, scrolling, search_box, text_box
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.gui.parts.tag_form import TagForm
from earmark.gui.running.jobs import LatestJob
from earmark.model.language import clock, size, tr, trn
from earmark.model.plain_text import joined
from earmark.model.progress import Progress
from earmark.model.reference import LibraryStats, Reference
from earmark.model.tags import Tags
from earmark.workflows.references.editing import forget, retag, set_flag
from earmark.workflows.references.learning import refresh
from earmark.workflows.workspace import Workspace

_Contents = tuple[list[Reference], dict[Path, str], list[Path], LibraryStats]


class LibraryDialog(Dialog):
    def __init__(self, parent: QWidget, librarian: Librarian) -> None:
        super().__init__(parent, tr("Reference library"), 940, 600)
        self._librarian = librarian
        self._loading = LatestJob(librarian.jobs, self)
        self.summary = Text(wrap=False)
        self.search = search_box(tr("Search the references"), 200, self._load)
        widths = {
            tr("Title"): 24,
            tr("Artist"): 19,
            tr("Album"): 19,
            tr("Length"): 8,
            tr("Flag"): 13,
            tr("Learned from"): 20,
        }
        self.references: Listing[Reference] = Listing(tr("References"), widths, _cells)
        self.skipped: Listing[tuple[Path, str]] = Listing(
            tr("Skipped files"),
            {tr("File"): 28, tr("Reason"): 44, tr("Folder"): 20},
            lambda pair: (pair[0].name, pair[1], str(pair[0].parent)),
        )
        self.folders: Listing[Path] = Listing(tr("Folders"), {tr("Refresh looks in"): 40}, lambda path: (str(path),))
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(tr("Parts of the library"))
        self.tabs.addTab(self.references, tr("References"))
        self.tabs.addTab(self.skipped, tr("Skipped"))
        self.tabs.addTab(self.folders, tr("Folders"))
        self.add_button = button(tr("&Add folder…"), self._choose_folder)
        self.refresh_button = button(tr("Re&fresh"), lambda: librarian.fill(refresh, tr("Refreshing")))
        self.refresh_button.setToolTip(tr("Learn what is new or changed in the folders that were added"))
        self.edit_button = button(tr("&Edit…"), self._edit)
        self.flag_button = button(tr("Fla&g…"), self._ask_for_flag)
        self.remove_button = button(tr("&Remove…"), self._ask_to_remove)
        tools = row(self.add_button, self.refresh_button, None, self.edit_button, self.flag_button, self.remove_button)
        bottom = row(Activity(librarian.jobs), self.closing_buttons())
        bottom.setStretch(0, 1)
        self.setLayout(column(row(self.summary, None, self.search), self.tabs, tools, bottom))
        DropTarget(self, importing_packs(librarian, librarian.learn))
        self.references.on_selection(self._enable)
        self.folders.on_selection(self._enable)
        self.references.doubleClicked.connect(self._edit)
        self.tabs.currentChanged.connect(self._enable)
        librarian.changed.connect(self._load)
        self._load()
        self._enable()

    def _choose_folder(self) -> None:
        choose_folder(self, tr("Learn from a well-tagged folder"), lambda folder: self._librarian.learn([folder]))

    def _load(self) -> None:
        words = self.search.text()

        def read(workspace: Workspace, progress: Progress) -> _Contents:
            library, found = workspace.references, []
            for reference in library.find(words):
                progress.check()
                found.append(reference)
            return found, library.skipped(), library.sources(), library.stats()

        self._loading.fetch(read, self._show)

    def _show(self, contents: _Contents) -> None:
        references, skipped, folders, stats = contents
        self.folders.show_items(folders)
        self.references.show_items(references)
        self.skipped.show_items(list(skipped.items()))
        self.tabs.setTabText(0, tr("References  {count:,}", count=len(references)))
        self.tabs.setTabText(1, tr("Skipped  {count:,}", count=len(skipped)))
        text = trn(
            "{count} reference, {size} on disk.",
            "{count} references, {size} on disk.",
            stats.references,
            size=size(stats.disk_bytes),
        )
        self.summary.setText(f"{text} {tr('Drop well-tagged music here to add more.')}")

    def _enable(self) -> None:
        has_choice = self.tabs.currentWidget() is self.references and self.references.selectionModel().hasSelection()
        self.edit_button.setEnabled(has_choice)
        self.flag_button.setEnabled(has_choice)
        self.remove_button.setEnabled(has_choice or bool(self._chosen_folders()))

    def _chosen_folders(self) -> list[Path]:
        return self.folders.selected() if self.tabs.currentWidget() is self.folders else []

    def _edit(self) -> None:
        chosen = self.references.selected()

        def save(values: Tags) -> None:
            self._change(lambda workspace: retag(workspace, [each.id for each in chosen], values))

        ReferenceEditor(self, chosen, save).open()

    def _ask_for_flag(self) -> None:
        chosen, dialog = self.references.selected(), Dialog(self, tr("Flag"), 420, 120)
        box = text_box(tr("Flag"), chosen[0].flag or tr("do not share"))
        note = Text(
            tr("Copies of these recordings show the flag, whatever they are named. Leave it empty to remove it.")
        )

        def save() -> None:
            tracks, flag = [each.id for each in chosen], box.text()
            self._change(lambda workspace: set_flag(workspace, tracks, flag))

        dialog.setLayout(column(note, box, dialog.closing_buttons(button(tr("Save"), dialog.accept))))
        dialog.accepted.connect(save)
        dialog.open()

    def _ask_to_remove(self) -> None:
        if folders := self._chosen_folders():
            question = tr("Forget all that was learned there, and stop looking there? The files are left alone.")
            ask(self, question, tr("Remove"), lambda: self._change(lambda workspace: forget(workspace, (), folders)))
            return
        chosen = self.references.selected()
        question = trn(
            "Forget {count} reference? Its file is left alone.",
            "Forget {count} references? Their files are left alone.",
            len(chosen),
        )
        ask(self, question, tr("Remove"), lambda: self._change(lambda workspace: forget(workspace, chosen)))

    def _change(self, change: Callable[[Workspace], None]) -> None:
        self._librarian.edit(change)


class ReferenceEditor(Dialog):
    def __init__(self, parent: QWidget, references: list[Reference], then: Callable[[Tags], object]) -> None:
        super().__init__(parent, trn("Edit {count} reference", "Edit {count} references", len(references)), 480, 400)
        self.form = TagForm()
        self.form.show_tags([reference.tags for reference in references])
        note = Text(tr("This changes what Earmark proposes. The reference's own file is left alone."))
        self.setLayout(column(note, scrolling(self.form), self.closing_buttons(button(tr("Save"), self.accept))))
        self.accepted.connect(lambda: then(self.form.typed()))


def _cells(reference: Reference) -> list[str]:
    names = [joined(reference.tags.get(name, [])) for name in ("title", "artist", "album")]
    return [*names, clock(reference.duration_s), reference.flag, reference.provenance]
