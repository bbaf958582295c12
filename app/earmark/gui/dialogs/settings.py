"""The settings dialog."""

import re
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QListWidget, QListWidgetItem, QSpinBox, QWidget

from earmark.gui.parts.controls import Dialog, button, column, panel, scrolling, text_box
from earmark.gui.parts.plain import message
from earmark.gui.running.stored import Stored
from earmark.model.fields import FIELD_LABELS, PERSONAL_FIELDS
from earmark.model.language import tr
from earmark.model.suggestions import OFFLINE_SOURCES
from earmark.store.settings_file import COVER_SIZES, MOST_WORKERS, checked_settings
from earmark.wording.labels import SWITCH_LABELS

T = TypeVar("T")

_ID3_VERSIONS = {None: tr("Keep each file's own"), 3: tr("Convert to 2.3"), 4: tr("Convert to 2.4")}
_COVER_PLACES = {"embed": tr("In each file"), "file": tr("As cover.jpg in the folder"), "both": tr("In both")}
_YEARS = {"edition": tr("The edition's"), "original": tr("The original release's")}


class SettingsDialog(Dialog):
    def __init__(self, parent: QWidget, stored: Stored) -> None:
        super().__init__(parent, tr("Settings"), 640, 640)
        self._stored = stored
        settings = stored.settings
        self.fields = QListWidget()
        self.field_items = {
            name: QListWidgetItem(label, self.fields)
            for name, label in FIELD_LABELS.items()
            if name not in PERSONAL_FIELDS
        }
        for name, item in self.field_items.items():
            item.setCheckState(Qt.CheckState.Checked if name in settings.fields else Qt.CheckState.Unchecked)
        self.id3_version = _choice(_ID3_VERSIONS, settings.id3_version)
        self.covers = _box(tr("Fix all adds a cover to files that have none"), settings.covers)
        self.keep_time = _box(tr("Keep each file's modification time"), settings.keep_modification_time)
        self.thorough = _box(tr("Compare every second of every file (slower)"), settings.thorough)
        self.workers = QSpinBox(maximum=MOST_WORKERS)
        self.workers.setSpecialValueText(tr("One for each core"))
        self.workers.setValue(settings.workers)
        self.server = text_box(
            tr("Library server"), settings.server, tr("None, or an address such as http://attic:8713")
        )
        self.server.setToolTip(tr("Fingerprints are sent there, never audio. A token is read from EARMARK_TOKEN."))
        self.contact = text_box(tr("Contact"), settings.contact, tr("E-mail or web address, for MusicBrainz"))
        self.countries = text_box(
            tr("Countries"), ", ".join(settings.countries), tr("Any, or codes such as GB, US, JP")
        )
        self.formats = text_box(tr("Formats"), ", ".join(settings.formats), tr("Any, or CD, Digital Media, Vinyl"))
        for preference in (self.countries, self.formats):
            preference.setToolTip(tr("Among editions that fit equally well. Put the most wanted first."))
        self.year = _choice(_YEARS, settings.year)
        self.cover_place = _choice(_COVER_PLACES, settings.cover_place)
        self.cover_size = QSpinBox(minimum=COVER_SIZES[0], maximum=COVER_SIZES[-1], singleStep=100)
        self.cover_size.setSuffix(tr(" pixels"))
        self.cover_size.setValue(settings.cover_size)
        for of_complete in (self.cover_place, self.cover_size):
            of_complete.setToolTip(tr("For the covers that Complete adds."))
        self.sources = {each: _box(SWITCH_LABELS[each], each in settings.sources) for each in OFFLINE_SOURCES}

        form = QFormLayout()
        for number, box in enumerate(self.sources.values()):
            form.addRow("" if number else tr("Fix all uses"), box)
        form.addRow(tr("&Fields to write"), self.fields)
        form.addRow(tr("&ID3 version"), self.id3_version)
        form.addRow(tr("Writing"), self.covers)
        form.addRow("", self.keep_time)
        form.addRow(tr("Listening"), self.thorough)
        form.addRow(tr("&Workers"), self.workers)
        form.addRow(tr("Library &server"), self.server)
        form.addRow(tr("&Contact"), self.contact)
        form.addRow(tr("Prefer c&ountry"), self.countries)
        form.addRow(tr("Prefer for&mat"), self.formats)
        form.addRow(tr("An album's &year"), self.year)
        form.addRow(tr("&Put covers"), self.cover_place)
        form.addRow(tr("&Largest cover"), self.cover_size)
        self.save_button = button(tr("Save"), self._save)
        self.setLayout(column(scrolling(panel(form)), self.closing_buttons(self.save_button)))

    def _save(self) -> None:
        settings = replace(
            self._stored.settings,
            fields=tuple(
                n
                for n in FIELD_LABELS
                if n in PERSONAL_FIELDS or self.field_items[n].checkState() == Qt.CheckState.Checked
            ),
            sources_off=tuple(source.value for source, box in self.sources.items() if not box.isChecked()),
            contact=self.contact.text().strip(),
            id3_version=self.id3_version.currentData(),
            covers=self.covers.isChecked(),
            keep_modification_time=self.keep_time.isChecked(),
            thorough=self.thorough.isChecked(),
            server=self.server.text().strip(),
            workers=self.workers.value(),
            countries=tuple(re.split("[,; ]", self.countries.text())),
            formats=tuple(re.split("[,;]", self.formats.text())),
            year=self.year.currentData(),
            cover_place=self.cover_place.currentData(),
            cover_size=self.cover_size.value(),
        )
        try:
            self._stored.save(checked_settings(asdict(settings)))
        except ValueError as error:
            message(self, f"{error}.").open()
        else:
            self.accept()


def _choice(labels: Mapping[T, str], chosen: T) -> QComboBox:
    box = QComboBox()
    for value, label in labels.items():
        box.addItem(label, value)
    box.setCurrentIndex(list(labels).index(chosen))
    return box


def _box(text: str, is_ticked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(is_ticked)
    return box
