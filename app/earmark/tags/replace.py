"""Replacing a file so that, whatever happens, it is wholly old or wholly new."""

import hashlib
import os
import secrets
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from earmark import system
from earmark.model.changes.splice import Splice
from earmark.model.errors import FileError, FileSkippedError
from earmark.model.stamp import Stamp
from earmark.system.syncing import sync_folder
from earmark.system.unix import unless_refused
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
    path: Path,
    sibling: Path,
    splices: list[Splice],
    digest: str,
    *,
    modified_ns: int | None,
    check: Callable[[Path], None],
) -> str:
    """Builds the spliced file as `sibling` and, once it has `digest` and passes `check`, puts it in place of `path`.

    Without `modified_ns`, the file gets the present time. Returns what to say of anything that it could not keep.
    """
    with as_file_errors(path):
        original = system.host.stamp(path)
        with _draft(path, sibling, splices):
            _check_unchanged(path, original)
            _check_copy(sibling, digest, check)
            note = _copy_attributes(path, sibling, modified_ns)
            _check_unchanged(path, original)
        try:
            note = system.host.swap(path, sibling, _backup_of(sibling)) or note
        finally:
            with suppress(OSError):  # the journal still knows of the leftovers
                clear_up(path, sibling, digest)
    sync_folder(path.parent)
    return note


def clear_up(path: Path, sibling: Path, digest: str) -> None:
    """After a replacement that may have been cut short. Nothing is deleted while the file is missing.

    `digest` is that of the finished sibling.
    """
    backup = _backup_of(sibling)
    if not os.path.lexists(path):
        if backup.exists():
            backup.rename(path)
        elif digest_of(sibling) == digest:
            sibling.rename(path)
        else:
            return
    elif backup.exists() and digest_of(path) != digest:  # another file has taken the name since
        backup.rename(path.with_stem(f"{path.stem[:40]} (recovered {sibling.stem[-6:]})"))
    sibling.unlink(missing_ok=True)
    backup.unlink(missing_ok=True)


def has_leftovers(sibling: Path) -> bool:
    return os.path.lexists(sibling) or os.path.lexists(_backup_of(sibling))


def copy_checked(path: Path, copy: Path) -> None:
    """Synced and read back, with the original's attributes and time. If this fails, the caller removes the copy."""
    modified_ns, digest = path.stat().st_mtime_ns, digest_of(path)
    if system.host.copy_natively(path, copy):
        with suppress(PermissionError), copy.open("r+b") as file:  # a read-only file cannot be opened for that
            system.host.flush(file.fileno())
        _check_copy(copy, digest, lambda _: None)
        return
    with _draft(path, copy, []):
        _check_copy(copy, digest, lambda _: None)
        _copy_attributes(path, copy, modified_ns)


def digest_of(path: Path) -> str:
    digest = hashlib.sha256()
    with open_regular(path) as file:
        while block := file.read(MIB):
            digest.update(block)
    return digest.hexdigest()


def _backup_of(sibling: Path) -> Path:
    return sibling.with_suffix(".old")


def _copy_attributes(path: Path, copy: Path, modified_ns: int | None) -> str:
    if modified_ns is not None:  # first, as only its owner may set a file's time
        with unless_refused():
            os.utime(copy, ns=(time.time_ns(), modified_ns))
    return system.host.copy_attributes(path, copy)


@contextmanager
def _draft(path: Path, sibling: Path, splices: list[Splice]) -> Iterator[None]:
    """The spliced file, on disk under a new name. It is removed if anything fails while the original is there."""
    mode = stat.S_IMODE(path.stat().st_mode) & 0o777 | 0o600  # from the start, as many shares refuse chmod
    copy = open(sibling, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
    try:
        with copy, open_regular(path) as file:
            copy.writelines(new for _, new in _pieces(file, splices))
            copy.flush()
            _sync(copy.fileno())
        yield
    except BaseException:
        with suppress(OSError):
            if os.path.lexists(path):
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
    if digest_of(sibling) != digest:
        raise TagError("the new copy is not what was planned: the file has changed, or the disk is faulty")
    try:
        check(sibling)
    except FileError as error:
        raise TagError(error.cause) from error  # the user knows the file by its own name


def _check_unchanged(path: Path, original: Stamp) -> None:
    if system.host.stamp(path) != original:
        raise TagError(_CHANGED)


def _sync(descriptor: int) -> None:
    system.host.flush(descriptor)
