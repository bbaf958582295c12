"""Leaving a folder as Organise made it.

Albums are told apart partly by where their files lie, so a second plan could shuffle a jumbled folder again.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from hashlib import blake2b
from pathlib import Path

from earmark import system
from earmark.model.changes.edits import Aim, Move
from earmark.model.stamp import Stamp
from earmark.system.program import program_digest
from earmark.workflows.workspace import Workspace


def note_organised(workspace: Workspace, aim: Aim, plan: Sequence[Move]) -> None:
    """Remembers the state of each folder that a finished plan has filled."""
    folders: dict[Path, dict[Path, Stamp]] = defaultdict(dict)
    with suppress(OSError, sqlite3.Error):
        for move in plan:
            if move.stamp and move.target and not move.is_clash:
                folders[move.target.parent][move.target] = system.host.stamp(move.target)
        workspace.plans.note_filled(aim, {folder: _state_of(files) for folder, files in folders.items()})


def left_as_organised(workspace: Workspace, aim: Aim, wanted: list[list[Move]]) -> list[list[Move]]:
    """The moves, with the files of a folder in place if it is as Organise left it and nothing else is to join it."""
    if not workspace.has_journal:
        return wanted
    moves = [move for each in wanted for move in each]
    folders: dict[Path, dict[Path, Stamp]] = defaultdict(dict)
    for move in moves:
        if move.stamp and not move.path.is_symlink():
            folders[move.path.parent][move.path] = move.stamp
    states = workspace.plans.filled(aim)
    unchanged = {folder for folder, files in folders.items() if states.get(folder) == _state_of(files)}
    newcomers = [move for move in moves if move.target and move.path.parent not in unchanged]
    unchanged -= {move.target.parent for move in newcomers if move.target and not move.target.exists()}

    def left(move: Move) -> Move:
        stays = move.path.parent in unchanged and move.path in folders[move.path.parent]
        return replace(move, target=move.path, obstacle=None) if stays else move

    return [list(map(left, each)) for each in wanted]


def _state_of(files: Mapping[Path, Stamp]) -> bytes:
    seen = sorted((path.name, tuple(stamp)) for path, stamp in files.items())
    return blake2b(program_digest() + ascii(seen).encode(), digest_size=16).digest()
