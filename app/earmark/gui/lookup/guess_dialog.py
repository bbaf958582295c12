"""The pattern editor for guessing tags from file names, with a live preview."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QWidget

from earmark.decide.sources.name import guesses_for
from earmark.decide.text.paths.by_pattern import tags_by_pattern
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Subjects
from earmark.gui.parts.controls import Dialog, button, column
from earmark.gui.parts.listing import Listing
from earmark.gui.parts.plain import Text
from earmark.model.errors import EarmarkError
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import tr
from earmark.model.plain_text import joined
from earmark.wording.reasons import error_in_words
from earmark.workflows.files.surroundings import surroundings

_SHOWN = {"title": 20, "artist": 18, "album": 18, "tracknumber": 7, "date": 7}
_EXAMPLES = ("", "{artist}/{album}/{tracknumber} - {title}", "{artist} - {title}", "{title} - {artist}", "{title}")


class HintsDialog(Dialog):
    def __init__(self, parent: QWidget, unknown: Subjects, then: Callable[[str], object]) -> None:
        super().__init__(parent, tr("Guess from file names"), 900, 480)
        self._pattern, self._around = "", surroundings()
        self.editor = QComboBox(editable=True)
        self.editor.addItems(_EXAMPLES)
        self.editor.setAccessibleName(tr("Pattern"))
        if box := self.editor.lineEdit():
            box.setPlaceholderText(tr("No pattern: whatever the names suggest for empty fields"))
            box.setAccessibleName(tr("Pattern"))
        self.problem = Text()
        widths = {tr("File"): 34} | {FIELD_LABELS[name]: letters for name, letters in _SHOWN.items()}
        self.preview: Listing[Row] = Listing(tr("Preview"), widths, self._cells)
        self.preview.show_items(unknown.rows)
        self.go = button(tr("Offer for review"), self.accept)
        heading = Text(tr("Guess the tags of {files}", files=unknown.unknown_in_words), heading=1.2)
        note = Text(
            tr(
                "For names that Earmark could not read by itself. What is found goes to review. Type a "
                "pattern: field names in braces, / between folders, and {{*}} for a part to ignore."
            )
        )
        self.setLayout(column(heading, note, self.editor, self.problem, self.preview, self.closing_buttons(self.go)))
        self.editor.currentTextChanged.connect(self._try)
        self.accepted.connect(lambda: then(self._pattern))

    def _try(self, pattern: str) -> None:
        problem = ""
        try:
            if pattern:
                tags_by_pattern(self.preview.items[0].path, pattern)
            self._pattern = pattern
        except EarmarkError as error:
            problem = f"▲ {error_in_words(error)}"
        self.problem.setText(problem)
        self.go.setEnabled(not problem)
        self.preview.viewport().update()

    def _cells(self, row: Row) -> list[str]:
        if self._pattern:
            tags = tags_by_pattern(row.path, self._pattern)
        else:
            tags = guesses_for({row.path: row.verdict.tags}, self._around)[row.path]
        tags = tags or {"title": [tr("(no guess)")]}
        return [row.location, *(joined(tags.get(name, [])) for name in _SHOWN)]
