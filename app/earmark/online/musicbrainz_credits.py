"""MusicBrainz's relations and genres as Earmark's own records."""

from collections import Counter
from collections.abc import Iterable, Mapping

import msgspec

from earmark.model import credits
from earmark.online.musicbrainz_replies import CreditedRecording, CreditedRelease, RelatedWork, Relation, Voted
from earmark.online.replies import VARIOUS_ARTISTS, as_value

_MOST_ATTRIBUTES = 20  # of one relation; a player of more instruments is a fault in the reply


def programme_of(release: CreditedRelease, paged: Mapping[str, CreditedRecording]) -> credits.Programme:
    """`paged` are recordings that were asked for apart, for their relations."""
    performances = []
    for track in release.tracks:
        if not track.recording:
            continue
        relations = paged.get(track.recording.id, track.recording).relations
        own = performance_of(msgspec.structs.replace(track.recording, relations=relations))
        titles = (as_value(track.title), *own.titles) if track.title else own.titles
        duration_s = track.length / 1000 if track.length else own.duration_s
        performances.append(own._replace(track=(track.id or "").lower(), titles=titles, duration_s=duration_s))
    return credits.Programme(
        performances=tuple(performances),
        people=_people_in(release.relations),
        votes=votes_of(release, release.release_group),
        is_various=any(credit.artist.id == VARIOUS_ARTISTS for credit in release.artist_credit),
    )


def performance_of(recording: CreditedRecording) -> credits.Performance:
    relations = recording.relations or []
    works = (_work_of(each, each.work) for each in relations if each.type == "performance" and each.work)
    return credits.Performance(
        recording=recording.id.lower(),
        titles=(as_value(recording.title),) if recording.title else (),
        duration_s=(recording.length or 0) / 1000,
        people=_people_in(relations),
        works=tuple(works),
        votes=votes_of(recording),
    )


def votes_of(*voted: Voted | None) -> credits.Votes:
    """Added up."""
    votes = Counter[str]()
    for genre in (genre for each in voted if each for genre in each.genres):
        if name := as_value(genre.name).strip().lower():
            votes[name] += genre.count
    return dict(+votes)


def _work_of(performance: Relation, work: RelatedWork) -> credits.Work:
    wholes = [
        credits.Whole(as_value(each.work.title), each.ordering_key or 0, "movement" in each.attributes)
        for each in work.relations
        if (each.type, each.direction) == ("parts", "backward") and each.work and each.work.title
    ]
    is_instrumental = "instrumental" in performance.attributes
    return credits.Work(as_value(work.title), _people_in(work.relations), tuple(wholes), is_instrumental)


def _people_in(relations: Iterable[Relation]) -> tuple[credits.Person, ...]:
    people = []
    for relation in relations:
        if not relation.artist:
            continue
        name = as_value(relation.target_credit or relation.artist.name).strip()
        attributes = tuple(map(as_value, relation.attributes[:_MOST_ATTRIBUTES]))
        if name:
            people.append(credits.Person(relation.type, name, as_value(relation.artist.sort_name), attributes))
    return tuple(people)
