"""Finding one album's release on MusicBrainz, with as few requests as will do."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from earmark.decide.albums.evidence import name_agreement, weigh
from earmark.decide.albums.findings import finding_for
from earmark.decide.albums.hints import Names, discs_of, names_of, usual
from earmark.decide.albums.ranking import Standing
from earmark.decide.albums.single_tracks import MOST_OFF_S, tracks_like
from earmark.model.albums import Album, AlbumFile, Evidence, Finding, Release, Track, is_unofficial
from earmark.model.tags import first, number_in
from earmark.online import musicbrainz_replies, queries
from earmark.online.musicbrainz import MBID, MusicBrainz
from earmark.online.musicbrainz_tags import outline, track_list, tracks_found

FILES_A_SEARCH = 5  # titles in one query; more would crowd each other out of its one page
_MOST_GROUPS = 2  # that one search may cost, at a request each
_MOST_DISCS = 2  # whose lengths are looked up; the longest two tell a box from any other
_MOSTLY_NUMBERED = 0.75  # of a disc's files; the rest are then strays, and are left out of its lengths
_BARELY_SHOWN = 0.01  # a weight for what a person asked to see, however poorly it fits
_GROUP = "musicbrainz_releasegroupid"

Step = Iterator[None]  # it yields after each request, so that the search can end as soon as the album is sure


class Listened(NamedTuple):
    album: Album  # with the recordings that AcoustID heard in each file
    groups: list[str]  # the release groups that most of them are in


def tracks_named_in(musicbrainz: MusicBrainz, files: Sequence[AlbumFile]) -> list[Track]:
    """The tracks that one search for the files' titles and lengths finds."""
    query = queries.for_recordings(files, MOST_OFF_S)
    recordings = musicbrainz.find_recordings(query) if query else []
    return [track for recording in recordings for track in tracks_found(recording)]


class AlbumSearch:
    def __init__(
        self, musicbrainz: MusicBrainz, album: Album, listen: Callable[[Album], Listened] | None = None
    ) -> None:
        self._musicbrainz, self._album, self._listen = musicbrainz, album, listen
        self._evidence: dict[str, Evidence] = {}
        self._browsed: set[str] = set()

    @property
    def finding(self) -> Finding:
        return finding_for(self._album, self._evidence.values())

    def run(self) -> Finding:
        """Tries each way in turn, and stops at the first request after which the album is sure."""
        files = self._album.files
        in_order = [file for file in files if "tracknumber" in file.tags or "title" not in file.tags]
        by_words = [self._by_names, self._by_titles, self._by_artist, self._by_ear]
        if 2 * len(in_order) > len(files):  # lengths cost one request, but find nothing out of order
            steps = [self._by_identifiers, self._by_lengths, *by_words]
        else:
            steps = [self._by_identifiers, *by_words, self._by_lengths]
        for step in steps:
            for _ in step():
                finding = self.finding
                if finding.is_sure:
                    return self._with_all_editions(finding)
        return self.finding

    def for_text(self, text: str) -> Finding:
        """For what a person typed: words, or the address of a release or a release group. Nothing is left out."""
        if mbid := MBID.search(text):
            release = None if "release-group" in text else self._musicbrainz.release(mbid[0])
            if release:
                self._consider([release])
            else:
                self._browse(mbid[0])
        elif query := queries.for_release(text, text):
            as_a_folder = Names(album="", artist="", folder=text, parent="")
            for group in self._groups(query, as_a_folder, is_choosy=False)[: _MOST_GROUPS + 1]:
                self._browse(group)
        shown = (replace(each, weight=each.weight or _BARELY_SHOWN) for each in self._evidence.values())
        return finding_for(self._album, shown)

    def _with_all_editions(self, finding: Finding) -> Finding:
        """The finding once its siblings are weighed too: an edition's id is written only if none of those fits."""
        tags = finding.equals[0].release.tags
        if len(finding.equals) == 1 and self._usual("musicbrainz_albumid") != first(tags, "musicbrainz_albumid"):
            self._browse(first(tags, _GROUP))
        return self.finding

    def _by_identifiers(self) -> Step:
        release_id = self._usual("musicbrainz_albumid")
        if MBID.fullmatch(release_id):
            release = self._musicbrainz.release(release_id)
            self._consider([release] if release else [])
            yield
        self._browse(self._usual(_GROUP))
        yield
        if barcode := self._usual("barcode"):
            for found in self._musicbrainz.find_releases(queries.for_barcode(barcode))[:1]:
                self._browse(first(outline(found).tags, _GROUP))
                yield

    def _by_lengths(self) -> Step:
        for disc in sorted(discs_of(self._album), key=len, reverse=True)[:_MOST_DISCS]:
            numbers = [
                number_in(file.tags, "tracknumber") for file in disc if first(file.tags, "tracknumber").isdecimal()
            ]
            has_gap = bool(numbers) and max(numbers) - min(numbers) >= len(numbers)
            if has_gap:  # its lengths would find nothing
                continue
            numbered = [file for file in disc if "tracknumber" in file.tags]
            files = numbered if len(numbered) > _MOSTLY_NUMBERED * len(disc) else disc
            self._consider(self._musicbrainz.with_lengths([file.duration_s for file in files]))
            yield

    def _by_names(self) -> Step:
        """By the album's tags, and then by its folders."""
        names = names_of(self._album)
        tries = [(names.album, names.artist)] if names.album else []
        if names.folder and not (names.album and self._has_plausible_release()):
            artists_folder = names.folder if " - " in names.folder else names.parent
            tries.append((names.folder, f"{names.artist} {artists_folder}"))
        for album, artist in tries:
            if query := queries.for_release(album, artist, len(self._album.files)):
                yield from self._browse_each(self._groups(query, names))
            if self._has_plausible_release():
                return

    def _by_titles(self) -> Step:
        """By the release groups that several of a sample of its songs are in."""
        files = [file for file in self._album.files if "title" in file.tags or "isrc" in file.tags]
        is_found_by_name = self._has_plausible_release() and self.finding.equals[0].is_album_named
        if len(files) < 2 or is_found_by_name:
            return
        sample = files[:: ceil(len(files) / FILES_A_SEARCH)]
        tracks = tracks_named_in(self._musicbrainz, sample)
        votes: Counter[str] = Counter()
        for file in sample:
            groups = (first(track.tags, _GROUP) for track in tracks_like(file, tracks, by_anyone=True))
            votes.update(dict.fromkeys(groups, 1))
        yield from self._browse_each([group for group, count in votes.most_common() if count > 1])

    def _by_artist(self) -> Step:
        """For an album with no name: by its artist's releases that have as many tracks."""
        names, count = names_of(self._album), len(self._album.files)
        query = queries.for_release("", names.artist, count) if names.artist and not names.album else ""
        if not query:
            return
        found = map(outline, self._musicbrainz.find_releases(query))
        fitting = [each for each in found if each.track_count == count and name_agreement(names, each.tags)[1]]
        fitting.sort(key=lambda release: Standing(secondary_types=len(release.secondary_types)))
        yield from self._browse_each(_groups_of(fitting))

    def _by_ear(self) -> Step:
        if not self._listen:
            return
        self._album, groups = self._listen(self._album)
        self._evidence = {key: weigh(self._album, each.release) for key, each in self._evidence.items()}
        yield
        yield from self._browse_each(groups)

    def _groups(self, query: str, names: Names, *, is_choosy: bool = True) -> list[str]:
        """The release groups that a search finds, best first. The service's own order counts for little."""
        count = len(self._album.files)
        standings: dict[str, Standing] = {}
        releases = []
        for release in map(outline, self._musicbrainz.find_releases(query)):
            named_by, is_artist_named = name_agreement(names, release.tags)
            could_be_by_its_artist = is_artist_named or not names.artist or release.track_count == count
            if is_choosy and not (named_by and could_be_by_its_artist):
                continue
            releases.append(release)
            standings[release.key] = Standing(
                is_not_named=not named_by,
                artist_is_not_named=not is_artist_named,
                has_too_few_tracks=release.track_count < count - 1,
                is_unofficial=is_unofficial(release.tags),
                secondary_types=len(release.secondary_types),
                track_count_differs=release.track_count != count,
            )
        return _groups_of(sorted(releases, key=lambda release: standings[release.key]))

    def _browse_each(self, groups: list[str]) -> Step:
        for group in groups[:_MOST_GROUPS]:
            self._browse(group)
            yield

    def _browse(self, group: str) -> None:
        if MBID.fullmatch(group) and group not in self._browsed:
            self._browsed.add(group)
            self._consider(self._musicbrainz.editions(group))

    def _consider(self, replies: Iterable[musicbrainz_replies.Release]) -> None:
        for reply in replies:
            if reply.id not in self._evidence:
                release = track_list(reply)
                if release.tracks:
                    self._evidence[reply.id] = weigh(self._album, release)

    def _has_plausible_release(self) -> bool:
        return any(each.weight for each in self._evidence.values())

    def _usual(self, name: str) -> str:
        return usual(first(file.tags, name) for file in self._album.files).strip().lower()


def _groups_of(releases: Iterable[Release]) -> list[str]:
    return list(dict.fromkeys(first(release.tags, _GROUP) for release in releases))
