"""Asking a catalogue about the collection's files. Questions and answers are stored, and outlast moves and restarts."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from collections.abc import Collection as Some
from pathlib import Path

from earmark.model.collection import Presence
from earmark.model.suggestions import Source
from earmark.model.verdict import Status, Verdict
from earmark.store.collection.listing import File, folder_and_name
from earmark.workflows.collection.collection import Collection
from earmark.workflows.collection.settling import Pace
from earmark.workflows.identify.knowledge import StoredKnowledge
from earmark.workflows.lookup.asking import ask, needs_asking_about
from earmark.workflows.lookup.session import Answer, Wanted


def queue_for_musicbrainz(collection: Collection, among: Some[int], *, are_chosen: bool) -> None:
    """Those of the files that lack something and have had no answer; if they `are_chosen`, any that could be named."""
    files = [file for file in _files_at_hand(collection) if file.id in among]
    if are_chosen:
        wanted = [file for file in collection.progress.checked(files) if file.verdict.could_be_named]
    else:
        answered = collection.questions.answered()
        wanted = _lacking(collection, (file for file in files if file.id not in answered), Source.MUSICBRAINZ)
    collection.questions.add((file.id for file in wanted), are_chosen=are_chosen)


def queue_albums_again(collection: Collection) -> None:
    """Those that were found and are not yet written, for when the person prefers other editions."""
    files = collection.progress.checked(_files_at_hand(collection))
    collection.questions.add([file.id for file in files if _waits_on_a_release(file.verdict)], are_chosen=False)


def ask_musicbrainz(collection: Collection, in_sight: Callable[[], Some[int]] = tuple) -> Iterator[Answer]:
    """Goes through the queue, those `in_sight` first. Raises UnfinishedError once, after all that could be found."""
    questions = collection.questions
    due = questions.due()
    paths, needless = {}, []
    for file in collection.progress.checked(_files_at_hand(collection)):
        if file.id in due and file.status != Status.WAITING:
            verdict = file.verdict
            if verdict.could_be_named and verdict.duration_s:
                paths[file.id] = file.path
            else:
                needless.append(file.id)
    questions.close(needless)
    wanted = Wanted(
        set(paths.values()),
        chosen={path for number, path in paths.items() if due[number]},
        in_sight=lambda: [paths[number] for number in in_sight() if number in paths],
    )
    for answer, ids in _stored_answers(collection, Source.MUSICBRAINZ, wanted):
        questions.close(ids[path] for path, offer in answer.offers.items() if not offer.is_open)
        yield answer


def ask_acoustid(collection: Collection, among: Some[int]) -> Iterator[Answer]:
    """About those of the files that nothing recognises. Raises UnfinishedError once, after all that could be found."""
    files = (file for file in _files_at_hand(collection) if file.id in among)
    wanted = Wanted({file.path for file in _lacking(collection, files, Source.ACOUSTID)})
    return (answer for answer, _ in _stored_answers(collection, Source.ACOUSTID, wanted))


def _stored_answers(
    collection: Collection, catalogue: Source, wanted: Wanted
) -> Iterator[tuple[Answer, dict[Path, int]]]:
    """Each once it is stored, with the ids of the files by the paths that they had when they were asked about."""
    in_folder: dict[str, list[File]] = defaultdict(list)
    for file in collection.progress.checked(_files_at_hand(collection)):
        in_folder[folder_and_name(file.album)[0]].append(file)
    ids: dict[Path, int] = {}

    def folders() -> Iterator[list[Verdict]]:
        for folder in collection.progress.checked(list(in_folder)):
            inside = in_folder.pop(folder)
            if any(file.path in wanted.paths for file in inside):
                verdicts = [file.verdict for file in collection.progress.checked(inside)]
                ids.update((verdict.path, file.id) for verdict, file in zip(verdicts, inside, strict=True))
                yield verdicts

    pace = Pace()
    try:
        for answer in ask(collection.workspace, catalogue, folders(), wanted, collection.progress):
            offers = {ids[path]: offer for path, offer in answer.offers.items()}
            collection.offers.put(catalogue, offers, answer.finding, ids)
            yield answer, ids
            if pace.is_due:
                with pace.timing():
                    collection.settle()
    finally:
        Collection(collection.workspace).settle()  # also after Stop, which the job's own progress would raise again


def _files_at_hand(collection: Collection) -> list[File]:
    return [file for file in collection.files() if file.presence == Presence.HERE]


def _lacking(collection: Collection, files: Iterable[File], catalogue: Source) -> list[File]:
    knowledge, lacking = StoredKnowledge(collection.workspace), []
    for file in collection.progress.checked(files):
        verdict = file.verdict
        if needs_asking_about(verdict, catalogue) and not knowledge.is_no_song(verdict.path, verdict.tags):
            lacking.append(file)
    return lacking


def _waits_on_a_release(verdict: Verdict) -> bool:
    best = verdict.best
    return bool(best and best.source == Source.MUSICBRAINZ and best.release and verdict.changes)
