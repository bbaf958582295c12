"""Making an album agree with itself. Its tracks mend a slip or fill a gap, but never outvote another name or year."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import place_of
from earmark.decide.merge.improvement import is_worse
from earmark.decide.text.capitals import is_abbreviation, is_one_case, mends_case
from earmark.decide.text.names import accents_in, are_one_name, in_order, is_cut_from, lead_artist, name_key
from earmark.decide.text.notes import could_be_note
from earmark.decide.text.placeholders import is_placeholder
from earmark.decide.text.punctuation import PARTED
from earmark.model.albums import Album, AlbumFile
from earmark.model.tags import first, is_compilation, is_various
from earmark.model.values.dates import parse_date, year_of

_CLEAR_MAJORITY = 0.75
_FEWEST_WITNESSES = 2  # one track may be a stray from a namesake album
_MOST_SPELLINGS = 20  # more values than these are not spellings of one name

_Values = tuple[str, ...]


class Agreement(NamedTuple):
    path: Path
    field: str
    values: list[str]


def agreements_in(album: Album) -> list[Agreement]:
    """The changes to its files. Spellings are mended first, as the other rules count them."""
    if album.is_loose:
        return []
    files = [AlbumFile(file.path, dict(file.tags)) for file in album.files]
    tags_at, found = {file.path: file.tags for file in files}, dict[tuple[Path, str], Agreement]()
    for rule in (_spellings, _guests_of_the_album_artist, _missing_artists, _missing_album_artists, _years):
        for change in list(rule(files)):
            tags_at[change.path][change.field] = change.values
            found[change.path, change.field] = change
    return list(found.values())


def _spellings(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    for name in ("album", "albumartist", "artist"):
        counts = _counted(files, name)
        if len(counts) < 2:
            continue
        mended = _best_spellings(counts)
        best = Counter[_Values]()
        for values, count in counts.items():
            best[mended.get(values, values)] += count
        typos = _typos(best, len(files))
        for file in files:
            old = tuple(file.tags.get(name, ()))
            new = mended.get(old, old)
            new = typos.get(new, new)
            if new != old:
                yield Agreement(file.path, name, list(new))


def _best_spellings(counts: Counter[_Values]) -> dict[_Values, _Values]:
    """For each value that another says better, or as well and no less often, that other."""
    candidates = [values for values, _ in counts.most_common(_MOST_SPELLINGS)]
    mended = {}
    for values in candidates:
        kin = [each for each in candidates if _is_respelling(values, each)]
        unbeaten = [each for each in kin if not any(_is_plainly_better(other, each) for other in kin)]
        best = (unbeaten or kin)[0]
        if _is_plainly_better(best, values) or (counts[best] >= counts[values] and _does_no_harm(values, best)):
            mended[values] = best
    return mended


def _is_respelling(one: _Values, two: _Values) -> bool:
    if len(one) != len(two):
        return False
    pairs = zip(one, two, strict=True)
    return all(name_key(a) == name_key(b) or _is_cut_in_a_word(a, b) or _is_cut_in_a_word(b, a) for a, b in pairs)


def _is_cut_in_a_word(short: str, whole: str) -> bool:
    """A name that ends with a whole word may be all there is, and the rest one track's guest."""
    return is_cut_from(short, whole) and whole[len(short) - 1 : len(short) + 1].isalnum()


def _is_plainly_better(new: _Values, old: _Values) -> bool:
    before, after = " ".join(old), " ".join(new)
    if before == after or not _does_no_harm(old, new):
        return False
    is_put_in_order = in_order(before) == after
    loses_odd_spaces = " ".join(before.split()) == after
    says_more = _is_cut_in_a_word(before, after) or accents_in(after) > accents_in(before)
    return says_more or is_put_in_order or loses_odd_spaces or mends_case(before, after)


def _does_no_harm(old: _Values, new: _Values) -> bool:
    before, after = " ".join(old), " ".join(new)
    if is_abbreviation(after) and not is_one_case(before):
        return before.upper() == after
    return not is_worse("artist", list(old), list(new))


def _typos(counts: Counter[_Values], file_count: int) -> dict[_Values, _Values]:
    """A spelling that one file has, and that a typo parts from what nearly all the others have."""
    usual, usual_count = counts.most_common(1)[0]
    if usual_count < _CLEAR_MAJORITY * file_count:
        return {}
    usual_text, typos = " ".join(usual), {}
    for values, count in counts.items():
        text = " ".join(values)
        is_cut = is_cut_from(text, usual_text) or is_cut_from(usual_text, text)
        is_typo = name_key(text) != name_key(usual_text) and not is_cut and are_one_name(text, usual_text)
        if count == 1 and is_typo and len(values) == len(usual) and _does_no_harm(values, usual):
            typos[values] = usual
    return typos


def _guests_of_the_album_artist(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    """A guest in the album artist splits the album in players. The track's own artist goes on naming them."""
    usual = _shared_value(files, "albumartist", _CLEAR_MAJORITY)
    for file in files if usual else ():
        own = file.tags.get("albumartist", [])
        if own not in ([], usual) and own == file.tags.get("artist") and _is_by(file, usual):
            yield Agreement(file.path, "albumartist", usual)


def _missing_artists(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    usual = _shared_value(files, "artist")
    if not usual or len(_counted(files, "artist")) > 1 or any(is_compilation(file.tags) for file in files):
        return
    for file in _lacking(files, "artist"):
        album_artist = first(file.tags, "albumartist")
        is_theirs = is_placeholder(album_artist) or name_key(album_artist) == name_key(lead_artist(usual[0]))
        if is_theirs and not _may_name_its_artist(first(file.tags, "title")):
            yield Agreement(file.path, "artist", usual)


def _may_name_its_artist(title: str) -> bool:
    _, *rest = PARTED.split(title, 1)
    return bool(rest) and not could_be_note(rest[0])


def _missing_album_artists(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    usual = _shared_value(files, "albumartist")
    for file in _lacking(files, "albumartist") if usual else ():
        if is_various(usual[0]) or _is_by(file, usual):
            yield Agreement(file.path, "albumartist", usual)


def _years(files: Sequence[AlbumFile]) -> Iterator[Agreement]:
    """Only on one artist's album of one date: a sampler's songs and a podcast's episodes each have their own."""
    artists = {name_key(lead_artist(values[0])) for values in _counted(files, "artist")}
    if len(artists) > 1 or any(is_compilation(file.tags) for file in files):
        return
    dates = Counter(filter(None, (parse_date(first(file.tags, "date")) for file in files)))
    if not dates:
        return
    usual = dates.most_common(1)[0][0]
    year = year_of(usual)
    of_that_year = [date for date in dates if date.startswith(year)]
    agreeing = sum(dates[date] for date in of_that_year)
    is_one_date = all(max(of_that_year, key=len).startswith(date) for date in of_that_year)
    if not is_one_date or agreeing < max(_FEWEST_WITNESSES, len(files) / 2):
        return
    others = [file for file in files if year_of(first(file.tags, "date")) not in ("", year)]
    is_slip = len(others) == 1 and _has_digits_swapped(first(others[0].tags, "date"), year)
    if others and not (is_slip and agreeing >= _CLEAR_MAJORITY * len(files)):
        return
    undated = _on_a_place_of_its_own([file for file in files if not first(file.tags, "date").strip("0 -")], files)
    yield from (Agreement(file.path, "date", [usual]) for file in [*others, *undated])


def _has_digits_swapped(date: str, year: str) -> bool:
    """As in 1949 for 1994."""
    return date == year[:2] + year[3] + year[2]


def _counted(files: Sequence[AlbumFile], name: str) -> Counter[_Values]:
    """How many files have each real value."""
    counts = Counter(tuple(file.tags[name]) for file in files if file.tags.get(name))
    return Counter({values: count for values, count in counts.items() if not is_placeholder(values[0])})


def _shared_value(files: Sequence[AlbumFile], name: str, share: float = 0.5) -> list[str]:
    """The value that this share of the files have; empty if there is none."""
    for values, count in _counted(files, name).most_common(1):
        if count >= max(_FEWEST_WITNESSES, share * len(files)):
            return list(values)
    return []


def _lacking(files: Sequence[AlbumFile], name: str) -> list[AlbumFile]:
    return _on_a_place_of_its_own([file for file in files if is_placeholder(first(file.tags, name))], files)


def _on_a_place_of_its_own(some: list[AlbumFile], files: Sequence[AlbumFile]) -> list[AlbumFile]:
    """Without those that have another file's track number, and so may be from another album."""
    places = Counter(map(place_of, files) if some else ())
    return [file for file in some if not place_of(file).track or places[place_of(file)] == 1]


def _is_by(file: AlbumFile, artist: list[str]) -> bool:
    """Whether they are its artist, perhaps with guests."""
    own = first(file.tags, "artist")
    return name_key(" ".join(artist)) in (name_key(own), name_key(lead_artist(own)))
