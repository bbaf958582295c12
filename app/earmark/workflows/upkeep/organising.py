"""The plan for renaming and moving files by their tags."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from earmark.decide.albums.grouping import album_folder
from earmark.decide.text.placeholders import real_tags
from earmark.decide.upkeep.claims import Claim, in_order_of_right
from earmark.decide.upkeep.destinations import places_for
from earmark.model.albums import AlbumFile
from earmark.model.changes.edits import Aim, Move, Outcome
from earmark.model.errors import FileError
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import FileTags
from earmark.store.history.journal import OpenBatch
from earmark.tags.relocate import path_key
from earmark.wording.upkeep import STAND_INS
from earmark.workflows.change.companions import companions
from earmark.workflows.change.moving import move_files
from earmark.workflows.files.reading import Read, read_stamped, tags_beside
from earmark.workflows.upkeep.organised import left_as_organised, note_organised
from earmark.workflows.upkeep.resuming import EarlierPlan
from earmark.workflows.upkeep.target_folder import IN_PLACE, TargetFolder
from earmark.workflows.workspace import Workspace
from earmark_engine.audio.encoding import Encoding, encoding_of


def plan_moves(
    workspace: Workspace,
    files: Iterable[Read],
    aim: Aim,
    progress: Progress = UNWATCHED,
    *,
    are_as_written: bool = True,
) -> list[Move]:
    """A move for each file, with an obstacle if it stays, and one for each companion.

    Earlier plans know a file by its stamp, so they count only if the tags given `are_as_written` in the files.
    Raises EarmarkError for a pattern or a target that cannot be used.
    """
    target_folder, earlier = TargetFolder(aim.to), EarlierPlan(workspace, aim)
    folders = _wanted_by_folder(list(files), aim, target_folder, progress)
    if are_as_written:
        folders = left_as_organised(workspace, aim, [_as_planned_before(moves, earlier) for moves in folders])
    wanted = [move for moves in folders for move in moves]
    checked = {move.path: target_folder.checked(move) for move in progress.checked(_best_claim_first(wanted, progress))}
    plan, going = [], dict[Path, Path]()
    for moves in progress.checked(folders):
        moves = [checked.get(move.path, move) for move in moves]
        leaving = {move.path: move.target for move in moves if move.target and not move.obstacle}
        is_new = not earlier.foresaw([move for move in moves if move.path in leaving])
        plan += [*moves, *target_folder.movable(companions(leaving) if is_new else [])]
        going |= leaving
    planned = {move.path for move in plan}
    return plan + target_folder.movable([move for move in earlier.companions(going) if move.path not in planned])


def organise(
    workspace: Workspace,
    plan: Sequence[Move],
    aim: Aim,
    batch: OpenBatch,
    roots: Sequence[Path],
    progress: Progress = UNWATCHED,
    *,
    are_as_written: bool = True,
) -> Iterator[Outcome]:
    """Carries out the moves that have no obstacle. If it is stopped, planning the same again gives the rest."""
    earlier, moves = EarlierPlan(workspace, aim), [move for move in plan if not move.obstacle]
    batch.id = batch.id or earlier.batch_to_continue(moves)
    earlier.keep_with(plan)
    _keep_in_the_collection(workspace, moves, aim)
    failed = set()
    with closing(move_files(workspace, moves, batch, roots, progress, copies=aim.copies)) as outcomes:
        for outcome in outcomes:
            if outcome.failed:
                failed.add(outcome.path)
            yield outcome
    if failed.isdisjoint(move.path for move in moves):
        earlier.keep_only([move for move in plan if move.is_clash and not move.follows], plan)
        if are_as_written:
            note_organised(workspace, aim, plan)


def without(plan: Sequence[Move], staying: Collection[Path]) -> list[Move]:
    """The plan with these files left where they are, and with them whatever would have followed them."""
    return [move for move in plan if move.path not in staying and not any(path in staying for path in move.follows)]


def _keep_in_the_collection(workspace: Workspace, moves: Sequence[Move], aim: Aim) -> None:
    """When the collection's music moves to a folder outside it, that folder joins it."""
    if aim.copies or not workspace.has_collection:
        return
    folders = workspace.folders
    if folders.holds(folders.spelled(aim.to)):
        return
    of_members = [move for move in moves if _is_in_the_collection(workspace, move.path)]
    if not any(each.is_relative_to(aim.to) for each in folders.added()):
        joining = {aim.to} if of_members else set()
    else:  # a folder above the collection's, such as the home folder, must not bring all else that it holds
        targets = (move.target for move in of_members if move.target and not move.obstacle)
        joining = {aim.to / target.relative_to(aim.to).parts[0] for target in targets if target.parent != aim.to}
    for folder in joining:
        folders.add(folder)


def _is_in_the_collection(workspace: Workspace, path: Path) -> bool:
    member = workspace.members.at(workspace.folders.spelled(path))
    return member is not None and not member.visit


def _wanted_by_folder(files: list[Read], aim: Aim, target_folder: TargetFolder, progress: Progress) -> list[list[Move]]:
    """Where the tags send each file."""
    links = {path for path, *_ in files if path.is_symlink()}
    music = [_album_file(path, file_tags) for path, file_tags, _ in progress.checked(files) if path not in links]
    places = places_for(music, aim.pattern, (), STAND_INS)
    if "{album}" in aim.pattern and (residents := _residents(music, places, target_folder, progress)):
        places = places_for(music, aim.pattern, residents, STAND_INS)
    folder_of, folders = cache(album_folder), defaultdict[Path, list[Move]](list)
    for path, _, stamp in files:
        place = because(Why.IS_A_LINK) if path in links else places[path]
        move = Move(path, None, place, stamp) if isinstance(place, Reason) else Move(path, aim.to / place, stamp=stamp)
        folders[folder_of(path.parent)].append(move)
    return list(folders.values())


def _album_file(path: Path, file_tags: FileTags) -> AlbumFile:
    return AlbumFile(path, real_tags(file_tags.tags | file_tags.repairs, partial(tags_beside, path)))


def _residents(
    music: list[AlbumFile], places: dict[Path, Path | Reason], target_folder: TargetFolder, progress: Progress
) -> list[AlbumFile]:
    """The other music that lies where these files are to go, but for earlier copies of these."""
    folders = {place.parent for place in places.values() if isinstance(place, Path)}
    paths, tags = {target_folder.real(file.path) for file in music}, {repr(file.tags) for file in music}
    residents = []
    for path in progress.checked(target_folder.music_in(folders)):
        if target_folder.real(path) not in paths and not path.is_symlink():
            with suppress(FileError):
                residents.append(_album_file(path, read_stamped(path)[0]))
    return [file for file in residents if repr(file.tags) not in tags]


def _as_planned_before(moves: list[Move], earlier: EarlierPlan) -> list[Move]:
    """A folder's moves as an earlier plan had them, if that knew all of the folder as it is."""
    targets = {move.path: earlier.target_for(move.path, move.stamp) for move in moves if move.stamp}
    if not all(targets[move.path] for move in moves if move.target):
        return moves
    return [
        replace(move, target=target, obstacle=IN_PLACE if earlier.has_done(move.path) else None)
        if (target := targets[move.path])
        else move
        for move in moves
    ]


def _best_claim_first(wanted: list[Move], progress: Progress) -> list[Move]:
    """The moves that have a target to claim. Only where several want one are their headers read."""
    moves = {move.path: move for move in wanted if move.target and not move.obstacle}
    rivals = Counter(path_key(str(move.target)) for move in moves.values())
    claims = []
    for move in progress.checked(moves.values()):
        assert move.target and move.stamp
        encoding = encoding_of(move.path) if rivals[path_key(str(move.target))] > 1 else Encoding()
        claims.append(Claim(move.path, move.target, move.stamp.size, encoding))
    return [moves[claim.path] for claim in in_order_of_right(claims)]
