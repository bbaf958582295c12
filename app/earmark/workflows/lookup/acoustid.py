"""Looking files up by their sound: AcoustID, then MusicBrainz for the release, then its cover."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.editions import with_wanted_year
from earmark.decide.albums.hints import albums_of
from earmark.decide.songs.fingerprinted import Hit, of_any_edition, ranked, song_by_name, sure_of_the_album
from earmark.decide.songs.heaps import are_loose, may_be_an_album
from earmark.model.albums import Release, is_unofficial
from earmark.model.errors import FileError, ServiceError
from earmark.model.reasons import Reason, Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import first
from earmark.model.verdict import Candidate, Offer, Verdict
from earmark.online import acoustid, musicbrainz_tags
from earmark.workflows.lookup.session import Answer, Folders, Session, Wanted, acoustid_key
from earmark.workflows.workers.pool import in_workers
from earmark_engine.methods.chromaprint import chromaprint_of

_LOWEST_SCORE = 0.5  # of AcoustID's likeness, from 0 to 1; other music gets less
_LEAST_BACKING = 0.25  # of the best-backed name's submissions: people submit wrong names too, but seldom the same one
_MOST_ASKED = 3  # recordings or releases of one file, as each costs a second of MusicBrainz's time
_MOST_CANDIDATES = 8
_FILES_AT_ONCE = 40  # enough to fill AcoustID's batches, and few enough to show results early


class _Heard(NamedTuple):
    """What AcoustID made of one file."""

    results: list[acoustid.Result]  # only those that are like it enough
    why_none: Reason  # should none of them have a name


def answers(session: Session, folders: Folders, wanted: Wanted) -> Iterator[Answer]:
    """One for each album, and each folder's loose files. A folder's files choose their release together."""
    acoustid_key(session.workspace.settings)
    asked_about = ([verdict for verdict in folder if verdict.path in wanted.paths] for folder in folders)
    done = 0
    session.progress.report(done, len(wanted.paths))
    for batch in _in_batches(filter(None, asked_about)):
        heard = _heard(session, {verdict.path: verdict.duration_s for folder in batch for verdict in folder})
        for folder in batch:
            for answer in _about_folder(session, folder, heard):
                yield answer
                done += len(answer.offers)
                session.progress.report(done, len(wanted.paths))


def recordings_heard(session: Session, lengths_s: dict[Path, float]) -> dict[Path, list[acoustid.Recording]]:
    """The recordings that AcoustID hears in each file."""
    heard = _heard(session, lengths_s)
    return {path: [each for result in of_file.results for each in result.recordings] for path, of_file in heard.items()}


def well_backed(recordings: Sequence[acoustid.Recording]) -> list[acoustid.Recording]:
    """Without those that only a few people have linked to the sound."""
    most_sources = max((recording.sources for recording in recordings), default=0)
    return [recording for recording in recordings if max(recording.sources, 1) > _LEAST_BACKING * most_sources]


def _in_batches(folders: Iterable[list[Verdict]]) -> Iterator[list[list[Verdict]]]:
    batch: list[list[Verdict]] = []
    for folder in folders:
        batch.append(folder)
        if sum(map(len, batch)) >= _FILES_AT_ONCE:
            yield batch
            batch = []
    yield batch


def _heard(session: Session, lengths_s: dict[Path, float]) -> dict[Path, _Heard]:
    heard: dict[Path, _Heard] = {}
    queries: dict[Path, acoustid.Query] = {}
    calls, workers = [(path, ()) for path in lengths_s], session.workspace.settings.worker_count
    with closing(in_workers(chromaprint_of, calls, workers, session.progress)) as fingerprints:
        for path, fingerprint in fingerprints:
            if isinstance(fingerprint, FileError):
                heard[path] = _Heard([], because(Why.FAILED, cause=fingerprint.cause))
            elif not fingerprint:
                heard[path] = _Heard([], because(Why.TOO_SHORT))
            else:
                queries[path] = acoustid.Query(fingerprint, max(1, round(lengths_s[path])))
    replies = session.services.acoustid.look_up([queries[path] for path in lengths_s if path in queries])
    for path, query in queries.items():
        reply = replies[query]
        if isinstance(reply, ServiceError):
            session.note(reply)
            heard[path] = _Heard([], because(Why.ACOUSTID_SILENT))
        else:
            results = [result for result in reply if result.score >= _LOWEST_SCORE]
            heard[path] = _Heard(results, because(Why.HEARD_WITHOUT_NAME if results else Why.NO_MATCH_ONLINE))
    return heard


def _about_folder(session: Session, folder: list[Verdict], heard: dict[Path, _Heard]) -> Iterator[Answer]:
    hits = {verdict.path: list(_hits(session, verdict, heard[verdict.path].results)) for verdict in folder}
    verdicts = {verdict.path: verdict for verdict in folder}
    hits = ranked(hits, {path: each.tags for path, each in verdicts.items()}, session.workspace.settings.preferences)
    hits = {path: _official_first(session, of_file) for path, of_file in hits.items()}
    best_hits = {path: of_file[0] for path, of_file in hits.items() if of_file}
    for album in albums_of(folder):
        on_the_album = sure_of_the_album(album, best_hits)
        is_loose = not on_the_album and (not may_be_an_album(album) or are_loose(album))
        offers = {}
        for file in album.files:
            best_first = hits[file.path]
            candidates = [_in_full(session, verdicts[file.path], hit) for hit in best_first[:1]]
            candidates += [_candidate(session, hit, hit.release) for hit in _other_albums(best_first)]
            if file.path in on_the_album:
                candidates.insert(0, _as_sure_track(candidates[0]))
            elif song := song_by_name(file, best_first, is_loose=is_loose):
                candidates.insert(0, song)
            key = album.key if on_the_album else ""
            offers[file.path] = Offer(file.duration_s, tuple(candidates), heard[file.path].why_none, key)
        yield Answer(offers)


def _as_sure_track(candidate: Candidate) -> Candidate:
    reason = because(Why.ALBUM_AGREES_BY_SOUND)
    return replace(candidate, tags=of_any_edition(candidate.tags), reason=reason, is_sure=True)


def _hits(session: Session, verdict: Verdict, results: list[acoustid.Result]) -> Iterator[Hit]:
    most_sources = max((recording.sources for result in results for recording in result.recordings), default=0)
    for result in results:
        named = _named_recordings(session, result, most_sources)
        believed = well_backed([recording for recording, _ in named])
        for recording, releases in named:
            if recording in believed:
                seconds_off = abs((recording.duration or verdict.duration_s) - verdict.duration_s)
                backing = max(recording.sources, 1) / max(most_sources, 1)
                yield from (Hit(release, result.id, backing, seconds_off) for release in releases)


def _named_recordings(
    session: Session, result: acoustid.Result, most_sources: int
) -> list[tuple[acoustid.Recording, list[Release]]]:
    """Each with its releases. AcoustID has only the id of some, and MusicBrainz is asked for the best of those."""
    musicbrainz = session.services.musicbrainz
    recordings = sorted(result.recordings, key=lambda recording: -recording.sources)
    named = [(each, list(acoustid.releases_with(each))) for each in recordings if each.title]
    nameless = [each for each in recordings if not each.title and each.sources > _LEAST_BACKING * most_sources]
    for recording in nameless[:_MOST_ASKED]:
        in_full = session.detail(musicbrainz.recording, recording.id)
        if in_full:
            releases = session.detail(musicbrainz.releases_with, in_full.id) or []
            named.append((recording, list(musicbrainz_tags.releases_with(in_full, releases))))
    return named


def _official_first(session: Session, hits: list[Hit]) -> list[Hit]:
    """The hits with the first official one in front. AcoustID does not say which are bootlegs, so a few are asked."""
    for index, hit in enumerate(hits[:_MOST_ASKED]):
        release = session.detail(session.services.musicbrainz.release, hit.release.key) if hit.release.key else None
        if not (release and is_unofficial(musicbrainz_tags.outline(release).tags)):
            return [hit, *hits[:index], *hits[index + 1 :]]
    return hits


def _in_full(session: Session, verdict: Verdict, hit: Hit) -> Candidate:
    """The hit with all that MusicBrainz says of it, and its cover. Only the chosen one is worth that time."""
    release = hit.release
    listed = session.detail(session.services.musicbrainz.release, release.key) if release.key else None
    if listed:
        release = musicbrainz_tags.place_on(listed, release.tags) or release
    needs_cover = release.has_cover and not verdict.file_tags.has_cover
    return _candidate(session, hit, release, session.cover(release.key) if needs_cover else None)


def _other_albums(hits: list[Hit]) -> list[Hit]:
    """One edition of each album but the first."""
    by_album: dict[tuple[str, ...], Hit] = {}
    for hit in hits:
        names = tuple(first(hit.release.tags, name) for name in ("title", "artist", "album"))
        by_album.setdefault(names, hit)
    return list(by_album.values())[1:_MOST_CANDIDATES]


def _candidate(session: Session, hit: Hit, release: Release, cover: Path | None = None) -> Candidate:
    tags = with_wanted_year(release.tags, session.workspace.settings.preferences) | {"acoustid_id": [hit.acoustid]}
    return Candidate(tags, Source.ACOUSTID, because(Why.FOUND_BY_FINGERPRINT), cover=cover)
