"""The inspector's tabs for pictures and for the file itself."""

from collections.abc import Sequence

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QFormLayout, QWidget

from earmark.gui.files.albums import format_in_words
from earmark.gui.files.lines import Picture, Row, Whence
from earmark.gui.parts.controls import button_for, column, padded, row
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.flow import FlowLayout
from earmark.gui.parts.plain import Line, Remark, Text
from earmark.gui.running.jobs import Jobs
from earmark.model.language import clock, size, tr

_CAPTIONS = {Whence.CHOSEN: tr("Not saved"), Whence.PROPOSED: tr("To add"), Whence.BESIDE: tr("In folder")}
_WHERE = {
    Whence.IN_THE_FILE: tr("The front cover, stored in the file."),
    Whence.CHOSEN: tr("The cover that you chose. Save writes it into the file."),
    Whence.PROPOSED: tr("The file has no cover. Fix all would add this one."),
    Whence.BESIDE: tr("This picture lies in the folder. It is not in the file, so some players will not show it."),
}


def show_in(view: CoverView, picture: Picture | None) -> None:
    """One that is not in the file says so."""
    view.show_cover(picture and picture.source, _CAPTIONS.get(picture.whence, "") if picture else "")


class PicturesTab(QWidget):
    def __init__(self, jobs: Jobs, embed: QAction, commands: Sequence[QAction]) -> None:
        super().__init__()
        self._picture: Picture | None = None
        self.cover = CoverView(jobs, 9 * self.fontMetrics().height())
        self.where, self.facts = Text(), Remark()
        self.embed_button = button_for(embed)
        self.setLayout(
            padded(
                column(row(self.cover, None), self.facts, self.where, _links(self.embed_button, commands), None),
                down=10,
            )
        )
        self.cover.described.connect(self._describe)

    def show_picture(self, picture: Picture | None) -> None:
        self._picture = picture
        if self.isVisible():
            show_in(self.cover, picture)

    def showEvent(self, _event: QShowEvent) -> None:
        show_in(self.cover, self._picture)

    def _describe(self, facts: str) -> None:
        whence = self._picture.whence if self._picture and facts else None
        self.facts.setText(facts)
        self.where.setText(_WHERE[whence] if whence else tr("There is no cover. Drop a picture here, or choose one."))
        self.embed_button.setVisible(whence == Whence.BESIDE)


class FileTab(QWidget):
    def __init__(self, commands: Sequence[QAction]) -> None:
        super().__init__()
        labels = {
            "name": tr("Name"),
            "folder": tr("Folder"),
            "format": tr("Format"),
            "rate": tr("Sample rate"),
            "length": tr("Length"),
            "size": tr("Size"),
        }
        self.facts = {name: Line(is_path=True) for name in labels}
        form = QFormLayout(horizontalSpacing=12, verticalSpacing=8)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, label in labels.items():
            form.addRow(Remark(label, wrap=False), self.facts[name])
        self.setLayout(padded(column(form, _links(None, commands), None), down=10))

    def show_rows(self, rows: Sequence[Row], *, are_all: bool) -> None:
        """Unless they `are_all` that is selected, nothing is summed."""
        rates = {row.encoding.rate_hz for row in rows if row.encoding and row.encoding.rate_hz}
        folders, length_s = {row.folder for row in rows}, sum(row.verdict.duration_s for row in rows)
        texts = {
            "name": rows[0].path.name if len(rows) == 1 else "",
            "folder": folders.pop() if len(folders) == 1 and are_all else "",
            "format": format_in_words(rows),
            "rate": tr("{rate:g} kHz", rate=rates.pop() / 1000) if len(rates) == 1 else "",
            "length": clock(length_s) if are_all and length_s else "",
            "size": size(sum(row.verdict.stamp.size for row in rows)) if are_all else "",
        }
        for name, text in texts.items():
            self.facts[name].setText(text or "—")


def _links(first: QWidget | None, commands: Sequence[QAction]) -> FlowLayout:
    flow = FlowLayout()
    for each in [*filter(None, [first]), *map(button_for, commands)]:
        flow.addWidget(each)
    return flow
