"""Keeping albums whole while duplicates go. An album loses a track only if all of it goes, for another copy of it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from earmark.decide.albums.grouping import album_folder, albums_in, is_numbered
from earmark.decide.text.placeholders import real_tags
from earmark.decide.upkeep.best_copy import Copy, Group, group_of, sound_ones, sounds_better
from earmark.model.albums import Album, AlbumFile
from earmark.model.reasons import Reason, Why, because


class Shelf:
    """The albums that the searched files make up. Each is known by its key, and a loose file's key is empty."""

    def __init__(self, everything: Sequence[Copy], songs: Sequence[list[Copy]]) -> None:
        """Each of the `songs` is a list of copies that could stand in for each other."""
        in_bins = {copy.path for copies in songs for copy in copies if copy.is_in_bin}
        folder_of = cache(album_folder)
        folders = {folder_of(copy.path.parent) for copies in songs for copy in copies}
        living = [copy for copy in everything if folder_of(copy.path.parent) in folders and copy.path not in in_bins]
        files = (AlbumFile(copy.path, real_tags(copy.file_tags.tags)) for copy in living)
        albums = [album for album in albums_in(files) if _is_real(album)]
        self._album_of = {file.path: album.key for album in albums for file in album.files}
        first_copy = {copy.path: copies[0].path for copies in songs for copy in copies}
        self._songs_on = {each.key: {first_copy.get(file.path, file.path) for file in each.files} for each in albums}
        self._copies = {copies[0].path: self._by_album(copies) for copies in songs}
        self._merits = {album: self._merits_of(album) for album in self._songs_on}
        self._stand_ins: dict[str, str] = {}  # for each album that can go, the one that stays
        staying: set[str] = set()
        for album in sorted(self._songs_on, key=self._standing, reverse=True):
            if stand_in := self._stand_in_for(album, staying):
                self._stand_ins[album] = stand_in
            else:
                staying.add(album)

    def parts_of(self, copies: list[Copy]) -> list[Group]:
        """The copies of one song, in groups that each keep one. An album's come first."""
        by_album = self._by_album(copies)
        staying = [album for album in by_album if album and album not in self._stand_ins]
        if not staying:
            return [group_of(copies)]
        parts = {album: group_of(by_album[album]) for album in staying}
        best_track = group_of([part.keep for part in parts.values()]).keep
        better: list[Copy] = []
        for album in sorted(by_album.keys() - parts.keys()):
            home = self._stand_ins.get(album) or self._album_of[best_track.path]
            keep = parts[home].keep
            for copy in by_album[album]:
                # A whole album goes by most of its tracks, but never in favour of a damaged one.
                is_better = keep not in sound_ones([keep, copy]) if album else sounds_better(copy, keep)
                if is_better:
                    better.append(copy)
                else:
                    parts[home] = self._joined(parts[home], copy, album)
        return [*parts.values(), *([group_of(better)] if better else [])]

    def _joined(self, part: Group, copy: Copy, album: str) -> Group:
        """The album's part with one more copy to go."""
        by_merit = group_of([*part.copies, copy])
        if album:
            return replace(by_merit, keep=part.keep, reason=self._why_it_goes(album), album=self._stand_ins[album])
        reason = by_merit.reason if by_merit.keep is part.keep else because(Why.ON_ITS_ALBUM)
        return replace(part, copies=by_merit.copies, reason=part.reason if part.album else reason)

    def _by_album(self, copies: Iterable[Copy]) -> dict[str, list[Copy]]:
        found = defaultdict(list)
        for copy in copies:
            found[self._album_of.get(copy.path, "")].append(copy)
        return dict(sorted(found.items()))

    def _standing(self, album: str) -> tuple[int, int]:
        """Sorts the album that has more songs last, and then the one that has the best copy of more."""
        return len(self._songs_on[album]), self._merits[album].total()

    def _merits_of(self, album: str) -> Counter[Reason]:
        """Why its copy is the best of any album's, for each song where it is."""
        reasons: Counter[Reason] = Counter()
        for song in sorted(self._songs_on[album] & self._copies.keys()):
            group = group_of([copy for key, copies in self._copies[song].items() if key for copy in copies])
            if self._album_of[group.keep.path] == album:
                reasons[group.reason] += 1
        return reasons

    def _stand_in_for(self, album: str, staying: set[str]) -> str | None:
        """One that has all of its songs, and does not sound worse in most of them."""
        songs = self._songs_on[album]
        for other in self._copies.get(min(songs), ()):
            is_cover = other in staying and songs <= self._songs_on[other]
            if is_cover and 2 * self._count_better(album, other) <= len(songs):
                return other
        return None

    def _why_it_goes(self, album: str) -> Reason:
        stand_in = self._stand_ins[album]
        if len(self._songs_on[album]) < len(self._songs_on[stand_in]) or not self._merits[stand_in]:
            return because(Why.HAS_MORE_TRACKS)
        return self._merits[stand_in].most_common(1)[0][0]

    def _count_better(self, album: str, other: str) -> int:
        by_song = [self._copies[song] for song in self._songs_on[album]]
        return sum(sounds_better(group_of(each[album]).keep, group_of(each[other]).keep) for each in by_song)


def _is_real(album: Album) -> bool:
    """Whether tags or numbers make it one. Untagged files may only happen to share a folder."""
    is_named = any("album" in file.tags for file in album.files)
    return not album.is_loose and len(album.files) > 1 and (is_named or is_numbered(album.files))
