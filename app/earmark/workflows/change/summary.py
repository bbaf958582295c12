"""What a set of edits would do, counted once so that a confirmation can answer every tick at once."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from earmark.decide.editing.edits import gaps_filled, narrowed
from earmark.model.changes.edits import FileEdit
from earmark.model.language import trn
from earmark.model.progress import UNWATCHED, Progress
from earmark.wording.reasons import in_words
from earmark.workflows.change.writing import has_other_links


class Scope(NamedTuple):
    """How much of the edits the user agreed to."""

    fields: frozenset[str]  # COVER among them
    only_empty: bool

    def apply(self, edits: Iterable[FileEdit]) -> list[FileEdit]:
        return narrowed(edits, self.fields, only_empty=self.only_empty)


@dataclass(frozen=True, slots=True)
class Summary:
    edits: list[FileEdit]
    hard_links: int
    shapes: Counter[tuple[frozenset[str], frozenset[str]]]  # files, by the fields changed and the empty ones of those
    left_out: str  # values that a file's format cannot hold

    @classmethod
    def of(cls, edits: Iterable[FileEdit], *, covers: bool, progress: Progress = UNWATCHED) -> "Summary":
        kept, hard_links, notes = [], 0, []
        shapes: Counter[tuple[frozenset[str], frozenset[str]]] = Counter()
        for edit in edits:
            progress.check()
            notes += [f"{edit.path.name}: {in_words(note)}." for note in edit.notes]
            if edit.cover and not (covers or edit.is_own_cover):
                edit = replace(edit, cover=None)
            if parts := edit.parts:
                kept.append(edit)
                hard_links += has_other_links(edit.path)
                shapes[parts, gaps_filled(edit)] += 1
        more = trn("So is {count} more value.", "So are {count} more values.", len(notes) - 1)
        return cls(kept, hard_links, shapes, f"{notes[0]} {more}" if notes[1:] else "".join(notes))

    def files(self, scope: Scope) -> int:
        return sum(count for shape, count in self.shapes.items() if shape[scope.only_empty] & scope.fields)
