"""Short ways to make buttons, actions, rows and dialogs."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QLayout,
    QLineEdit,
    QMenu,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from earmark.gui.look.colours import Tone, colours
from earmark.gui.look.drawing import emphasised
from earmark.gui.look.icons import draw_icon, icon
from earmark.gui.look.style import set_role
from earmark.gui.parts.plain import message, tooltip
from earmark.gui.running.jobs import first_if_painting
from earmark.model.language import tr

_SPACING = 8
_A_TURN_MS = 5
_AFTER_AN_ICON = QSize(4, 0)

Command = Callable[[], object]
Keys = str | QKeySequence.StandardKey
Entries = Sequence[QAction | None]  # None is a separator
Part = QWidget | QLayout | None  # None is a stretch


class _Button(QPushButton):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the focus. Qt would press the dialog's main one, even from Cancel."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.showMenu() if self.menu() else self.click()
        else:
            super().keyPressEvent(event)


def button(text: str, command: Command, picture: str = "", role: str = "") -> QPushButton:
    """`picture` names an icon, and `role` is "flat" or "link" for a button with no frame."""
    made = _Button(text, autoDefault=False)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys where they were
    made.clicked.connect(lambda: command())
    set_role(made, role)
    if picture:
        made.setIcon(icon(picture))
        made.setIconSize(icon_size(made) + _AFTER_AN_ICON)
    return made


def button_for(command: QAction, text: str = "", picture: str = "", role: str = "") -> QPushButton:
    """With no text of its own, it follows the command's."""

    def follow() -> None:
        keys = command.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        made.setText(text or command.text().replace("&&", "\0").replace("&", "").replace("\0", "&&"))
        made.setToolTip(tooltip(f"{command.iconText()} ({keys})" if keys else ""))
        made.setEnabled(command.isEnabled())

    made = button("", command.trigger, picture, role)
    command.changed.connect(follow)
    follow()
    return made


def make_main(main: QPushButton) -> None:
    """It has the accent, and in a dialog Enter presses it."""
    main.setDefault(True)
    main.setFont(emphasised(main.font()))


def menu_button(text: str, menu: QMenu, picture: str = "", role: str = "") -> QPushButton:
    made = button(text, lambda: None, picture, role)
    made.setMenu(menu)
    return made


def mark_button(name: str, picture: str, command: Command) -> QToolButton:
    """An icon alone. Its name is in its tooltip, and is read out."""
    made = QToolButton()
    made.setIcon(icon(picture, Tone.NEUTRAL))
    made.setIconSize(icon_size(made))
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setAccessibleName(name)
    made.setToolTip(tooltip(name))
    made.clicked.connect(lambda: command())
    set_role(made, "mark")
    return made


def icon_size(widget: QWidget, scale: float = 1.1) -> QSize:
    side = round(scale * widget.fontMetrics().height())
    return QSize(side, side)


class IconLabel(QWidget):
    def __init__(self, name: str, tone: Tone = Tone.ACCENT, scale: float = 1.1) -> None:
        super().__init__()
        self.setFixedSize(icon_size(self, scale))
        self.show_icon(name, tone)

    def show_icon(self, name: str, tone: Tone) -> None:
        self._name, self._tone = name, tone
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_icon(painter, self.rect(), self._name, colours().text(self._tone))


def menu_of(parent: QWidget, title: str, entries: Entries) -> QMenu:
    menu = QMenu(title, parent)
    for entry in entries:
        menu.addAction(entry) if entry else menu.addSeparator()
    return menu


def action(parent: QObject, text: str, command: Command, keys: Keys = "") -> QAction:
    made = QAction(text, parent)
    made.setShortcut(QKeySequence(keys))
    made.setAutoRepeat(False)
    made.triggered.connect(lambda: command())
    return made


def text_box(name: str, text: str = "", hint: str = "") -> QLineEdit:
    box = QLineEdit(text, placeholderText=hint)
    box.setAccessibleName(name)
    return box


def search_box(name: str, pause_ms: int, command: Command, hint: str = "") -> QLineEdit:
    """Runs the command when the typing pauses."""
    box = text_box(name, hint=hint or tr("Search"))
    box.addAction(icon("magnify", Tone.NEUTRAL), QLineEdit.ActionPosition.LeadingPosition)
    set_role(box, "search")
    box.setClearButtonEnabled(True)
    box.setAcceptDrops(False)
    box.setMaximumWidth(box.fontMetrics().horizontalAdvance(box.placeholderText()) + 180 * (not hint) + 70)
    typing = QTimer(box, singleShot=True, interval=pause_ms)
    typing.timeout.connect(command)
    box.textChanged.connect(lambda _text: typing.start())
    return box


def row(*parts: Part, spacing: int = _SPACING, grows: Part = None) -> QBoxLayout:
    """The part that `grows` takes all spare room."""
    return _filled(QHBoxLayout(), parts, spacing, grows)


def column(*parts: Part, spacing: int = _SPACING, grows: Part = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, grows)


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], spacing: int, grows: Part) -> QBoxLayout:
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part, int(part is grows))
        else:
            layout.addWidget(part, int(part is grows))
    return layout


def padded(layout: QBoxLayout, across: int = 0, down: int = 0) -> QBoxLayout:
    layout.setContentsMargins(across, down, across, down)
    return layout


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(0, 0, 0, 0)
    widget.setLayout(layout)
    return widget


def framed(role: str, layout: QLayout) -> QFrame:
    """With one of the frames' looks in `style.qss`."""
    frame = QFrame()
    frame.setLayout(layout)
    set_role(frame, role)
    return frame


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # it follows the focus of what it holds
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    widget.setProperty("isPage", True)
    area.setWidget(widget)
    return area


def fit_on_screen(window: QWidget, width: int, height: int) -> None:
    """At that size, or as much of it as the screen has room for, title bar included."""
    room = window.screen().availableGeometry()
    window.resize(min(width, room.width() - 16), min(height, room.height() - 44))


def ask(parent: QWidget, question: str, verb: str, then: Command) -> None:
    box = message(parent, question, QMessageBox.Icon.Question)
    box.addButton(verb, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: then())
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.open()


class Dialog(QDialog):
    """Opened with `open()`, so that background work goes on; deleted when closed."""

    def __init__(self, parent: QWidget | None, title: str, width: int, height: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_on_screen(self, width, height)
        self.setContentsMargins(12, 6, 12, 4)

    def event(self, event: QEvent) -> bool:
        with first_if_painting(event):
            return super().event(event)

    def showEvent(self, event: QShowEvent) -> None:
        """In a wide font, its text takes more lines."""
        if self.hasHeightForWidth() and (layout := self.layout()):
            least = (
                layout.minimumHeightForWidth(self.contentsRect().width()) + self.height() - self.contentsRect().height()
            )
            if least > self.height():
                fit_on_screen(self, self.width(), least)
        super().showEvent(event)

    def open_next(self) -> None:
        """For one that is slow to build: the window has a turn before it is shown too."""
        QTimer.singleShot(_A_TURN_MS, self, self.open)

    def closing_buttons(self, main: QPushButton | None = None, *others: QPushButton) -> QDialogButtonBox:
        """Cancel beside the main button, or Close if there is none, in the system's order."""
        box = QDialogButtonBox()
        leave = button(tr("Cancel") if main else tr("Close"), self.reject)
        box.addButton(leave, QDialogButtonBox.ButtonRole.RejectRole)
        for other in others:
            box.addButton(other, QDialogButtonBox.ButtonRole.ActionRole)
        if main:
            box.addButton(main, QDialogButtonBox.ButtonRole.AcceptRole)
            make_main(main)
        return box
