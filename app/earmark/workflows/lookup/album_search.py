"""Finding one album's release on MusicBrainz, with as few requests as will do."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from earmark.decide.albums.evidence import Evidence, name_agreement, weigh
from earmark.decide.albums.findings import Finding, finding_for
from earmark.decide.albums.hints import Names, discs_of, names_of, usual
from earmark.decide.albums.single_tracks import MOST_OFF_S, tracks_like
from earmark.model.albums import Album, AlbumFile, Track, is_unofficial
from earmark.model.tags import first
from earmark.online import queries
from earmark.online.musicbrainz import MBID, MusicBrainz
from earmark.online.musicbrainz_replies import Release
from earmark.online.musicbrainz_tags import outline, track_list, tracks_found

FILES_A_SEARCH = 5
_MOST_GROUPS = 2  # that one search may cost
_GROUP = "musicbrainz_releasegroupid"

Listen = Callable[[Album], tuple[Album, list[str]]]  # adds what AcoustID heard, and names likely release groups


class AlbumSearch:
    def __init__(self, musicbrainz: MusicBrainz, album: Album, listen: Listen | None = None) -> None:
        self._musicbrainz, self._album, self._listen = musicbrainz, album, listen
        self._evidence: dict[str, Evidence] = {}
        self._browsed: set[str] = set()

    @property
    def finding(self) -> Finding:
        return finding_for(self._album, self._evidence.values())

    def run(self) -> Finding:
        """Stops at the first step after which the album is sure. Lengths come early, as they cost one request."""
        files = self._album.files
        is_ordered = 2 * sum("tracknumber" in each.tags or "title" not in each.tags for each in files) > len(files)
        steps = [self._by_identifiers, self._by_lengths, self._by_names, self._by_titles, self._by_artist, self._by_ear]
        for step in steps if is_ordered else [*steps[:1], *steps[2:], steps[1]]:
            for _ in step():
                if (finding := self.finding).is_sure:
                    return self._with_all_editions(finding)
        return self.finding

    def for_text(self, text: str) -> Finding:
        """For what a person typed: words, or the address of a release or a release group. Nothing is left out."""
        if mbid := MBID.search(text):
            release = None if "release-group" in text else self._musicbrainz.release(mbid[0])
            self._consider([release]) if release else self._browse(mbid[0])
        elif query := queries.for_release(text, text):
            for group in self._groups(query, Names("", "", text, ""), is_choosy=False)[: _MOST_GROUPS + 1]:
                self._browse(group)
        return finding_for(self._album, (replace(each, weight=each.weight or 0.01) for each in self._evidence.values()))

    def _with_all_editions(self, finding: Finding) -> Finding:
        """An edition's identifier is written only if none of its siblings fits too."""
        tags = finding.equals[0].release.tags
        if len(finding.equals) == 1 and self._usual("musicbrainz_albumid") != first(tags, "musicbrainz_albumid"):
            self._browse(first(tags, _GROUP))
        return self.finding

    def _by_identifiers(self) -> Iterator[None]:
        if MBID.fullmatch(mbid := self._usual("musicbrainz_albumid")):
            self._consider(filter(None, [self._musicbrainz.release(mbid)]))
            yield
        self._browse(self._usual(_GROUP))
        yield
        if barcode := self._usual("barcode"):
            for release in self._musicbrainz.find_releases(queries.for_barcode(barcode))[:1]:
                self._browse(first(outline(release).tags, _GROUP))
                yield

    def _by_lengths(self) -> Iterator[None]:
        for disc in sorted(discs_of(self._album), key=len, reverse=True)[:2]:
            numbers = [int(n) for file in disc if (n := first(file.tags, "tracknumber")).isdecimal() and len(n) < 9]
            if not numbers or max(numbers) - min(numbers) < len(numbers):  # with a gap it would find nothing
                numbered = [file for file in disc if "tracknumber" in file.tags]
                files = numbered if 4 * len(numbered) > 3 * len(disc) else disc
                self._consider(self._musicbrainz.with_lengths([file.duration_s for file in files]))
                yield

    def _by_names(self) -> Iterator[None]:
        names, count = names_of(self._album), len(self._album.files)
        tries = [(names.album, names.artist)] if names.album else []
        if names.folder and not (names.album and self._is_plausible()):
            tries += [(names.folder, f"{names.artist} {names.folder if ' - ' in names.folder else names.parent}")]
        for album, artist in tries:
            if query := queries.for_release(album, artist, count):
                for group in self._groups(query, names)[:_MOST_GROUPS]:
                    self._browse(group)
                    yield
            if self._is_plausible():
                return

    def _by_titles(self) -> Iterator[None]:
        files = [file for file in self._album.files if "title" in file.tags or "isrc" in file.tags]
        if len(files) < 2 or (self._is_plausible() and self.finding.equals[0].names_agreed > 1):
            return
        files = files[:: -(-len(files) // FILES_A_SEARCH)]
        tracks = self.tracks_for(files)
        votes = Counter(
            group
            for file in files
            for group in dict.fromkeys(first(t.tags, _GROUP) for t in tracks_like(file, tracks, by_anyone=True))
        )
        for group, count in votes.most_common(_MOST_GROUPS):
            if count > 1:
                self._browse(group)
                yield

    def _by_artist(self) -> Iterator[None]:
        names, count = names_of(self._album), len(self._album.files)
        if names.artist and not names.album and (query := queries.for_release("", names.artist, count)):
            found = [
                each for each in map(outline, self._musicbrainz.find_releases(query)) if each.release_tracks == count
            ]
            own = [each for each in found if name_agreement(names, each.tags)[1]]
            groups = (first(each.tags, _GROUP) for each in sorted(own, key=lambda each: len(each.secondary_types)))
            for group in list(dict.fromkeys(groups))[:_MOST_GROUPS]:
                self._browse(group)
                yield

    def _by_ear(self) -> Iterator[None]:
        if self._listen:
            self._album, groups = self._listen(self._album)
            self._evidence = {key: weigh(self._album, each.release) for key, each in self._evidence.items()}
            yield
            for group in groups[:_MOST_GROUPS]:
                self._browse(group)
                yield

    def tracks_for(self, files: list[AlbumFile]) -> list[Track]:
        query = queries.for_recordings(files, MOST_OFF_S)
        return (
            [each for found in self._musicbrainz.find_recordings(query) for each in tracks_found(found)]
            if query
            else []
        )

    def _groups(self, query: str, names: Names, *, is_choosy: bool = True) -> list[str]:
        """The service's own order counts for little: its first hit is first however poor."""
        ranked = []
        for place, release in enumerate(self._musicbrainz.find_releases(query)):
            found, count = outline(release), len(self._album.files)
            named, is_artist = name_agreement(names, found.tags)
            if (named and (is_artist or not names.artist or found.release_tracks == count)) or not is_choosy:
                kinds = is_unofficial(found.tags), len(found.secondary_types)
                rank = not named, not is_artist, found.release_tracks < count - 1, kinds, found.release_tracks != count
                ranked.append((rank, place, first(found.tags, _GROUP)))
        return list(dict.fromkeys(group for *_, group in sorted(ranked)))

    def _browse(self, group: str) -> None:
        if MBID.fullmatch(group) and group not in self._browsed:
            self._browsed.add(group)
            self._consider(self._musicbrainz.editions(group))

    def _consider(self, releases: Iterable[Release]) -> None:
        for release in releases:
            if release.id not in self._evidence and (listed := track_list(release)).tracks:
                self._evidence[release.id] = weigh(self._album, listed)

    def _is_plausible(self) -> bool:
        return any(each.weight for each in self._evidence.values())

    def _usual(self, name: str) -> str:
        return usual(first(file.tags, name) for file in self._album.files).strip().lower()
