"""Which of a reference's values a file should get, and which of its own it should lose."""

from collections.abc import Sequence, Set
from typing import NamedTuple

from earmark.decide.merge.improvement import improves, is_poorer
from earmark.decide.merge.quality import STRAY_SPACES, Appraisal, Tier
from earmark.decide.text.names import Says, name_key, same_album, same_artist, tags_say, titles_say
from earmark.model.fields import NAME_FIELDS, NUMBER_PAIRS, OF_THE_ALBUM, OF_THE_ARTIST, OF_THE_EDITION, OF_THE_SONG
from earmark.model.plain_text import joined
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import Change, Tags, changes_between, first, number_in
from earmark.model.values.dates import year_of
from earmark.model.values.formats import reads_as

_PLACE_FIELDS = frozenset({"tracknumber", "discnumber"})


class Proposal(NamedTuple):
    changes: dict[str, Change]
    says: Says = Says.THIS_SONG  # what the file's own tags say of the reference's recording
    doubt: Reason | None = None  # why a person must look first


class _Wanted(NamedTuple):
    """The values that a file should end with. An empty list removes a field, and one that is not named stays."""

    tags: Tags
    doubt: Reason | None = None


def proposal(file: Appraisal, reference: Appraisal, fields: Sequence[str], *, insist: bool = False) -> Proposal:
    """The changes to these fields of a file that holds the reference's recording.

    With `insist`, what accepting the reference would write, even though the file's tags are the better.
    """
    says = tags_say(file.tags, reference.tags)
    if says == Says.ANOTHER_SONG:
        wanted = _for_another_song(file, reference, insist=insist)
    else:
        wanted = _for_this_song(file, reference, says, insist=insist)
    if file.guesses and not insist:
        wanted = wanted._replace(tags=_over_guesses(file, reference, wanted.tags))
    open_fields = fields if insist else [name for name in fields if name not in file.settled]
    changes = differences(file.stored, {name: wanted.tags[name] for name in open_fields if name in wanted.tags})
    if not changes:
        return Proposal(changes, says)
    doubt = wanted.doubt
    if not doubt and any(name in reference.repairs for name in changes):
        doubt = because(Why.REFERENCE_CODE_PAGE_GUESSED)
    return Proposal(changes, says, doubt)


def differences(current: Tags, wanted: Tags) -> dict[str, Change]:
    """The changes from the current tags to the wanted ones, without those that would not show."""
    changes = changes_between(current, wanted)
    return {name: each for name, each in changes.items() if not (each.old and reads_as(name, each.new, each.old))}


def edition_conflicts(own: Tags, other: Tags) -> int:
    """In how many of year, release id, barcode and totals the two differ. What either lacks is no conflict."""
    pairs = [(year_of(first(own, "date")), year_of(first(other, "date")))]
    for code in ("musicbrainz_albumid", "barcode"):
        pairs.append((first(own, code), first(other, code)))
    for total in ("tracktotal", "disctotal"):
        pairs.append((first(own, total).lstrip("0"), first(other, total).lstrip("0")))
    return sum(own_value != other_value for own_value, other_value in pairs if own_value and other_value)


def numbers_differ(own: Tags, other: Tags, name: str) -> bool:
    """Whether both have a number in this field, and not the same."""
    own_number, other_number = number_in(own, name), number_in(other, name)
    return bool(own_number and other_number) and own_number != other_number


def _over_guesses(file: Appraisal, reference: Appraisal, wanted: Tags) -> Tags:
    """The wanted values, for a file with guesses. A poor reference is no better than those; a good one ends them."""
    if reference.faults:
        return _without(wanted, file.guesses.keys())
    as_guessed = file.tags | file.guesses
    stale: Set[str] = set()
    if tags_say(as_guessed, reference.tags) == Says.ANOTHER_SONG and "title" in wanted:
        stale = file.guesses.keys()
    elif "album" in wanted and "album" in as_guessed and not same_album(as_guessed, reference.tags):
        stale = file.guesses.keys() & OF_THE_ALBUM
    return {name: [] for name in stale} | wanted


def _for_another_song(file: Appraisal, reference: Appraisal, *, insist: bool) -> _Wanted:
    """For a file whose tags name another song: the reference's values, in place of all that described that song."""
    is_other_title = titles_say(first(file.tags, "title"), first(reference.tags, "title")) != Says.THIS_SONG
    both_name_artists = "artist" in file.tags and "artist" in reference.tags
    is_other_artist = both_name_artists and not same_artist(file.tags["artist"], reference.tags["artist"])

    if not insist:
        is_settled = (is_other_title and "title" in file.settled) or (is_other_artist and "artist" in file.settled)
        if is_settled:  # a person's word stands, so only a missing artist is filled in
            can_give_artist = "artist" in reference.tags and "artist" not in file.tags and not reference.faults
            return _Wanted({"artist": reference.tags["artist"]} if can_give_artist else {})
        if file.outranks(reference):
            return _Wanted({})

    stale = _stale_fields(file.tags, reference.tags, is_other_title=is_other_title, is_other_artist=is_other_artist)
    tags = _improved(file, reference) | _replaced(file, reference, stale)
    if reference.faults and "title" in file.tags:
        return _Wanted(tags, because(Why.BOTH_POOR))
    return _Wanted(tags)


def _stale_fields(own: Tags, reference: Tags, *, is_other_title: bool, is_other_artist: bool) -> set[str]:
    """The fields in which a mis-tagged file describes the wrong song, artist or album."""
    stale: set[str] = set()
    if is_other_title:
        stale |= OF_THE_SONG
    if is_other_artist:
        stale |= OF_THE_ARTIST
    is_all_wrong = is_other_title and is_other_artist
    if is_all_wrong and "genre" in reference:
        stale.add("genre")

    only_file_names_an_album = "album" in own and "album" not in reference
    if not same_album(own, reference) and ("album" in reference or is_all_wrong):
        stale |= OF_THE_ALBUM
    elif "tracknumber" not in reference or only_file_names_an_album:
        stale -= _PLACE_FIELDS  # its place on its album is not in question
    else:
        stale.add("tracknumber")
    return stale


def _for_this_song(file: Appraisal, reference: Appraisal, says: Says, *, insist: bool) -> _Wanted:
    """For a file whose tags name this song, a version of it, or nothing."""
    tags, doubt = _by_album(file, reference, says, insist=insist)
    if says == Says.A_VERSION:
        tags = _without(tags, {"title"})
        keeps_its_title = "title" in file.settled or bool(reference.faults)
        if insist or not keeps_its_title:
            tags["title"] = reference.tags["title"]
            doubt = because(Why.TITLE_NAMES_A_VERSION)
    return _Wanted(_without_low_totals(file.tags, tags), doubt)


def _by_album(file: Appraisal, reference: Appraisal, says: Says, *, insist: bool) -> _Wanted:
    """The improvements, with more or less of the reference's album, by how that stands to the file's."""
    improved = _improved(file, reference)
    file_has_album = "album" in file.tags
    reference_has_album = "album" in reference.tags

    if file_has_album and reference_has_album and not same_album(file.tags, reference.tags):
        return _on_another_album(file, reference, improved, says, insist=insist)
    if reference_has_album and not file_has_album:
        return _Wanted(_given_an_album(file, reference, improved))
    if says == Says.NOTHING and file.faults and not reference.faults:
        return _Wanted(improved | _taken(file, reference, OF_THE_ALBUM - {"album"}))
    if edition_conflicts(file.tags, reference.tags) or (file_has_album and not reference_has_album):
        return _Wanted(_on_another_edition(file, reference, improved))
    if numbers_differ(file.tags, reference.tags, "tracknumber"):
        return _at_another_number(file, reference, improved)
    return _Wanted(improved)


def _on_another_album(file: Appraisal, reference: Appraisal, improved: Tags, says: Says, *, insist: bool) -> _Wanted:
    """The file keeps its album, or takes the reference's whole. A song can be on both, so that is a doubt."""
    tags = _without(improved, OF_THE_ALBUM)
    if not insist and ("album" in file.settled or reference.faults or file.outranks(reference)):
        return _Wanted(tags)
    tags |= _replaced(file, reference, OF_THE_ALBUM)
    names_no_song_or_artist = says == Says.NOTHING and "artist" not in file.tags | file.guesses
    if "album" in reference.edited or names_no_song_or_artist:
        return _Wanted(tags)
    return _Wanted(tags, because(Why.REFERENCE_ON_OTHER_ALBUM, album=joined(reference.tags["album"])))


def _given_an_album(file: Appraisal, reference: Appraisal, improved: Tags) -> Tags:
    """A file with no album takes the reference's, with its numbers. Its dates give way only if its tags are poor."""
    if reference.faults:  # a junk reference's "album" is seldom one
        return improved if file.faults else _without(improved, OF_THE_ALBUM)
    names = OF_THE_ALBUM if file.faults else OF_THE_ALBUM - {"date", "originaldate"}
    return improved | _taken(file, reference, names)


def _on_another_edition(file: Appraisal, reference: Appraisal, improved: Tags) -> Tags:
    """The improvements, but no gap is filled with what may be true only of the reference's own release."""
    names_its_album = "album" in reference.tags
    of_its_release = (OF_THE_EDITION | _PLACE_FIELDS) if names_its_album else (OF_THE_ALBUM - {"date"})
    gaps = of_its_release.difference(file.tags)
    return _without(improved, gaps - reference.edited)


def _at_another_number(file: Appraisal, reference: Appraisal, improved: Tags) -> _Wanted:
    """The file takes the reference's track and disc number, with a doubt if its own are as well vouched for."""
    if reference.faults or file.outranks(reference) or "tracknumber" in file.settled:
        return _Wanted(improved)
    tags = improved | _taken(file, reference, _PLACE_FIELDS)
    is_as_credible = file.tier > Tier.PLACED and file.tier >= reference.tier
    if is_as_credible and "tracknumber" not in reference.edited:
        return _Wanted(tags, because(Why.REFERENCE_HAS_OTHER_NUMBER, number=first(reference.tags, "tracknumber")))
    return _Wanted(tags)


def _without_low_totals(own: Tags, wanted: Tags) -> Tags:
    """The wanted values, so that the file never ends as track 9 of 1. Its own total goes if that is too low too."""
    after = own | wanted
    for number_field, total_field in NUMBER_PAIRS:
        number = number_in(after, number_field)
        if 0 < number_in(after, total_field) < number:
            wanted = _without(wanted, {total_field})
            if 0 < number_in(own, total_field) < number:
                wanted[total_field] = []
    return wanted


def _improved(file: Appraisal, reference: Appraisal) -> Tags:
    """The values that fill the file's gaps, mend its slips and rid it of junk, in the fields that the reference has."""
    wanted = {}
    for name, values in reference.tags.items():
        own_values = file.tags.get(name)  # already without junk, and read in its guessed code page
        if own_values is None or name in reference.edited or improves(name, file, reference):
            wanted[name] = values
        elif name in file.repairs and not reference.faults:
            wanted[name] = own_values if is_poorer(name, own_values, values) else values
        elif name in file.junk and (not reference.faults or file.junk[name] == (STRAY_SPACES,)):
            wanted[name] = own_values
    return wanted


def _replaced(file: Appraisal, reference: Appraisal, names: Set[str]) -> Tags:
    """These fields as they are taken from the reference. Those that it lacks are removed."""
    removed: Tags = {name: [] for name in names}
    return removed | _taken(file, reference, names)


def _taken(file: Appraisal, reference: Appraisal, names: Set[str]) -> Tags:
    """The reference's values for these fields, but the file's own where those say the same, and no worse."""
    taken = {}
    for name, values in reference.tags.items():
        if name in names:
            taken[name] = file.tags[name] if _says_it_as_well(name, file, reference) else values
    return taken


def _says_it_as_well(name: str, file: Appraisal, reference: Appraisal) -> bool:
    if name not in file.tags:
        return False
    old, new = file.tags[name], reference.tags[name]
    if is_poorer(name, old, new):
        return True
    is_same_name = name in NAME_FIELDS and name_key(" ".join(old)) == name_key(" ".join(new))
    return is_same_name and not improves(name, file, reference)


def _without(tags: Tags, names: Set[str]) -> Tags:
    return {name: values for name, values in tags.items() if name not in names}
