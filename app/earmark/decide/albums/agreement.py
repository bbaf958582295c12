"""Making an album agree with itself. Its tracks mend a slip or fill a gap, but never outvote another name or year."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.gaps import Track, are_one_date, fills_for, is_by
from earmark.decide.merge.improvement import is_worse
from earmark.decide.text.capitals import is_abbreviation, is_one_case, mends_case
from earmark.decide.text.names import accents_in, are_one_name, in_order, is_cut_from, lead_artist, name_key
from earmark.decide.text.placeholders import is_placeholder, without_placeholders
from earmark.model.albums import Album, AlbumFile
from earmark.model.tags import first, is_compilation
from earmark.model.values.dates import parse_date, year_of

_SHARE_TO_CORRECT = 0.75  # of an album's files must have a value, for it to replace what a file says
_FEWEST_WITNESSES = 2  # files; one track may be a stray from a namesake album
_MOST_SPELLINGS = 20  # more values than these are not spellings of one name

_Values = tuple[str, ...]  # of one field in one file


class Agreement(NamedTuple):
    """A change that brings one file into line with its album."""

    path: Path
    field: str
    values: list[str]


def agreements_in(album: Album) -> list[Agreement]:
    """The changes to an album's files, at most one for each field of each."""
    if album.is_loose:
        return []
    # Each rule sees copies with the changes so far. Spellings are mended first, as the other rules count them.
    files = [AlbumFile(file.path, dict(file.tags)) for file in album.files]
    tags_by_path = {file.path: file.tags for file in files}
    latest: dict[tuple[Path, str], Agreement] = {}
    for rule in (_spellings, _guests_of_the_album_artist, _swapped_years, _gaps):
        changes = list(rule(files))  # all of them, before any alters what the rule sees
        for change in changes:
            tags_by_path[change.path][change.field] = change.values
            latest[change.path, change.field] = change
    return list(latest.values())


def _spellings(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    """Gives each album and artist its best spelling, and then mends a typo that only one file has."""
    for name in ("album", "albumartist", "artist"):
        counts = _counted(files, name)
        if len(counts) < 2:
            continue
        respelled = _best_spellings(counts)
        counts_when_respelled = Counter[_Values]()
        for values, count in counts.items():
            counts_when_respelled[respelled.get(values, values)] += count
        typos = _typos(counts_when_respelled, len(files))
        for file in files:
            old = tuple(file.tags.get(name, ()))
            new = respelled.get(old, old)
            new = typos.get(new, new)
            if new != old:
                yield Agreement(file.path, name, list(new))


def _best_spellings(counts: Counter[_Values]) -> dict[_Values, _Values]:
    """For each value that another says better, or as well and no less often, that other."""
    commonest_first = [values for values, _ in counts.most_common(_MOST_SPELLINGS)]
    respelled = {}
    for values in commonest_first:
        spellings = [each for each in commonest_first if _is_respelling(values, each)]
        unbeaten = [each for each in spellings if not any(_is_plainly_better(other, each) for other in spellings)]
        best = (unbeaten or spellings)[0]
        is_as_common = counts[best] >= counts[values]
        if _is_plainly_better(best, values) or (is_as_common and _does_no_harm(values, best)):
            respelled[values] = best
    return respelled


def _is_respelling(values: _Values, other_values: _Values) -> bool:
    """Whether they are the same names, apart from case, accents, punctuation and a cut."""
    if len(values) != len(other_values):
        return False
    return all(
        name_key(name) == name_key(other) or _is_cut_in_a_word(name, other) or _is_cut_in_a_word(other, name)
        for name, other in zip(values, other_values, strict=True)
    )


def _is_cut_in_a_word(short: str, whole: str) -> bool:
    """Whether ID3v1 cut the name in mid-word. One that ends with a word may be complete, and the rest a guest."""
    around_the_cut = whole[len(short) - 1 : len(short) + 1]
    return is_cut_from(short, whole) and around_the_cut.isalnum()


def _is_plainly_better(new: _Values, old: _Values) -> bool:
    """Whether the new spelling should win, however few files have it."""
    before = " ".join(old)
    after = " ".join(new)
    if before == after or not _does_no_harm(old, new):
        return False
    is_put_in_order = in_order(before) == after
    loses_odd_spaces = " ".join(before.split()) == after
    says_more = _is_cut_in_a_word(before, after) or accents_in(after) > accents_in(before)
    return says_more or is_put_in_order or loses_odd_spaces or mends_case(before, after)


def _does_no_harm(old: _Values, new: _Values) -> bool:
    """Whether the new spelling is no worse. "Abba" may become "ABBA", if only its case changes."""
    before = " ".join(old)
    after = " ".join(new)
    if is_abbreviation(after) and not is_one_case(before):
        return before.upper() == after
    return not is_worse("artist", list(old), list(new))


def _typos(counts: Counter[_Values], file_count: int) -> dict[_Values, _Values]:
    """For each value that one file has, and that a typo parts from what nearly all the others have, the usual one."""
    usual, usual_count = counts.most_common(1)[0]
    if usual_count < _SHARE_TO_CORRECT * file_count:
        return {}
    usual_text = " ".join(usual)
    typos = {}
    for values, count in counts.items():
        if count > 1 or len(values) != len(usual):
            continue
        text = " ".join(values)
        is_cut = is_cut_from(text, usual_text) or is_cut_from(usual_text, text)
        is_typo = name_key(text) != name_key(usual_text) and not is_cut and are_one_name(text, usual_text)
        if is_typo and _does_no_harm(values, usual):
            typos[values] = usual
    return typos


def _guests_of_the_album_artist(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    """Takes guests out of an album artist, where they split the album in players. The track's artist keeps them."""
    usual = _shared_value(files, "albumartist", _SHARE_TO_CORRECT)
    if not usual:
        return
    for file in files:
        album_artist = file.tags.get("albumartist")
        if not album_artist or album_artist == usual:
            continue
        if album_artist == file.tags.get("artist") and is_by(file, usual):
            yield Agreement(file.path, "albumartist", usual)


def _swapped_years(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    """Gives the album's date to the one file whose year has two digits swapped.

    Only on one artist's album of one date: a sampler's songs and a podcast's episodes each have their own.
    """
    lead_artists = {name_key(lead_artist(values[0])) for values in _counted(files, "artist")}
    dates = {file.path: date for file in files if (date := parse_date(first(file.tags, "date")))}
    if not dates or len(lead_artists) > 1 or any(is_compilation(file.tags) for file in files):
        return
    usual, _ = Counter(dates.values()).most_common(1)[0]
    odd = [path for path, date in dates.items() if not date.startswith(year_of(usual))]
    agreeing = [date for path, date in dates.items() if path not in odd]
    is_a_slip = len(odd) == 1 and _has_digits_swapped(dates[odd[0]], year_of(usual))
    if is_a_slip and are_one_date(agreeing) and len(agreeing) >= _SHARE_TO_CORRECT * len(files):
        yield Agreement(odd[0], "date", [usual])


def _gaps(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    tracks = [Track(AlbumFile(file.path, without_placeholders(file.tags))) for file in files]
    for index, name, values in fills_for(tracks, ("artist", "albumartist", "date")):
        yield Agreement(files[index].path, name, values)


def _has_digits_swapped(date: str, year: str) -> bool:
    """Whether the date is the year with its last two digits swapped, as 1949 is for 1994."""
    return date == year[:2] + year[3] + year[2]


def _counted(files: Sequence[AlbumFile], name: str) -> Counter[_Values]:
    """How many files have each real value."""
    counts = Counter(tuple(file.tags[name]) for file in files if file.tags.get(name))
    return Counter({values: count for values, count in counts.items() if not is_placeholder(values[0])})


def _shared_value(files: Sequence[AlbumFile], name: str, share: float) -> list[str]:
    """The commonest value, if this share of the files have it; otherwise empty."""
    counts = _counted(files, name)
    if not counts:
        return []
    values, count = counts.most_common(1)[0]
    return list(values) if count >= max(_FEWEST_WITNESSES, share * len(files)) else []
