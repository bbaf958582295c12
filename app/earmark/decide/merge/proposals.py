"""Which of a reference's values a file should get, and which of its own it should lose."""

from collections.abc import Sequence
from typing import NamedTuple

from earmark.decide.merge.improvement import improves, is_poorer
from earmark.decide.merge.quality import Appraisal, Tier
from earmark.decide.text.names import Says, name_key, same_album, same_artist, tags_say, titles_say
from earmark.model.fields import NAME_FIELDS, OF_THE_ALBUM, OF_THE_ARTIST, OF_THE_EDITION, OF_THE_SONG
from earmark.model.language import joined
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import Change, Tags, changes_between, first, number_in
from earmark.model.values.dates import year_of
from earmark.model.values.formats import reads_as


class Proposal(NamedTuple):
    changes: dict[str, Change]
    says: Says = Says.THIS_SONG
    doubt: Reason | None = None  # why a person must look first


def proposal(ours: Appraisal, theirs: Appraisal, fields: Sequence[str], *, insist: bool = False) -> Proposal:
    """With `insist`, what accepting the reference would write, even though the file's tags are the better."""
    says = tags_say(ours.tags, theirs.tags)
    if says == Says.ANOTHER_SONG:
        wanted, doubt = _for_another_song(ours, theirs, insist)
    else:
        wanted, doubt = _for_this_song(ours, theirs, says, insist)
    wanted = {name: wanted[name] for name in fields if name in wanted and (insist or name not in ours.settled)}
    changes = differences(ours.stored, wanted)
    if not doubt and changes.keys() & theirs.guesses.keys():
        doubt = because(Why.REFERENCE_CODE_PAGE_GUESSED)
    return Proposal(changes, says, doubt if changes else None)


def differences(current: Tags, wanted: Tags) -> dict[str, Change]:
    """Without changes that would not show."""
    changes = changes_between(current, wanted)
    return {name: change for name, change in changes.items() if not reads_as(name, change.new, change.old)}


def edition_conflicts(ours: Tags, theirs: Tags) -> int:
    pairs = [(year_of(first(ours, "date")), year_of(first(theirs, "date")))]
    pairs += [(first(ours, name), first(theirs, name)) for name in ("musicbrainz_albumid", "barcode")]
    pairs += [(first(ours, name).lstrip("0"), first(theirs, name).lstrip("0")) for name in ("tracktotal", "disctotal")]
    return sum(bool(one and two) and one != two for one, two in pairs)


def _for_another_song(ours: Appraisal, theirs: Appraisal, insist: bool) -> tuple[Tags, Reason | None]:
    own, other = ours.tags, theirs.tags
    is_other_title = titles_say(first(own, "title"), first(other, "title")) != Says.THIS_SONG
    is_other_artist = "artist" in own and "artist" in other and not same_artist(own["artist"], other["artist"])
    disputed = {name for name, differs in (("title", is_other_title), ("artist", is_other_artist)) if differs}
    if not insist and disputed & ours.settled:
        is_usable = not theirs.faults and not is_other_artist
        return {name: other[name] for name in ("artist",) if is_usable and name in other.keys() - own.keys()}, None
    if not insist and ours.outranks(theirs):
        return {}, None
    stale = (OF_THE_SONG if is_other_title else frozenset()) | (OF_THE_ARTIST if is_other_artist else frozenset())
    if not same_album(own, other) and ("album" in other or (is_other_title and is_other_artist)):
        stale |= OF_THE_ALBUM
    elif "tracknumber" not in other or ("album" in own and "album" not in other):
        stale -= {"tracknumber", "discnumber"}  # its place on its album is not in question
    else:
        stale |= {"tracknumber"}
    if is_other_title and is_other_artist and "genre" in other:
        stale |= {"genre"}
    wanted = _improved(ours, theirs) | _removed(stale) | _taken(ours, theirs, stale)
    is_a_guess = bool(theirs.faults) and "title" in own
    return wanted, because(Why.BOTH_POOR) if is_a_guess else None


def _for_this_song(ours: Appraisal, theirs: Appraisal, says: Says, insist: bool) -> tuple[Tags, Reason | None]:
    own, other = ours.tags, theirs.tags
    wanted, doubt = _improved(ours, theirs), None
    if "album" in own and "album" in other and not same_album(own, other):
        wanted = {name: values for name, values in wanted.items() if name not in OF_THE_ALBUM}
        if insist or not ("album" in ours.settled or theirs.faults or ours.outranks(theirs)):
            wanted |= _removed(OF_THE_ALBUM) | _taken(ours, theirs, OF_THE_ALBUM)
            if "album" not in theirs.edited and (says != Says.NOTHING or "artist" in own):
                album = joined(other["album"])
                doubt = because(Why.REFERENCE_ON_OTHER_ALBUM, album=album)
    elif "album" in other and "album" not in own:
        if theirs.faults and not ours.faults:  # a junk reference's "album" is seldom one
            wanted = {name: values for name, values in wanted.items() if name not in OF_THE_ALBUM}
        elif not theirs.faults:
            wanted |= _taken(ours, theirs, OF_THE_ALBUM - (set() if ours.faults else {"date", "originaldate"}))
    elif ours.faults and not theirs.faults and says == Says.NOTHING:
        wanted |= _taken(ours, theirs, OF_THE_ALBUM - {"album"})
    elif edition_conflicts(own, other) or ("album" in own and "album" not in other):
        kept = OF_THE_EDITION | {"tracknumber", "discnumber"} if "album" in other else OF_THE_ALBUM - {"date"}
        wanted = {n: values for n, values in wanted.items() if n not in kept or n in theirs.edited or n in own}
    elif _is_elsewhere(own, other) and not (theirs.faults or ours.outranks(theirs) or "tracknumber" in ours.settled):
        wanted |= _taken(ours, theirs, frozenset({"tracknumber", "discnumber"}))
        if ours.tier >= theirs.tier and "tracknumber" not in theirs.edited and ours.tier > Tier.PLACED:
            doubt = because(Why.REFERENCE_HAS_OTHER_NUMBER, number=first(other, "tracknumber"))
    if says == Says.A_VERSION:
        wanted.pop("title", None)
        if insist or not ("title" in ours.settled or theirs.faults):
            wanted["title"] = other["title"]
            doubt = because(Why.TITLE_NAMES_A_VERSION)
    return _with_room(own, wanted), doubt


def _is_elsewhere(own: Tags, other: Tags) -> bool:
    ours, theirs = number_in(own, "tracknumber"), number_in(other, "tracknumber")
    return bool(ours and theirs) and ours != theirs


def _with_room(own: Tags, wanted: Tags) -> Tags:
    """Never track 9 of 1."""
    after = own | wanted
    for number, total in (("tracknumber", "tracktotal"), ("discnumber", "disctotal")):
        if 0 < number_in(after, total) < number_in(after, number):
            wanted = {name: values for name, values in wanted.items() if name != total}
            wanted |= {total: []} if 0 < number_in(own, total) < number_in(after, number) else {}
    return wanted


def _improved(ours: Appraisal, theirs: Appraisal) -> Tags:
    """Gaps filled, junk gone and slips mended."""
    wanted = {}
    for name, values in theirs.tags.items():
        if name not in ours.tags or name in theirs.edited or improves(name, ours, theirs):
            wanted[name] = values
        elif name in ours.guesses and not theirs.faults:
            wanted[name] = ours.tags[name] if is_poorer(name, ours.tags[name], values) else values
        elif name in ours.junk and (not theirs.faults or ours.junk[name] == ("spaces",)):
            wanted[name] = ours.tags[name]
    return wanted


def _taken(ours: Appraisal, theirs: Appraisal, names: frozenset[str]) -> Tags:
    """Their values, but ours where those say the same, and no worse."""
    return {
        name: ours.tags[name] if _says_it_as_well(name, ours, theirs) else values
        for name, values in theirs.tags.items()
        if name in names
    }


def _says_it_as_well(name: str, ours: Appraisal, theirs: Appraisal) -> bool:
    if name not in ours.tags:
        return False
    old, new = ours.tags[name], theirs.tags[name]
    is_same_name = name in NAME_FIELDS and name_key(" ".join(old)) == name_key(" ".join(new))
    return is_poorer(name, old, new) or (is_same_name and not improves(name, ours, theirs))


def _removed(names: frozenset[str]) -> Tags:
    return {name: [] for name in names}
