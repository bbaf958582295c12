"""Putting many questions to a service. One that it is too busy for goes to the back of the queue."""

from collections import OrderedDict
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path
from typing import Generic, NamedTuple, Protocol, TypeVar

from earmark.model.errors import BusyError, EarmarkError
from earmark.online.persistence import Persistence
from earmark.workflows.lookup.session import Session

# Turns to wait before another round, by how many rounds in a row brought no reply. After the last, the rest stays open.
_PAUSES = (0, 2, 5, 10, 20, 30)
_MOST_FAILURES = 25  # questions in a row with no usable reply; the fault is then not in the questions


class _Answer(Protocol):
    @property
    def failure(self) -> EarmarkError | None: ...


A = TypeVar("A", bound=_Answer)


class Question(NamedTuple, Generic[A]):
    paths: Sequence[Path]
    ask: Callable[[], list[A]]  # replies are cached, so asking again costs only what was refused


class Rounds(Generic[A]):
    def __init__(
        self,
        session: Session,
        persistence: Persistence,
        questions: Sequence[Question[A]],
        in_sight: Callable[[], Collection[Path]] = tuple,
    ) -> None:
        """The questions are asked in their order, but any about a file that is `in_sight` first."""
        self._session, self._questions, self._in_sight = session, questions, in_sight
        self._persistence = persistence
        self._number_of = {path: number for number, question in enumerate(questions) for path in question.paths}
        self._done = self._failures = 0

    def answers(self) -> Iterator[A]:
        """Each as soon as it is whole; and last what little is known of those that stay open."""
        persistence = self._persistence
        refused: dict[int, list[A]] = {number: [] for number in range(len(self._questions))}
        silent_rounds = 0
        self._report()
        while refused and silent_rounds < len(_PAUSES):
            persistence.pause(_PAUSES[silent_rounds])
            replies = persistence.replies
            waiting, refused = list(refused), {}
            for number in self._in_turn(waiting):
                answers = self._questions[number].ask()
                if any(isinstance(answer.failure, BusyError) for answer in answers):
                    refused[number] = answers
                else:
                    yield from self._finished(number, answers)
            silent_rounds = silent_rounds + 1 if persistence.replies == replies else 0
        for number, answers in refused.items():
            yield from self._finished(number, answers)

    def _in_turn(self, numbers: list[int]) -> Iterator[int]:
        waiting = OrderedDict.fromkeys(numbers)
        while waiting:
            self._session.progress.check()
            seen = (self._number_of.get(path, -1) for path in self._in_sight())
            number = min((each for each in seen if each in waiting), default=next(iter(waiting)))
            del waiting[number]
            yield number

    def _finished(self, number: int, answers: list[A]) -> Iterator[A]:
        self._count(next((answer.failure for answer in answers if answer.failure), None))
        yield from answers
        self._done += len(self._questions[number].paths)
        self._report()

    def _count(self, failure: EarmarkError | None) -> None:
        self._failures = self._failures + 1 if failure else 0
        if failure:
            self._session.note(failure)
            if self._failures >= _MOST_FAILURES:
                self._persistence.service.give_up(str(failure))

    def _report(self) -> None:
        self._session.progress.report(self._done, len(self._number_of))
