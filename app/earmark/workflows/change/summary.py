"""What a set of edits would do, counted once so that a confirmation can answer every tick at once."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.editing.edits import gaps_filled, with_only
from earmark.model.changes.edits import COVER, FRAMES, NAME, FileEdit
from earmark.model.changes.ticks import Ticks
from earmark.model.language import trn
from earmark.model.plain_text import joined
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.suggestions import Source
from earmark.wording.reasons import in_words
from earmark.workflows.change.writing import has_other_links
from earmark.workflows.files.other_libraries import programs_that_go_by_path


class Part(NamedTuple):
    """One thing that an edit changes."""

    name: str  # one of `FileEdit.parts`
    source: Source | None  # why, which is its group in the confirmation
    artist: str  # for a spelling, the one that is given
    is_a_gap: bool


Shape = frozenset[Part]  # all that an edit changes


class Scope(NamedTuple):
    """How much of the edits the user agreed to. A row of the ticks is an artist's spelling, or else a file's path."""

    fields: frozenset[str]  # COVER among them
    only_empty: bool
    ticks: Ticks

    def apply(self, edits: Iterable[FileEdit]) -> list[FileEdit]:
        """The edits cut down to that. One with nothing left is dropped."""
        wanted = ((edit, self.parts_in(shape_of(edit), edit.path)) for edit in edits)
        return [with_only(edit, parts) for edit, parts in wanted if parts]

    def parts_in(self, shape: Shape, path: Hashable = None) -> frozenset[str]:
        """The names of those that are agreed to. With no path, as for a file whose rows all follow their groups."""
        return frozenset(
            part.name
            for part in shape
            if part.name in self.fields
            and (part.is_a_gap or not self.only_empty)
            and self.ticks.is_on(part.source, part.artist or path)
        )


def shape_of(edit: FileEdit) -> Shape:
    sources: dict[str, Source] = {FRAMES: Source.TYPED, NAME: Source.TOOL} | edit.sources
    if edit.cover and not edit.is_own_cover:  # it comes with the song
        sources.setdefault(COVER, next((each for each in sources.values() if each.knows_songs), Source.EAR))
    else:
        sources.setdefault(COVER, Source.TYPED)
    gaps = gaps_filled(edit)
    parts = []
    for name in edit.parts:
        source = sources.get(name)
        artist = str(edit.suggestions[name].reason.facts["name"]) if source == Source.SPELLING else ""
        parts.append(Part(name, source, artist, name in gaps))
    return frozenset(parts)


@dataclass(slots=True)
class Spelling:
    """What one artist's spelling replaces."""

    old: set[str] = field(default_factory=set)
    edits: list[FileEdit] = field(default_factory=list)


@dataclass(slots=True)
class Summary:
    edits: list[FileEdit] = field(default_factory=list)
    by_source: dict[Source | None, list[FileEdit]] = field(default_factory=lambda: defaultdict(list))
    spellings: dict[str, Spelling] = field(default_factory=lambda: defaultdict(Spelling))
    shapes: dict[Hashable, Shape] = field(default_factory=dict)  # by path
    files_by_shape: Counter[Shape] = field(default_factory=Counter)
    hard_links: int = 0
    left_out: str = ""  # values that a file's format cannot hold
    other_programs: list[str] = field(default_factory=list)  # that would lose the files which are renamed

    @classmethod
    def of(cls, edits: Iterable[FileEdit], *, covers: bool, progress: Progress = UNWATCHED) -> "Summary":
        summary, notes, renamed = cls(), list[str](), list[Path]()
        shared: dict[Shape, Shape] = {}  # a hundred thousand files have a few dozen between them
        for edit in progress.checked(edits):
            notes += [f"{edit.path.name}: {in_words(note)}." for note in edit.notes]
            if edit.cover and not (covers or edit.is_cover_asked_for):
                edit = replace(edit, cover=None)
            if shape := shape_of(edit):
                summary._add(edit, shared.setdefault(shape, shape))
            if edit.new_name:
                renamed.append(edit.path)
        more = trn("So is {count} more value.", "So are {count} more values.", len(notes) - 1)
        summary.left_out = f"{notes[0]} {more}" if notes[1:] else "".join(notes)
        summary.other_programs = programs_that_go_by_path(renamed) if renamed else []
        return summary

    def counts(self, scope: Scope) -> Counter[frozenset[str]]:
        """How many files would have each set of parts written. It takes no longer for many files than for few."""
        counts: Counter[frozenset[str]] = Counter()
        for shape, files in self.files_by_shape.items():
            counts[scope.parts_in(shape)] += files
        for row in scope.ticks.exceptional_rows():
            if shape := self.shapes.get(row, frozenset()):
                counts[scope.parts_in(shape)] -= 1
                counts[scope.parts_in(shape, row)] += 1
        del counts[frozenset()]
        return +counts

    def exchange(self, new: Mapping[Path, FileEdit]) -> None:
        """Puts these edits, which change the same parts, in place of those of the same files."""
        for edits in (self.edits, *self.by_source.values()):
            edits[:] = [new.get(edit.path, edit) for edit in edits]

    def _add(self, edit: FileEdit, shape: Shape) -> None:
        self.edits.append(edit)
        self.shapes[edit.path] = shape
        self.files_by_shape[shape] += 1
        self.hard_links += has_other_links(edit.path)
        for source in {part.source for part in shape}:
            self.by_source[source].append(edit)
        for artist in {part.artist for part in shape} - {""}:
            self.spellings[artist].edits.append(edit)
            self.spellings[artist].old |= {
                joined(edit.changes[part.name].old) for part in shape if part.artist == artist
            }
