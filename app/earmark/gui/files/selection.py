"""Which files a command acts on: the selected ones, even if that is one; with none selected, those that are shown."""

from typing import NamedTuple, Protocol

from PySide6.QtCore import QObject, Signal

from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.model.language import trn


class Subjects(NamedTuple):
    rows: list[Row]
    are_selected: bool

    @property
    def in_words(self) -> str:
        """For a dialog to say which files, and how many."""
        if self.are_selected:
            return trn("the {count} selected file", "the {count} selected files", len(self.rows))
        return trn("the {count} file shown", "all {count} files shown", len(self.rows))

    @property
    def unknown_in_words(self) -> str:
        """Where they have been narrowed to those that nothing recognises."""
        if self.are_selected:
            return trn(
                "the {count} unknown file that is selected",
                "the {count} unknown files that are selected",
                len(self.rows),
            )
        return trn("the {count} unknown file shown", "the {count} unknown files shown", len(self.rows))


class _List(Protocol):
    @property
    def current_field(self) -> str: ...

    def selected_rows(self) -> list[Row]: ...

    def rows_in_sight(self) -> list[Row]: ...


class Selection(QObject):
    needed = Signal()  # a command is about to read the files, so whatever is being typed must be taken first

    def __init__(self, files: FileModel, shown_in: _List) -> None:
        super().__init__(files)
        self.files, self._list = files, shown_in

    @property
    def field(self) -> str:
        """That of the current cell; empty for none."""
        return self._list.current_field

    @property
    def is_narrowed(self) -> bool:
        """Whether a command would act on less than all the music."""
        return bool(self.rows()) or self.files.count_shown < len(self.files.rows)

    def rows(self) -> list[Row]:
        return self._list.selected_rows()

    def in_sight(self) -> list[Row]:
        """Those that are on the screen now."""
        return self._list.rows_in_sight()

    def finish_typing(self) -> None:
        self.needed.emit()
        self.files.catch_up()

    def subjects(self, kind: Kind = Kind.AT_HAND) -> Subjects:
        """Those of one kind; by default, all that can be read now."""
        self.finish_typing()
        selected = self.rows()
        return Subjects([row for row in selected or self.files.shown() if kind in row.kinds], bool(selected))
