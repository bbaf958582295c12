"""Making what a catalogue proposes for an album the same in all its files, so that servers still show one album."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from earmark.decide.albums.description import commonest
from earmark.decide.albums.gaps import are_one_date
from earmark.decide.merge.mending import ALBUM_FIELDS
from earmark.decide.merge.proposals import differences, edition_conflicts
from earmark.decide.merge.quality import Appraisal
from earmark.decide.text.names import album_title, are_one_name, same_artist
from earmark.model.fields import OF_THE_ALBUM, OF_THE_EDITION, OF_THE_SONG
from earmark.model.tags import Change, Tags, after_changes, first, same_values

_OF_ONE_DISC = frozenset({"tracktotal", "discsubtitle", "media"})
SHARED_FIELDS = OF_THE_ALBUM - OF_THE_SONG - _OF_ONE_DISC

_Value = tuple[str, ...]
_GAP: _Value = ()
Agreement = dict[str, dict[_Value, _Value]]  # for each shared field: from what a file has to what it is to have


@dataclass(frozen=True, slots=True)
class Member:
    """A file that is surely a track of the album, and what it would get if it were alone."""

    own: Appraisal
    offered: Tags
    changes: dict[str, Change]

    def ending_with(self, name: str) -> _Value:
        """Its real value, once the changes are written."""
        if name in self.changes:
            return tuple(self.changes[name].new)
        is_as_offered = same_values(name, self.own.stored.get(name, []), self.offered.get(name, []))
        return tuple(self.own.tags.get(name) or (self.offered.get(name, ()) if is_as_offered else ()))


def of_one_edition(members: Sequence[Member]) -> list[Member]:
    """If any file's year or codes name another edition, no file has its gaps filled from this one."""
    if not any(edition_conflicts(after_changes(each.own.tags, each.changes), each.offered) for each in members):
        return list(members)
    kept = []
    for member in members:
        gaps = OF_THE_EDITION.difference(member.own.tags)
        changes = {name: change for name, change in member.changes.items() if name not in gaps}
        kept.append(Member(member.own, member.offered, changes))
    return kept


def agreement_of(members: Sequence[Member]) -> Agreement:
    """Files that had one value end with one value, and a gap is filled only with what the others end with."""
    return {name: _agreed(name, members) for name in SHARED_FIELDS}


def shared_changes(own: Appraisal, agreement: Agreement, fields: Collection[str]) -> dict[str, Change]:
    """The changes that bring a file's shared fields to what was agreed."""
    wanted = {}
    for name in fields:
        before = tuple(own.tags.get(name, ()))
        after = agreement[name].get(before) if name in agreement and name not in own.settled else None
        if after or (after == _GAP and before):
            wanted[name] = list(after or ())
    return differences(own.stored, wanted)


def was_of_the_album(own: Appraisal, members: Sequence[Member]) -> bool:
    """Whether its album tag agreed with theirs before any change. Otherwise it is a stray."""
    title, usual = first(own.tags, "album"), commonest(first(each.own.tags, "album") for each in members)
    if not (title and usual and are_one_name(album_title(title), album_title(usual))):
        return False
    artists = [each.own.tags.get("albumartist") or each.offered.get("albumartist") for each in members]
    return "albumartist" not in own.tags or any(same_artist(own.tags["albumartist"], each) for each in artists if each)


def _agreed(name: str, members: Sequence[Member]) -> dict[_Value, _Value]:
    endings: dict[_Value, Counter[_Value]] = defaultdict(Counter)
    for member in members:
        endings[tuple(member.own.tags.get(name, ()))][member.ending_with(name)] += 1
    for_gaps = endings.pop(_GAP, Counter())
    agreed = {before: before if before in afters else _usual(afters) for before, afters in endings.items()}
    held = Counter[_Value]()
    for before, afters in endings.items():
        held[agreed[before]] += afters.total()
    del held[_GAP]
    return agreed | {_GAP: _for_a_gap(name, held, for_gaps, len(members))}


def _for_a_gap(name: str, held: Counter[_Value], proposed: Counter[_Value], file_count: int) -> _Value:
    """`held` counts the values of the files that have the field, and `proposed` what each of the others would get."""
    if not held:
        return _GAP if _GAP in proposed else _usual(proposed)
    if _usual(proposed) in held:
        return _usual(proposed)
    do_agree = are_one_date([value[0] for value in held]) if name == "date" else len(held) == 1
    if not do_agree:
        return _GAP
    is_a_name = name in ("album", "albumartist")
    is_usual = held.total() == file_count or (name in ALBUM_FIELDS and 2 * held.total() >= file_count)
    is_confirmed = name == "date" and are_one_date([_usual(held)[0], *_usual(proposed)]) and _GAP not in proposed
    return _usual(held) if is_a_name or is_usual or is_confirmed else _GAP


def _usual(counts: Counter[_Value]) -> _Value:
    """A tie does not go by the order of the files."""
    return min(counts, key=lambda value: (-counts[value], value), default=_GAP)
