"""Finding one album's release on MusicBrainz, with as few requests as will do."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from earmark.decide.albums.evidence import is_by_any_of, name_agreement, weigh
from earmark.decide.albums.findings import finding_for
from earmark.decide.albums.hints import Names, discs_of, names_of, usual
from earmark.decide.albums.ranking import Standing
from earmark.decide.songs.asking import can_be_asked_for
from earmark.decide.songs.heaps import groups_by_votes
from earmark.model.albums import Album, Evidence, Finding, Preferences, Release, is_unofficial
from earmark.model.errors import ServiceError
from earmark.model.reasons import Why, because
from earmark.model.tags import first, number_in
from earmark.online import musicbrainz_replies, queries
from earmark.online.musicbrainz import MBID, MusicBrainz
from earmark.online.musicbrainz_tags import outline, track_list
from earmark.workflows.lookup.song_search import FILES_A_LOOSE_SEARCH, matches_by_anyone

_MOST_GROUPS = 2  # that one search may cost, at a request each
_MOST_DISCS = 2  # whose lengths are looked up; the longest two tell a box from any other
_MOSTLY_NUMBERED = 0.75  # of a disc's files; the rest are then strays, and are left out of its lengths
_CROWDING_EDITIONS = 10  # of one album on a full page of a search, which then goes on without it
_BARELY_SHOWN = 0.01  # a weight for what a person asked to see, however poorly it fits

Step = Iterator[None]  # it yields after each request, so that the search can end as soon as the album is sure


class Listened(NamedTuple):
    album: Album  # with the recordings that AcoustID heard in each file
    groups: list[str]  # the release groups that most of them are in


class AlbumSearch:
    def __init__(
        self,
        musicbrainz: MusicBrainz,
        album: Album,
        preferences: Preferences,
        listen: Callable[[Album], Listened] | None = None,
    ) -> None:
        self._musicbrainz, self._album, self._preferences, self._listen = musicbrainz, album, preferences, listen
        self._evidence: dict[str, Evidence] = {}
        self._browsed: set[str] = set()
        self._may_lack_editions = False
        self.failure: ServiceError | None = None  # of a request without which the album may have stayed in doubt

    @property
    def finding(self) -> Finding:
        return finding_for(self._album, self._evidence.values(), self._preferences)

    def run(self, likely_groups: Sequence[str] = ()) -> Finding:
        """Tries each way in turn, and stops at the first request after which the album is sure.

        A request that fails ends only its own way.
        """
        files = self._album.files
        in_order = [file for file in files if "tracknumber" in file.tags or "title" not in file.tags]
        by_words = [self._by_names(), self._by_titles(), self._by_artist(), self._by_ear()]
        are_in_order = 2 * len(in_order) > len(files)  # lengths cost one request, but find nothing out of order
        steps = [self._by_lengths(), *by_words] if are_in_order else [*by_words, self._by_lengths()]
        for step in (self._by_identifiers(), self._by_barcode(), self._browse_each(likely_groups), *steps):
            try:
                if any(self.finding.is_sure for _ in step):
                    self.failure = None
                    break
            except ServiceError as error:
                self.failure = self.failure or error
                self._may_lack_editions = True  # it may have been for a later page
        return self._with_all_editions(self.finding)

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
        return finding_for(self._album, shown, self._preferences)

    def _with_all_editions(self, finding: Finding) -> Finding:
        """The finding once its siblings are weighed too: an id, year or country holds only if none differs."""
        if not finding.equals:
            return finding
        release = finding.equals[0].release
        seems_the_only_one = finding.is_sure and len(finding.equals) == 1
        if self._usual("musicbrainz_albumid") == release.key or not (seems_the_only_one or self._may_lack_editions):
            return finding
        try:
            self._browse(release.group)
        except ServiceError as error:
            self.failure = error
            return replace(finding, doubt=finding.doubt or because(Why.EDITIONS_NOT_SEEN))
        return self.finding

    def _by_identifiers(self) -> Step:
        if release := self._musicbrainz.release(self._usual("musicbrainz_albumid")):
            self._consider([release])
            yield
        yield from self._browse_each([self._usual("musicbrainz_releasegroupid")])

    def _by_barcode(self) -> Step:
        if barcode := self._usual("barcode"):
            found = self._musicbrainz.find_releases(queries.for_barcode(barcode)).items
            yield from self._browse_each([outline(each).group for each in found[:1]])

    def _by_lengths(self) -> Step:
        for disc in sorted(discs_of(self._album), key=len, reverse=True)[:_MOST_DISCS]:
            numbers = [
                number_in(file.tags, "tracknumber") for file in disc if first(file.tags, "tracknumber").isdecimal()
            ]
            has_gap = bool(numbers) and max(numbers) - min(numbers) >= len(numbers)
            if has_gap:  # its lengths would find nothing
                continue
            numbered = [file for file in disc if first(file.tags, "tracknumber").strip("0")]  # no hidden track
            files = numbered if len(numbered) > _MOSTLY_NUMBERED * len(disc) else disc
            page = self._musicbrainz.with_lengths([file.duration_s for file in files])
            self._may_lack_editions |= page.is_cut
            self._consider(page.items)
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
        files = [file for file in self._album.files if can_be_asked_for(file)]
        is_found_by_name = any(each.weight and each.is_album_named for each in self._evidence.values())
        has_an_artist = bool(names_of(self._album).artist)  # without one, the name may have found only namesakes
        if len(files) < 2 or (is_found_by_name and has_an_artist):
            return
        sample = files[:: ceil(len(files) / FILES_A_LOOSE_SEARCH)]
        votes = groups_by_votes(matches_by_anyone(self._musicbrainz, sample))
        yield from self._browse_each([each.release.group for each in votes if each.files > 1])

    def _by_artist(self) -> Step:
        """For an album with no name: by its artist's releases that have as many tracks."""
        names, count = names_of(self._album), len(self._album.files)
        query = queries.for_release("", names.artist, count) if names.artist and not names.album else ""
        if not query:
            return
        found = map(outline, self._musicbrainz.find_releases(query).items)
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
        for release in self._releases_found(query, names):
            named_by, is_artist_named = name_agreement(names, release.tags)
            is_artist_named |= not names.artist and is_by_any_of(release, self._album.files)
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

    def _releases_found(self, query: str, names: Names) -> list[Release]:
        """If the editions of a few other albums fill the page, the search is made once more without those."""
        page = self._musicbrainz.find_releases(query)
        releases = [outline(each) for each in page.items]
        editions = Counter(release.group for release in releases)
        crowding = [group for group, count in editions.items() if group and count >= _CROWDING_EDITIONS]
        if page.is_cut and crowding and not any(all(name_agreement(names, each.tags)) for each in releases):
            releases += map(outline, self._musicbrainz.find_releases(queries.without_groups(query, crowding)).items)
        return releases

    def _browse_each(self, groups: Sequence[str]) -> Step:
        for group in filter(None, groups[:_MOST_GROUPS]):
            self._browse(group)
            yield

    def _browse(self, group: str) -> None:
        """Weighs all of an album's editions, unless its first page shows it to be quite another album."""
        if group in self._browsed:
            return
        is_plausible = False
        for page in self._musicbrainz.editions(group):
            self._consider(page)
            is_plausible |= any(each.weight for each in self._evidence.values() if each.release.group == group)
            if not is_plausible:
                break
        self._browsed.add(group)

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
    return list(dict.fromkeys(release.group for release in releases))
