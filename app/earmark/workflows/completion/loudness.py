"""Measuring songs and albums in the worker pool."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import msgspec

from earmark.decide.completion.edits import writable
from earmark.decide.completion.loudness import ALBUM, TRACK, gain_fields, gain_tags, has_other_album_gain
from earmark.decide.completion.needs import open_fields
from earmark.model.completion import Addition, Cluster, Song, Wish
from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.store.reply_cache import ReplyCache
from earmark.workflows.workers.measuring import Measured, measure
from earmark.workflows.workers.pool import in_workers
from earmark.workflows.workspace import Workspace
from earmark_engine.audio.loudness import pooled


class _Part(NamedTuple):
    """Songs that are measured together."""

    songs: list[Song]
    results: dict[Path, Measured | FileError]
    is_an_album: bool = False
    is_whole: bool = True  # no song of the album is out of reach


def add_loudness(
    workspace: Workspace, clusters: Sequence[Cluster], wish: Wish, progress: Progress
) -> Iterator[Addition]:
    """An album's additions come once all of it is measured. Each measurement is kept, so a stopped run goes on."""
    parts = [part for cluster in clusters for part in _parts_of(cluster, wish)]
    part_of = {song.path: part for part in parts for song in part.songs}
    songs = [song for part in parts for song in part.songs]
    for done, (path, result) in enumerate(_measured(workspace, songs, progress), 1):
        part = part_of[path]
        part.results[path] = result
        if len(part.results) == len(part.songs):
            yield from _additions(part, wish)
            part.results.clear()
        progress.report(done, len(songs))


def _parts_of(cluster: Cluster, wish: Wish) -> list[_Part]:
    """All of an album, chosen or not, if any of its songs is to get the album's gain. Otherwise each song by itself."""
    wants_album_gain = cluster.is_an_album and any(_lacks(song, ALBUM, wish) for song in cluster.wanted)
    if wants_album_gain:
        return [_Part(list(cluster.songs.values()), {}, is_an_album=True, is_whole=cluster.is_all_at_hand)]
    return [_Part([song], {}) for song in cluster.wanted if _lacks(song, TRACK, wish)]


def _lacks(song: Song, scope: str, wish: Wish) -> bool:
    return bool(open_fields(song, gain_fields(song, scope), wish))


def _measured(
    workspace: Workspace, songs: list[Song], progress: Progress
) -> Iterator[tuple[Path, Measured | FileError]]:
    kept, keys = ReplyCache(workspace.cache_db, reuse=True), dict[Path, str]()
    for song in progress.checked(songs):
        key = f"loudness {str(song.path)!a} {tuple(song.stamp)}"
        if stored := kept.get(key):
            yield song.path, msgspec.json.decode(stored, type=Measured)
        else:
            keys[song.path] = key
    for path, result in in_workers(measure, [(path, ()) for path in keys], workspace.settings.worker_count, progress):
        if not isinstance(result, FileError):
            kept.put(keys[path], msgspec.json.encode(result), is_miss=False)
        yield path, result


def _additions(part: _Part, wish: Wish) -> Iterator[Addition]:
    """An album gain that left a song out would be wrong for all the others, so there is none then."""
    measured = [each.loudness for each in part.results.values() if isinstance(each, Measured)]
    is_whole = part.is_whole and len(measured) == len(part.songs)
    album = pooled(measured) if part.is_an_album and is_whole else None
    for song in part.songs:
        result = part.results[song.path]
        of_album = gain_tags(ALBUM, album, is_opus=result.is_opus) if album and isinstance(result, Measured) else {}
        if has_other_album_gain(song.tags | writable(song, of_album, wish), of_album):
            yield Addition(song, Source.LOUDNESS, because(Why.ALBUM_GAIN_IS_OLD))
        if not song.is_wanted:
            continue
        if isinstance(result, FileError):
            yield Addition.of_error(song, Source.LOUDNESS, result)
            continue
        lufs = result.loudness.lufs
        if lufs is None:
            yield Addition(song, Source.LOUDNESS, because(Why.TOO_QUIET))
            continue
        if tags := writable(song, gain_tags(TRACK, result.loudness, is_opus=result.is_opus) | of_album, wish):
            yield Addition(song, Source.LOUDNESS, because(Why.MEASURED, lufs=lufs), tags)
        if part.is_an_album and not album:
            yield Addition(song, Source.LOUDNESS, because(Why.MEASURED_ALONE))
