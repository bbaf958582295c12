"""Track numbers in a folder's names. What counts up is a track; the 50 of "50 Cent" does not."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from earmark.decide.text.song_names import dashed_parts

_PLACE = r"(?:(?:(?:cd|d|dis[ck]) ?)?(?P<disc>\d{1,2})[-.](?!00)(?=\d\d(?![\d.-]\d)))?(?P<track>\d{1,3})"
_AFTER = r"(?P<mark> ?[.)\]]* ?[-–—] ?|[.)\]]+ ?|[ _]+|$)"
_AT_THE_START = re.compile(rf"(?P<word>(?:audio ?)?track[ _-]?|#)?[(\[]?{_PLACE}{_AFTER}", re.IGNORECASE)
_AFTER_A_NAME = re.compile(
    rf"(?: [-–—] |(?<=\D)-(?=\d\d-)){_PLACE}{_AFTER}(?=\D|(?<= )\d)"
)  # "Ida - Low Tide - 03 Salt"
_SIDE = re.compile(r"(?P<track>[A-H]\d{1,2})(?: ?[-.] ?| )")  # of a record: "B2 Salt"
_DATE_OR_TIME = re.compile(r"\d\d?[-.]\d\d?[-.]\d\d(?:\d\d)?(?!\d)|\d+[.,]\d(?!\d)")
_MOST_TRACKS = 99  # on a disc; "203" is the third track of the second, or a place in a playlist
_MOST_STRAY_TRACKS = 30  # a higher number among unnumbered names is a name's
_SHARE_NUMBERED = 0.6  # of a folder's names, for its numbers to count up


class Numbered(NamedTuple):
    """A name, and the number that was taken out of it."""

    rest: str
    track: str = ""
    disc: str = ""
    is_sure: bool = True  # that the number is no part of a name
    is_counted: bool = False  # the folder's names count up
    lead_in: str = ""  # what stood before the number: an artist, an album, or both


class _Found(NamedTuple):
    digits: str
    disc: str
    rest: str
    mark: str  # what follows the number, without spaces
    is_plain: bool  # nobody's name begins so, as with "03" or "Track 3"
    lead_in: str = ""


def numbered(names: Sequence[str], is_artist: Callable[[str], bool]) -> list[Numbered]:
    """Each of a folder's names with its track number, if it has one."""
    found = [_at_the_start(name) for name in names]
    is_counted = _count_up([each for each in found if each], len(names))
    if not is_counted:  # "3 Doors Down - 02 - Salt" has its number inside, and "02 - Ida - 99 Gulls" at its start
        found = [
            start if start and (start.is_plain or start.mark) else _after_a_name(name) or start
            for name, start in zip(names, found, strict=True)
        ]
        is_counted = _count_up([each for each in found if each], len(names))
    have_discs = is_counted and _start_with_discs([each.digits for each in found if each])
    are_some_numbered = sum(each.is_plain for each in found if each) > 1
    results = []
    for name, number in zip(names, found, strict=True):
        may_be_a_name = number and not (number.is_plain or number.lead_in)
        if not number or (may_be_a_name and is_artist(dashed_parts(name)[0])):
            results.append(Numbered(name))
        elif is_counted or number.is_plain:
            results.append(_as_a_track(number, is_counted=is_counted, has_disc=have_discs))
        else:
            is_before_an_artist = is_artist(dashed_parts(number.rest)[0])
            results.append(_on_its_own(name, number, is_before_an_artist, are_some_numbered))
    return results


def _at_the_start(name: str) -> _Found | None:
    if side := _SIDE.match(name):
        return _Found(side["track"], "", name[side.end() :], "", is_plain=False)
    found = _AT_THE_START.match(name)
    if not found or _DATE_OR_TIME.match(name):
        return None
    is_plain = bool(found["word"] or found["disc"]) or _is_padded(found["track"])
    return _Found(found["track"], found["disc"] or "", name[found.end() :], found["mark"].strip(), is_plain)


def _after_a_name(name: str) -> _Found | None:
    found = _AFTER_A_NAME.search(name)
    if not found or len(found["track"]) < 2:
        return None
    lead_in, rest = name[: found.start()], name[found.end() :]
    is_plain = _is_padded(found["track"]) or "-" in found["mark"] or len(dashed_parts(lead_in)) > 1
    return _Found(found["track"], found["disc"] or "", rest, "", is_plain, lead_in)


def _is_padded(digits: str) -> bool:
    return len(digits) == 2 and digits.startswith("0")


def _count_up(numbers: list[_Found], name_count: int) -> bool:
    """Whether most names have a number, and not all the same few. Two that are far apart are chance."""
    distinct = {(each.disc, each.digits) for each in numbers}
    if len(distinct) < 2 or len(numbers) < _SHARE_NUMBERED * name_count:
        return False
    if any(each.is_plain or each.digits.startswith("0") for each in numbers):
        return True
    values = {int(each.digits.lstrip("ABCDEFGH")) for each in numbers}
    return any(value + 1 in values for value in values)


def _start_with_discs(numbers: list[str]) -> bool:
    """Whether they are like 101, 102, 201: each disc's count starts near 1, and stays low."""
    if not all(len(each) == 3 and each.isdecimal() and each[0] != "0" for each in numbers):
        return False
    tracks_on = Counter(each[0] for each in numbers)
    return all(0 < int(each[1:]) <= max(tracks_on[each[0]], _MOST_STRAY_TRACKS) for each in numbers)


def _as_a_track(number: _Found, *, is_counted: bool, has_disc: bool) -> Numbered:
    disc, track = (number.digits[0], number.digits[1:]) if has_disc else (number.disc, number.digits)
    track = str(int(track)) if track.isdecimal() else track
    is_a_place_in_a_list = track.isdecimal() and int(track) > _MOST_TRACKS
    track = "" if is_a_place_in_a_list else track
    return Numbered(number.rest, track, disc.lstrip("0"), is_counted=is_counted, lead_in=number.lead_in)


def _on_its_own(name: str, number: _Found, is_before_an_artist: bool, are_some_numbered: bool) -> Numbered:
    """For a number that no neighbour explains. "12. Salt" has a track, and "21 Gulls" and "311 - Salt" have none."""
    if not number.digits.isdecimal() or not number.rest or number.lead_in:
        return Numbered(name)
    is_low, has_credit = int(number.digits) <= _MOST_STRAY_TRACKS, len(dashed_parts(number.rest)) > 1
    is_set_apart = number.mark not in ("", "-") or (number.mark == "-" and has_credit)
    has_two_digits = len(number.digits) == 2
    as_a_track = _as_a_track(number, is_counted=False, has_disc=False)
    if is_set_apart or is_before_an_artist or (is_low and has_two_digits and number.mark):
        return as_a_track
    if is_low and has_two_digits and are_some_numbered:
        return as_a_track._replace(is_sure=False)
    return Numbered(name, is_sure=not (is_low and are_some_numbered))
