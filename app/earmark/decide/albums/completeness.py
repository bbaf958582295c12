"""Which tracks an album lacks. Health and the window's list give the same answer."""

from collections import defaultdict
from typing import NamedTuple

from earmark.decide.albums.grouping import place_of
from earmark.model.albums import Album, Release, Track
from earmark.model.tags import first, number_in

_MOST_TRACKS = 999  # a larger number is a year or a slip, not a track


class Gap(NamedTuple):
    disc: int  # 0 on an album that is numbered straight through
    track: int


def gaps_in(album: Album) -> list[Gap]:
    """The numbers that no file has, going by the files' own numbers and totals.

    A total may count a disc's tracks or the whole album's, and a second disc may start again at 1 or count on.
    """
    numbers: dict[int, set[int]] = defaultdict(set)
    totals: dict[int, int] = defaultdict(int)
    for file in album.files:
        disc, number = place_of(file).disc, number_in(file.tags, "tracknumber")
        if 0 < number <= _MOST_TRACKS:
            numbers[disc].add(number)
            totals[disc] = max(totals[disc], number, min(_MOST_TRACKS, number_in(file.tags, "tracktotal")))
    count, largest_total = sum(map(len, numbers.values())), max(totals.values(), default=0)
    all_numbers = set().union(*numbers.values())
    if count == len(all_numbers):
        return [Gap(0, number) for number in range(1, largest_total + 1) if number not in all_numbers]
    gaps = []
    for disc in sorted(numbers):
        is_total_of_all_discs = largest_total == count
        last = max(numbers[disc]) if is_total_of_all_discs else totals[disc]
        gaps += [Gap(disc, number) for number in range(1, last + 1) if number not in numbers[disc]]
    return gaps


def tracks_lacking(album: Album, release: Release) -> list[Track]:
    """The release's tracks that no file has the title or the place of."""
    titles = {first(file.tags, "title") for file in album.files}
    places = {(place_of(file).disc, number_in(file.tags, "tracknumber")) for file in album.files}
    lacking = []
    for track in release.tracks:
        place = number_in(track.tags, "discnumber") or 1, number_in(track.tags, "tracknumber")
        if track.is_expected and place not in places and first(track.tags, "title") not in titles:
            lacking.append(track)
    return lacking
