"""Asking a service that refuses a share of all requests at random, whatever the pace.

Each refusal is independent, so the next turn is as good as any later one. Waiting longer only costs time.
"""

from collections import Counter
from typing import TYPE_CHECKING

from earmark.model.errors import BusyError

if TYPE_CHECKING:
    from earmark.online.transport import Reply, Service

_TRIES = 6  # in a row. With three searches in five refused, one in twenty then waits for the next round
_MOST_REFUSALS = 30  # in a row. Chance does not explain so many: that kind of request is being turned away
_TRIES_AFTER_A_PAUSE = 12


class Persistence:
    """Searches are refused apart from other requests, so each kind is counted, and rested, by itself."""

    def __init__(self, service: "Service") -> None:
        self.service = service
        self._refusals = Counter[bool]()  # in a row, of searches and of the rest
        self._problem = ""
        self.replies = 0

    def request(self, path: str, *, is_search: bool) -> "Reply":
        """Raises BusyError after a few refusals; and without asking, while its kind is being turned away."""
        for _ in range(_TRIES):
            if self._refusals[is_search] >= _MOST_REFUSALS:
                break
            try:
                reply = self.service.request(path)
            except BusyError as error:
                self._refusals[is_search] += 1
                self._problem = str(error)
            else:
                self._refusals[is_search] = 0
                self.replies += 1
                return reply
        raise BusyError(self._problem)

    def pause(self, turns: int) -> None:
        """Leaves the service alone for so many turns, after which every kind of request is tried again."""
        self.service.rest(turns)
        for is_search, count in self._refusals.items():
            self._refusals[is_search] = min(count, _MOST_REFUSALS - _TRIES_AFTER_A_PAUSE)
