"""The one way to ask a catalogue, for the window and the commands alike."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from earmark.decide.albums.description import has_place_on_album
from earmark.decide.albums.grouping import album_folder
from earmark.decide.albums.hints import albums_of
from earmark.decide.text.paths.by_pattern import tags_by_pattern
from earmark.model.errors import ServiceError
from earmark.model.language import paragraph, tr, trn
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.suggestions import Source
from earmark.model.tags import first
from earmark.model.values.dates import year_of
from earmark.model.verdict import FileFacts, Status, Verdict
from earmark.workflows.identify.judging import Judge
from earmark.workflows.lookup import acoustid, musicbrainz
from earmark.workflows.lookup.session import (
    Answer,
    Folders,
    Session,
    Wanted,
    acoustid_key,
    delete_unused_covers,
    opened_session,
)
from earmark.workflows.workspace import Workspace

# Each is given all the files at hand, so that it knows their albums, and those to ask about.
_CATALOGUES: dict[Source, Callable[[Session, Folders, Wanted], Iterator[Answer]]] = {
    Source.MUSICBRAINZ: musicbrainz.answers,
    Source.ACOUSTID: acoustid.answers,
}


class UnfinishedError(ServiceError):
    """A lookup has gone as far as it could."""

    def __init__(self, cause: str, still_open: int) -> None:
        left = trn("{count} file is still open.", "{count} files are still open.", still_open) if still_open else ""
        super().__init__(paragraph(cause, left, tr("What was found is kept: look up again to go on.")))
        self.cause = cause


def ask(
    workspace: Workspace,
    catalogue: Source,
    folders: Folders,
    wanted: Wanted,
    progress: Progress = UNWATCHED,
    *,
    use_cache: bool = True,
) -> Iterator[Answer]:
    """The catalogue's answers about the wanted files. Raises UnfinishedError once, after all that could be found."""
    delete_unused_covers(workspace)
    still_open = 0
    with opened_session(workspace, progress, use_cache=use_cache) as session:
        for answer in _CATALOGUES[catalogue](session, folders, wanted):
            still_open += sum(offer.is_open for offer in answer.offers.values())
            chosen = {
                path: replace(each, is_chosen=True) for path, each in answer.offers.items() if path in wanted.chosen
            }
            yield answer._replace(offers=answer.offers | chosen)
    if session.trouble:
        raise UnfinishedError(session.trouble, still_open)


def needs_asking_about(verdict: Verdict, catalogue: Source) -> bool:
    """A file with a title and an artist teaches the ear itself, and may still lack its album or its year."""
    if verdict.is_unrecognised:
        return True
    is_complete = has_place_on_album(verdict.tags) and bool(year_of(first(verdict.tags, "date")))
    return catalogue == Source.MUSICBRAINZ and verdict.could_be_named and not is_complete


def by_folder(verdicts: Iterable[Verdict]) -> Folders:
    folders: dict[Path, list[Verdict]] = defaultdict(list)
    folder_of = cache(album_folder)
    for verdict in verdicts:
        folders[folder_of(verdict.path.parent)].append(verdict)
    return folders.values()


def with_other_sources(
    workspace: Workspace,
    scanned: Iterable[Verdict],
    catalogues: Sequence[Source],
    name_pattern: str | None,
    fields: Sequence[str] | None,
    progress: Progress,
    *,
    use_cache: bool = True,
) -> Iterator[Verdict]:
    """A scan's verdicts once each catalogue, and then the files' names, have had their say on what is unrecognised."""
    # A missing key or a bad pattern should show before the scan, not after it.
    if Source.ACOUSTID in catalogues:
        acoustid_key(workspace.settings)
    if name_pattern:
        tags_by_pattern(Path("song"), name_pattern)
    judge = Judge(workspace, fields)
    for catalogue in catalogues:
        scanned = _with_answers(workspace, judge, catalogue, scanned, progress, use_cache=use_cache)
    unknown = []
    for verdict in scanned:
        if name_pattern is not None and verdict.status == Status.UNKNOWN:
            unknown.append(replace(FileFacts.judged(verdict), name_pattern=name_pattern))
        else:
            yield verdict
    yield from judge.verdicts(unknown)  # together, as a name is read with its neighbours'


def _with_answers(
    workspace: Workspace,
    judge: Judge,
    catalogue: Source,
    scanned: Iterable[Verdict],
    progress: Progress,
    *,
    use_cache: bool,
) -> Iterator[Verdict]:
    """Each verdict as soon as it is answered, and then the rest. A service that fails is reported, and they stand."""
    verdicts = list(scanned)
    left = {verdict.path: verdict for verdict in verdicts}
    if catalogue == Source.MUSICBRAINZ:
        left |= _with_album_keys(verdicts)
    lacking = (verdict for verdict in verdicts if needs_asking_about(verdict, catalogue))
    wanted = Wanted({each.path for each in lacking if not judge.knowledge.is_no_song(each.path, each.tags)})
    try:
        for answer in ask(workspace, catalogue, by_folder(verdicts), wanted, progress, use_cache=use_cache):
            files = [
                replace(FileFacts.judged(left[path]), offers={catalogue: offer})
                for path, offer in answer.offers.items()
            ]
            for verdict in judge.verdicts(files):  # together, as an album's files must agree
                left[verdict.path] = verdict
                if answer.offers[verdict.path].candidates:
                    yield left.pop(verdict.path)
    except ServiceError as error:
        progress.warn(str(error))
    yield from left.values()


def _with_album_keys(verdicts: list[Verdict]) -> dict[Path, Verdict]:
    """Scripts are told each file's album, whether or not that had to be looked up."""
    keys = {file.path: album.key for album in albums_of(verdicts) if not album.is_loose for file in album.files}
    with_albums = (verdict for verdict in verdicts if verdict.path in keys)
    return {each.path: replace(each, opinion=replace(each.opinion, album=keys[each.path])) for each in with_albums}
