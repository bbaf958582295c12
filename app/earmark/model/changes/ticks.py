"""Which rows of a preview are ticked. A row follows its group, unless it was ticked by itself."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field


@dataclass(slots=True)
class Ticks:
    """All are ticked at first. Ticking a group takes no time, however many rows it has."""

    groups_off: set[Hashable] = field(default_factory=set)
    exceptions: dict[Hashable, set[Hashable]] = field(default_factory=dict)  # rows that differ from their group

    def is_on(self, group: Hashable, row: Hashable) -> bool:
        return (group in self.groups_off) == (row in self.exceptions.get(group, ()))

    def count_on(self, group: Hashable, rows: int) -> int:
        """How many of a group of so many rows are ticked."""
        exceptions = len(self.exceptions.get(group, ()))
        return exceptions if group in self.groups_off else rows - exceptions

    def set_group(self, group: Hashable, *, is_on: bool) -> None:
        self.exceptions.pop(group, None)
        if is_on:
            self.groups_off.discard(group)
        else:
            self.groups_off.add(group)

    def toggle_row(self, group: Hashable, row: Hashable) -> None:
        self.exceptions.setdefault(group, set()).symmetric_difference_update({row})

    def exceptional_rows(self) -> Iterable[Hashable]:
        return set().union(*self.exceptions.values())
