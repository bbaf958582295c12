"""Makes the manual's screenshots from the demo: `xvfb-run python tests/screenshots.py [FOLDER] [--all] [--dark]`."""

import argparse
import os
import shutil
import tempfile
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from driving import click, drop, opened, pause, select, settle
from earmark.gui.collection.folders import FoldersDialog
from earmark.gui.dialogs.code_page import CodePageDialog
from earmark.gui.dialogs.confirm import ConfirmDialog
from earmark.gui.dialogs.history import HistoryDialog
from earmark.gui.dialogs.manual import ManualDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.editing.bulk import BulkDialog
from earmark.gui.editing.frames import FramesDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.lookup.album_review import AlbumReview
from earmark.gui.lookup.albums import ConsentDialog
from earmark.gui.lookup.guess_dialog import HintsDialog
from earmark.gui.lookup.online_dialog import OnlineDialog
from earmark.gui.review.dialog import ReviewDialog
from earmark.gui.tools.compare import CompareDialog
from earmark.gui.tools.duplicates import DuplicatesDialog
from earmark.gui.tools.health import HealthDialog
from earmark.gui.tools.organise import OrganiseDialog
from earmark.gui.tools.similar import SimilarDialog
from earmark.gui.tools.tracklist import TracklistDialog
from earmark.gui.window.application import start_application
from earmark.gui.window.main_window import MainWindow
from earmark.workflows.demo.collection import make_demo
from online.mock_catalogue import ALBUMS, Catalogue, release, rip
from sounds import encode, mix
from workflows.helpers import song

IN_THE_MANUAL = {"main", "review", "confirm", "tracklist", "albums", "album-review", "tidy"}


def darken():
    """A bare X server has no desktop to ask for a theme."""
    palette = QPalette(QColor("#3a3d41"), QColor("#2b2d30"))
    for role, colour in (("Base", "#1e1f22"), ("AlternateBase", "#26282b"), ("PlaceholderText", "#909090")):
        palette.setColor(QPalette.ColorRole[role], QColor(colour))
    palette.setColor(QPalette.ColorRole.Highlight, QColor("#2f65ca"))
    palette.setColor(QPalette.ColorRole.HighlightedText, Qt.GlobalColor.white)
    palette.setColor(QPalette.ColorRole.Link, QColor("#6cb2ff"))
    QApplication.setPalette(palette)


def scenes(window, folder):
    """Each screen's name and widget, in the order in which a newcomer meets them."""
    reference, messy = make_demo(folder)
    yield "welcome", window
    drop(window, reference, messy)
    settle(window)
    select(window, "deja vu.mp3")
    yield "main", window
    click(window.review_button)
    review = opened(window, ReviewDialog)
    yield "review-first", review
    while review.verdict.path.name != "radio edit.mp3":
        click(review.skip_button)
    review.evidence.details_box.setChecked(True)
    yield "review", review
    review.close()
    click(window.fix_button)
    yield "confirm", (confirm := opened(window, ConfirmDialog))
    click(confirm.write_button)
    yield "fixed", window
    do = window.commands
    dialogs = {
        do.collection.folders: FoldersDialog,
        do.history: HistoryDialog,
        do.library: LibraryDialog,
        do.settings: SettingsDialog,
        do.manual: ManualDialog,
    }
    for command, kind in dialogs.items():
        command.trigger()
        yield kind.__name__.removesuffix("Dialog").lower(), (dialog := opened(window, kind))
        dialog.close()
    drop(window, encode(messy / "Friday mix.mp3", mix()), *sorted(reference.rglob("*.mp3"))[:3])
    settle(window)
    tools = (
        (do.tools.duplicates, DuplicatesDialog, []),
        (do.tools.organise, OrganiseDialog, []),
        (do.tools.health, HealthDialog, []),
        (do.tools.compare, CompareDialog, ["03 Night Shift.mp3", "radio edit.mp3"]),
        (do.tools.similar, SimilarDialog, ["voice memo.mp3"]),
        (do.tools.tracklist, TracklistDialog, ["Friday mix.mp3"]),
        (do.unknown.online, OnlineDialog, []),
        (do.unknown.guess, HintsDialog, []),
        (do.editor.tools["rename"], BulkDialog, []),
        (do.editor.frames, FramesDialog, ["deja vu.mp3"]),
        (do.editor.repair, CodePageDialog, ["old encoding.mp3"]),
    )
    for command, kind, names in tools:
        select(window, *names)
        command.trigger()
        dialog = opened(window, kind)
        pause(0.4)
        yield kind.__name__.removesuffix("Dialog").lower(), dialog
        dialog.close()


def album_scenes(window, folder):
    """Untagged albums, against the tests' own small MusicBrainz."""
    os.environ.update((server := Catalogue()).environment)
    tide, enough, road = ALBUMS
    server.releases.append(release(*road, ALBUMS[road], "US", country="US", date="1999"))
    rip(folder / "Music/The Lanterns - Low Tide", tide, "{number:02} {title}")[2].unlink()
    rip(folder / "Music/Ida Lind - NOT Enough + More", enough)
    rip(folder / "Music/Unknown Album", road)
    drop(window, folder / "Music")
    yield "unknown", window
    click(window.look_up_button)
    yield "consent", (consent := opened(window, ConsentDialog))
    click(consent.go)
    settle(window)
    select(window, "02 Salt and Rope.mp3")
    window.drafts.type(window.table.selected_rows(), {"title": ["Salt & Rope"]})
    yield "albums", window
    click(window.review_button)
    yield "album-review", (review := opened(window, AlbumReview))
    review.close()
    titles = ["01 - Tin_Roof (www.example.com)", "Ida - Long Day (Official Video) [HD]", "Salt &amp; Sand.mp3"]
    for number, title in enumerate(titles):
        song(folder / f"Downloads/download {number + 1}.mp3", 30 + number, title=title)
    drop(window, folder / "Downloads")
    settle(window)
    window.commands.editor.tidy.trigger()
    (tidy := opened(window, TidyDialog)).resize(900, 360)
    yield "tidy", tidy


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=Path(__file__).parents[1] / "docs" / "images")
    parser.add_argument("--all", action="store_true", help="every screen, not only the manual's")
    parser.add_argument("--dark", action="store_true")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    start_application()
    if options.dark:
        darken()
    (scratch := Path(tempfile.gettempdir()) / "earmark-demo").mkdir()  # its name shows in the pictures
    try:
        for story in (scenes, album_scenes):
            window = MainWindow(scratch / story.__name__)
            window.resize(1180, 680)
            window.show()
            for name, widget in story(window, scratch):
                settle(window)
                pause(0.3)
                if options.all or name in IN_THE_MANUAL:
                    widget.grab().save(str(options.folder / f"{name}.png"))
            window.close_anyway()
    finally:
        shutil.rmtree(scratch)


if __name__ == "__main__":
    main()
