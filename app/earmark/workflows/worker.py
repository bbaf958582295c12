"""A worker process: takes pickled calls on standard input and answers on standard output."""

import os
import pickle
import signal
import traceback
from pathlib import Path
from typing import Any

from earmark.model.errors import EarmarkError, FileError, cause_of
from earmark.model.language import tr
from earmark_engine.audio.decode import AudioError


def _answer(task: Any, path: Path, arguments: tuple[object, ...]) -> tuple[object, str]:
    """The result or error, and a traceback for the log if the error was not foreseen."""
    try:
        return task(path, *arguments), ""
    except EarmarkError as error:
        return error, ""
    except AudioError as error:
        return FileError(path, str(error)), ""
    except OSError as error:
        return FileError(path, cause_of(error)), ""
    except Exception as error:
        return FileError(path, tr("an unexpected error occurred: {error}", error=repr(error))), traceback.format_exc()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    if hasattr(os, "nice"):
        os.nice(5)  # the window comes first
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with Path(os.devnull).open("r+b") as nothing:  # decoders, and programs they start, must not touch the pipes
        os.dup2(nothing.fileno(), 0)
        os.dup2(nothing.fileno(), 1)
    while requests.peek(1):
        pickle.dump(_answer(*pickle.load(requests)), replies)
        replies.flush()


if __name__ == "__main__":
    _serve()
