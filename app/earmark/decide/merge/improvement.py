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

_SPELLED_FIELDS = ("title", "artist", "album", "albumartist", "composer")  # those in which a spelling can be mended


def is_poorer(name: str, old: list[str], new: list[str]) -> bool:
    """Whether the new value says the same as the old, but less well.

    It may be a vaguer date, fewer of a list, cut short, garbled, in one case, or without spaces or accents.
    """
    if name in DATE_FIELDS:
        old_date, new_date = parse_date(old[0]), parse_date(new[0])
        return old_date != new_date and old_date.startswith(new_date)
    is_part_of_the_list = {folded([value]) for value in new} < {folded([value]) for value in old}
    if is_part_of_the_list:
        return True
    before, after = " ".join(old), " ".join(new)
    if is_cut_from(after, before) or is_garbled_form(after, before):
        return True
    if is_garbled_form(before, after) or not are_alike(before, after):
        return False
    loses_case = is_one_case(after) and not is_one_case(before)
    gains_underscores = after.count("_") > before.count("_")
    return loses_case or gains_underscores or accents_in(after) < accents_in(before)


def is_worse(name: str, old: list[str], new: list[str]) -> bool:
    """Whether the new value is poorer, or flattens capitals that look meant."""
    return is_poorer(name, old, new) or loses_capitals(" ".join(old), " ".join(new))


def improves(name: str, file: Appraisal, reference: Appraisal) -> bool:
    """Whether the reference's value should replace the file's, when both are of one song and have the field."""
    old, new = file.tags[name], reference.tags[name]
    before, after = " ".join(old), " ".join(new)
    if reference.faults or name in reference.repairs or is_poorer(name, old, new):
        return False
    if loses_capitals(before, after) and name not in reference.settled:
        return False

    own_is_poorer = is_poorer(name, new, old)
    lists_more = len(new) > len(old)
    if name not in _SPELLED_FIELDS:
        return own_is_poorer and (name in DATE_FIELDS or lists_more or file.tier < reference.tier)

    # The fuller form of one name wins, however good the file's other tags are.
    if is_cut_from(before, after) or is_garbled_form(before, after) or (own_is_poorer and lists_more):
        return True
    if name_key(before) == name_key(after):
        gains_accents = accents_in(after) > accents_in(before)
        if gains_accents or in_order(before) == after:
            return before != after

    lists_fewer = len(new) < len(old)
    if lists_fewer or file.outranks(reference):
        return False
    return _is_better_spelled(name, before, after, file, reference) or _says_more(name, before, after, file, reference)


def _is_better_spelled(name: str, before: str, after: str, file: Appraisal, reference: Appraisal) -> bool:
    """Whether `after` is the same name as `before`, better written or without a slip."""
    if name_key(before) == name_key(after):
        return _is_better_written(name, before, after, file, reference)
    if file.has_junk_in(name):
        return are_alike(before, after)
    return are_one_name(before, after) and _is_the_files_typo(name, file, reference)


def _is_better_written(name: str, before: str, after: str, file: Appraisal, reference: Appraisal) -> bool:
    """Whether `after` is the better of two values that differ only in case, punctuation or "The"."""
    loses_article = before.lower().startswith("the ") and not after.lower().startswith("the ")
    has_article_last = in_order(after) != after
    if loses_article or has_article_last:
        return False
    loses_underscores = after.count("_") < before.count("_")
    if name in reference.settled or loses_underscores:
        return True
    if len(after) < len(before) or _punctuation_in(after) < _punctuation_in(before):
        return False
    if file.faults or file.has_junk_in(name):
        return True
    if "musicbrainz_trackid" in file.tags:  # a catalogue spelled it
        return False
    if is_one_case(before) and _is_all_in_one_case(file):
        return not is_one_case(after)
    if mends_case(before, after):
        return file.tier < Tier.ALBUM  # what a whole album does is a style
    return len(after) > len(before) and file.tier < reference.tier


def _punctuation_in(text: str) -> int:
    return sum(not (letter.isalnum() or letter.isspace()) for letter in text)


def _is_the_files_typo(name: str, file: Appraisal, reference: Appraisal) -> bool:
    """Whether something shows that the file's spelling is the slip, and not the reference's."""
    if name in reference.settled or reference.outranks(file):
        return True
    return _has_a_careless_name(file) and not _has_a_careless_name(reference)


def _has_a_careless_name(appraisal: Appraisal) -> bool:
    return is_careless_phrase(first(appraisal.tags, "title")) or is_careless_phrase(first(appraisal.tags, "artist"))


def _is_all_in_one_case(appraisal: Appraisal) -> bool:
    """Whether title and artist are in the same one case, and that does not look meant."""
    title_and_artist = first(appraisal.tags, "title") + first(appraisal.tags, "artist")
    return is_one_case(title_and_artist) and _has_a_careless_name(appraisal)


def _says_more(name: str, before: str, after: str, file: Appraisal, reference: Appraisal) -> bool:
    """Whether `after` adds a guest, a version or an edition, and spells the rest no worse."""
    file_names_guests = has_guests(first(file.tags, "title")) or has_guests(first(file.tags, "artist"))
    if has_guests(after) and file_names_guests:  # they would be named twice
        return False
    if name == "title":
        own_notes = parts_of(before).notes
        new_title = parts_of(after)
        if own_notes and all(map(is_copy_mark, own_notes)):  # "Salt (2)" gives way to a plain title
            return not new_title.notes
        rest = new_title.main
        may_add = bool(new_title.notes) or has_guests(after)
    elif name == "artist":
        rest = without_guests(after)
        may_add = has_guests(after)
    elif name == "album":
        rest = album_title(after)
        may_add = bool(file.faults)
    else:
        return False
    if not may_add or rest == after or is_poorer(name, [before], [rest]):
        return False
    rest_is_the_same = name_key(before) == name_key(rest) and len(rest) >= len(before)
    return rest_is_the_same or _is_better_spelled(name, before, rest, file, reference)
