"""Driving the real window as a person would, for tests, benchmarks and screenshots."""

import time
from collections import Counter
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QPushButton

from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.places import Place


def until(condition, seconds=30):
    """Sleeps between rounds of events, as QTest's own waiting keeps the interpreter from the jobs."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        time.sleep(0.003)
    return found


def pause(seconds):
    end = time.monotonic() + seconds
    until(lambda: time.monotonic() > end, seconds + 60)


def settle(window):
    def is_at_rest():
        return not window.jobs.active and window.checkups.is_up_to_date

    until(is_at_rest, 300)
    pause(0.07)
    until(is_at_rest, 300)
    until(lambda: window.is_refreshed)


def close(window):
    window.close()
    until(lambda: not window.isVisible())


def opened(window, kind):
    return until(lambda: next((each for each in window.findChildren(kind) if each.isVisible()), None))


def click(button):
    assert button.isVisible() and button.isEnabled(), button.text()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def click_on(parent, text):
    buttons = [each for each in parent.findChildren(QPushButton) if each.isVisible()]
    click(next(each for each in buttons if each.text().replace("&", "").startswith(text)))


def answer(window, text):
    click_on(opened(window, QMessageBox), text)


def press(dialog, key):
    if not dialog.isActiveWindow():
        dialog.activateWindow()
        until(dialog.isActiveWindow)
    QTest.keyClick(dialog.focusWidget() or dialog, key)


def keys(window, *names):
    """Letters and key combinations, each to whatever has the focus by then."""
    for name in names:
        if not window.isActiveWindow():
            window.activateWindow()
            until(window.isActiveWindow)
        target = window.focusWidget() or window
        QTest.keyClicks(target, name) if len(name) == 1 else QTest.keySequence(target, QKeySequence(name))
        pause(0.001 if len(name) == 1 else 0.06)


def type_into(box, text):
    box.selectAll()
    QTest.keyClick(box, Qt.Key.Key_Delete)
    QTest.keyClicks(box, text)


def pick(window, path):
    """Answers the file dialog that is open."""
    dialog = opened(window, QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def drop(widget, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromEncoded(Path(path).absolute().as_uri().encode()) for path in paths])
    actions = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPoint(200, 200), actions, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier)
        QApplication.sendEvent(widget, event)
        assert event.isAccepted() and event.dropAction() == Qt.DropAction.CopyAction


def row_of(window, name):
    return next(row for row in window.files.rows.values() if row.path.name == name)


def paths_in(window):
    return sorted(row.path for row in window.files.rows.values())


def listed(window, name):
    return row_of(window, name).verdict


def go_to(window, kind):
    """By a click in the sidebar."""
    places = window.sidebar.places
    number = next(at for at in range(places.model().rowCount()) if places.entry_at(at).place == Place(kind))
    places.scrollTo(index := places.model().index(number, 0))
    QTest.mouseClick(places.viewport(), Qt.MouseButton.LeftButton, pos=places.visualRect(index).center())


def lines_of(listing, column=0):
    model = listing.model()
    return [model.index(number, column).data() for number in range(model.rowCount())]


def untick(listing, text):
    """The first line of a preview that begins so, by the keyboard. One that is unticked is ticked."""
    listing.selectRow(next(number for number, line in enumerate(lines_of(listing)) if line.startswith(text)))
    QTest.keyClick(listing, Qt.Key.Key_Space)


def written_by(window, folder):
    """Confirms, and gives the names of the files that changed."""
    before = {path: path.read_bytes() for path in folder.rglob("*.mp3")}
    click(opened(window, ConfirmDialog).write_button)
    settle(window)
    return {path.name for path, data in before.items() if not path.exists() or path.read_bytes() != data}


def statuses(window):
    return Counter(row.status for row in window.files.rows.values())


def said(window):
    return window.bar.message.text()


def select(window, *names):
    window.navigation.go_to_a_list()
    window.table.select([row_of(window, name).id for name in names])
