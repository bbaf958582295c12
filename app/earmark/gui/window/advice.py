"""One strip over the list that says what would help next, for as long as that is so."""

from PySide6.QtWidgets import QPushButton

from earmark.gui.controller import Controller
from earmark.gui.parts.banner import Banner
from earmark.gui.parts.controls import button, button_for
from earmark.gui.running.jobs import Lane
from earmark.gui.window.commands import Commands
from earmark.gui.window.menus import menu_of
from earmark.model.language import tr, trn
from earmark.model.verdict import Status
from earmark.wording.advice import could_not_help


class Advice(Banner):
    def __init__(self, controller: Controller, do: Commands) -> None:
        self.look_up_button, self.correct_button = (
            button_for(do.lookup.look_up),
            button_for(do.teaching.correct, tr("Correct them…")),
        )
        self.others_button = QPushButton(tr("Other ways"))
        super().__init__(
            self.look_up_button, self.others_button, self.correct_button, button(tr("Dismiss"), self._dismiss)
        )
        others = [do.unknown.online, do.unknown.guess, do.editor.tidy, None, do.learn_folder, do.import_pack]
        self.others_button.setMenu(menu_of(self, "", others))
        self._controller, self._dismissed = controller, set[str]()
        self.lead, self._step = "", ""  # what the last scan found; and what is advised
        self._is_by_hand = False  # the person has taken the unknown files on, and needs no advice until more come
        controller.drafts.changed.connect(lambda: self._note_editing(True))
        do.teaching.added.connect(lambda: self._note_editing(False))

    def refresh(self, *, is_wanted: bool) -> None:
        files = self._controller.files
        unknown = "" if self._is_by_hand else could_not_help(files.counts[Status.UNKNOWN], in_window=True)
        better = trn(
            "{count} file has better tags than its reference.",
            "{count} files have better tags than their references.",
            files.correcting_count,
        )
        steps = (unknown, better * bool(files.correcting_count))
        self._step = step = next((each for each in steps if each and each not in self._dismissed), "")
        if (step or self.lead) and is_wanted and not self._controller.jobs.is_busy(Lane.LISTEN):
            for control in (self.look_up_button, self.others_button, self.correct_button):
                control.setVisible(bool(step) and (control is self.correct_button) == (step == better))
            self.say(f"{self.lead} {step}".strip(), is_warning=not self.lead)
        else:
            self.hide()

    def _note_editing(self, is_by_hand: bool) -> None:
        self._is_by_hand = is_by_hand

    def _dismiss(self) -> None:
        self._dismissed.add(self._step)
        self.lead = ""
        self.refresh(is_wanted=True)
