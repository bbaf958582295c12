"""One confirmed batch: tags are written, what a catalogue named is learned, and files are renamed."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from earmark.model.changes.edits import NAME, FileEdit, Move, Outcome, Result
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.store.history.journal import OpenBatch
from earmark.workflows.change.companions import song_companions
from earmark.workflows.change.moving import move_files
from earmark.workflows.change.writing import write
from earmark.workflows.references.learning import learn_as
from earmark.workflows.workspace import Workspace


def save(
    workspace: Workspace,
    edits: Sequence[FileEdit],
    batch: OpenBatch,
    progress: Progress = UNWATCHED,
    roots: Iterable[Path] = (),
) -> Iterator[Outcome]:
    """One outcome for each file, and perhaps a note. Playlists and links under the `roots` follow a new name."""
    renamed, failed = {edit.path: edit.new_name for edit in edits if edit.new_name}, set()
    for outcome in write(workspace, [edit for edit in edits if edit.parts != {NAME}], batch, progress):
        failed |= {outcome.path} if outcome.failed else set()
        if outcome.failed or outcome.path not in renamed:
            yield outcome
    teaching = {edit.path: None for edit in edits if edit.teaches and edit.path not in failed}
    for outcome in learn_as(workspace, teaching, progress=progress) if teaching else ():
        if outcome.result == Result.ERROR:
            yield not_learned(outcome)
    renamings = {path: path.with_name(name) for path, name in renamed.items() if path not in failed}
    if renamings:
        yield from _rename(workspace, renamings, batch, roots, progress)


def _rename(
    workspace: Workspace, renamings: dict[Path, Path], batch: OpenBatch, roots: Iterable[Path], progress: Progress
) -> Iterator[Outcome]:
    songs = [Move(path, target) for path, target in renamings.items()]
    along = [move for move in song_companions(renamings) if move.target != move.path]
    for outcome in move_files(workspace, _free_names_first(songs) + _free_names_first(along), batch, roots, progress):
        if outcome.result != Result.MOVED:
            yield outcome
        elif outcome.path in renamings:
            yield Outcome(outcome.path, Result.WRITTEN, move=outcome.move)
        else:
            yield Outcome(outcome.path, Result.UPDATED, tr("It has its song's new name"))


def _free_names_first(moves: list[Move]) -> list[Move]:
    """So that "1" can become "2" while "2" becomes "3"."""
    waiting, ordered = {move.path: move for move in moves}, list[Move]()
    for move in moves:
        chain, path = [], move.path
        while following := waiting.pop(path, None):
            chain.append(following)
            path = following.target or path
        ordered += reversed(chain)
    return ordered


def not_learned(outcome: Outcome) -> Outcome:
    reason = tr("Its tags were written, but it did not become a reference. {reason}", reason=outcome.reason)
    return Outcome(outcome.path, Result.NOTED, reason)
