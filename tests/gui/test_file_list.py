import csv
import os
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDesktopServices, QTextDocument, QTextLayout
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QLabel, QLineEdit

from driving import (
    answer,
    click,
    close,
    drop,
    go_to,
    lines_of,
    listed,
    opened,
    paths_in,
    pause,
    pick,
    row_of,
    select,
    settle,
    type_into,
    until,
)
from earmark.gui.confirm.dialog import ConfirmDialog
from earmark.gui.files.columns import COLUMNS, FILE_COLUMN, NUMBER_OF, TICK_COLUMN
from earmark.gui.files.kinds import Kind
from earmark.gui.files.lines import Row
from earmark.gui.files.model import FileModel
from earmark.gui.files.places import ALL_MUSIC, Place
from earmark.gui.parts.plain import changes_in_words
from earmark.gui.parts.tag_form import TagForm
from earmark.gui.review.queue import ReviewQueue
from earmark.gui.tools.organise import OrganiseDialog
from earmark.model.collection import Marks, Presence
from earmark.model.suggestions import Source
from earmark.model.tags import Change, FileTags
from earmark.model.verdict import Status
from earmark.store.collection.files import TAGS
from earmark.store.collection.listing import LOOSE, File, album_key
from earmark.tags.reading import read_tags
from earmark.workflows.collection.query import Query

MARKUP = "<b>x</b><img src=y>&amp;"
TITLE = [column.name for column in COLUMNS].index("title")


def shown(window, column=FILE_COLUMN):
    files = window.files
    return [files.index(number, column).data() for number in range(files.rowCount())]


def save_edits(window, **values):
    window.view.tick(window.files.rows.values(), is_ticked=False)
    for name, text in values.items():
        type_into(window.inspector.form.boxes[name], text)
    window.commands.writing.fix_all.trigger()
    click(opened(window, ConfirmDialog).write_button)
    settle(window)


def test_filters_count_and_narrow_and_search_finds_proposed_values(window):
    assert "Review, 4" in lines_of(window.sidebar.places)
    go_to(window, Kind.REVIEW)
    assert shown(window) == ["from tape.mp3", "karaoke.mp3", "old encoding.mp3", "radio edit.mp3"]
    type_into(window.toolbar.search, "SHIFT night")
    until(lambda: shown(window, TITLE) == ["Untitled → Night Shift"])
    assert shown(window, 0) == ["Review"]


def test_sorting_and_grouping_keep_the_selection(window, messy):
    select(window, "track02.mp3")
    window.table.sortByColumn(TITLE, Qt.SortOrder.DescendingOrder)
    assert shown(window)[0] == "old encoding.mp3"
    window.views.albums.trigger()
    assert shown(window)[:2] == [
        "Northern Road · The Sine Waves · 2019 · in old rip · Ready · Recognised by ear",
        "track03.mp3",
    ]
    assert [row.path.name for row in window.table.selected_rows()] == ["track02.mp3"]


def file_of(number, folder, status, title):
    path, album = Path(folder, "xXyz"[number % 4] + str(number)), album_key(folder, title or LOOSE)
    tags = TAGS.pack(FileTags({"title": [title]}))
    sources = frozenset({Source.EAR} if status == Status.FIXABLE else ())
    return File(
        number, str(path), status, album, Presence.HERE, *[False] * 6, sources, frozenset(), Marks(), None, tags
    )


FILES_ARRIVING = st.builds(
    file_of,
    st.integers(1, 12),
    st.sampled_from(["/a", "/a/b", "/a b"]),
    st.sampled_from([Status.FIXABLE, Status.REVIEW]),
    st.text("ab", max_size=2),
)


@given(st.lists(FILES_ARRIVING, max_size=25), st.booleans(), st.sampled_from(list(Qt.SortOrder)), st.booleans())
def test_rows_arriving_one_by_one_stand_where_a_full_sort_puts_them(qapp, arriving, grouped, order, filtered):
    files, mirror = FileModel(qapp), []
    files.group(grouped)
    files.show_only(Place(Kind.REVIEW) if filtered else ALL_MUSIC, Query())
    files.sort(TITLE, order)
    files.rowsInserted.connect(
        lambda _, first, last: [mirror.insert(n, files.line(n).key) for n in range(first, last + 1)]
    )
    files.rowsRemoved.connect(lambda _, first, last: mirror.__delitem__(slice(first, last + 1)))
    for file in arriving:
        files.put(file)
        files.view.set_open(files.rows[file.id].album, file.id % 4 != 3)
    files.group(grouped)
    lines = [files.line(number) for number in range(files.rowCount())]
    assert mirror == [line.key for line in lines]
    assert files.counts[Kind.PENDING] == sum(row.status == Status.FIXABLE for row in files.rows.values())
    assert files.folders["/a"] == sum(row.location.startswith("/a/") for row in files.rows.values())
    assert not (grouped and lines and isinstance(lines[0], Row))
    files.deleteLater()


def test_many_files_are_edited_at_once_and_undone(window, messy):
    before = (messy / "deja vu.mp3").read_bytes()
    select(window, "deja vu.mp3", "track01.mp3", "download.mp3")
    assert window.inspector.form.boxes["title"].placeholderText() == "3 different values"
    save_edits(window, genre="Pop; Jazz", artist="AC/DC")
    assert read_tags(messy / "old rip/track01.mp3").tags == {
        "title": ["Track 01"],
        "artist": ["AC/DC"],
        "genre": ["Pop", "Jazz"],
    }
    click(window.bar.undo_button)
    answer(window, "Undo")
    settle(window)
    assert (messy / "deja vu.mp3").read_bytes() == before


def test_the_pane_shows_the_cover_the_proposal_and_the_repaired_reading(window):
    select(window, "old encoding.mp3")
    assert window.inspector.form.fields["title"].note.text() == "Reads as “Тихая река”"
    select(window, "track02.mp3")
    assert window.inspector.form.fields["title"].old.text() == "Track 02"
    settle(window)
    assert (window.inspector.head.cover.picture.width(), window.inspector.head.cover.caption) == (84, "To add")


def test_markup_in_tags_and_names_is_shown_as_typed(window, messy):
    path = (messy / "radio edit.mp3").rename(messy / "<i>a&b.mp3")
    window.commands.rescan.trigger()
    settle(window)
    select(window, path.name)
    save_edits(window, title=MARKUP)
    window.commands.reviewing.selected.trigger()
    window.commands.writing.history.trigger()
    settle(window)
    labels = [label for label in window.findChildren(QLabel) if "<" in label.text()]
    assert labels
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)
    tips = [label.toolTip() for label in labels]
    for view in window.findChildren(QAbstractItemView):
        model = view.model()
        cells = [model.index(row, column) for row in range(model.rowCount()) for column in range(3)]
        tips += [cell.data(Qt.ItemDataRole.ToolTipRole) for cell in cells if MARKUP in (cell.data() or "")]
    assert len(tips) > len(labels) + 2
    for tip in filter(None, tips):
        (document := QTextDocument()).setHtml(tip)
        assert MARKUP in document.toPlainText() or path.name in document.toPlainText()


def test_the_context_menu_reveals_learns_identifies_and_removes(window, messy, monkeypatch):
    menu = {each.text().replace("&", ""): each for each in window.table.actions()}
    monkeypatch.setattr(QDesktopServices, "openUrl", (urls := []).append)
    select(window, "track01.mp3")
    menu["Show in file manager"].trigger()
    assert [Path(url.toLocalFile()) for url in urls] == [messy / "old rip"]
    assert listed(window, "track01.mp3").best.match.probed
    menu["Identify again, thoroughly"].trigger()
    settle(window)
    assert not listed(window, "track01.mp3").best.match.probed
    select(window, "voice memo.mp3")
    save_edits(window, title="My tune", artist="Me")
    menu["Learn as a reference"].trigger()
    settle(window)
    assert listed(window, "voice memo.mp3").best.reference.tags["title"] == ["My tune"]
    menu["Remove from the list"].trigger()
    settle(window)
    assert "voice memo.mp3" not in shown(window)
    assert (messy / "voice memo.mp3").exists()


def test_the_export_holds_no_formula(window, tmp_path):
    select(window, "track01.mp3")
    save_edits(window, title=' =HYPERLINK("x";"y")', artist="@home")
    window.table.clearSelection()
    window.commands.export.trigger()
    pick(window, tmp_path / "out.csv")
    settle(window)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    (row,) = [row for row in rows if row["path"].endswith("track01.mp3")]
    assert (len(rows), row["new title"]) == (13, "")  # what was typed is not proposed over
    assert (row["title"], row["artist"]) == ('\'=HYPERLINK("x";"y")', "'@home")


def test_columns_grouping_and_size_are_remembered(window, new_window):
    genre = window.table.columns.toggles["genre"]
    genre.trigger()
    window.resize(780, 555)
    pause(0.05)
    close(window)
    again = new_window()
    assert not again.table.isColumnHidden(NUMBER_OF["genre"])
    assert not again.music.is_grouped
    assert again.height() == 555


def test_every_control_has_a_name_for_screen_readers(window):
    window.commands.reviewing.all.trigger()
    window.commands.library.open.trigger()
    window.commands.writing.history.trigger()
    settle(window)
    controls = [each for kind in (QLineEdit, QAbstractItemView) for each in window.findChildren(kind)]
    ours = [each for each in controls if not each.objectName().startswith("qt_") and not each.inherits("QHeaderView")]
    assert [each for each in ours if not each.accessibleName()] == []
    assert all(
        each.accessibleName() or each.text()
        for each in window.findChildren(QAbstractButton)
        if each.inherits("QPushButton") and each.isVisible()
    )


def test_two_quick_clicks_on_a_tick_box_tick_twice_and_open_nothing(window):
    files, view = window.files, window.table.viewport()
    cell = window.table.visualRect(files.index(files.number_of(row_of(window, "deja vu.mp3").id), TICK_COLUMN))
    box = view.mapTo(window, QPoint(cell.left() + 16, cell.center().y()))
    counts = []
    files.counted.connect(lambda: counts.append(files.counts[Kind.PENDING]))
    select(window, "deja vu.mp3")
    QTest.mouseDClick(window.windowHandle(), Qt.MouseButton.LeftButton, pos=box)
    assert counts == [5, 6]
    assert not window.findChildren(ReviewQueue)


def test_the_arrow_points_from_old_to_new_between_arabic_values(qapp):
    layout = QTextLayout(text := changes_in_words({"title": Change(["قديم"], ["جديد"])}))
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    old, new = (line.cursorToX(text.index(word) + 1)[0] for word in ("قديم", "جديد"))
    assert old < new


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_folder_whose_name_is_not_utf_8_is_dropped_played_and_organised(taught, new_window, messy):
    (folder := messy / os.fsdecode(b"caf\xe9")).mkdir()
    path = (messy / "Огни.mp3").rename(folder / "a.mp3")
    drop(window := new_window(), folder)
    settle(window)
    assert paths_in(window) == [path]
    window.player.moved.connect((heard := []).append)
    window.player.play(path, 5)
    until(lambda: heard, 10)
    window.commands.tools.organise.trigger()
    until((dialog := opened(window, OrganiseDialog)).move_button.isEnabled)
    assert dialog.moves[0].target.is_relative_to(folder)


def test_no_box_overhangs_the_form_at_any_width(qtbot):
    qtbot.addWidget(form := TagForm())
    form.all_fields.setChecked(True)
    form.show()
    for width in range(250, 290, 2):
        form.resize(width, 1200)
        assert all(field.geometry().right() < form.width() for field in form.fields.values())
