"""Looking unknown files up online: AcoustID, then MusicBrainz for the release, then its cover."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from earmark.decide.albums.fingerprinted import Option, ranked
from earmark.model.albums import Appearance
from earmark.model.errors import EarmarkError, FileError
from earmark.model.language import sentence, tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.settings import Settings
from earmark.model.tags import Cover, first
from earmark.model.verdict import Candidate, Offer, Source, Verdict
from earmark.online import acoustid, musicbrainz_tags
from earmark.online.services import Services, open_services
from earmark.online.transport import ServiceError
from earmark.store.reply_cache import ReplyCache
from earmark.workflows.workers.pool import in_workers
from earmark.workflows.workspace import Workspace
from earmark_engine.methods.chromaprint import chromaprint_of

T = TypeVar("T")

_LOWEST_SCORE = 0.5
_LEAST_BACKING = 0.25  # people submit wrong names too, but seldom the same one
_MOST_RESOLVED = 3  # recordings of one result that are asked for by themselves
_MOST_CANDIDATES = 8
_FILES_AT_ONCE = 40


def acoustid_key(settings: Settings) -> str:
    if key := key_if_any(settings):
        return key
    raise EarmarkError(
        tr(
            "Online lookup needs an AcoustID application key. Register one at https://acoustid.org/new-application, "
            "then run `earmark settings acoustid_key=KEY`."
        )
    )


def key_if_any(settings: Settings) -> str:
    return (os.environ.get("EARMARK_ACOUSTID_KEY") or settings.acoustid_key).strip()


def recordings_heard(
    workspace: Workspace, services: Services, lengths_s: dict[Path, float], progress: Progress
) -> dict[Path, list[acoustid.Recording]]:
    """Raises ServiceError if AcoustID gives no answer."""
    heard = _heard(workspace, lengths_s, finder := _Finder(services, with_covers=False), progress)
    if finder.trouble:
        raise ServiceError(finder.trouble)
    return {
        path: [each for result in results if result.score >= _LOWEST_SCORE for each in result.recordings]
        for path, results in heard.items()
        if not isinstance(results, str)
    }


def look_up(
    workspace: Workspace, unknown: Iterable[Verdict], progress: Progress = UNWATCHED, *, use_cache: bool = True
) -> Iterator[tuple[Verdict, Offer]]:
    """Raises ServiceError once, after giving all that could be found, if a service failed."""
    settings, folders = workspace.settings, defaultdict(list)
    for verdict in unknown:
        folders[verdict.path.parent].append(verdict)
    total, done = sum(map(len, folders.values())), 0
    store = ReplyCache(workspace.cache_db, reuse=use_cache)
    with open_services(acoustid_key(settings), settings.contact, store, progress, workspace.home) as services:
        finder = _Finder(services, with_covers=settings.covers)
        progress.report(0, total)
        for group in _groups(folders.values()):
            heard = _heard(workspace, {v.path: v.duration_s for folder in group for v in folder}, finder, progress)
            for folder in group:
                for pair in finder.offers(folder, heard):
                    yield pair
                    progress.report(done := done + 1, total)
    if finder.trouble:
        raise ServiceError(finder.trouble)


def _groups(folders: Iterable[list[Verdict]]) -> Iterator[list[list[Verdict]]]:
    """Whole folders, enough at a time to fill the batches."""
    group: list[list[Verdict]] = []
    for folder in folders:
        group.append(folder)
        if sum(map(len, group)) >= _FILES_AT_ONCE:
            yield group
            group = []
    yield group


def _heard(
    workspace: Workspace, lengths_s: dict[Path, float], finder: "_Finder", progress: Progress
) -> dict[Path, list[acoustid.Result] | str]:
    """AcoustID's results for each file, or why it could not be asked."""
    seconds = {path: max(1, round(length_s)) for path, length_s in lengths_s.items()}
    heard: dict[Path, list[acoustid.Result] | str] = {}
    queries: dict[Path, acoustid.Query] = {}
    calls = [(path, ()) for path in seconds]
    with closing(in_workers(chromaprint_of, calls, workspace.settings.worker_count, progress)) as results:
        for path, found in results:
            if isinstance(found, str) and found:
                queries[path] = acoustid.Query(found, seconds[path])
            else:
                heard[path] = sentence(found.cause) if isinstance(found, FileError) else tr("Too short to recognise")
    answers = finder.look_up([queries[path] for path in seconds if path in queries])
    return heard | {path: answers[query] for path, query in queries.items()}


class _Finder:
    def __init__(self, services: Services, *, with_covers: bool) -> None:
        self._services, self._with_covers = services, with_covers
        self._failed: set[object] = set()
        self.trouble = ""

    def look_up(self, queries: list[acoustid.Query]) -> dict[acoustid.Query, list[acoustid.Result] | str]:
        answers = self._services.acoustid.look_up(queries)
        self.trouble = next((str(each) for each in answers.values() if isinstance(each, ServiceError)), self.trouble)
        unanswered = tr("Not in the library, and AcoustID gave no answer")
        return {query: unanswered if isinstance(each, ServiceError) else each for query, each in answers.items()}

    def offers(
        self, folder: list[Verdict], heard: dict[Path, list[acoustid.Result] | str]
    ) -> Iterator[tuple[Verdict, Offer]]:
        options = {verdict.path: list(self._options(verdict, heard[verdict.path])) for verdict in folder}
        options = ranked(options, {verdict.path: verdict.tags for verdict in folder})
        covers: dict[str, Cover | None] = {}
        for verdict in folder:
            options[verdict.path] = self._official_first(options[verdict.path])
            candidates = [self._best(verdict, option, covers) for option in options[verdict.path][:1]]
            candidates += [_candidate(option, option.appearance) for option in _alternatives(options[verdict.path])]
            yield verdict, Offer(verdict.duration_s, tuple(candidates), _why_nothing(heard[verdict.path]))

    def _options(self, verdict: Verdict, results: list[acoustid.Result] | str) -> Iterator[Option]:
        results = [] if isinstance(results, str) else [each for each in results if each.score >= _LOWEST_SCORE]
        most = max((recording.sources for result in results for recording in result.recordings), default=0)
        for result in results:
            recordings = sorted(result.recordings, key=lambda recording: -recording.sources)
            named = [(each, list(acoustid.appearances(each))) for each in recordings if each.title]
            bare = [each for each in recordings if not each.title and each.sources > _LEAST_BACKING * most]
            for recording in bare[:_MOST_RESOLVED]:
                if full := self._asked(self._services.musicbrainz.recording, recording.id):
                    releases = self._asked(self._services.musicbrainz.releases_with, full.id) or []
                    named.append((recording, list(musicbrainz_tags.appearances(full, releases))))
            best = max((recording.sources for recording, _ in named), default=0)
            for recording, places in named:
                if (backing := max(recording.sources, 1) / max(best, 1)) > _LEAST_BACKING:
                    off_s = abs((recording.duration or verdict.duration_s) - verdict.duration_s)
                    backing *= max(best, 1) / max(most, 1)
                    yield from (Option(place, result.id, backing, off_s) for place in places)

    def _official_first(self, options: list[Option]) -> list[Option]:
        """AcoustID does not say which releases are bootlegs, so the first few are asked."""
        for at, option in enumerate(options[:_MOST_RESOLVED]):
            release = self._asked(self._services.musicbrainz.release, option.release) if option.release else None
            if not (release and musicbrainz_tags.outline(release).is_unofficial):
                return [option, *options[:at], *options[at + 1 :]]
        return options

    def _best(self, verdict: Verdict, option: Option, covers: dict[str, Cover | None]) -> Candidate:
        """Only the chosen release is worth a second of MusicBrainz's time."""
        place, services = option.appearance, self._services
        if option.release and (release := self._asked(services.musicbrainz.release, option.release)):
            place = musicbrainz_tags.place_on(release, place.tags) or place
        if not (place.cover and self._with_covers) or verdict.file_tags.has_cover:
            return _candidate(option, place)
        if option.release not in covers:
            release_id = first(place.tags, "musicbrainz_albumid")
            covers[option.release] = self._asked(services.covers.front, release_id)
        return replace(_candidate(option, place), cover=covers[option.release])

    def _asked(self, ask: Callable[[str], T], mbid: str) -> T | None:
        """A failure costs this one answer, which is not asked for again."""
        if (ask, mbid) not in self._failed:
            try:
                return ask(mbid)
            except ServiceError as error:
                self._failed.add((ask, mbid))
                self.trouble = self.trouble or f"{error} {tr('What was found may lack details.')}"
        return None


def _alternatives(options: list[Option]) -> list[Option]:
    """One edition of each other album."""
    by_album: dict[tuple[str, ...], Option] = {}
    for option in options:
        by_album.setdefault(tuple(first(option.appearance.tags, name) for name in ("title", "artist", "album")), option)
    return list(by_album.values())[1:_MOST_CANDIDATES]


def _candidate(option: Option, place: Appearance) -> Candidate:
    reason = tr("Found online; AcoustID compares only the first two minutes")
    return Candidate(place.tags | {"acoustid_id": [option.acoustid]}, Source.ONLINE, reason)


def _why_nothing(results: list[acoustid.Result] | str) -> str:
    if isinstance(results, str):
        return results
    if any(result.score >= _LOWEST_SCORE for result in results):
        return tr("AcoustID has heard this audio, but has no name for it")
    return tr("Nothing matches, in the library or online")
