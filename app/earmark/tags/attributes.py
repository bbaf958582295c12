"""Giving a file's replacement the same owner, permissions and extended attributes."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_DISK_FAILURES = (errno.ENOSPC, errno.EDQUOT, errno.EIO)
_ACCESS_LIST = "system.posix_acl_access"
_MACOS_ACL_AND_XATTR = 0b101


def copy_attributes(path: Path, copy: Path, status: os.stat_result, *, keep_mtime: bool) -> None:
    _copy_extended_attributes(path, copy)
    if keep_mtime:
        with _unless_refused():
            os.utime(copy, ns=(status.st_atime_ns, status.st_mtime_ns))
    if sys.platform != "win32":
        # Separately, as a user who may not give the file away may still set its group.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with _unless_refused():
                os.chown(copy, owner, group)
    with _unless_refused():
        copy.chmod(stat.S_IMODE(status.st_mode))  # last, because a change of owner clears the set-id bits


def _copy_extended_attributes(path: Path, copy: Path) -> None:
    if sys.platform == "linux":
        with _unless_refused():
            os.removexattr(copy, _ACCESS_LIST)  # inherited from the folder
        with _unless_refused():
            for name in os.listxattr(path):
                with _unless_refused():
                    os.setxattr(copy, name, os.getxattr(path, name))
    elif sys.platform == "darwin":
        import ctypes

        ctypes.CDLL(None).copyfile(os.fsencode(path), os.fsencode(copy), None, _MACOS_ACL_AND_XATTR)


@contextmanager
def _unless_refused() -> Iterator[None]:
    """Network shares and FAT refuse these calls, with all sorts of error codes."""
    try:
        yield
    except OSError as error:
        if error.errno in _DISK_FAILURES:
            raise
