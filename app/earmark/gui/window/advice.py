"""One strip over the list that says what would help next, for as long as that is so."""

from enum import Enum, auto

from PySide6.QtWidgets import QPushButton

from earmark.gui.collection.drafts import Drafts
from earmark.gui.collection.keeper import Keeper
from earmark.gui.files.model import FileModel
from earmark.gui.parts.banner import Banner
from earmark.gui.parts.controls import button, button_for
from earmark.gui.window.commands import Commands
from earmark.gui.window.menus import menu_of
from earmark.model.language import tr, trn
from earmark.model.verdict import Status
from earmark.wording.advice import need_a_name


class _Step(Enum):
    NAME_THE_UNKNOWN = auto()
    CORRECT_REFERENCES = auto()


_Advised = tuple[_Step, int]  # with the number of files; advice that was dismissed comes back when that changes


class Advice(Banner):
    def __init__(self, do: Commands, files: FileModel, keeper: Keeper, drafts: Drafts) -> None:
        self.look_up_button, self.correct_button = (
            button_for(do.lookup.look_up),
            button_for(do.correct, tr("Correct them…")),
        )
        self.others_button = QPushButton(tr("Other ways"))
        super().__init__(
            self.look_up_button, self.others_button, self.correct_button, button(tr("Dismiss"), self._dismiss)
        )
        others = [do.unknown.online, do.unknown.guess, do.editor.tidy, None, do.learn_folder, do.import_pack]
        self.others_button.setMenu(menu_of(self, "", others))
        self._files, self._keeper, self._dismissed = files, keeper, set[_Advised]()
        self.lead = ""  # what the last scan found
        self._advised: _Advised | None = None
        self._is_by_hand = False  # the person has taken the unknown files on, and needs no advice until more come
        drafts.changed.connect(lambda: self._note_editing(True))
        do.collection.added.connect(lambda: self._note_editing(False))

    def refresh(self, *, is_wanted: bool) -> None:
        unknown = 0 if self._is_by_hand else self._files.counts[Status.UNKNOWN]
        steps = [(_Step.NAME_THE_UNKNOWN, unknown), (_Step.CORRECT_REFERENCES, self._files.counts.correcting)]
        self._advised = next(
            ((step, count) for step, count in steps if count and (step, count) not in self._dismissed), None
        )
        step = self._advised and self._advised[0]
        if (step or self.lead) and is_wanted and not self._keeper.is_listening:
            self.look_up_button.setVisible(step == _Step.NAME_THE_UNKNOWN)
            self.others_button.setVisible(step == _Step.NAME_THE_UNKNOWN)
            self.correct_button.setVisible(step == _Step.CORRECT_REFERENCES)
            self.say(
                f"{self.lead} {_in_words(*self._advised) if self._advised else ''}".strip(), is_warning=not self.lead
            )
        else:
            self.hide()

    def _note_editing(self, is_by_hand: bool) -> None:
        self._is_by_hand = is_by_hand

    def _dismiss(self) -> None:
        if self._advised:
            self._dismissed.add(self._advised)
        self.lead = ""
        self.refresh(is_wanted=True)


def _in_words(step: _Step, count: int) -> str:
    if step == _Step.NAME_THE_UNKNOWN:
        return need_a_name(count)
    return trn(
        "{count} file has better tags than its reference.",
        "{count} files have better tags than their references.",
        count,
    )
