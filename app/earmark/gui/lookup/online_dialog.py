"""Asking before anything leaves the computer."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from earmark.gui.files.selection import Subjects
from earmark.gui.parts.controls import Dialog, button, column, row, text_box
from earmark.gui.parts.plain import Text
from earmark.model.language import tr
from earmark.model.settings import Settings
from earmark.workflows.lookup.session import key_if_any

_REGISTER = "https://acoustid.org/new-application"


class OnlineDialog(Dialog):
    def __init__(
        self, parent: QWidget, settings: Settings, unknown: Subjects, then: Callable[[str, str], object]
    ) -> None:
        """`then` gets the key and the contact. With no unknown files, the folder is still to be chosen."""
        super().__init__(parent, tr("Online lookup"), 600, 270)
        count, heading = len(unknown.rows), tr("Look up online {files}", files=unknown.unknown_in_words)
        sent = tr(
            "Earmark sends each file's length and a fingerprint of its first two minutes to AcoustID, then asks "
            "MusicBrainz and the Cover Art Archive about the albums found. It sends no audio, names or tags. "
            "What agrees with a file's name or album is sure, and you review the rest."
        )
        how = tr(
            "AcoustID is free for non-commercial use. Sign in there and register an application to get an "
            "application key. The user key in your profile will not work."
        )
        self._has_another_key = bool(key_if_any(replace(settings, acoustid_key="")))
        hint = tr("Not needed: Earmark has one") if self._has_another_key else ""
        self.key = text_box(tr("Application key"), settings.acoustid_key, hint)
        self.key.setEchoMode(QLineEdit.EchoMode.PasswordEchoOnEdit)
        self.contact = text_box(tr("Contact"), settings.contact, tr("E-mail or web address; MusicBrainz asks for one"))
        form = QFormLayout()
        form.addRow(tr("Application key"), row(self.key, button(tr("Get a key…"), self._register)))
        form.addRow(tr("Contact (optional)"), self.contact)
        self.go = button(tr("Look up") if count else tr("Choose a folder…"), self.accept)
        title = Text(heading if count else tr("Look music up online"), heading=1.2)
        self.setLayout(column(title, Text(sent), Text(how), form, None, self.closing_buttons(self.go)))
        self.key.textChanged.connect(self._enable)
        self.accepted.connect(lambda: then(self.key.text().strip(), self.contact.text().strip()))
        self._enable()

    def _enable(self) -> None:
        self.go.setEnabled(bool(self.key.text().strip()) or self._has_another_key)

    def _register(self) -> None:
        QDesktopServices.openUrl(QUrl(_REGISTER))
