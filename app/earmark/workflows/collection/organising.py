"""The plan for renaming and moving files by their tags."""

import os
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from earmark.decide.albums import album_folder
from earmark.decide.claims import Claim, in_order_of_right
from earmark.decide.placeholders import real_tags
from earmark.decide.places import places_for
from earmark.library.journal import OpenBatch
from earmark.model.albums import AlbumFile
from earmark.model.edits import Aim, Move, Outcome
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import UNWATCHED, Progress
from earmark.workflows.change.companions import companions, listing
from earmark.workflows.change.moving import move_files
from earmark.workflows.collection.resuming import EarlierPlan
from earmark.workflows.files.reading import Read, tags_beside
from earmark.workflows.workspace import Workspace
from earmark_engine.audio.encoding import Encoding, encoding_of

IN_PLACE = tr("Already in place")


def plan_moves(workspace: Workspace, files: Iterable[Read], aim: Aim, progress: Progress = UNWATCHED) -> list[Move]:
    """A move for each file, with an obstacle if it stays, and one for each companion.

    Raises EarmarkError for a pattern or a target that cannot be used.
    """
    planner, earlier = _Planner(aim.to), EarlierPlan(workspace, aim)
    folders = _wanted_by_folder(list(files), aim, earlier, progress)
    wanted = [move for moves in folders for move in moves]
    checked = {move.path: planner.checked(move) for move in progress.checked(_best_claim_first(wanted, progress))}
    plan, going = [], dict[Path, Path]()
    for moves in progress.checked(folders):
        moves = [checked.get(move.path, move) for move in moves]
        leaving = {move.path: move.target for move in moves if move.target and not move.obstacle}
        is_new = bool(leaving) and not earlier.was_under_way(list(leaving))
        plan += [*moves, *planner.movable(companions(leaving) if is_new else [])]
        going |= leaving
    planned = {move.path for move in plan}
    return plan + planner.movable([move for move in earlier.companions(going) if move.path not in planned])


def organise(
    workspace: Workspace,
    plan: Sequence[Move],
    aim: Aim,
    batch: OpenBatch,
    roots: Sequence[Path],
    progress: Progress = UNWATCHED,
) -> Iterator[Outcome]:
    """Carries out the moves that have no obstacle. If it is stopped, planning the same again gives the rest."""
    earlier, moves = EarlierPlan(workspace, aim), [move for move in plan if not move.obstacle]
    batch.id = batch.id or earlier.batch_to_continue(moves)
    earlier.keep_with(plan)
    failed = set()
    with closing(move_files(workspace, moves, batch, roots, progress, copies=aim.copies)) as outcomes:
        for outcome in outcomes:
            if outcome.failed:
                failed.add(outcome.path)
            yield outcome
    if failed.isdisjoint(move.path for move in moves):
        earlier.keep_only([move for move in plan if move.is_clash and not move.follows], plan)


def _wanted_by_folder(files: list[Read], aim: Aim, earlier: EarlierPlan, progress: Progress) -> list[list[Move]]:
    """Where the tags send each file; or where an earlier plan did, if that knew all of its folder as it is."""
    links = {path for path, *_ in files if path.is_symlink()}
    real = (
        AlbumFile(path, real_tags(file_tags.tags | file_tags.repairs, partial(tags_beside, path)))
        for path, file_tags, _ in progress.checked(files)
        if path not in links
    )
    places = places_for(real, aim.pattern)
    folder_of, folders = cache(album_folder), defaultdict[Path, list[Move]](list)
    for path, _, stamp in files:
        place = tr("It is a link") if path in links else places[path]
        move = Move(path, None, place, stamp) if isinstance(place, str) else Move(path, aim.to / place, stamp=stamp)
        folders[folder_of(path.parent)].append(move)
    return [_as_planned_before(moves, earlier) for moves in folders.values()]


def _as_planned_before(moves: list[Move], earlier: EarlierPlan) -> list[Move]:
    targets = {move.path: earlier.target_for(move.path, move.stamp) for move in moves if move.stamp}
    if not all(targets[move.path] for move in moves if move.target):
        return moves
    return [
        replace(move, target=target, obstacle=IN_PLACE if earlier.has_done(move.path) else "")
        if (target := targets[move.path])
        else move
        for move in moves
    ]


def _best_claim_first(wanted: list[Move], progress: Progress) -> list[Move]:
    """The moves that have a target to claim. Only where several want one are their headers read."""
    moves = {move.path: move for move in wanted if move.target and not move.obstacle}
    rivals = Counter(_key(str(move.target)) for move in moves.values())
    claims = []
    for move in progress.checked(moves.values()):
        assert move.target and move.stamp
        encoding = encoding_of(move.path) if rivals[_key(str(move.target))] > 1 else Encoding()
        claims.append(Claim(move.path, move.target, move.stamp.size, encoding))
    return [moves[claim.path] for claim in in_order_of_right(claims)]


class _Planner:
    """Names that differ only in case or in their accents' encoding are one, as they are on Windows and macOS."""

    def __init__(self, to: Path) -> None:
        if os.path.lexists(to) and not to.is_dir():
            raise FileError(to, tr("it is not a folder"))
        self._top = Path(os.path.realpath(to))
        self._claimed: dict[str, Path] = {}
        self._names_in = cache(lambda folder: {_key(name): name for name in listing(folder)})
        self._real = cache(lambda folder: Path(os.path.realpath(folder)))
        self._spellings = {_key(str(to)): to}

    def checked(self, move: Move) -> Move:
        assert move.target
        target = self._spelled(move.target.parent) / move.target.name
        obstacle = self._obstacle(move.path, target)
        return replace(move, target=target, obstacle=obstacle, is_clash=obstacle not in ("", IN_PLACE))

    def movable(self, along: list[Move]) -> list[Move]:
        """Companions, checked, without those that are in place."""
        return [move for move in map(self.checked, along) if move.obstacle != IN_PLACE]

    def _spelled(self, folder: Path) -> Path:
        """As a folder that is already there is, or else as the first file to go there would have it."""
        if known := self._spellings.get(_key(str(folder))):
            return known
        above = self._spelled(folder.parent)
        name = self._names_in(self._real(above)).get(_key(folder.name), folder.name)
        return self._spellings.setdefault(_key(str(folder)), above / name)

    def _obstacle(self, path: Path, target: Path) -> str:
        folder = self._real(target.parent)
        if not folder.is_relative_to(self._top):
            return tr("A link on the way leads outside the target folder")
        is_beside = folder == self._real(path.parent)
        if is_beside and path.name == target.name:
            return IN_PLACE
        if _key(target.name) in self._names_in(folder) and not (is_beside and _key(path.name) == _key(target.name)):
            return tr("Another file is already there")
        if (owner := self._claimed.setdefault(_key(str(folder / target.name)), path)) != path:
            return tr("It would get the same name as {path}", path=owner)
        return ""


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
