"""Looking albums up on MusicBrainz by their names and lengths."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.findings import Finding, offers_of
from earmark.decide.albums.hints import albums_of, names_of
from earmark.decide.albums.single_tracks import candidates_for
from earmark.model.albums import Album, Release
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.tags import Cover
from earmark.model.verdict import Offer, Verdict
from earmark.online.services import Services, open_services
from earmark.online.transport import ServiceError
from earmark.store.reply_cache import ReplyCache
from earmark.workflows.lookup.acoustid import key_if_any, recordings_heard
from earmark.workflows.lookup.album_search import FILES_A_SEARCH, AlbumSearch
from earmark.workflows.workspace import Workspace

WHAT_IS_SENT = tr(
    "Album lookup sends MusicBrainz the names in your tags, files and folders, and the lengths of the tracks. Covers "
    "come from the Cover Art Archive. If you have set an AcoustID key, fingerprints go there too. No audio is sent."
)

_SAMPLER_SIZES = range(5, 41)
_FEWEST_LEFT_OVER = 3  # files beside a sure album, that may be a second one


class LookedUp(NamedTuple):
    offers: dict[Path, Offer]
    finding: Finding | None = None  # none for loose files


def look_up_albums(
    workspace: Workspace,
    verdicts: Iterable[Verdict],
    progress: Progress,
    *,
    wanted: Callable[[Verdict], bool] = lambda verdict: verdict.is_unrecognised,
    use_cache: bool = True,
) -> Iterator[LookedUp]:
    """Each album that has a wanted file. Raises ServiceError once, after giving all that could be found."""
    listed = {verdict.path: verdict for verdict in verdicts if verdict.duration_s and not verdict.is_mix}
    albums = []
    for album in albums_of(progress.checked(listed.values())):
        files = tuple(file for file in album.files if wanted(listed[file.path]))
        if _may_be_a_sampler(album) and files:
            albums.append(replace(album, is_loose=False))
        elif album.is_loose or len(album.files) == 1:
            starts = range(0, len(files), FILES_A_SEARCH)
            albums += [replace(album, files=files[at : at + FILES_A_SEARCH], is_loose=True) for at in starts]
        elif files:
            albums.append(album)
    with _services(workspace, progress, use_cache=use_cache) as services:
        lookup = _Lookup(workspace, services, progress)
        for done, album in enumerate(albums):
            progress.report(done, len(albums))
            needs_cover = not all(listed[file.path].file_tags.has_cover for file in album.files)
            try:
                yield from lookup.loose(album) if album.is_loose else lookup.whole(album, needs_cover=needs_cover)
            except ServiceError as error:
                lookup.trouble = lookup.trouble or str(error)
        progress.report(len(albums), len(albums))
    if lookup.trouble:
        raise ServiceError(f"{lookup.trouble} {tr('What was found is kept: look up again to go on.')}")


def search_for(workspace: Workspace, album: Album, text: str, progress: Progress) -> Finding:
    with _services(workspace, progress) as services:
        search = AlbumSearch(services.musicbrainz, album)
        return search.for_text(text) if text.strip() else search.run()


def cover_for(workspace: Workspace, releases: Iterable[Release], progress: Progress) -> Cover | None:
    with _services(workspace, progress) as services:
        return _Lookup(workspace, services, progress).cover(releases)


def _services(workspace: Workspace, progress: Progress, *, use_cache: bool = True) -> AbstractContextManager[Services]:
    settings, store = workspace.settings, ReplyCache(workspace.cache_db, reuse=use_cache)
    return open_services(key_if_any(settings), settings.contact, store, progress, workspace.home)


def _may_be_a_sampler(album: Album) -> bool:
    return album.is_loose and len(album.files) in _SAMPLER_SIZES and not any("album" in f.tags for f in album.files)


class _Lookup:
    def __init__(self, workspace: Workspace, services: Services, progress: Progress) -> None:
        self._workspace, self._services, self._progress = workspace, services, progress
        self.trouble = ""

    def whole(self, album: Album, *, needs_cover: bool) -> Iterator[LookedUp]:
        listen = self._listen if key_if_any(self._workspace.settings) else None
        finding = AlbumSearch(self._services.musicbrainz, album, listen).run()
        if finding.equals and needs_cover:
            finding = replace(finding, cover=self.cover(each.release for each in finding.equals))
        offers = offers_of(finding)
        rest = tuple(file for file in album.files if not offers[file.path].candidates)
        if finding.is_sure and len(rest) >= _FEWEST_LEFT_OVER:
            yield LookedUp({path: offer for path, offer in offers.items() if offer.candidates}, finding)
            rest = tuple(replace(f, tags={n: v for n, v in f.tags.items() if n != "discnumber"}) for f in rest)
            yield from self.whole(replace(album, key=album.key + "+", files=rest), needs_cover=needs_cover)
            return
        is_heap = not (finding.equals and len(rest) < len(album.files) / 2) and not names_of(album).album
        if not is_heap or not any("title" in file.tags for file in album.files):
            yield LookedUp(offers, finding)
            return
        for start in range(0, len(album.files), FILES_A_SEARCH):  # they were no album after all
            yield from self.loose(replace(album, files=album.files[start : start + FILES_A_SEARCH]))

    def loose(self, album: Album) -> Iterator[LookedUp]:
        tracks = AlbumSearch(self._services.musicbrainz, album).tracks_for(list(album.files))
        offers = {}
        for file in album.files:
            why = (
                tr("MusicBrainz has no such song")
                if "title" in file.tags
                else tr("A lone file with no name cannot be looked up")
            )
            offers[file.path] = Offer(file.duration_s, candidates_for(file, tracks), why)
        yield LookedUp(offers)

    def cover(self, releases: Iterable[Release]) -> Cover | None:
        """A failure costs only the picture."""
        release = next((each for each in releases if each.has_cover), None)
        try:
            return self._services.covers.front(release.key) if release and self._workspace.settings.covers else None
        except ServiceError as error:
            self.trouble = self.trouble or str(error)
            return None

    def _listen(self, album: Album) -> tuple[Album, list[str]]:
        lengths_s = {file.path: file.duration_s for file in album.files}
        try:
            heard = recordings_heard(self._workspace, self._services, lengths_s, self._progress)
        except ServiceError as error:
            self.trouble = self.trouble or str(error)
            return album, []
        files = tuple(replace(f, heard=frozenset(each.id for each in heard.get(f.path, ()))) for f in album.files)
        groups = (dict.fromkeys(g.id for each in found for g in each.releasegroups) for found in heard.values())
        votes = Counter(group for each in groups for group in each)
        return replace(album, files=files), [group for group, count in votes.most_common() if 2 * count > len(files)]
