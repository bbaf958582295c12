"""Makes the manual's screenshots from the demo: `xvfb-run python tests/screenshots.py [FOLDER] [--all] …`."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

from driving import click, drop, go_to, opened, pause, row_of, select, settle
from earmark.gui.collection.folders import FoldersDialog
from earmark.gui.completing.cover_chooser import CoverChooser
from earmark.gui.completing.dialog import CompleteDialog
from earmark.gui.completing.preview import CompletionPreview
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.dialogs.code_page import CodePageDialog
from earmark.gui.dialogs.history import HistoryDialog
from earmark.gui.dialogs.manual import ManualDialog
from earmark.gui.dialogs.settings import SettingsDialog
from earmark.gui.dialogs.tracklist import TracklistDialog
from earmark.gui.duplicates.removal import TrashDialog
from earmark.gui.editing.bulk import BulkDialog
from earmark.gui.editing.frames import FramesDialog
from earmark.gui.editing.tidy import TidyDialog
from earmark.gui.files.kinds import Kind
from earmark.gui.library.dialog import LibraryDialog
from earmark.gui.lookup.albums import ConsentDialog
from earmark.gui.lookup.guess_dialog import HintsDialog
from earmark.gui.lookup.online_dialog import OnlineDialog
from earmark.gui.naming.queue import NamingQueue
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.tools.compare import CompareDialog
from earmark.gui.tools.organise import OrganiseDialog
from earmark.gui.tools.similar import SimilarDialog
from earmark.gui.window.application import start_application
from earmark.gui.window.main_window import MainWindow
from earmark.workflows.demo.collection import make_demo, painted_cover
from online.mock_catalogue import ALBUMS, Catalogue, performing, related, release, rip, tracks_of, votes
from online.mock_lrclib import record
from sounds import encode, mix
from workflows.helpers import song

IN_THE_MANUAL = {
    "overview",
    "main",
    "review",
    "confirm",
    "naming",
    "duplicates",
    "tracklist",
    "albums",
    "album-review",
    "tidy",
    "complete",
    "complete-preview",
}


def palette_of(theme):
    """A bare X server has no desktop to ask for one. The last is Windows' "Night sky"."""
    ground, paper, ink, highlight, on_highlight = {
        "light": ("#efefef", "#ffffff", "#000000", "#308cc6", "#ffffff"),
        "dark": ("#2b2d30", "#1e1f22", "#f0f0f0", "#2f65ca", "#ffffff"),
        "contrast": ("#000000", "#000000", "#ffffff", "#d6b4fd", "#2b2b2b"),
    }[theme]
    palette = QPalette(QColor(ground), QColor(ground))
    roles = {"Base": paper, "Text": ink, "WindowText": ink, "Highlight": highlight, "HighlightedText": on_highlight}
    for role, colour in roles.items():
        palette.setColor(QPalette.ColorRole[role], QColor(colour))
    return palette


def scenes(window, folder):
    """Each screen's name and widget, in the order in which a newcomer meets them."""
    reference, messy = make_demo(folder)
    yield "welcome", window
    drop(window, reference, messy)
    yield "overview", window
    go_to(window, Kind.ALL)
    select(window, "deja vu.mp3")
    yield "main", window
    for number, name in enumerate(("pictures", "lyrics", "file"), 1):
        window.inspector.tabs.setCurrentIndex(number)
        yield name, window
    window.inspector.tabs.setCurrentIndex(0)
    click(window.music.grid_button)
    yield "grid", window
    click(window.music.albums_button)
    go_to(window, Kind.REVIEW)
    yield "to-review", window
    click(window.bar.review_button)
    review = opened(window, ReviewQueue)
    yield "review-first", review
    while review.song.verdict.path.name != "radio edit.mp3":
        click(review.skip_button)
    yield "review", review
    review.song.evidence.details_box.setChecked(True)
    yield "review-details", review
    review.close()
    window.going.overview.trigger()
    window.commands.naming.name.trigger()
    yield "naming", (naming := opened(window, NamingQueue))
    naming.close()
    click(window.bar.fix_button)
    yield "confirm", (confirm := opened(window, ConfirmDialog))
    confirm.groups.selectRow(1)
    yield "confirm-file", confirm
    click(confirm.fields_button)
    yield "confirm-fields", confirm
    click(confirm.write_button)
    yield "fixed", window
    go_to(window, Kind.DUPLICATE)
    yield "duplicates", window
    click(window.duplicates.trash_button)
    yield "trash", (trash := opened(window, TrashDialog))
    trash.close()
    do = window.commands
    dialogs = {
        do.collection.folders: FoldersDialog,
        do.writing.history: HistoryDialog,
        do.library.open: LibraryDialog,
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
        (do.tools.organise, OrganiseDialog, []),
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
    click(window.toolbar.look_up_button)
    yield "consent", (consent := opened(window, ConsentDialog))
    click(consent.go)
    settle(window)
    select(window, "02 Salt and Rope.mp3")
    window.drafts.type(window.table.selected_rows(), {"title": ["Salt & Rope"]})
    window.table.select([], [row_of(window, "02 Salt and Rope.mp3").album.name])
    yield "albums", window
    click(window.bar.review_button)
    yield "album-review", (review := opened(window, ReviewQueue))
    review.close()
    titles = ["01 - Tin_Roof (www.example.com)", "Ida - Long Day (Official Video) [HD]", "Salt &amp; Sand.mp3"]
    for number, title in enumerate(titles):
        song(folder / f"Downloads/download {number + 1}.mp3", 30 + number, title=title)
    drop(window, folder / "Downloads")
    settle(window)
    window.going.overview.trigger()
    window.commands.editor.tidy.trigger()
    tidy = opened(window, TidyDialog)
    pause(0.3)
    yield "tidy", tidy


def completing_scenes(window, folder):
    """Two well-named albums that lack all else."""
    os.environ.update((server := Catalogue()).environment)
    server.covers = {}
    for number, (names, listed) in enumerate(zip(list(ALBUMS)[:2], server.releases, strict=False)):
        artist, title = names
        tags = {"title": "{title}", "tracknumber": "{number}", "artist": artist, "album": title}
        rip(folder / "Albums" / title, names, "{number:02} {title}", **tags)
        listed["genres"] = votes(indie_folk=4)
        server.covers[listed["id"]] = painted_cover(number).data
        server.covers[listed["release-group"]["id"]] = painted_cover(number + 2).data
        for track in tracks_of(listed):
            work = performing(track["title"], related("composer", "Ida Lind"), related("lyricist", "Bo Finch"))
            track["recording"]["relations"] = [work, related("instrument", "Cy Wetherby", "cello")]
        for track in tracks_of(listed)[:4]:
            verse = "The rope is stiff with salt,", "the ferry's late again,", "and all the harbour lights are out."
            server.lrclib.records.append(record(track["title"], track["length"] / 1000, *verse, artist=artist))
    drop(window, folder / "Albums")
    yield "complete-cards", window
    click(window.toolbar.complete_button)
    dialog = opened(window, CompleteDialog)
    for box in dialog.boxes.values():
        box.setChecked(True)
    yield "complete", dialog
    click(dialog.go)
    settle(window)
    if not window.findChildren(CompletionPreview):  # it opens by itself only over the active window
        click(dialog.go)
    (preview := opened(window, CompletionPreview)).groups.selectRow(1)
    yield "complete-preview", preview
    click(preview.other_covers)
    chooser = opened(window, CoverChooser)
    settle(window)
    click(chooser.ask_button)
    yield "covers", chooser
    chooser.close()
    preview.close()
    yield "complete-found", dialog


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=Path(__file__).parents[1] / "docs" / "images")
    parser.add_argument("--all", action="store_true", help="every screen, not only the manual's")
    parser.add_argument("--theme", choices=["light", "dark", "contrast"], default="light")
    parser.add_argument("--size", type=int, nargs=2, default=(1400, 860), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--font", default="Inter", help="its family; the system's stands in for one that is missing")
    parser.add_argument("--points", type=float, default=9.75)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    start_application()
    sys.excepthook = sys.__excepthook__
    QApplication.setPalette(palette_of(options.theme))
    (font := QFont(options.font)).setPointSizeF(options.points)
    QApplication.setFont(font)
    (scratch := Path(tempfile.gettempdir()) / "earmark-demo").mkdir()  # its name shows in the pictures
    try:
        for story in (scenes, album_scenes, completing_scenes):
            window = MainWindow(scratch / story.__name__)
            window.resize(*options.size)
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
