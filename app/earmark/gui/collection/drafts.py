"""The window's pending changes: steps back and forward, kept in step with the list and with the collection."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from PySide6.QtCore import QObject, QTimer, Signal

from earmark.decide.editing.drafts import with_suggestions
from earmark.decide.sources.typed import suggestions_for
from earmark.gui.running.jobs import Jobs, Lane
from earmark.model.changes.draft import NO_DRAFT, Draft
from earmark.model.language import tr
from earmark.model.tags import Tags
from earmark.workflows.change.pending import Pending
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.entries import Entry

_STORED_AFTER_MS = 600  # of rest, so that not every letter is


class Drafts(QObject):
    changed = Signal(list)  # for these ids

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._pending, self._jobs = Pending(), jobs
        self.by_id = self._pending.drafts
        self._unstored: set[int] = set()
        self._being_stored: Counter[int] = Counter()
        self._timer = QTimer(self, singleShot=True, interval=_STORED_AFTER_MS)
        self._timer.timeout.connect(self.store)

    @property
    def labels(self) -> tuple[str, str]:
        return self._pending.labels

    def of(self, number: int) -> Draft:
        return self.by_id.get(number, NO_DRAFT)

    def load(self, stored: Mapping[int, Draft]) -> None:
        """Takes the collection's, but for those that have been changed here since."""
        self.by_id.update({number: draft for number, draft in stored.items() if number not in self._unstored})

    def follow(self, ids: Iterable[int], stored: Mapping[int, Draft]) -> None:
        """Takes what another window or a command has made of these files' drafts, unless ours are newer."""
        drafted = (number for number in ids if number in stored or number in self.by_id)
        at_rest = (number for number in drafted if number not in self._unstored and not self._being_stored[number])
        news = {each: stored.get(each, NO_DRAFT) for each in at_rest if stored.get(each, NO_DRAFT) != self.of(each)}
        if news:
            self.changed.emit(self._pending.settle(news))

    def change(self, label: str, drafts: Mapping[int, Draft], *, goes_on: bool = False) -> None:
        self._announce(self._pending.change(label, drafts, goes_on=goes_on))

    def alter(
        self, label: str, rows: Iterable[Entry], change: Callable[[Draft], Draft], *, goes_on: bool = False
    ) -> None:
        fresh, ids = change(NO_DRAFT), (row.id for row in rows if row.is_at_hand)
        drafts = {number: change(self.by_id[number]) if number in self.by_id else fresh for number in ids}
        self.change(label, drafts, goes_on=goes_on)

    def type(self, rows: Iterable[Entry], values: Tags, *, goes_on: bool = False) -> None:
        typed = suggestions_for(values)
        self.alter(tr("typing"), rows, lambda draft: with_suggestions(draft, typed), goes_on=goes_on)

    def type_each(self, label: str, values: Mapping[int, Tags]) -> None:
        drafts = {number: with_suggestions(self.of(number), suggestions_for(each)) for number, each in values.items()}
        self.change(label, drafts)

    def step(self, *, back: bool) -> None:
        self._announce(self._pending.step(back=back))

    def settle(self, drafts: Mapping[int, Draft]) -> None:
        """As `change`, but with no step back."""
        self._announce(self._pending.settle(drafts))

    def store(self) -> None:
        self._timer.stop()
        drafts, self._unstored = {number: self.of(number) for number in self._unstored}, set()
        if drafts:
            self._being_stored.update(drafts.keys())
            self._jobs.perform(
                lambda workspace: Collection(workspace).keep_drafts(drafts),
                lambda: self._being_stored.subtract(drafts.keys()),
                Lane.NOTE,
            )

    def _announce(self, ids: list[int]) -> None:
        if ids:
            self._unstored.update(ids)
            self.changed.emit(ids)
            self._timer.start()
