"""How an operation ended, for the bar below the list."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from earmark.model.changes.edits import Outcome, Result
from earmark.model.language import trn

_WORTH_A_REMARK = (Result.WRITTEN, Result.TRASHED, Result.NOTED)


@dataclass(frozen=True, slots=True)
class Report:
    text: str
    notes: tuple[Outcome, ...] = ()  # failures, and successes with a remark
    retry: Callable[[set[Path]], object] | None = None


def count_of(outcomes: list[Outcome], result: Result) -> int:
    return sum(outcome.result == result for outcome in outcomes)


def report_of(text: str, outcomes: list[Outcome], retry: Callable[[set[Path]], object] | None = None) -> Report:
    """A report with this text, which also says how many files failed."""
    if failed := sum(outcome.failed for outcome in outcomes):
        text += " " + trn("{count} was left as it was.", "{count} were left as they were.", failed)
    notes = tuple(each for each in outcomes if each.failed or (each.reason and each.result in _WORTH_A_REMARK))
    return Report(text, notes, retry)
