"""Putting many questions to MusicBrainz. One that it is too busy for goes to the back of the queue."""

from collections import OrderedDict
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.model.errors import BusyError, ServiceError
from earmark.workflows.lookup.session import Answer, Session

# Turns to wait before another round, by how many rounds in a row brought no reply. After the last, the rest stays open.
_PAUSES = (0, 2, 5, 10, 20, 30)
_MOST_FAILURES = 25  # questions in a row with no usable reply; the fault is then not in the questions


class Question(NamedTuple):
    paths: Sequence[Path]
    ask: Callable[[], list[Answer]]  # replies are cached, so asking again costs only what was refused


class Rounds:
    def __init__(
        self, session: Session, questions: Sequence[Question], in_sight: Callable[[], Collection[Path]]
    ) -> None:
        """The questions are asked in their order, but any about a file that is `in_sight` first."""
        self._session, self._questions, self._in_sight = session, questions, in_sight
        self._musicbrainz = session.services.musicbrainz
        self._number_of = {path: number for number, question in enumerate(questions) for path in question.paths}
        self._done = self._failures = 0

    def answers(self) -> Iterator[Answer]:
        """Each as soon as it is whole; and last what little is known of those that stay open."""
        persistence = self._musicbrainz.persistence
        refused: dict[int, list[Answer]] = {number: [] for number in range(len(self._questions))}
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

    def _finished(self, number: int, answers: list[Answer]) -> Iterator[Answer]:
        self._count(next((answer.failure for answer in answers if answer.failure), None))
        yield from answers
        self._done += len(self._questions[number].paths)
        self._report()

    def _count(self, failure: ServiceError | None) -> None:
        self._failures = self._failures + 1 if failure else 0
        if failure:
            self._session.note(failure)
            if self._failures >= _MOST_FAILURES:
                self._musicbrainz.service.give_up(str(failure))

    def _report(self) -> None:
        self._session.progress.report(self._done, len(self._number_of))
