"""Asking a catalogue about the collection's files. The answers are stored, and outlast moves and restarts."""

from collections.abc import Collection as Some
from collections.abc import Iterator

from earmark.decide.albums.description import has_place_on_album
from earmark.model.collection import Presence
from earmark.model.suggestions import Source
from earmark.model.verdict import Verdict
from earmark.store.collection.listing import folder_and_name
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.settling import Pace
from earmark.workflows.identify.knowledge import StoredKnowledge
from earmark.workflows.lookup.asking import ask
from earmark.workflows.lookup.session import Answer


def look_up(collection: Collection, catalogue: Source, among: Some[int], *, are_chosen: bool) -> Iterator[Answer]:
    """Asks about those of the files that need a name; if they `are_chosen`, also those that are their own references.

    MusicBrainz is not asked again about a file that it has answered about, so a stopped lookup goes on from there.
    Raises ServiceError once, after all that could be found.
    """
    files = [file for file in collection.files() if file.presence == Presence.HERE]
    answered = collection.offers.asked(catalogue) if catalogue == Source.MUSICBRAINZ else set()
    wanted, folders, knowledge = set(), set(), StoredKnowledge(collection.workspace)
    for file in collection.progress.checked(files):
        if file.id not in among:
            continue
        if are_chosen:
            is_wanted = file.verdict.could_be_named
        else:
            verdict = file.verdict
            is_wanted = file.id not in answered and _needs_asking_about(verdict, catalogue)
            is_wanted = is_wanted and not knowledge.is_no_song(verdict.path, verdict.tags)
        if is_wanted:
            wanted.add(file.path)
            folders.add(folder_and_name(file.album)[0])

    neighbours = [file for file in files if folder_and_name(file.album)[0] in folders]
    ids, verdicts = {file.path: file.id for file in neighbours}, [file.verdict for file in neighbours]
    pace = Pace()
    try:
        for answer in ask(collection.workspace, catalogue, verdicts, wanted, collection.progress):
            collection.offers.put(
                catalogue, {ids[path]: each for path, each in answer.offers.items()}, answer.finding, ids
            )
            if pace.is_due:
                with pace.timing():
                    collection.settle()
            yield answer
    finally:
        Collection(collection.workspace).settle()  # also after Stop, which the job's own progress would raise again


def _needs_asking_about(verdict: Verdict, catalogue: Source) -> bool:
    """A file with a title and an artist teaches the ear itself, and may still lack its album."""
    if verdict.is_unrecognised:
        return True
    return catalogue == Source.MUSICBRAINZ and verdict.could_be_named and not has_place_on_album(verdict.tags)
