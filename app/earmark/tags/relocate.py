"""Moving a file without ever overwriting one, so that a whole copy exists at every moment."""

import errno
import filecmp
import os
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from earmark import system
from earmark.model.errors import FileSkippedError
from earmark.system.syncing import sync_folder
from earmark.tags.replace import copy_checked
from earmark.tags.source import as_file_errors

TAKEN = "another file is already at {target}"


def relocate(source: Path, target: Path, draft: Path) -> None:
    """`draft` is a free name beside the target, for a move to another file system."""
    with as_file_errors(source):
        try:
            try:
                source.rename(target) if is_respelling(source, target) else _rename(source, target)
            except OSError as error:
                if error.errno != errno.EXDEV:
                    raise
                _move_across(source, target, draft)
        except FileExistsError as error:
            raise FileSkippedError(source, TAKEN.format(target=target)) from error
    sync_folder(target.parent)


def duplicate(source: Path, target: Path, draft: Path) -> None:
    with _named_once_whole(draft, target, blamed=source):
        copy_checked(source, draft)


def create(target: Path, data: bytes, draft: Path) -> None:
    """A new file. `draft` is a free name beside it."""
    with _named_once_whole(draft, target, blamed=target), draft.open("xb") as file:
        file.write(data)
        file.flush()
        system.host.flush(file.fileno())


@contextmanager
def _named_once_whole(draft: Path, target: Path, blamed: Path) -> Iterator[None]:
    """The block writes the draft, which then gets the target's name if that is free. Errors name the `blamed` file."""
    with as_file_errors(blamed):
        try:
            yield
            _rename(draft, target)
        except FileExistsError as error:
            raise FileSkippedError(blamed, TAKEN.format(target=target)) from error
        finally:
            with suppress(OSError):
                draft.unlink()
    sync_folder(target.parent)


def relink(link: Path, target: str, draft: Path) -> None:
    with as_file_errors(link):
        draft.symlink_to(target, link.is_dir())
        draft.replace(link)


def remove_if_empty(folders: Iterable[Path]) -> None:
    """From the innermost on, as far as they are empty."""
    with suppress(OSError):
        for folder in folders:
            with suppress(FileNotFoundError):
                folder.rmdir()


def is_respelling(source: Path, target: Path) -> bool:
    """Whether they are one file under two spellings, on a disk that ignores case."""
    return _differ_in_case_alone(source, target) and os.path.lexists(target) and not is_spelled_so(target, source)


def is_spelled_so(path: Path, other: Path) -> bool:
    """Whether it exists under this very name, and not merely as the `other` spelling."""
    if not _differ_in_case_alone(path, other) or not os.path.lexists(path):
        return os.path.lexists(path)
    return path.name in os.listdir(path.parent)  # noqa: PTH208


def path_key(name: str) -> str:
    """The same for names that Windows or macOS would take for one."""
    return unicodedata.normalize("NFC", name).casefold()


def _differ_in_case_alone(one: Path, two: Path) -> bool:
    return path_key(str(one)) == path_key(str(two)) and one.name != two.name


def take_back(source: Path, target: Path) -> None:
    """After a move that was cut short with both names in place: removes what it left at the target."""
    are_files = not target.is_symlink() and not source.is_symlink()
    if are_files and (not target.stat().st_size or filecmp.cmp(source, target, shallow=False)):
        target.unlink()


def _rename(source: Path, target: Path) -> None:
    if os.name == "nt":  # where renaming refuses to overwrite
        source.rename(target)
        return
    try:
        os.link(source, target)
        finish: Callable[[], object] = source.unlink
    except OSError as error:
        if error.errno in (errno.EEXIST, errno.EXDEV):
            raise
        target.open("xb").close()  # FAT and some shares have no links: reserve the name instead
        finish = partial(source.replace, target)
    try:
        finish()
    except OSError:
        target.unlink()
        raise


def _move_across(source: Path, target: Path, draft: Path) -> None:
    stamp = system.host.stamp(source)
    try:
        copy_checked(source, draft)
        _rename(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()
    sync_folder(target.parent)
    try:
        if system.host.stamp(source) != stamp:
            raise FileSkippedError(source, "the file changed while it was being moved")
        source.unlink()
    except (OSError, FileSkippedError):
        if source.exists():
            target.unlink()
        raise
