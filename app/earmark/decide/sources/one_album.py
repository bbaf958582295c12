"""Making what a catalogue proposes for an album the same in all its files, so that servers still show one album."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from earmark.decide.albums.description import commonest
from earmark.decide.albums.gaps import are_one_date
from earmark.decide.merge.mending import ALBUM_FIELDS
from earmark.decide.merge.proposals import differences, edition_conflicts
from earmark.decide.merge.quality import Appraisal
from earmark.decide.text.names import album_title, are_one_name, same_artist
from earmark.model.fields import OF_THE_ALBUM, OF_THE_EDITION, OF_THE_SONG
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import Change, Tags, after_changes, first, same_values
from earmark.model.verdict import Candidate

_OF_ONE_DISC = frozenset({"tracktotal", "discsubtitle", "media"})
SHARED_FIELDS = OF_THE_ALBUM - OF_THE_SONG - _OF_ONE_DISC

_Value = tuple[str, ...]
_GAP: _Value = ()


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


class WholeAlbum:
    """What the members' files are to have in common, and the changes that follow for each."""

    def __init__(self, members: Sequence[Member], fields: Collection[str]) -> None:
        self._members, self._fields = members, fields
        self._is_another_edition = any(map(_conflicts_with_its_edition, members))
        on_their_own = [replace(each, changes=self._own_changes(each)) for each in members]
        self._proposed = {
            (name, tuple(change.new)) for each in on_their_own for name, change in each.changes.items() if change.new
        }
        # For each shared field: from what a file has to what it is to have.
        self._agreed = {name: _agreed(name, on_their_own) for name in SHARED_FIELDS}

    def changes_of(self, member: Member) -> dict[str, Change]:
        """Removing a stale guess is the file's own affair, even in a shared field."""
        changes = self._own_changes(member)
        own_affairs = {name: each for name, each in changes.items() if name not in SHARED_FIELDS or not each.new}
        return own_affairs | self._shared_changes(member.own)

    def changes_to_follow(self, own: Appraisal) -> dict[str, Change] | None:
        """For a file that is not surely a track. None for a stray, whose album tag did not agree with the members'."""
        return self._shared_changes(own) if self._was_of_the_album(own) else None

    def _own_changes(self, member: Member) -> dict[str, Change]:
        """If any file's year or codes name another edition, no file has its gaps filled from this one."""
        gaps = OF_THE_EDITION.difference(member.own.tags) if self._is_another_edition else ()
        return {name: change for name, change in member.changes.items() if name not in gaps}

    def _shared_changes(self, own: Appraisal) -> dict[str, Change]:
        wanted = {}
        for name in self._fields:
            if name in self._agreed and name not in own.settled:
                before = tuple(own.tags.get(name, ()))
                after = self._agreed[name].get(before, before)
                if after != before or (name, after) in self._proposed:
                    wanted[name] = list(after)
        return differences(own.stored, wanted)

    def _was_of_the_album(self, own: Appraisal) -> bool:
        title, usual = first(own.tags, "album"), commonest(first(each.own.tags, "album") for each in self._members)
        if not (title and usual and are_one_name(album_title(title), album_title(usual))):
            return False
        if "albumartist" not in own.tags:
            return True
        artists = [each.own.tags.get("albumartist") or each.offered.get("albumartist") for each in self._members]
        return any(same_artist(own.tags["albumartist"], each) for each in artists if each)


def for_an_extra_track(catalogue: Source, changes: dict[str, Change]) -> Candidate:
    """The album's fields as a candidate, for a file that the track list does not have."""
    tags = {name: change.new for name, change in changes.items()}
    return Candidate(tags, catalogue, because(Why.EXTRA_TRACK), is_of_fields=True)


def _conflicts_with_its_edition(member: Member) -> bool:
    return edition_conflicts(after_changes(member.own.tags, member.changes), member.offered) > 0


def _agreed(name: str, members: Sequence[Member]) -> dict[_Value, _Value]:
    """Files that had one value end with one value, and a gap is filled only with what the others end with."""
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
