"""The merge's rules for single fields. They hold for whatever a source says."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from earmark.decide.merge.mending import Mending
from earmark.decide.text.artist_names import artist_key
from earmark.decide.text.names import are_one_name, same_artist
from earmark.model.fields import PERSONAL_FIELDS
from earmark.model.plain_text import joined
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Change, is_various, same_values
from earmark.model.values.dates import year_of
from earmark.model.values.formats import holdable

ARTIST_FIELDS = ("artist", "albumartist")


def merge(file: Mending, suggestions: Sequence[Suggestion], fields: Collection[str]) -> bool:
    """Takes in what independent sources say of a file, the strongest first. Gives whether its tags have changed."""
    by_field: dict[str, list[Suggestion]] = defaultdict(list)
    for suggestion in suggestions:
        if not (is_open(file, suggestion.field, fields) and _is_no_worse(file, suggestion)):
            continue
        if any(each.get(suggestion.field) == suggestion.values for each in file.declined):
            file.turned_down.setdefault(suggestion.field, suggestion)
        elif _can_be_written(file, suggestion):
            by_field[suggestion.field].append(suggestion)

    sure = []
    for name, rivals in by_field.items():
        winner = _weighed(rivals)
        if winner.is_sure:
            sure.append(_on_top_of(file, winner))
        elif name not in file.likely or winner.reason.kind == Why.SOURCES_DISAGREE:
            file.likely[name] = winner
    if sure:
        file.take(sure)
    return bool(sure)


def is_open(file: Mending, name: str, fields: Collection[str]) -> bool:
    """Whether anything may be proposed for the field. The person wins, and garbled text waits for its repair."""
    if file.is_closed or name in file.typed or name in file.held:
        return False
    is_garbled = name in file.facts.file_tags.repairs and name not in file.sure
    return name in fields and name not in PERSONAL_FIELDS and not is_garbled


def winners(suggestions: Iterable[Suggestion]) -> dict[str, Suggestion]:
    """One suggestion for each field, as the person's steps are laid over a verdict in the order in which they came.

    The latest wins, except that only the person replaces what the person typed.
    """
    won: dict[str, Suggestion] = {}
    for suggestion in suggestions:
        held = won.get(suggestion.field)
        is_typed = held is not None and held.source == Source.TYPED
        if suggestion.source.is_the_person or not is_typed:
            won[suggestion.field] = suggestion
    return won


def _is_no_worse(file: Mending, suggestion: Suggestion) -> bool:
    """Whether it fills a gap, takes junk out, or only respells an artist. Nothing else replaces a clean value."""
    name = suggestion.field
    old = file.real.get(name)
    if old is None or suggestion.source == Source.TIDY or (name == "artist" and is_various(old[0])):
        return True
    is_a_spelling = suggestion.source == Source.SPELLING and name in ARTIST_FIELDS
    return is_a_spelling and [*map(artist_key, old)] == [*map(artist_key, suggestion.values)]


def _can_be_written(file: Mending, suggestion: Suggestion) -> bool:
    """Whether it changes something, and the file's format can hold it."""
    change = Change(file.tags.get(suggestion.field, []), suggestion.values)
    return bool(holdable({suggestion.field: change}, file.facts.file_tags.format)[0])


def _weighed(rivals: list[Suggestion]) -> Suggestion:
    """The strongest sure one, or else the strongest. Two that agree are sure, and two sure ones that differ are not."""
    best = next((each for each in rivals if each.is_sure), rivals[0])
    others = [each for each in rivals if each.source != best.source]
    if not best.is_sure:
        return replace(best, is_sure=True) if any(_agree(best, each) for each in others) else best
    for other in others:
        if other.is_sure and not _agree(best, other):
            one, two = joined(best.values), joined(other.values)
            return replace(
                best, is_sure=False, reason=because(Why.SOURCES_DISAGREE, field=best.field, one=one, other=two)
            )
    return best


def _agree(one: Suggestion, other: Suggestion) -> bool:
    if same_values(one.field, one.values, other.values) or not (one.values and other.values):
        return same_values(one.field, one.values, other.values)
    if one.field == "date":
        return year_of(one.values[0]) == year_of(other.values[0])
    if one.field in ARTIST_FIELDS:
        return same_artist(one.values, other.values)
    return are_one_name(joined(one.values), joined(other.values))


def _on_top_of(file: Mending, suggestion: Suggestion) -> Suggestion:
    """A value that is only polished keeps the source that found it, and a guess stays a guess."""
    name = suggestion.field
    if name not in file.real or not suggestion.values:
        return suggestion
    is_guess = suggestion.is_guess or name in file.guessed
    earlier = file.sure.get(name, suggestion)
    return replace(earlier, values=suggestion.values, is_guess=is_guess)
