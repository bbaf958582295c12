"""Of two values for the same song, whether one is better than the other. Where nothing shows it, the file's stays."""

from earmark.decide.merge.quality import Appraisal, Tier
from earmark.decide.text.capitals import is_careless_phrase, is_one_case, loses_capitals, mends_case
from earmark.decide.text.code_pages import is_garbled_form
from earmark.decide.text.names import (
    accents_in,
    album_title,
    are_alike,
    are_one_name,
    has_guests,
    in_order,
    is_copy_mark,
    is_cut_from,
    name_key,
    parts_of,
    without_guests,
)
from earmark.model.fields import DATE_FIELDS
from earmark.model.tags import first, folded
from earmark.model.values.dates import parse_date

_SPELLED = ("title", "artist", "album", "albumartist", "composer")


def is_poorer(name: str, old: list[str], new: list[str]) -> bool:
    """Whether the new value says the same as the old, but less well."""
    if name in DATE_FIELDS:
        ours, theirs = parse_date(old[0]), parse_date(new[0])
        return ours != theirs and ours.startswith(theirs)
    if {folded([value]) for value in new} < {folded([value]) for value in old}:
        return True
    before, after = " ".join(old), " ".join(new)
    if is_cut_from(after, before) or is_garbled_form(after, before):
        return True
    if is_garbled_form(before, after):
        return False
    loses_case = (is_one_case(after) and not is_one_case(before)) or after.count("_") > before.count("_")
    return are_alike(before, after) and (loses_case or accents_in(after) < accents_in(before))


def is_worse(name: str, old: list[str], new: list[str]) -> bool:
    """Whether the new value is poorer, or flattens capitals that look meant."""
    return is_poorer(name, old, new) or loses_capitals(" ".join(old), " ".join(new))


def improves(name: str, ours: Appraisal, theirs: Appraisal) -> bool:
    """Whether their value should replace ours, when both are of one song."""
    old, new = ours.tags[name], theirs.tags[name]
    before, after = " ".join(old), " ".join(new)
    if theirs.faults or name in theirs.guesses or is_poorer(name, old, new):
        return False
    if loses_capitals(before, after) and name not in theirs.settled:
        return False
    says_it_better = is_poorer(name, new, old)
    if name not in _SPELLED:
        return says_it_better and (name in DATE_FIELDS or len(new) > len(old) or ours.tier < theirs.tier)
    if is_cut_from(before, after) or is_garbled_form(before, after) or (says_it_better and len(new) > len(old)):
        return True
    if name_key(before) == name_key(after) and (accents_in(after) > accents_in(before) or in_order(before) == after):
        return before != after
    if len(new) < len(old) or ours.outranks(theirs):
        return False
    return _is_better_spelled(name, before, after, ours, theirs) or _says_more(name, before, after, ours, theirs)


def _is_better_spelled(name: str, before: str, after: str, ours: Appraisal, theirs: Appraisal) -> bool:
    if name_key(before) == name_key(after):
        return _is_better_written(name, before, after, ours, theirs)
    if ours.has_junk_in(name):
        return are_alike(before, after)
    return are_one_name(before, after) and _is_typo_ours(name, ours, theirs)


def _is_better_written(name: str, before: str, after: str, ours: Appraisal, theirs: Appraisal) -> bool:
    """For values that differ only in case, punctuation or "The"."""
    loses_article = before.lower().startswith("the ") and not after.lower().startswith("the ")
    if loses_article or in_order(after) != after:
        return False
    if name in theirs.settled or before.count("_") > after.count("_"):
        return True
    if len(after) < len(before) or _punctuation_in(after) < _punctuation_in(before):
        return False
    if ours.faults or ours.has_junk_in(name):
        return True
    if "musicbrainz_trackid" in ours.tags:  # a catalogue spelled it
        return False
    if is_one_case(before) and _is_all_in_one_case(ours):
        return not is_one_case(after)
    if mends_case(before, after):
        return ours.tier < Tier.ALBUM  # what a whole album does is a style
    return len(after) > len(before) and ours.tier < theirs.tier


def _punctuation_in(text: str) -> int:
    return sum(not (letter.isalnum() or letter.isspace()) for letter in text)


def _is_typo_ours(name: str, ours: Appraisal, theirs: Appraisal) -> bool:
    """Whether something shows that the file's spelling is the slip, and not the reference's."""
    if name in theirs.settled or theirs.outranks(ours):
        return True
    is_careless = any(is_careless_phrase(first(ours.tags, each)) for each in ("title", "artist"))
    return is_careless and not any(is_careless_phrase(first(theirs.tags, each)) for each in ("title", "artist"))


def _is_all_in_one_case(sheet: Appraisal) -> bool:
    title, artist = first(sheet.tags, "title"), first(sheet.tags, "artist")
    return is_one_case(title + artist) and (is_careless_phrase(title) or is_careless_phrase(artist))


def _says_more(name: str, before: str, after: str, ours: Appraisal, theirs: Appraisal) -> bool:
    """Whether it adds a guest, a version or an edition, and spells the rest no worse."""
    if has_guests(after) and any(has_guests(first(ours.tags, each)) for each in ("title", "artist")):
        return False
    if name == "title":
        own_notes = parts_of(before).notes
        if own_notes and all(map(is_copy_mark, own_notes)):
            return not parts_of(after).notes
        rest = parts_of(after).main
        adds = bool(parts_of(after).notes) or has_guests(after)
    elif name == "artist":
        rest, adds = without_guests(after), has_guests(after)
    else:
        rest, adds = album_title(after), name == "album" and bool(ours.faults)
    if not adds or is_poorer(name, [before], [rest]):
        return False
    is_same = name_key(before) == name_key(rest) and len(rest) >= len(before)
    return rest != after and (is_same or _is_better_spelled(name, before, rest, ours, theirs))
