"""How many of the list's files are of each kind, kept up as rows come and go."""

from collections import Counter

from earmark.gui.files.lines import Row
from earmark.model.changes.draft import NO_DRAFT
from earmark.model.collection import Presence
from earmark.model.verdict import Status


class Counts(Counter[Status]):
    """The number of files with each status, and of those that the tabs, buttons and advice ask about."""

    def __init__(self) -> None:
        super().__init__()
        self.pending = self.drafted = self.correcting = 0
        self.correct = self.new = self.left_alone = self.guessed = 0
        self.unheard = self.unrecognised = 0

    def add(self, row: Row, change: int) -> None:
        """Counts the row in, with a `change` of 1, or out, with -1."""
        file, is_drafted = row.file, row.draft is not NO_DRAFT and row.is_drafted
        self[file.status] += change
        if is_drafted or row.will_be_fixed:
            self.pending += change
        if is_drafted:
            self.drafted += change
        if file.has_corrections:
            self.correcting += change
        if file.marks.is_new:
            self.new += change
        if file.marks.is_left_alone:
            self.left_alone += change
        elif file.status == Status.CORRECT:  # being left alone says nothing of a file's tags
            self.correct += change
        if file.status == Status.WAITING and file.presence == Presence.HERE:
            self.unheard += change
        if file.is_unrecognised:
            self.unrecognised += change
        if file.is_guessed:
            self.guessed += change
