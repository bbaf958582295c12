"""The bulk tools in one dialog. Steps can follow each other, and a series can be saved under a name."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from earmark.decide.editing.bulk_tools import DEFAULT_NAME, TOOLS
from earmark.gui.collection.drafts import Drafts
from earmark.gui.editing.preview import Plan, PreviewDialog
from earmark.gui.files.lines import Row
from earmark.gui.files.selection import Subjects
from earmark.gui.parts.controls import button, column, row
from earmark.gui.parts.plain import Line
from earmark.gui.running.jobs import Jobs
from earmark.model.changes.steps import KeptSteps, Step
from earmark.model.fields import FIELD_LABELS
from earmark.model.language import tr
from earmark.model.tags import Tags
from earmark.wording.labels import STYLE_LABELS, TOOL_LABELS
from earmark.workflows.change.drafting import tool_drafts

_PATTERNS = {
    "rename": (DEFAULT_NAME, "{artist} - {title}", "{discnumber}-{tracknumber} {title}"),
    "from-names": ("", "{tracknumber} {title}", "{artist} - {title}", "{artist}/{album}/{tracknumber} - {title}"),
}
_LABELS = {
    "field": tr("&Field"),
    "other": tr("&Other field"),
    "find": tr("Fi&nd"),
    "replacement": tr("&Replace with"),
    "style": tr("St&yle"),
    "start": tr("&Start at"),
    "pattern": tr("&Pattern"),
}


class BulkDialog(PreviewDialog):
    def __init__(self, parent: QWidget, jobs: Jobs, drafts: Drafts, subjects: Subjects, tool: str, field: str) -> None:
        super().__init__(parent, jobs, drafts, tr("Bulk tools"), subjects)
        self._kept, self._earlier = KeptSteps(), list[Step]()
        self.tool = _choice(tr("Tool"), TOOL_LABELS, tool)
        self.choices = {
            "field": _choice(tr("Field"), FIELD_LABELS, field or "title"),
            "other": _choice(tr("Other field"), FIELD_LABELS, "artist"),
            "style": _choice(tr("Style"), STYLE_LABELS, "title"),
        }
        self.texts = {name: _remembering(_LABELS[name].replace("&", "")) for name in ("find", "replacement", "pattern")}
        self.ticks = {
            "is_regex": QCheckBox(tr("Regular e&xpression; \\1 is the first group")),
            "ignores_case": QCheckBox(tr("&Ignore case")),
            "with_total": QCheckBox(tr("Also write the number of trac&ks")),
        }
        self.ticks["with_total"].setChecked(True)
        self.start = QSpinBox(minimum=0, maximum=9999, value=1)
        self.series, self.earlier = _remembering(tr("Saved series")), Line(quiet=True)
        self._options: dict[str, QWidget] = {**self.choices, **self.texts, "start": self.start, **self.ticks}
        self._form = QFormLayout()
        self._form.addRow(tr("&Tool"), self.tool)
        for name, control in self._options.items():
            self._form.addRow(_LABELS.get(name, ""), control)
        self.add_button, self.save_button = (
            button(tr("&Add another step"), self._add_step),
            button(tr("Sa&ve series"), self._save_series),
        )
        steps = row(
            self.add_button,
            button(tr("Start a&gain"), lambda: self._set_steps([])),
            self.earlier,
            self.series,
            self.save_button,
        )
        steps.setStretch(2, 1)
        self.series.setMinimumWidth(160)
        self.setLayout(layout := column(self._form, steps, self.summary, self.preview, self.closing_buttons(self.go)))
        layout.setStretchFactor(self.preview, 1)
        self._connect()
        self._show_tool()
        jobs.fetch(lambda workspace, _: workspace.steps.load(), self._recall, self)

    @property
    def step(self) -> Step:
        values: dict[str, object] = {name: box.currentData() for name, box in self.choices.items()}
        values |= {name: box.currentText() for name, box in self.texts.items()}
        values |= {name: box.isChecked() for name, box in self.ticks.items()} | {"start": self.start.value()}
        tool = self.tool.currentData()
        return replace(Step(tool), **{name: values[name] for name in TOOLS[tool].options})  # type: ignore[arg-type]

    def plan(self) -> Plan:
        steps = [*self._earlier, self.step]
        return lambda files, drafts, left_alone, progress: tool_drafts(files, drafts, steps, left_alone, progress)

    def starts_from(self) -> Callable[[Row], Tags]:
        """Reading names goes without Fix all's guesses, so that Save can write what it finds.

        Renaming changes no tag, and so can go by all that the list shows.
        """
        tools = {step.tool for step in [*self._earlier, self.step]}
        if "from-names" in tools:
            return attrgetter("as_recognised")
        return attrgetter("shown" if tools == {"rename"} else "to_be")

    def label(self) -> str:
        return TOOL_LABELS[self.step.tool]

    def _connect(self) -> None:
        self.tool.currentIndexChanged.connect(self._show_tool)
        for box in (*self.choices.values(), *self.texts.values()):
            box.currentTextChanged.connect(self.outdate)
        for tick in self.ticks.values():
            tick.toggled.connect(self.outdate)
        self.start.valueChanged.connect(self.outdate)
        self.series.activated.connect(
            lambda _at: self._set_steps(list(self._kept.series.get(self.series.currentText(), ())))
        )
        self.accepted.connect(self._note_used)

    def _show_tool(self) -> None:
        tool = self.tool.currentData()
        for name, control in self._options.items():
            self._form.setRowVisible(control, name in TOOLS[tool].options)
        for name, box in self.texts.items():
            used = [getattr(step, name) for step in self._kept.recent if step.tool == tool]
            typed = box.currentText() if box.lineEdit().isModified() else None  # type: ignore[union-attr]
            box.clear()
            box.addItems(list(dict.fromkeys([*used, *(_PATTERNS.get(tool, ()) if name == "pattern" else ())])))
            if typed is not None or name != "pattern":
                box.setEditText(typed or "")
        first = next((name for name in TOOLS[tool].options if name in self.texts), TOOLS[tool].options[0])
        if not self.tool.hasFocus():
            self._options[first].setFocus()
        self.outdate()

    def _recall(self, kept: KeptSteps) -> None:
        self._kept, name = kept, self.series.currentText()
        self.series.clear()
        self.series.addItems(list(kept.series))
        self.series.setEditText(name)
        if not (self._earlier or name):
            self._show_tool()

    def _add_step(self) -> None:
        self._set_steps([*self._earlier, self.step, Step("replace")])

    def _set_steps(self, steps: list[Step]) -> None:
        """The last of them is the one in the form."""
        *self._earlier, last = steps or [Step(self.step.tool)]
        self.earlier.setText(
            tr("First: {steps}", steps=", ".join(TOOL_LABELS[s.tool] for s in self._earlier if s.tool in TOOLS))
            if self._earlier
            else ""
        )
        self.tool.setCurrentIndex(max(0, self.tool.findData(last.tool)))
        for name, choice in self.choices.items():
            choice.setCurrentIndex(max(0, choice.findData(getattr(last, name))))
        for name, box in self.texts.items():
            box.setEditText(getattr(last, name))
        for name, tick in self.ticks.items():
            tick.setChecked(getattr(last, name))
        self.start.setValue(last.start)
        self.outdate()

    def _save_series(self) -> None:
        """With no steps, the series is deleted."""
        steps, jobs = (
            tuple(step for step in (*self._earlier, self.step) if step != Step("replace")),
            self.jobs,
        )
        if name := self.series.currentText().strip():
            jobs.fetch(lambda space, _: space.steps.keep(name, steps), self._recall, self)
        else:
            self.summary.setText(tr("Type a name for the series first."))
            self.series.setFocus()

    def _note_used(self) -> None:
        step = self.step
        self.jobs.perform(lambda workspace: workspace.steps.note_used(step), lambda: None)


def _choice(name: str, labels: dict[str, str], chosen: str) -> QComboBox:
    box = QComboBox(maxVisibleItems=20)
    box.setAccessibleName(name)
    for key, label in labels.items():
        box.addItem(label, key)
    box.setCurrentIndex(box.findData(chosen))
    return box


def _remembering(name: str) -> QComboBox:
    box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
    box.setCompleter(None)  # type: ignore[arg-type]
    box.setAccessibleName(name)
    if line := box.lineEdit():
        line.setAccessibleName(name)
        line.setPlaceholderText(name)
    return box
