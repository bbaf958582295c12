"""The application's icon."""

from importlib.resources import files

from PySide6.QtGui import QIcon


def icon() -> QIcon:
    return QIcon(str(files("earmark_resources") / "earmark.svg"))
