"""Choosing among the editions of an album that fit equally, and what can be written while several remain."""

import re
from collections.abc import Iterable, Sequence

from earmark.model.albums import Album, Evidence, Preferences, is_unofficial
from earmark.model.fields import OF_THE_EDITION
from earmark.model.tags import Tags, first
from earmark.model.values.dates import year_of

_SPELLED_AS_ON_THE_FIRST = frozenset(
    {"title", "artist", "artists", "artistsort", "album", "albumartist", "albumartistsort"}
)
_EDITION_CODES = ("musicbrainz_albumid", "barcode", "catalognumber")
_OF_ONE_EDITION = frozenset({*_EDITION_CODES, "musicbrainz_releasetrackid"})


def narrowed_down(album: Album, editions: list[Evidence], preferences: Preferences) -> list[Evidence]:
    """Those that the files are most wholly, that their codes name, and of those the ones that the person prefers."""
    return _as_preferred(_as_tagged(album, _most_complete(editions)), preferences)


def rank_by(preferences: Preferences, tags: Tags) -> tuple[int, int]:
    """Sorts the wanted format first, and then the wanted country. "Vinyl" stands for every size of it."""
    medium, country = first(tags, "media"), first(tags, "releasecountry")
    formats = [bool(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", medium, re.I)) for name in preferences.formats]
    countries = [code == country for code in preferences.countries]
    return [*formats, True].index(True), [*countries, True].index(True)


def agreed_tags(editions: Sequence[Evidence], file: int) -> Tags:
    """What the editions agree on for one file. Nothing that points to one edition is written while several fit."""
    tags, *others = [each.release.tracks[each.fit.pairs[file]].tags for each in editions if file in each.fit.pairs]
    if len(editions) == 1:
        return tags
    agreed = {}
    for name, values in tags.items():
        is_on_all = name not in _OF_ONE_EDITION and all(each.get(name) == values for each in others)
        if is_on_all or name in _SPELLED_AS_ON_THE_FIRST:
            agreed[name] = values
    if not others:  # only the first has the track, so nothing vouches for its edition
        agreed = without_edition(agreed)
    years = {year_of(first(each.release.tags, "date")) for each in _official(editions)} - {""}
    return {"date": [min(years)]} | agreed if years else agreed


def with_wanted_year(tags: Tags, preferences: Preferences) -> Tags:
    """With the album's first date in place of the edition's, if the person wants that."""
    if preferences.wants_original_year and "originaldate" in tags:
        return tags | {"date": tags["originaldate"]}
    return tags


def without_edition(tags: Tags) -> Tags:
    return {name: values for name, values in tags.items() if name not in OF_THE_EDITION}


def _most_complete(editions: list[Evidence]) -> list[Evidence]:
    """Those that the files are all of; failing that, those that they are whole discs of; failing that, all."""
    with_whole_discs = [each for each in editions if each.is_complete]
    whole = [each for each in with_whole_discs if not each.fit.missing]
    return whole or with_whole_discs or editions


def _as_tagged(album: Album, editions: list[Evidence]) -> list[Evidence]:
    """The editions that the files' own identifiers name, if they name any."""
    for name in _EDITION_CODES:
        own_codes = _codes(first(file.tags, name) for file in album.files)
        named = [each for each in editions if _codes(each.release.tags.get(name, ())) & own_codes]
        editions = named or editions
    return editions


def _codes(values: Iterable[str]) -> set[str]:
    return {value.lower().lstrip("0") for value in values} - {""}


def _as_preferred(editions: list[Evidence], preferences: Preferences) -> list[Evidence]:
    """All of them, if none is as the person wants it. A preference never picks a bootleg."""
    official = _official(editions)
    ranks = [rank_by(preferences, each.release.tracks[min(each.fit.pairs.values())].tags) for each in official]
    best = min(ranks)
    if best == rank_by(preferences, {}):
        return editions
    return [each for each, rank in zip(official, ranks, strict=True) if rank == best]


def _official(editions: Sequence[Evidence]) -> Sequence[Evidence]:
    return [each for each in editions if not is_unofficial(each.release.tags)] or editions
