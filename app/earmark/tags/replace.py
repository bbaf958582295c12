"""Replacing a file so that, whatever happens, it is wholly old or wholly new."""

import errno
import hashlib
import os
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from earmark.model.errors import FileError, FileSkippedError
from earmark.model.splice import Splice
from earmark.tags.attributes import copy_attributes
from earmark.tags.limits import MIB, TagError
from earmark.tags.source import as_file_errors, check_regular, open_regular

_CHANGED = "another program changed the file while it was being written"


def sibling_of(path: Path) -> Path:
    """A fresh hidden name in the same folder. It borrows nothing from the file's, which may be at the length limit."""
    return path.with_name(f".earmark-{secrets.token_hex(6)}.tmp")


def check_writable(path: Path) -> None:
    with as_file_errors(path):
        mode = path.stat().st_mode
    check_regular(path, mode)
    # Renaming over a file ignores its permissions, and so does root: the mode is read for what its owner meant.
    if not mode & 0o222 or not os.access(path, os.W_OK):
        raise FileSkippedError(path, "the file is read-only")
    if not os.access(path.resolve().parent, os.W_OK):
        raise FileSkippedError(path, "the file's folder is read-only")


def digests(path: Path, splices: list[Splice]) -> tuple[str, str]:
    """The SHA-256 of the file as it is, and as it will be once spliced."""
    before, after = hashlib.sha256(), hashlib.sha256()
    with as_file_errors(path), open_regular(path) as file:
        for old, new in _pieces(file, splices):
            before.update(old)
            after.update(new)
    return before.hexdigest(), after.hexdigest()


def replace_file(
    path: Path, sibling: Path, splices: list[Splice], digest: str, *, keep_mtime: bool, check: Callable[[Path], None]
) -> None:
    """Builds the spliced file as `sibling` and, once it has `digest` and passes `check`, renames it over `path`."""
    with as_file_errors(path):
        original = path.stat()
        with _draft(path, sibling, splices):
            _check_unchanged(path, original)
            _check_copy(sibling, digest, check)
            copy_attributes(path, sibling, original, keep_mtime=keep_mtime)
            _check_unchanged(path, original)
            os.replace(sibling, path)  # noqa: PTH105
    sync_folder(path.parent)


def copy_checked(path: Path, copy: Path) -> None:
    """Synced and read back, with the original's attributes and time."""
    original, (digest, _) = path.stat(), digests(path, [])
    with _draft(path, copy, []):
        _check_copy(copy, digest, lambda _: None)
        copy_attributes(path, copy, original, keep_mtime=True)


@contextmanager
def _draft(path: Path, sibling: Path, splices: list[Splice]) -> Iterator[None]:
    """The spliced file, on disk under a new name. It is removed if anything fails."""
    copy = open(sibling, "xb", opener=lambda name, flags: os.open(name, flags, 0o600))  # noqa: SIM115
    try:
        with copy, open_regular(path) as file:
            copy.writelines(new for _, new in _pieces(file, splices))
            copy.flush()
            _sync(copy.fileno())
        yield
    except BaseException:
        with suppress(OSError):
            sibling.unlink()
        raise


def _pieces(file: BinaryIO, splices: list[Splice]) -> Iterator[tuple[bytes, bytes]]:
    """The old file and the new one, side by side."""
    position = 0
    for splice in splices:
        if splice.offset < position:
            raise TagError("the planned changes overlap")
        yield from ((block, block) for block in _blocks(file, splice.offset - position))
        yield from ((block, b"") for block in _blocks(file, splice.length))
        yield b"", splice.data
        position = splice.offset + splice.length
    while block := file.read(MIB):
        yield block, block


def _blocks(file: BinaryIO, length: int) -> Iterator[bytes]:
    while length:
        if not (block := file.read(min(length, MIB))):
            raise TagError(_CHANGED)
        length -= len(block)
        yield block


def _check_copy(sibling: Path, digest: str, check: Callable[[Path], None]) -> None:
    with sibling.open("rb") as file:
        if hashlib.file_digest(file, "sha256").hexdigest() != digest:
            raise TagError("the new copy is not what was planned: the file has changed, or the disk is faulty")
    try:
        check(sibling)
    except FileError as error:
        raise TagError(error.cause) from error  # the user knows the file by its own name


def _check_unchanged(path: Path, original: os.stat_result) -> None:
    def identity(status: os.stat_result) -> tuple[int, ...]:
        return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns

    if identity(path.stat()) != identity(original):
        raise TagError(_CHANGED)


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP):  # some shares have no such call
            raise


def sync_folder(folder: Path) -> None:
    """Windows and many shares cannot, and the file is whole either way."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
