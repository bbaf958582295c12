"""Telling, without reading a file, whether it is still the one we saw."""

from pathlib import Path
from typing import NamedTuple


class Stamp(NamedTuple):
    size: int
    modified_ns: int
    changed_ns: int  # catches programs that put the modification time back
    inode: int

    @classmethod
    def of(cls, path: Path) -> "Stamp":
        status = path.stat()
        # Some file systems have numbers too large for SQLite.
        return cls(status.st_size, status.st_mtime_ns % 2**63, status.st_ctime_ns % 2**63, status.st_ino % 2**63)

    def same_content(self, other: "Stamp") -> bool:
        """Permissions and links may differ."""
        return self._replace(changed_ns=0) == other._replace(changed_ns=0)


NO_STAMP = Stamp(0, 0, 0, 0)
