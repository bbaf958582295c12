"""Keeping albums whole while duplicates go. An album loses a track only if all of it goes, for another copy of it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import album_folder, albums_in, is_numbered
from earmark.decide.text.placeholders import real_tags
from earmark.decide.upkeep.best_copy import Copy, Group, group_of, sound_ones, sounds_better
from earmark.model.albums import Album, AlbumFile
from earmark.model.reasons import Reason, Why, because

_AlbumKey = str
_SongKey = Path  # that of its first copy
_LOOSE: _AlbumKey = ""  # stands for the album of a file that is on none


class _Worth(NamedTuple):
    """Sorts the album that is less worth keeping first."""

    songs: int
    best_copies: int  # songs of which no other album's copy is preferred


class Shelf:
    """The albums that the searched files make up, and which of them can go because another stands in for it."""

    def __init__(self, everything: Sequence[Copy], songs: Sequence[list[Copy]]) -> None:
        """Each of the `songs` is a list of copies that could stand in for each other."""
        song_of = {copy.path: copies[0].path for copies in songs for copy in copies}
        self._album_of: dict[Path, _AlbumKey] = {}
        self._songs_on: dict[_AlbumKey, set[_SongKey]] = {}
        for album in _albums_around(songs, everything):
            self._album_of |= {file.path: album.key for file in album.files}
            # A file that has no copies is a song of its own.
            self._songs_on[album.key] = {song_of.get(file.path, file.path) for file in album.files}
        self._copies_of = {copies[0].path: self._by_album(copies) for copies in songs}
        self._merits = {album: self._merits_of(album) for album in self._songs_on}
        self._stand_ins = self._choose_stand_ins()

    def parts_of(self, copies: list[Copy]) -> list[Group]:
        """The copies of one song, in groups that each keep one.

        Each album that stays has a group. A last one holds any copies that are too good to go for an album's track.
        """
        by_album = self._by_album(copies)
        staying = [album for album in by_album if album != _LOOSE and album not in self._stand_ins]
        if not staying:
            return [group_of(copies)]
        parts = {album: group_of(by_album[album]) for album in staying}
        best_track = group_of([part.keep for part in parts.values()]).keep
        too_good_to_go = []

        best_album = self._album_of[best_track.path]
        for copy in by_album.get(_LOOSE, ()):
            if sounds_better(copy, best_track):
                too_good_to_go.append(copy)
            else:
                parts[best_album] = _with_loose_copy(parts[best_album], copy)

        going = [album for album in by_album if album in self._stand_ins]
        for album in going:
            stand_in = self._stand_ins[album]
            keep = parts[stand_in].keep
            for copy in by_album[album]:
                # A whole album goes by most of its tracks, but never in favour of a damaged one.
                if keep in sound_ones([keep, copy]):
                    parts[stand_in] = self._with_track_of(album, parts[stand_in], copy)
                else:
                    too_good_to_go.append(copy)

        groups = list(parts.values())
        if too_good_to_go:
            groups.append(group_of(too_good_to_go))
        return groups

    def _with_track_of(self, album: _AlbumKey, part: Group, copy: Copy) -> Group:
        """A stand-in's group, joined by a track of the album that goes for it."""
        copies = sorted([*part.copies, copy], key=lambda each: each.path)
        return Group(
            copies=tuple(copies), keep=part.keep, reason=self._why_it_goes(album), album=self._stand_ins[album]
        )

    def _by_album(self, copies: Iterable[Copy]) -> dict[_AlbumKey, list[Copy]]:
        """The copies under their albums, in the order of the keys."""
        by_album = defaultdict(list)
        for copy in copies:
            by_album[self._album_of.get(copy.path, _LOOSE)].append(copy)
        return dict(sorted(by_album.items()))

    def _merits_of(self, album: _AlbumKey) -> Counter[Reason]:
        """For how many songs, and for which reasons, the album's copy is the best of any album's."""
        merits: Counter[Reason] = Counter()
        for song in sorted(self._songs_on[album] & self._copies_of.keys()):
            by_album = self._copies_of[song]
            on_albums = [copy for key, copies in by_album.items() if key != _LOOSE for copy in copies]
            group = group_of(on_albums)
            if self._album_of[group.keep.path] == album:
                merits[group.reason] += 1
        return merits

    def _choose_stand_ins(self) -> dict[_AlbumKey, _AlbumKey]:
        """For each album that can go, the one that stays in its place. The worthiest are the first to stay."""
        stand_ins = {}
        staying: set[_AlbumKey] = set()
        for album in sorted(self._songs_on, key=self._worth, reverse=True):
            stand_in = self._stand_in_for(album, staying)
            if stand_in:
                stand_ins[album] = stand_in
            else:
                staying.add(album)
        return stand_ins

    def _worth(self, album: _AlbumKey) -> _Worth:
        return _Worth(songs=len(self._songs_on[album]), best_copies=self._merits[album].total())

    def _stand_in_for(self, album: _AlbumKey, staying: set[_AlbumKey]) -> _AlbumKey | None:
        """An album that stays, has all of this one's songs, and does not sound worse in most of them."""
        songs = self._songs_on[album]
        albums_with_one_song = self._copies_of.get(min(songs), {})  # no other can have them all
        for other in albums_with_one_song:
            has_all_songs = other in staying and songs <= self._songs_on[other]
            if has_all_songs and self._songs_that_sound_better(album, other) <= len(songs) / 2:
                return other
        return None

    def _songs_that_sound_better(self, album: _AlbumKey, other: _AlbumKey) -> int:
        """How many of the album's songs sound better on it than on the other, which has them all."""
        count = 0
        for song in self._songs_on[album]:
            by_album = self._copies_of[song]
            if sounds_better(group_of(by_album[album]).keep, group_of(by_album[other]).keep):
                count += 1
        return count

    def _why_it_goes(self, album: _AlbumKey) -> Reason:
        """That its stand-in has more tracks, or else the commonest reason why that one's copies are the best."""
        stand_in = self._stand_ins[album]
        merits = self._merits[stand_in]
        if len(self._songs_on[album]) < len(self._songs_on[stand_in]) or not merits:
            return because(Why.HAS_MORE_TRACKS)
        commonest, _ = merits.most_common(1)[0]
        return commonest


def _with_loose_copy(part: Group, copy: Copy) -> Group:
    """An album's group, joined by a loose copy. The album's track stays, even if the copy's tags are better."""
    by_merit = group_of([*part.copies, copy])
    reason = by_merit.reason if by_merit.keep is part.keep else because(Why.ON_ITS_ALBUM)
    return replace(part, copies=by_merit.copies, reason=reason)


def _albums_around(songs: Sequence[list[Copy]], everything: Sequence[Copy]) -> list[Album]:
    """The albums in the folders where the songs' copies lie. A copy that is in a bin is on none."""
    folder_of = cache(album_folder)
    copies = [copy for song in songs for copy in song]
    folders = {folder_of(copy.path.parent) for copy in copies}
    in_bins = {copy.path for copy in copies if copy.is_in_bin}
    nearby = [copy for copy in everything if folder_of(copy.path.parent) in folders and copy.path not in in_bins]
    files = (AlbumFile(copy.path, real_tags(copy.file_tags.tags)) for copy in nearby)
    return [album for album in albums_in(files) if _is_real(album)]


def _is_real(album: Album) -> bool:
    """Whether tags or numbers make it an album. Untagged files may only happen to share a folder."""
    if album.is_loose or len(album.files) < 2:
        return False
    is_named = any("album" in file.tags for file in album.files)
    return is_named or is_numbered(album.files)
