"""What a set of edits would do, counted once so that a confirmation can answer every tick at once."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from earmark.decide.editing.edits import gaps_filled, with_only
from earmark.model.changes.edits import COVER, FileEdit
from earmark.model.language import trn
from earmark.model.plain_text import joined
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.suggestions import Source
from earmark.wording.reasons import in_words
from earmark.workflows.change.writing import has_other_links


class Group(NamedTuple):
    """Changes that are made for one reason, and can be unticked together."""

    source: Source
    artist: str = ""  # for a spelling, the one that is given


class Part(NamedTuple):
    """One thing that an edit changes."""

    name: str  # a field, COVER, FRAMES or NAME
    group: Group | None
    is_a_gap: bool


class Scope(NamedTuple):
    """How much of the edits the user agreed to."""

    fields: frozenset[str]  # COVER among them
    only_empty: bool
    unticked: frozenset[Group] = frozenset()

    def apply(self, edits: Iterable[FileEdit]) -> list[FileEdit]:
        """The edits cut down to that. One with nothing left is dropped."""
        wanted = ((edit, frozenset(part.name for part in parts_of(edit) if self.covers(part))) for edit in edits)
        return [with_only(edit, parts) for edit, parts in wanted if parts]

    def covers(self, part: Part) -> bool:
        is_ticked = part.name in self.fields and part.group not in self.unticked
        return is_ticked and (part.is_a_gap or not self.only_empty)


def parts_of(edit: FileEdit) -> frozenset[Part]:
    gaps, sources = gaps_filled(edit), edit.sources
    groups = {name: Group(source) for name, source in sources.items()}
    for name, source in sources.items():
        if source == Source.SPELLING:
            groups[name] = Group(source, str(edit.suggestions[name].reason.facts["name"]))
    recognised_by = [source for source in sources.values() if source.knows_songs]
    if edit.cover and not edit.is_own_cover and recognised_by:  # it comes with the song
        groups[COVER] = Group(recognised_by[0])
    return frozenset(Part(name, groups.get(name), name in gaps) for name in edit.parts)


@dataclass(frozen=True, slots=True)
class Summary:
    edits: list[FileEdit]
    hard_links: int
    shapes: Counter[frozenset[Part]]  # files, by what changes in them
    spellings: dict[Group, set[str]]  # that each artist's replaces
    left_out: str  # values that a file's format cannot hold

    @classmethod
    def of(cls, edits: Iterable[FileEdit], *, covers: bool, progress: Progress = UNWATCHED) -> "Summary":
        kept, hard_links, notes = [], 0, []
        shapes: Counter[frozenset[Part]] = Counter()
        spellings: dict[Group, set[str]] = defaultdict(set)
        for edit in edits:
            progress.check()
            notes += [f"{edit.path.name}: {in_words(note)}." for note in edit.notes]
            if edit.cover and not (covers or edit.is_own_cover):
                edit = replace(edit, cover=None)
            if parts := parts_of(edit):
                kept.append(edit)
                hard_links += has_other_links(edit.path)
                shapes[parts] += 1
                for part in parts:
                    if part.group and part.group.artist:
                        spellings[part.group].add(joined(edit.changes[part.name].old))
        more = trn("So is {count} more value.", "So are {count} more values.", len(notes) - 1)
        return cls(kept, hard_links, shapes, spellings, f"{notes[0]} {more}" if notes[1:] else "".join(notes))

    def files(self, scope: Scope) -> int:
        return sum(count for shape, count in self.shapes.items() if any(map(scope.covers, shape)))

    def files_by_group(self) -> Counter[Group]:
        """Each source also has a group with no artist, for all of its files."""
        counts: Counter[Group] = Counter()
        for shape, count in self.shapes.items():
            groups = {part.group for part in shape if part.group}
            counts.update(dict.fromkeys(groups | {Group(group.source) for group in groups}, count))
        return counts
