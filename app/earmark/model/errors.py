"""Errors whose text is fit to show to the user."""

from pathlib import Path

from earmark.model.reasons import Reason


class EarmarkError(Exception):
    """Something the user can understand, and often mend."""


class RefusedError(EarmarkError):
    """A pattern or a step cannot be used. `wording.reasons.error_in_words` says why."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


class FileError(EarmarkError):
    """One file could not be handled; the batch goes on."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(path, cause)
        self.path, self.cause = path, cause

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}"


class FileSkippedError(FileError):
    """A file was deliberately left alone."""


class FaultError(FileError):
    """Earmark, or a library that it uses, went wrong while handling a file. The file may well be sound."""


class ServiceError(EarmarkError):
    """A request got no usable answer. This is said once, not for each file."""


class BusyError(ServiceError):
    """A service refused a request for now, and may well answer it later."""


class StoppedError(Exception):
    """The user pressed Stop."""


def cause_of(error: OSError) -> str:
    return error.strerror or str(error)
