"""The calls of Windows and macOS, acted out on this system as their documentation describes them."""

import errno
import shutil

from earmark.system.windows import DRIVE_FIXED, RecycleBin


def windows_error(code):
    error = OSError(errno.EINVAL, f"Windows error {code}")
    error.winerror = code
    return error


class WindowsCalls:
    def __init__(self):
        self.replacements, self.failures, self.messages = [], [], []
        self.drive, self.bin, self.hidden, self.has_change_times = DRIVE_FIXED, RecycleBin(True, 0, None), set(), True

    def replace_file(self, path, new, backup, flags):
        self.replacements.append(flags)
        code = self.failures.pop(0) if self.failures else 0
        if code in (0, 1177):  # with 1177, the original has already been renamed
            path.rename(backup)
        if code:
            raise windows_error(code)
        new.rename(path)

    def copy_file(self, path, copy):
        shutil.copy2(path, copy)

    def change_time_ns(self, path):
        return path.stat().st_ctime_ns * self.has_change_times

    def attributes(self, entry):
        return 2 * (entry.name in self.hidden) | 0x400000 * (entry.name == "online.mp3")

    def drive_type(self, path):
        return self.drive

    def recycle_bin(self, path):
        return self.bin

    def ansi_code_page(self):
        return 1251

    def message_box(self, text):
        self.messages.append(text)


class MacOsCalls:
    def __init__(self):
        self.created, self.full_syncs, self.can_sync_fully = {}, 0, True

    def full_sync(self, descriptor):
        if not self.can_sync_fully:
            raise OSError(errno.ENOTSUP, "Operation not supported")
        self.full_syncs += 1

    def copy_metadata(self, path, copy):
        pass

    def created_s(self, path):
        return self.created.get(path.stat().st_ino, 2e9)

    def set_created(self, path, seconds):
        self.created[path.stat().st_ino] = seconds

    def flags(self, entry):
        return 0x8000 * (entry.name == "Library") | 0x40000000 * (entry.name == "online.mp3")
