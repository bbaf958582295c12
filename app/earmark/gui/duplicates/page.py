"""The page of duplicates: each set's copies with their folder, album and quality, and a Play that switches."""

from collections.abc import Collection as Some
from pathlib import Path

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QTabBar, QWidget

from earmark.decide.upkeep.best_copy import Group, Hold
from earmark.gui.collection.writer import Writer
from earmark.gui.duplicates.removal import ask_to_share, ask_to_trash
from earmark.gui.duplicates.sets import CopySet, sets_of, tile_of_place, tile_of_set
from earmark.gui.files.checkups import Checkups
from earmark.gui.files.model import FileModel
from earmark.gui.parts.controls import action, button, column, framed, padded, panel, row
from earmark.gui.parts.flow import FlowLayout
from earmark.gui.parts.plain import Remark, Text
from earmark.gui.parts.playback import Player, why_no_playback
from earmark.gui.parts.player_strip import PlayerStrip
from earmark.gui.parts.tile_list import Tile, TileList
from earmark.gui.running.jobs import Lane
from earmark.model.language import size, tr, trn
from earmark.workflows.collection.checkup import NO_FINDINGS


class DuplicatesPage(QWidget):
    def __init__(self, writer: Writer, files: FileModel, checkups: Checkups, player: Player) -> None:
        super().__init__()
        self._writer, self._files, self._checkups, self._player = writer, files, checkups, player
        self._shown_of: list[Group] | None = None
        self._all: list[CopySet] = []
        self._compared: CopySet | None = None
        self._summary = self._obstacle = ""
        self._only: tuple[Some[Path], str] | None = None  # the files that were asked about, and in words
        self._chosen: dict[frozenset[Path], Path] = {}  # the place that the person wants kept
        self._released: set[frozenset[Path]] = set()
        self.summary, self.why = Remark(scale=1.0), Text(heading=1.0)
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.sets: TileList[CopySet] = TileList(tr("Songs and albums with several copies"), 1, tile_of_set)
        self.copies: TileList[Path] = TileList(tr("Its copies"), 3, self._tile_of)
        self.strip = PlayerStrip(player)
        self.play_button = button("", self._play_or_switch, "play")
        self.keep_button = button(tr("&Keep this one"), self._keep_this)
        self.leave_button = button(tr("Keep them &all"), lambda: self._keep_them_all(are_kept=True))
        self.count_button = button(tr("&Count as duplicates"), self._count_as_duplicates)
        self.everything_button = button(tr("Show all"), lambda: self.show_only(None), role="link")
        self.share_button = button(tr("Share the &best tags…"), lambda: ask_to_share(self, writer, self.duplicates))
        self.trash_button = button("", lambda: ask_to_trash(self, writer, self.duplicates), "delete-outline")
        self._build()
        self.addAction(action(self, "", self.play_button.click, "Space"))
        self.tabs.currentChanged.connect(self._show_sets)
        self.sets.chosen.connect(self._show_copies)
        self.copies.chosen.connect(self._follow_the_copy)
        player.changed.connect(self._enable)
        writer.jobs.changed.connect(self._enable)
        checkups.found.connect(self._take_findings)

    @property
    def duplicates(self) -> list[CopySet]:
        return [each for each in self._all if not each.is_held]

    def show_only(self, paths: Some[Path] | None, in_words: str = "") -> None:
        """The sets that hold any of these files; with None, all."""
        self._only = None if paths is None else (paths, in_words)
        self._show_anew()

    def showEvent(self, _event: QShowEvent) -> None:
        self._obstacle = why_no_playback()
        self._take_findings()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous() and self._only:
            self.show_only(None)

    def _build(self) -> None:
        self.tabs.setAccessibleName(tr("Kinds of copies"))
        for _ in range(2):
            self.tabs.addTab("")
        choices = FlowLayout()
        for each in (self.play_button, self.keep_button, self.leave_button, self.count_button):
            choices.addWidget(each)
        self._detail = panel(column(self.why, choices, self.copies, grows=self.copies))
        sides = row(column(self.tabs, self.sets), self._detail, spacing=20)
        sides.setStretch(0, 2)
        sides.setStretch(1, 3)
        head = row(Text(tr("Duplicates"), heading=1.5, wrap=False), None, self.share_button, self.trash_button)
        body = padded(
            column(head, row(self.summary, self.everything_button, grows=self.summary), sides, grows=sides),
            across=22,
            down=12,
        )
        strip = framed("bottom", padded(row(self.strip), across=10, down=3))
        self.setLayout(padded(column(body, strip, spacing=0, grows=body)))

    def _show_anew(self) -> None:
        self._shown_of = None
        self._take_findings()

    def _take_findings(self) -> None:
        groups = self._checkups.findings.copies
        if self.isVisible() and groups is not self._shown_of:
            self._shown_of, sets = groups, sets_of(groups)
            if self._only:
                asked = self._only[0]
                sets = [each for each in sets if any(path in asked for path in each.key)]
            self._all = [self._as_decided(each) for each in sets] if self._chosen or self._released else sets
            self._show_sets()
        self._enable()

    def _as_decided(self, copies: CopySet) -> CopySet:
        copies = copies.released() if copies.key in self._released else copies
        place = self._chosen.get(copies.key)
        return copies.keeping(place) if place and place in copies.places else copies

    def _show_sets(self) -> None:
        duplicates, held = self.duplicates, [each for each in self._all if each.is_held]
        going = [copy for each in duplicates for copy in each.going]
        self.tabs.setTabText(0, tr("Can go  {count:,}", count=len(going)))
        self.tabs.setTabText(1, tr("Kept apart  {count:,}", count=len(held)))
        self.trash_button.setText(tr("T&rash {count:,}…", count=len(going)) if going else tr("T&rash…"))
        text = trn(
            "{count} poorer copy can go, which frees {size}. Albums stay whole.",
            "{count} poorer copies can go, which frees {size}. Albums stay whole.",
            len(going),
            size=size(sum(copy.stamp.size for copy in going)),
        )
        scope = tr("Only the copies of {files} are shown.", files=self._only[1]) if self._only else ""
        self._summary = f"{text if going else tr('No duplicates.')} {scope}".strip()
        self.everything_button.setVisible(bool(self._only))
        self.sets.show_items(held if self.tabs.currentIndex() else duplicates, max(0, self.sets.current))

    def _show_copies(self) -> None:
        copies = self._compared = self.sets.item
        places = copies.places if copies else []
        if not (copies and self._player.path in copies.key):
            self._player.stop()
        if copies:
            keeping = tr("Keep “{name}”. {why}.", name=copies.kept_place.name, why=copies.why)
            self.why.setText(tr("All stay. {why}.", why=copies.why) if copies.is_held else keeping)
        at = self.copies.item if self.copies.item in places else copies and copies.kept_place
        self.copies.show_items(places, places.index(at) if at else 0)
        self._enable()

    def _tile_of(self, place: Path) -> Tile:
        assert self._compared
        return tile_of_place(self._compared, place, self._player.path)

    def _follow_the_copy(self) -> None:
        """What is playing goes on in the copy that is chosen, at the same spot."""
        copies, place = self.sets.item, self.copies.item
        path = copies.sample_at(place).path if copies and place else None
        self.strip.offer(path)
        if path and self._player.path not in (None, path):
            self._player.play(path, self._player.position_s)
        self._enable()

    def _play_or_switch(self) -> None:
        if self._player.path and not self._player.is_paused:
            self.copies.selectRow((self.copies.current + 1) % len(self.copies.items))
        else:
            self.strip.toggle()

    def _enable(self) -> None:
        if not self.isVisible():
            return
        copies, is_sounding = self.sets.item, bool(self._player.path) and not self._player.is_paused
        is_free, is_held = not self._writer.jobs.is_busy(Lane.WRITE), bool(self.tabs.currentIndex())
        is_looking = self._writer.keeper.is_listening or self._shown_of is NO_FINDINGS.copies
        more = tr("Earmark is still listening, so more may turn up.") if is_looking else ""
        self.summary.setText(f"{self._summary} {more}".strip())
        for control in (self.share_button, self.trash_button):
            control.setEnabled(is_free and any(not each.is_held for each in self._all))
        for part in (self.why, self.play_button):
            part.setVisible(copies is not None)
        self.play_button.setText(tr("Switch to the next copy (Space)") if is_sounding else tr("Play (Space)"))
        self.play_button.setEnabled(not self._obstacle)
        self.keep_button.setEnabled(copies is not None and self.copies.item != copies.kept_place)
        self.keep_button.setVisible(copies is not None and not is_held)
        self.leave_button.setVisible(copies is not None and not is_held)
        self.count_button.setVisible(copies is not None and is_held)
        self.copies.viewport().update()

    def _keep_this(self) -> None:
        if (copies := self.sets.item) and (place := self.copies.item):
            self._chosen[copies.key] = place
            self.copies.setFocus()
            self._show_anew()

    def _keep_them_all(self, *, are_kept: bool) -> None:
        if copies := self.sets.item:
            ids = [row.id for row in map(self._files.at, copies.key) if row]
            self._released.discard(copies.key)
            self._writer.keeper.change(lambda collection: collection.keep_copies(ids, are_kept=are_kept))
            self._show_anew()

    def _count_as_duplicates(self) -> None:
        if (copies := self.sets.item) and copies.groups[0].hold == Hold.KEPT:
            self._keep_them_all(are_kept=False)
        elif copies:
            self._released.add(copies.key)
            self._show_anew()
