"""Going on with a plan of Organise that was stopped.

An album's place depends on all of its files, so what is left of one cannot be planned on its own.
"""

import os
import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from earmark.model.changes.edits import Aim, Entry, Move
from earmark.model.stamp import Stamp
from earmark.workflows.workspace import Workspace


class EarlierPlan:
    """What an earlier run with the same aim left: its whole plan if it did not finish, or else its clashes."""

    def __init__(self, workspace: Workspace, aim: Aim) -> None:
        self._workspace, self._aim = workspace, aim
        self._moves = {move.path: move for move in workspace.plans.get(aim)} if workspace.has_journal else {}
        entries = {path: self._entry_of(move) for path, move in self._moves.items()}
        self._done = {path: entry for path, entry in entries.items() if entry}
        self._arrived = {entry.moved_to: self._moves[path] for path, entry in self._done.items()}

    def target_for(self, path: Path, stamp: Stamp) -> Path | None:
        """Where it sent this music file, which may be there by now. None if the file is new to it, or has changed."""
        move = self._arrived.get(path) or self._moves.get(path)
        if not move or not move.stamp:
            return None
        if path in self._arrived:  # size and time outlast a move
            return path if move.stamp[:2] == stamp[:2] else None
        # A move that was killed half way may have touched the file's links.
        is_unchanged = move.stamp == stamp if move.is_clash else move.stamp.same_content(stamp)
        return move.target if is_unchanged else None

    def has_done(self, path: Path) -> bool:
        return path in self._done

    def foresaw(self, moves: Sequence[Move]) -> bool:
        """Whether it meant to make just these moves, and so has their companions too."""
        return all(
            move.stamp and self.target_for(move.path, move.stamp) == move.target and not self._was_clash(move.path)
            for move in moves
        )

    def companions(self, targets: dict[Path, Path]) -> list[Move]:
        """Those that have yet to follow music that has moved, or that is now to go to the same `targets`."""
        going = {path for path, target in targets.items() if path in self._moves and self._moves[path].target == target}
        found = []
        for move in self._moves.values():
            if move.follows and move.path not in self._done and os.path.lexists(move.path):
                awaited = tuple(path for path in move.follows if path not in self._done)
                found += [replace(move, follows=awaited)] if going.issuperset(awaited) else []
        return found

    def batch_to_continue(self, moves: Sequence[Move]) -> int | None:
        """Its batch, if that is still the latest and these moves only finish it."""
        batch = self._workspace.journal.last_undoable()
        is_latest = any(entry.batch == batch for entry in self._done.values())
        return batch if is_latest and all(move.path in self._moves for move in moves) else None

    def keep_with(self, plan: Sequence[Move]) -> None:
        """Stores the new plan before it is begun, with all of this one that may still matter."""
        self._store([*self._moves.values(), *(move for move in plan if move.path not in self._arrived)])

    def keep_only(self, clashes: Sequence[Move], plan: Sequence[Move]) -> None:
        """Stores what a finished plan left behind, with what is left of this one elsewhere."""
        planned = {move.path for move in plan} | self._done.keys()
        elsewhere = [move for move in self._moves.values() if move.path not in planned and os.path.lexists(move.path)]
        is_under_way = not all(move.is_clash for move in elsewhere)
        self._store([*(self._arrived.values() if is_under_way else ()), *elsewhere, *clashes])

    def _was_clash(self, path: Path) -> bool:
        return path in self._moves and self._moves[path].is_clash

    def _store(self, moves: list[Move]) -> None:
        with suppress(sqlite3.Error):  # then no move can be journalled either, and each says why
            self._workspace.plans.put(self._aim, list({move.path: move for move in moves if move.target}.values()))

    def _entry_of(self, move: Move) -> Entry | None:
        if move.is_clash or not move.target or not os.path.lexists(move.target):
            return None
        latest_first = reversed(self._workspace.journal.about(move.target))
        return next((each for each in latest_first if (each.path, each.moved_to) == (move.path, move.target)), None)
