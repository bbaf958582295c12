"""What the window remembers of itself: size, columns, view and recent folders."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

import msgspec
from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtWidgets import QMenu, QWidget

from earmark.gui.parts.plain import literal
from earmark.model.language import tr

T = TypeVar("T")
_MOST_RECENT = 8


def as_json(value: object) -> QByteArray:
    return QByteArray(msgspec.json.encode(value))


class Memory:
    def __init__(self, home: Path, window: QWidget, open_folder: Callable[[list[Path]], object]) -> None:
        self._settings = QSettings(str(home / "window.ini"), QSettings.Format.IniFormat, window)
        self._open_folder = open_folder
        self.recent_menu = QMenu(tr("&Recent folders"), window)
        stored = self._settings.value("recent")
        names = bytes(stored.data()).split(b"\0") if isinstance(stored, QByteArray) else []
        self.recent = [Path(os.fsdecode(name)) for name in names if name]
        self._fill_menu()

    def note(self, paths: list[Path]) -> None:
        folders = [path.absolute() for path in paths[:_MOST_RECENT] if os.path.isdir(path)]  # noqa: PTH112 - never raises
        self.recent = list(dict.fromkeys([*folders, *self.recent]))[:_MOST_RECENT]
        self._fill_menu()

    def restore(self, parts: dict[str, Callable[[QByteArray], object]]) -> None:
        for name, restore in parts.items():
            if isinstance(state := self._settings.value(name), QByteArray):
                restore(state)

    def recalled(self, name: str, kind: type[T]) -> T | None:
        """A value that `keep` was given as JSON. None if there is none, or it is not of that kind."""
        stored = self._settings.value(name)
        with suppress(msgspec.MsgspecError):
            return msgspec.json.decode(bytes(stored.data()), type=kind) if isinstance(stored, QByteArray) else None
        return None

    def is_on(self, name: str) -> bool:
        return bool(self._settings.value(name, False, bool))

    def keep(self, values: dict[str, object]) -> None:
        for name, value in (values | {"recent": QByteArray(b"\0".join(map(os.fsencode, self.recent)))}).items():
            self._settings.setValue(name, value)
        self._settings.sync()

    def _fill_menu(self) -> None:
        self.recent_menu.clear()
        for folder in self.recent:
            self.recent_menu.addAction(literal(str(folder)), partial(self._open_folder, [folder]))
        self.recent_menu.setEnabled(bool(self.recent))
