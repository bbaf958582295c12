"""Lyrics from LRCLIB, a song at a time."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from earmark.decide.completion.edits import writable
from earmark.decide.completion.lyrics import best_record, is_instrumental
from earmark.decide.completion.needs import open_fields
from earmark.decide.merge.quality import Appraisal
from earmark.decide.text.names import lead_artist, parts_of
from earmark.decide.text.placeholders import ENOUGH_SIBLINGS
from earmark.model.changes.edits import LYRICS_FILE, Sidecar
from earmark.model.completion import Addition, Cluster, Lyrics, Song, Wish
from earmark.model.errors import ServiceError
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import Tags, first
from earmark.online.lrclib import LENGTHS_S, Lrclib
from earmark.workflows.completion.places import Places
from earmark.workflows.lookup.rounds import Question, Rounds
from earmark.workflows.lookup.session import Session


def are_lyrics_due(song: Song, wish: Wish, places: Places) -> bool:
    if Source.LYRICS not in wish.kinds or not song.is_music:
        return False
    return bool(open_fields(song, ["lyrics"], wish)) or _wants_a_file(song, wish, places)


def add_lyrics(session: Session, clusters: Sequence[Cluster], wish: Wish, places: Places) -> Iterator[Addition]:
    lrclib, questions = session.services.lyrics, []
    for cluster in session.progress.checked(clusters):
        for file in cluster.album.files:
            song = cluster.songs[file.path]
            if not are_lyrics_due(song, wish, places):
                continue
            tags = Appraisal.of_file(song.file_tags, partial(_tags_of, cluster)).tags
            if why := _why_not_to_ask(song, tags, file.duration_s):
                yield Addition(song, Source.LYRICS, because(why))
            else:
                questions.append(
                    Question([song.path], partial(_ask, lrclib, song, tags, file.duration_s, wish, places))
                )
    yield from Rounds(session, lrclib.persistence, questions).answers()


def _tags_of(cluster: Cluster) -> list[Tags]:
    return [song.tags for song in islice(cluster.songs.values(), ENOUGH_SIBLINGS)]


def _wants_a_file(song: Song, wish: Wish, places: Places) -> bool:
    """Not beside words that the person typed, which it would contradict."""
    is_open = song.is_wanted and "lyrics" not in song.closed
    return wish.wants_lrc and is_open and places.may_take(song.path.with_suffix(".lrc"))


def _why_not_to_ask(song: Song, tags: Tags, duration_s: float) -> Why | None:
    if is_instrumental(song.path, song.tags):
        return Why.NAMED_INSTRUMENTAL
    if "title" not in tags or "artist" not in tags:
        return Why.NEEDS_NAMES_FIRST
    shortest_s, longest_s = LENGTHS_S
    return None if shortest_s <= duration_s <= longest_s else Why.NO_LYRICS


def _ask(lrclib: Lrclib, song: Song, tags: Tags, duration_s: float, wish: Wish, places: Places) -> list[Addition]:
    wants_a_file = _wants_a_file(song, wish, places)
    try:
        record = _record_for(lrclib, tags, duration_s, wants_times=wants_a_file)
    except ServiceError as error:
        return [Addition.of_error(song, Source.LYRICS, error)]
    if not record or record.is_instrumental:
        return [Addition(song, Source.LYRICS, because(Why.INSTRUMENTAL if record else Why.NO_LYRICS))]
    additions, agrees = [], because(Why.LYRICS_AGREE)
    if new := writable(song, {"lyrics": [record.plain]}, wish):
        additions.append(Addition(song, Source.LYRICS, agrees, new))
    if wants_a_file and not record.timed:
        additions.append(Addition(song, Source.LYRICS, because(Why.NO_TIMED_LYRICS)))
    elif wants_a_file:
        sidecar = places.take(Sidecar(LYRICS_FILE, song.path.with_suffix(".lrc"), record.timed + "\n", song.path))
        additions += [Addition(song, Source.LYRICS, agrees, sidecar=sidecar)] if sidecar else []
    return additions


def _record_for(lrclib: Lrclib, tags: Tags, duration_s: float, *, wants_times: bool) -> Lyrics | None:
    """By its exact names, and then by a search. Only a search that was too full costs a third request."""
    title, artist, album = first(tags, "title"), ", ".join(tags["artist"]), first(tags, "album")
    records = lrclib.get(title, artist, album, duration_s).records
    best = best_record(tags, duration_s, records, wants_times=wants_times)
    if best and (best.timed or best.is_instrumental or not wants_times):
        return best
    found = lrclib.search(parts_of(title).main, lead_artist(artist), duration_s)
    best = best_record(tags, duration_s, [*records, *found.records], wants_times=wants_times)
    if best or not (found.is_cut and album):
        return best
    return best_record(tags, duration_s, lrclib.get(title, artist, "", duration_s).records, wants_times=wants_times)
