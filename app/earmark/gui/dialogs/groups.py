"""A confirmation's changes, grouped by why they are made. Any group, and any artist's spelling, can be unticked."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from earmark.gui.parts.plain import from_to, shortened
from earmark.model.language import tr, trn
from earmark.model.plain_text import readable
from earmark.model.suggestions import Source
from earmark.wording.labels import SOURCE_LABELS
from earmark.workflows.change.summary import Group, Summary

_WHAT, _COUNT = range(2)
_MOST_LINES = 7  # in sight; the files below need room too


class Groups(QTreeWidget):
    ticked = Signal()

    def __init__(self, summary: Summary) -> None:
        super().__init__(columnCount=2)
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setAccessibleName(tr("Changes, by why they are made"))
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(_WHAT, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(_COUNT, QHeaderView.ResizeMode.ResizeToContents)
        self.lines: dict[Group, QTreeWidgetItem] = {}
        self._counts = summary.files_by_group()
        for source in Source:
            if Group(source) in self._counts:
                self._add(Group(source), SOURCE_LABELS[source], self.invisibleRootItem())
        for group, old in sorted(summary.spellings.items(), key=lambda pair: pair[0].artist.casefold()):
            text = from_to(shortened(" · ".join(sorted(old))), readable(group.artist))
            self._add(group, text, self.lines[Group(Source.SPELLING)])
        self.expandAll()
        self.setFixedHeight(min(len(self.lines), _MOST_LINES) * self.sizeHintForRow(0) + 2 * self.frameWidth() + 2)

        self._soon = QTimer(self, singleShot=True, interval=0)  # one tick on a group changes each of its artists
        self._soon.timeout.connect(self.ticked)
        self.itemChanged.connect(lambda _line, _column: self._soon.start())

    @property
    def is_worth_showing(self) -> bool:
        return len(self.lines) > 1

    @property
    def unticked(self) -> frozenset[Group]:
        return frozenset(each for each, line in self.lines.items() if line.checkState(_WHAT) == Qt.CheckState.Unchecked)

    def _add(self, group: Group, text: str, parent: QTreeWidgetItem) -> None:
        line = QTreeWidgetItem(parent, [text, trn("{count} file", "{count} files", self._counts[group])])
        line.setFlags(line.flags() | Qt.ItemFlag.ItemIsUserCheckable | Qt.ItemFlag.ItemIsAutoTristate)
        line.setCheckState(_WHAT, Qt.CheckState.Checked)
        line.setTextAlignment(_COUNT, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.lines[group] = line
