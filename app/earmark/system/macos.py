"""Where macOS differs."""

import ctypes
import os
import stat
import struct
import sys
from contextlib import suppress
from pathlib import Path

from earmark.system.unix import Unix

_F_FULLFSYNC = 51
_SF_DATALESS = 0x40000000
_COPYFILE_ACL_AND_XATTR = 0b101
_CREATION_TIME = struct.pack("=HH5I", 5, 0, 0x200, 0, 0, 0, 0)  # an attrlist that names ATTR_CMN_CRTIME


class MacOsCalls:
    """The calls that no other system has, with no decisions in them."""

    def full_sync(self, descriptor: int) -> None:
        if sys.platform != "win32":
            import fcntl

            fcntl.fcntl(descriptor, _F_FULLFSYNC)

    def copy_metadata(self, path: Path, copy: Path) -> None:
        ctypes.CDLL(None).copyfile(os.fsencode(path), os.fsencode(copy), None, _COPYFILE_ACL_AND_XATTR)

    def created_s(self, path: Path) -> float:
        return float(getattr(path.stat(), "st_birthtime", 0))

    def set_created(self, path: Path, seconds: float) -> None:
        time = struct.pack("=qq", int(seconds // 1), int(seconds % 1 * 1e9))
        ctypes.CDLL(None).setattrlist(os.fsencode(path), _CREATION_TIME, time, ctypes.c_size_t(len(time)), 0)

    def flags(self, entry: os.DirEntry[str] | Path) -> int:
        return int(getattr(entry.stat(), "st_flags", 0))


class MacOs(Unix):
    reports_closed_files = reports_lost_events = False

    def __init__(self, calls: MacOsCalls) -> None:
        self._calls = calls

    def flush(self, descriptor: int) -> None:
        """A plain fsync stops at the drive's cache."""
        try:
            self._calls.full_sync(descriptor)
        except OSError:  # shares and some sticks have only the plain one
            super().flush(descriptor)

    def is_marked_hidden(self, entry: os.DirEntry[str] | Path) -> bool:
        with suppress(OSError):
            return bool(self._calls.flags(entry) & stat.UF_HIDDEN)
        return False

    def is_only_online(self, path: Path) -> bool:
        with suppress(OSError):
            return bool(self._calls.flags(path) & _SF_DATALESS)
        return False

    def _copy_extras(self, path: Path, copy: Path) -> None:
        self._calls.copy_metadata(path, copy)
        if (created_s := self._calls.created_s(path)) > 0:
            self._calls.set_created(copy, created_s)
