"""A set of copies as the page shows it: one recording, or a whole album that is there twice."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from earmark.decide.albums.grouping import album_folder
from earmark.decide.upkeep.best_copy import Copy, Group
from earmark.decide.upkeep.duplicates import keeping_folder
from earmark.gui.look.colours import Tone
from earmark.gui.parts.tile_list import Tile
from earmark.model.language import clock, size, tr, trn
from earmark.model.reasons import Why, because
from earmark.model.tags import first, name_of
from earmark.wording.reasons import in_words
from earmark.wording.upkeep import WHY_HELD, quality_of


class CopySet(NamedTuple):
    """One decision. Its places are its files, or its albums' folders."""

    groups: tuple[Group, ...]

    @property
    def key(self) -> frozenset[Path]:
        return frozenset(copy.path for group in self.groups for copy in group.copies)

    @property
    def is_an_album(self) -> bool:
        return len(self.groups) > 1 and bool(self.groups[0].album)

    @property
    def is_held(self) -> bool:
        return self.groups[0].hold is not None

    @property
    def going(self) -> list[Copy]:
        return [] if self.is_held else [copy for group in self.groups for copy in group.others]

    @property
    def places(self) -> list[Path]:
        """In the order of their paths, so that they stay put when another is chosen."""
        return sorted({self._place_of(copy) for group in self.groups for copy in group.copies})

    @property
    def kept_place(self) -> Path:
        return mode(self._place_of(group.keep) for group in self.groups)

    @property
    def name(self) -> str:
        group = self.groups[0]
        tags = group.keep.file_tags.tags
        if self.is_an_album:
            return first(tags, "album") or self.kept_place.name
        names = (name_of(copy.file_tags.tags) for copy in (group.keep, *group.copies))
        return next(filter(None, names), group.keep.path.name)

    @property
    def why(self) -> str:
        hold = self.groups[0].hold
        return WHY_HELD[hold] if hold else in_words(mode(group.reason for group in self.groups))

    def copies_at(self, place: Path) -> list[Copy]:
        return [copy for group in self.groups for copy in group.copies if self._place_of(copy) == place]

    def sample_at(self, place: Path) -> Copy:
        """The copy to play there: of an album, a song that as many places as possible have."""
        fullest_first = sorted(self.groups, key=lambda group: -len(group.copies))
        return next(copy for group in fullest_first for copy in group.copies if self._place_of(copy) == place)

    def keeping(self, place: Path) -> "CopySet":
        reason = because(Why.YOUR_CHOICE)
        if self.is_an_album:
            return CopySet(tuple(keeping_folder(self.groups, place, reason)))
        return CopySet((replace(self.groups[0], keep=self.copies_at(place)[0], reason=reason),))

    def released(self) -> "CopySet":
        """As duplicates, whatever held them."""
        return CopySet(tuple(replace(group, hold=None) for group in self.groups))

    def _place_of(self, copy: Copy) -> Path:
        return album_folder(copy.path.parent) if self.is_an_album else copy.path


def sets_of(groups: Iterable[Group]) -> list[CopySet]:
    together: dict[object, list[Group]] = {}
    for number, group in enumerate(groups):
        together.setdefault((group.album, group.hold) if group.album else number, []).append(group)
    return [CopySet(tuple(each)) for each in together.values()]


def tile_of_set(copies: CopySet) -> Tile:
    count = trn("{count} copy", "{count} copies", len(copies.places))
    songs = tr("{count:,} songs of an album", count=len(copies.groups)) if copies.is_an_album else ""
    last = copies.why if copies.is_held else size(sum(copy.stamp.size for copy in copies.going))
    return Tile(
        "album" if copies.is_an_album else "music-note", copies.name, (" · ".join(filter(None, [songs, count, last])),)
    )


def tile_of_place(copies: CopySet, place: Path, playing: Path | None) -> Tile:
    here, sample = copies.copies_at(place), copies.sample_at(place)
    tags, stays = sample.file_tags.tags, copies.is_held or place == copies.kept_place
    album = f"{first(tags, 'album')} {first(tags, 'date')[:4]}".strip() if "album" in tags else ""
    name, amount = place.name, clock(sample.duration_s)
    if copies.is_an_album:  # the folder's name alone would read as if all in it were to go
        name = trn("{count} song in “{folder}”", "{count} songs in “{folder}”", len(here), folder=place.name)
        amount = clock(sum(copy.duration_s for copy in here))
    quality = f"{quality_of(sample)} · {amount} · {size(sum(copy.stamp.size for copy in here))}"
    return Tile(
        icon="volume-high" if sample.path == playing else "check-circle-outline" if stays else "delete-outline",
        name=name,
        details=(str(place.parent), tr("Album: {album}", album=album) if album else tr("On no album"), quality),
        word=tr("Keep") if stays else tr("Trash"),
        tone=Tone.GOOD if stays else Tone.BAD,
    )
