"""How Linux and its kin behave. The other systems are described by where they differ."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import unquote_to_bytes

from earmark.model.language import tr
from earmark.model.stamp import Stamp

_DISK_FAILURES = (errno.ENOSPC, errno.EDQUOT, errno.EIO)
_LIMIT = 2**63  # SQLite holds no larger number
_ACCESS_LIST = "system.posix_acl_access"
_SHARED_FILE_SYSTEMS = (
    "9p", "afpfs", "afs", "ceph", "cifs", "coda", "davfs", "drvfs", "ftp", "glusterfs", "gvfs", "kio-fuse", "lustre",
    "ncpfs", "nfs", "prl_fs", "rclone", "s3fs", "smb", "sshfs", "vboxsf", "virtiofs", "vmhgfs", "webdav",
)  # fmt: skip


class Unix:
    ansi_code_page = "cp1252"  # how Windows reads text that names no encoding; most often this
    shell_expands_wildcards = True
    reports_closed_files = sys.platform == "linux"
    reports_lost_events = sys.platform == "linux"

    def stamp(self, path: Path | str) -> Stamp:
        status = os.stat(path)  # noqa: PTH116 - a walk of a whole collection has only strings
        changed_ns = self._changed_ns(path, status)
        return Stamp(status.st_size, status.st_mtime_ns % _LIMIT, changed_ns % _LIMIT, status.st_ino % _LIMIT)

    def is_only_online(self, path: Path) -> bool:
        """Whether a cloud drive would have to fetch it to let it be read. Linux has no mark for that."""
        return False

    def flush(self, descriptor: int) -> None:
        """Returns once the file's content is on the disk."""
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP):  # some shares have no such call
                raise

    def copy_natively(self, path: Path, copy: Path) -> bool:
        """False where copying the bytes, and then `copy_attributes`, keeps as much."""
        return False

    def copy_attributes(self, path: Path, copy: Path) -> str:
        """Gives the copy the file's owner, permissions and the like. Returns what to say if that was refused."""
        status = path.stat()
        self._copy_extras(path, copy)
        if sys.platform != "win32":
            # Separately, as a user who may not give the file away may still set its group.
            for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
                with unless_refused():
                    os.chown(copy, owner, group)
        with unless_refused():
            copy.chmod(stat.S_IMODE(status.st_mode))  # last, because a change of owner clears the set-id bits
        old, new = (stat.filemode(mode)[1:] for mode in (status.st_mode, copy.stat().st_mode))
        if old == new:
            return ""
        return tr("Its permissions are now {new}: the drive refused to set {old}", new=new, old=old)

    def swap(self, path: Path, new: Path, backup: Path) -> str:
        """Puts `new` in the file's place. The old file may be left at `backup`, even after an error.

        Returns what to say if something was not carried over.
        """
        os.replace(new, path)  # noqa: PTH105
        return ""

    def is_shared(self, path: Path) -> bool:
        """Whether it lies on another computer's disk."""
        import psutil

        real = Path(os.path.realpath(path))
        mounts = [each for each in psutil.disk_partitions(all=True) if real.is_relative_to(each.mountpoint)]
        innermost = max(reversed(mounts), key=lambda mount: len(mount.mountpoint), default=None)
        return innermost is not None and innermost.fstype.removeprefix("fuse.").startswith(_SHARED_FILE_SYSTEMS)

    def can_recycle(self, path: Path) -> bool:
        """False if sending the file to the trash could delete it for good. Here it fails instead."""
        return True

    def trash_folders(self, path: Path) -> list[Path]:
        """Where a file from there may be once it has been sent to the trash."""
        home = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
        top, user = next(each for each in path.parents if os.path.ismount(each)), str(getattr(os, "getuid", int)())
        ours = [home / "Trash/files", top / ".Trash" / user / "files", top / f".Trash-{user}" / "files"]
        return [*ours, Path.home() / ".Trash", top / ".Trashes" / user]  # the last two are macOS's

    def trash_record(self, path: Path) -> Path | None:
        """The file in which the trash notes where this one came from."""
        return (
            path.parent.with_name("info") / f"{path.name}.trashinfo"
            if path.parent.name == "files" and "Trash" in str(path)
            else None
        )

    def trashed_from(self, path: Path) -> Path | None:
        """Where the trash says that this file came from, perhaps relative to its drive. None if it does not say."""
        record = self.trash_record(path)
        with suppress(OSError):
            for line in record.read_bytes().splitlines() if record and record.suffix == ".trashinfo" else ():
                if line.startswith(b"Path="):
                    return Path(os.fsdecode(unquote_to_bytes(line.removeprefix(b"Path="))))
        return None

    def is_marked_hidden(self, entry: os.DirEntry[str] | Path) -> bool:
        """By a flag, not by its name."""
        return False

    def alert(self, text: str) -> None:
        """For a message that has neither a console nor a window to go to."""

    def _changed_ns(self, path: Path | str, status: os.stat_result) -> int:
        return status.st_ctime_ns

    def _copy_extras(self, path: Path, copy: Path) -> None:
        if sys.platform == "linux":
            with unless_refused():
                os.removexattr(copy, _ACCESS_LIST)  # inherited from the folder
            with unless_refused():
                for name in os.listxattr(path):
                    with unless_refused():
                        os.setxattr(copy, name, os.getxattr(path, name))


@contextmanager
def unless_refused() -> Iterator[None]:
    """Network shares and FAT refuse some calls, with all sorts of error codes."""
    try:
        yield
    except OSError as error:
        if error.errno in _DISK_FAILURES:
            raise
