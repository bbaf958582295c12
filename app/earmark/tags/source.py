"""Bounded random access to a file."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from earmark.model.errors import FileError, cause_of
from earmark.tags.limits import TagError, check_tag_size

_SPECIAL_FILES = {stat.S_IFDIR: "a folder", stat.S_IFIFO: "a pipe", stat.S_IFSOCK: "a socket"}


class Source:
    def __init__(self, file: BinaryIO, size: int) -> None:
        self._file, self.size = file, size

    def read(self, offset: int, length: int) -> bytes:
        """Up to `length` bytes; fewer, or none, where the range leaves the file."""
        length = min(length, self.size - offset)
        if offset < 0 or length <= 0:
            return b""
        check_tag_size(length)
        self._file.seek(offset)
        return self._file.read(length)


def little(data: bytes) -> int:
    return int.from_bytes(data, "little")


def big(data: bytes) -> int:
    return int.from_bytes(data, "big")


def check_regular(path: Path, mode: int) -> None:
    if not stat.S_ISREG(mode):
        raise FileError(path, f"this is {_SPECIAL_FILES.get(stat.S_IFMT(mode), 'a device')}, not a music file")


@contextmanager
def as_file_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except TagError as error:
        raise FileError(path, str(error)) from error
    except OSError as error:
        raise FileError(path, cause_of(error)) from error


def open_regular(path: Path) -> BinaryIO:
    check_regular(path, path.stat().st_mode)
    # Should the name have become a pipe since that check, a blocking open would never return.
    return open(path, "rb", opener=lambda name, flags: os.open(name, flags | getattr(os, "O_NONBLOCK", 0)))


@contextmanager
def opened(path: Path) -> Iterator[Source]:
    """Whatever goes wrong with the file or its tags inside the block comes out as a FileError."""
    with as_file_errors(path), open_regular(path) as file:
        yield Source(file, os.fstat(file.fileno()).st_size)
