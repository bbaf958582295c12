"""The top of the inspector: cover, name and Play, and under them why."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from earmark.gui.files.albums import summary_of
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import AlbumLine, Row
from earmark.gui.inspector.explaining import explanation_of
from earmark.gui.look.icons import icon
from earmark.gui.parts.controls import IconLabel, button, button_for, column, framed, padded, row
from earmark.gui.parts.cover_view import CoverView
from earmark.gui.parts.plain import Line, Remark, Text, literal
from earmark.gui.running.jobs import Jobs
from earmark.model.albums import Release
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.model.tags import first

_LARGEST_COVER = 100  # pixels; with a large font, the words beside it need the room
_FOLDERS_NAMED = 2  # of a path, from its end


class Head(QWidget):
    def __init__(self, jobs: Jobs, play: QAction, review: QAction, name: QAction, edition: QAction) -> None:
        super().__init__()
        self.cover = CoverView(jobs, min(_LARGEST_COVER, 6 * self.fontMetrics().height()))
        self.name, self.artist, self.folder = Line(heading=1.3), Line(), Line(quiet=True, is_path=True)
        self.play_button = button(tr("Play"), play.trigger, "play")
        self.play_button.setEnabled(play.isEnabled())
        play.enabledChanged.connect(self.play_button.setEnabled)
        facts = column(self.name, self.artist, self.folder, None, row(self.play_button, None), spacing=3)
        self._icon, self.heading, self.reason = IconLabel("check"), Text(heading=1.0), Remark()
        self.review_button = button_for(review, tr("Review…"), role="link")
        self.name_button = button_for(name, tr("Listen and name…"), role="link")
        words = column(
            padded(column(self.heading, self.reason, spacing=3), across=5),
            row(self.review_button, self.name_button, None),
            spacing=2,
        )
        why = padded(row(self._icon, words, spacing=4, grows=words), across=10, down=9)
        why.setAlignment(self._icon, Qt.AlignmentFlag.AlignTop)
        self.edition_button = button("", edition.trigger, "album")
        self.edition_button.setAccessibleDescription(edition.iconText())
        self.setLayout(
            padded(
                column(
                    row(self.cover, facts, spacing=14, grows=facts),
                    framed("note", why),
                    self.edition_button,
                    spacing=12,
                )
            )
        )

    def show_playing(self, *, is_playing: bool) -> None:
        if (text := tr("Stop") if is_playing else tr("Play")) != self.play_button.text():
            self.play_button.setText(text)
            self.play_button.setIcon(icon("stop" if is_playing else "play"))

    def show_rows(self, rows: list[Row], count: int, album: AlbumLine | None) -> None:
        """`rows` are a sample of the `count` selected. They are the `album`, if one is given."""
        folders = {each.folder for each in rows}
        self.folder.setText(str(Path(*Path(folders.pop()).parts[-_FOLDERS_NAMED:])) if len(folders) == 1 else "")
        if count == 1:
            tags = rows[0].to_be
            self.name.setText(joined(tags.get("title", [])) or rows[0].path.name)
            self.artist.setText(joined(tags.get("artist", [])))
        elif album:
            self.name.setText(summary_of(album).name)
            self.artist.setText(summary_of(album).byline)
        else:
            self.name.setText(trn("{count} file", "{count} files", count))
            self.artist.setText("")
        explanation = explanation_of(rows)
        self._icon.show_icon(explanation.icon, explanation.tone)
        self.heading.setText(explanation.heading if count == len(rows) else tr("Many files"))
        self.reason.setText(explanation.text if count == len(rows) else tr("What you type here goes into all of them."))
        self.reason.setVisible(bool(self.reason.text()))
        self.review_button.setVisible(any(Kind.REVIEW in each.kinds for each in rows))
        self.name_button.setVisible(any(Kind.NAMELESS in each.kinds for each in rows))
        best = rows[0].verdict.best if album or count == 1 else None
        self.edition_button.setVisible(bool(best and best.release))
        if best and best.release:
            self.edition_button.setText(literal(_edition_in_words(best.release)))


def _edition_in_words(release: Release) -> str:
    facts = [first(release.tags, "date")[:4], first(release.tags, "releasecountry"), first(release.tags, "media")[:12]]
    return tr("Edition: {facts}…", facts=" · ".join(filter(None, facts)))
