"""How a long job tells of its progress, and learns that it should stop."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from heapq import merge
from typing import TypeVar

T = TypeVar("T")
_SORTED_AT_ONCE = 4000


class Progress:
    """Watches nothing and never stops. The window and the command line each have their own."""

    def report(self, done: int, total: int) -> None:
        self.check()

    def checked(self, items: Iterable[T]) -> Iterator[T]:
        for item in items:
            self.check()
            yield item

    def in_order(self, items: Sequence[T], key: Callable[[T], str]) -> list[T]:
        """Sorted in short runs. Sorting a hundred thousand in one call would hold every thread up."""
        starts = self.checked(range(0, len(items), _SORTED_AT_ONCE))
        runs = [sorted(items[start : start + _SORTED_AT_ONCE], key=key) for start in starts]
        return list(self.checked(merge(*runs, key=key)))

    def drained(self, items: list[T]) -> Iterator[T]:
        """As `checked`, and it empties the list. Freeing a hundred thousand at once would hold every thread up."""
        items.reverse()
        while items:
            self.check()
            yield items.pop()

    @contextmanager
    def stage(self, label: str) -> Iterator[None]:
        """A long part of the job, or a detour, that the person should be told of."""
        yield

    def warn(self, text: str) -> None:
        """Something failed that is not one file's fault, and the job goes on without it."""

    def fault(self, text: str) -> None:
        """Earmark itself went wrong, and the job goes on with the next file."""
        self.warn(text)

    def check(self) -> None:
        """Called wherever stopping is safe. Raises StoppedError to stop."""


UNWATCHED = Progress()
