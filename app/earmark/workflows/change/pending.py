"""The pending changes of many files, by id, with steps back and forward."""

from collections.abc import Mapping
from typing import NamedTuple

from earmark.model.changes.draft import NO_DRAFT, Draft

_MOST_STEPS = 200


class _Step(NamedTuple):
    label: str
    drafts: dict[int, Draft]  # to go back to


class Pending:
    def __init__(self) -> None:
        self.drafts: dict[int, Draft] = {}
        self._back: list[_Step] = []
        self._forward: list[_Step] = []

    @property
    def labels(self) -> tuple[str, str]:
        """Of the step back and the step forward; empty where there is none."""
        back, forward = (steps[-1].label if steps else "" for steps in (self._back, self._forward))
        return back, forward

    def change(self, label: str, drafts: Mapping[int, Draft], *, goes_on: bool = False) -> list[int]:
        """With `goes_on`, it is part of the last step, as the letters of one word are."""
        old = self._swap(
            {number: draft for number, draft in drafts.items() if draft != self.drafts.get(number, NO_DRAFT)}
        )
        if old and goes_on and self._back and self._back[-1].label == label:
            self._back[-1] = _Step(label, old | self._back[-1].drafts)
        elif old:
            self._back = [*self._back[-_MOST_STEPS:], _Step(label, old)]
        if old:
            self._forward.clear()
        return list(old)

    def step(self, *, back: bool) -> list[int]:
        source, target = (self._back, self._forward) if back else (self._forward, self._back)
        if not source:
            return []
        label, drafts = source.pop()
        target.append(_Step(label, self._swap(drafts)))
        return list(drafts)

    def settle(self, drafts: Mapping[int, Draft]) -> list[int]:
        """For files that were written. Earlier steps no longer apply to them."""
        for steps in (self._back, self._forward):
            left = (
                _Step(label, {each: draft for each, draft in old.items() if each not in drafts}) for label, old in steps
            )
            steps[:] = [step for step in left if step.drafts]
        return list(self._swap(drafts))

    def _swap(self, drafts: Mapping[int, Draft]) -> dict[int, Draft]:
        old = {number: self.drafts.pop(number, NO_DRAFT) for number in drafts}
        self.drafts.update({number: draft for number, draft in drafts.items() if draft})
        return old
