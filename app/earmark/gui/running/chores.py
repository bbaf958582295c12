"""Long work on the main thread, done a few steps at a time so that the window goes on answering."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator

from PySide6.QtCore import QObject, QTimer, Signal

from earmark.gui.running.jobs import TURN_S, window_first

END_OF_TURN = object()  # yielded by a chore whose next step needs a turn of its own
_DONE = object()


class Chores(QObject):
    """A chore is an iterator, which may be paused at each of its steps. They are done in their order."""

    finished = Signal()

    def __init__(self, parent: QObject, are_short: Callable[[], bool]) -> None:
        """While they `are_short`, they are done at once."""
        super().__init__(parent)
        self._are_short = are_short
        self._waiting: deque[Iterator[object]] = deque()
        self._is_working = False
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(lambda: self._work(TURN_S))

    @property
    def are_waiting(self) -> bool:
        return bool(self._waiting)

    def begin(self, chore: Iterator[object]) -> None:
        self._waiting.append(chore)
        if len(self._waiting) == 1:
            self._work(TURN_S)

    def finish(self) -> None:
        self._work(math.inf)

    @window_first()
    def _work(self, turn_s: float) -> None:
        """Views answer a chore's signals by asking for more, which must not start it again."""
        if self._is_working or not self._waiting:
            return
        self._is_working, deadline = True, time.monotonic() + turn_s
        try:
            while self._waiting and (time.monotonic() < deadline or self._are_short()):
                step = next(self._waiting[0], _DONE)
                if step is _DONE:
                    self._waiting.popleft()
                elif step is END_OF_TURN and turn_s < math.inf:
                    deadline = 0
        finally:
            self._is_working = False
        if self._waiting:
            self._timer.start()
        else:
            self._timer.stop()
            self.finished.emit()
