"""What each file counts as. Every list, card, pill and button goes by this, so that their numbers agree."""

from enum import StrEnum, auto
from functools import cache
from typing import NamedTuple

from earmark.decide.upkeep.health import Problem
from earmark.gui.look.colours import Tone
from earmark.model.collection import Marks, Presence
from earmark.model.completion import Lack
from earmark.model.language import tr
from earmark.model.suggestions import Source
from earmark.model.verdict import Status


class Kind(StrEnum):
    ALL = auto()
    NEW = auto()
    READY = auto()  # changes wait, of the sources or the person's own
    REVIEW = auto()
    NAMELESS = auto()
    DUPLICATE = auto()  # a copy that could go
    BROKEN = auto()
    LEFT_ALONE = auto()
    IN_ORDER = auto()
    UNHEARD = auto()
    ABSENT = auto()
    ONLINE = auto()
    FLAGGED = auto()
    AT_HAND = auto()  # it can be read and written now
    PENDING = auto()  # Fix all would write it
    TICKED = auto()
    UNTICKED = auto()
    EDITED = auto()
    BETTER_THAN_KNOWN = auto()
    GUESSED = auto()
    UNRECOGNISED = auto()


# A file also counts as each source that Fix all would write a value from, as each problem that Health finds in it, and
# as each thing that Complete could add.
AnyKind = Kind | Source | Problem | Lack
Kinds = frozenset[AnyKind]
FOUND_BY_CHECKUP: Kinds = frozenset({*Problem, Kind.DUPLICATE, Kind.BROKEN, Kind.IN_ORDER})


class Facts(NamedTuple):
    """All that a file's kinds depend on. A hundred thousand files have a few dozen of these between them."""

    status: Status
    presence: Presence
    marks: Marks
    is_flagged: bool
    has_corrections: bool
    is_unrecognised: bool
    is_guessed: bool
    sure_sources: frozenset[Source]  # of the changes that the person has not overruled
    lacks: frozenset[Lack]
    is_edited: bool = False
    has_a_name: bool = False  # once the person's changes are written; only asked of a file that has some
    problems: frozenset[Problem] = frozenset()
    is_duplicate: bool = False


class Look(NamedTuple):
    """A status in a word."""

    word: str
    tone: Tone


_HARM = frozenset({Problem.DAMAGED, Problem.CUT_SHORT})
# A file shows the first of these that it counts as.
LOOKS = {
    Kind.ABSENT: Look(tr("Absent"), Tone.NEUTRAL),
    Kind.ONLINE: Look(tr("Online"), Tone.NEUTRAL),
    Kind.REVIEW: Look(tr("Review"), Tone.DOUBT),
    Kind.EDITED: Look(tr("Edited"), Tone.OWN),
    Kind.READY: Look(tr("Ready"), Tone.ACCENT),
    Kind.BROKEN: Look(tr("Damaged"), Tone.BAD),
    Kind.LEFT_ALONE: Look(tr("Left alone"), Tone.NEUTRAL),
    Kind.NAMELESS: Look(tr("Needs a name"), Tone.BAD),
    Kind.UNHEARD: Look(tr("Waiting"), Tone.NEUTRAL),
    Kind.IN_ORDER: Look(tr("In order"), Tone.GOOD),
}


@cache
def kinds_of(*given: object) -> Kinds:
    """For the fields of `Facts`, which is made only for a mixture that has not been met."""
    facts = Facts(*given)  # type: ignore[arg-type]
    status, marks, is_sure = facts.status, facts.marks, bool(facts.sure_sources)
    is_fixed, is_ready = is_sure and marks.is_ticked, is_sure or facts.is_edited
    is_broken = status == Status.ERROR or not _HARM.isdisjoint(facts.problems)
    is_overruled = status == Status.FIXABLE and not is_sure
    is_nameless = (status == Status.UNKNOWN or is_overruled) and not facts.has_a_name
    is_settled = status in (Status.CORRECT, Status.UNKNOWN, Status.FIXABLE) and not (is_ready or is_nameless)
    holds = {
        Kind.ALL: True,
        Kind.NEW: marks.is_new,
        Kind.READY: is_ready,
        Kind.REVIEW: status == Status.REVIEW,
        Kind.NAMELESS: is_nameless,
        Kind.DUPLICATE: facts.is_duplicate,
        Kind.BROKEN: is_broken,
        Kind.LEFT_ALONE: marks.is_left_alone,
        Kind.IN_ORDER: is_settled and not (is_broken or marks.is_left_alone),
        Kind.UNHEARD: status == Status.WAITING and facts.presence == Presence.HERE,
        Kind.ABSENT: facts.presence == Presence.ABSENT,
        Kind.ONLINE: facts.presence == Presence.ONLINE,
        Kind.FLAGGED: facts.is_flagged,
        Kind.AT_HAND: facts.presence == Presence.HERE and status != Status.ERROR,
        Kind.PENDING: is_fixed or facts.is_edited,
        Kind.TICKED: is_fixed,
        Kind.UNTICKED: is_sure and not marks.is_ticked,
        Kind.EDITED: facts.is_edited,
        Kind.BETTER_THAN_KNOWN: facts.has_corrections,
        Kind.GUESSED: facts.is_guessed,
        Kind.UNRECOGNISED: facts.is_unrecognised,
    }
    sources = facts.sure_sources if is_fixed else ()
    return frozenset([*(kind for kind, is_so in holds.items() if is_so), *sources, *facts.problems, *facts.lacks])


@cache
def standing_of(kinds: Kinds) -> Kind:
    """The key of its look."""
    return next((kind for kind in LOOKS if kind in kinds), Kind.UNHEARD)
