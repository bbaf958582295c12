"""Where Windows differs."""

import os
import shutil
import stat
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Protocol

from earmark.model.language import tr
from earmark.system.unix import Unix

DRIVE_FIXED, DRIVE_REMOTE = 3, 4
IGNORE_MERGE_AND_ACL_ERRORS = 0b110

_OFFLINE, _RECALL_ON_OPEN, _RECALL_ON_DATA_ACCESS = 0x1000, 0x40000, 0x400000  # attributes of a placeholder
_ACCESS_DENIED = 5
_IN_USE = (32, 33, 1175)  # a virus scanner or an indexer often holds a new file for a moment
_UNSUPPORTED = (1, 50, 87, 120)
_WAITS_S = (0.05, 0.2, 0.5, 1.0)
_LONGEST_RECYCLED_PATH = 259
_USUAL_BIN_SHARE = 0.05  # of a drive whose bin was never set up


class RecycleBin(NamedTuple):
    is_on: bool
    used_bytes: int
    most_bytes: int | None


class WindowsCalls(Protocol):
    """Each raises OSError, with the system's code as `winerror`."""

    def replace_file(self, path: Path, new: Path, backup: Path, flags: int) -> None: ...
    def copy_file(self, path: Path, copy: Path) -> None: ...
    def change_time_ns(self, path: Path) -> int: ...
    def attributes(self, entry: os.DirEntry[str] | Path) -> int: ...
    def drive_type(self, path: Path) -> int: ...
    def recycle_bin(self, path: Path) -> RecycleBin: ...
    def ansi_code_page(self) -> int: ...
    def message_box(self, text: str) -> None: ...


class Windows(Unix):
    shell_expands_wildcards = reports_closed_files = False
    reports_lost_events = True

    def __init__(self, calls: WindowsCalls) -> None:
        self._calls = calls
        self.ansi_code_page = f"cp{calls.ansi_code_page()}"

    def copy_natively(self, path: Path, copy: Path) -> bool:
        """With its alternate streams."""
        self._calls.copy_file(path, copy)
        return True

    def copy_attributes(self, path: Path, copy: Path) -> str:
        """`swap` and `copy_natively` do it."""
        return ""

    def swap(self, path: Path, new: Path, backup: Path) -> str:
        """ReplaceFileW keeps the access list, the alternate streams and the creation time. A rename would not."""
        note = ""
        for flags in (0, IGNORE_MERGE_AND_ACL_ERRORS):
            try:
                self._replace_once_free(path, new, backup, flags)
                return note
            except OSError as error:
                if _code(error) not in (_ACCESS_DENIED, *_UNSUPPORTED) or not path.exists():
                    raise
            note = tr("The drive refused to carry its access rights over, so it now has its folder's")
        super().swap(path, new, backup)
        return note

    def is_shared(self, path: Path) -> bool:
        with suppress(OSError):
            return self._calls.drive_type(Path(os.path.realpath(path))) == DRIVE_REMOTE
        return False

    def can_recycle(self, path: Path) -> bool:
        """Asked not to prompt, the shell deletes what it cannot recycle, and makes room by deleting older files."""
        real = Path(os.path.realpath(path))
        with suppress(OSError):
            if self._calls.drive_type(real) == DRIVE_FIXED and len(str(real)) <= _LONGEST_RECYCLED_PATH:
                is_on, used_bytes, most_bytes = self._calls.recycle_bin(real)
                room = _USUAL_BIN_SHARE * shutil.disk_usage(real.parent).total if most_bytes is None else most_bytes
                return is_on and used_bytes + real.stat().st_size < room
        return False

    def trash_folders(self, path: Path) -> list[Path]:
        """One for each user; only our own can be read."""
        return list(Path(path.anchor, "$Recycle.Bin").glob("S-*"))

    def trash_record(self, path: Path) -> Path | None:
        return path.with_name("$I" + path.name[2:]) if path.name.startswith("$R") else None

    def is_marked_hidden(self, entry: os.DirEntry[str] | Path) -> bool:
        with suppress(OSError):
            return bool(self._calls.attributes(entry) & stat.FILE_ATTRIBUTE_HIDDEN)
        return False

    def is_only_online(self, path: Path) -> bool:
        with suppress(OSError):
            return bool(self._calls.attributes(path) & (_OFFLINE | _RECALL_ON_OPEN | _RECALL_ON_DATA_ACCESS))
        return False

    def alert(self, text: str) -> None:
        self._calls.message_box(text)

    def _changed_ns(self, path: Path | str, status: os.stat_result) -> int:
        """Here st_ctime is the time of creation. NTFS keeps the time of change apart; FAT has none."""
        with suppress(OSError):
            return self._calls.change_time_ns(Path(path))
        return 0

    def _replace_once_free(self, path: Path, new: Path, backup: Path, flags: int) -> None:
        for wait_s in _WAITS_S:
            try:
                return self._calls.replace_file(path, new, backup, flags)
            except OSError as error:
                if _code(error) not in _IN_USE:
                    raise
            time.sleep(wait_s)
        return self._calls.replace_file(path, new, backup, flags)


def _code(error: OSError) -> int:
    return getattr(error, "winerror", 0)
