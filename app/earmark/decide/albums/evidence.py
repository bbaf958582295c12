"""What speaks for a release being this album, and whether that is enough."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from rapidfuzz import fuzz

from earmark.decide.albums.comparison import MOST, Comparison, Pair, compare
from earmark.decide.albums.fitting import fit
from earmark.decide.albums.hints import Names, names_of, usual
from earmark.decide.albums.same_lengths import doubt_about_voices
from earmark.decide.text.names import album_title, are_alike, name_key, same_artist
from earmark.decide.text.scripts import differ_in_script, is_sorted_as
from earmark.model.albums import Album, AlbumFile, Evidence, Fit, Release
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import Tags, first, is_compilation

_SAME_NAME = 88  # likeness, of 100; about one letter in eight may differ
_FOLDER_SLACK = 9  # characters by which artist and title may outrun a folder's name; the rest is not compared
_DISTINCT_NAME = 8  # letters; a shorter name can lie inside another by chance, as "Tide" does in "Tidewater"

_MANY_FILES = 5  # fewer fit some other release too easily
_CLOSE_SHARE_IF_SHUFFLED = 0.85  # of the pairs; lengths that may be taken in any order agree more easily

# What each kind of agreement adds to a release's weight, in points. These count for each file:
_CLOSE_LENGTH_POINTS = 3.0
_NEAR_LENGTH_POINTS = 1.0
_FAR_LENGTH_POINTS = -1.0
_TITLE_POINTS = 1.5
_HEARD_POINTS = 4
_IN_PLACE_POINTS = 0.7
# These count once:
_NAME_POINTS = 3  # for the album's name, and again for its artist's
_IDENTIFIER_POINTS = 8
_COMPLETE_POINTS = 2
_LEAST_WEIGHT = 0.1  # of a release that is worth showing, since 0 would hide it


class NameAgreement(NamedTuple):
    """Whether an album's tags and folders name a release."""

    album: Why | None  # what names its title, if anything does
    is_artist_named: bool


@dataclass(frozen=True, kw_only=True, slots=True)
class _Naming:
    """What the album's names and codes say of a release, whatever its tracks are like."""

    album: Why | None  # what names its title, if anything does
    identifier: Why | None  # which code agrees, if any does
    is_artist_named: bool
    names_other_artist: bool


def weigh(album: Album, release: Release) -> Evidence:
    """Fits the album to the release, and says what agrees, how much that weighs, and what is in doubt.

    Titles of another album must not outvote the lengths, so a doubtful fit is tried again without them.
    """
    names = names_of(album)
    evidence = _evidence_for(album, fit(album.files, release), names)
    has_titles = any("title" in file.tags for file in album.files)
    if not evidence.doubt or not has_titles:
        return evidence
    untitled = [_without_title(file) for file in album.files]
    second_try = _evidence_for(album, fit(untitled, release), names)
    return second_try if second_try.weight > evidence.weight else evidence


def name_agreement(names: Names, release_tags: Tags) -> NameAgreement:
    """Whether the album's tags, or else its folder, name the release; and whether anything names its artist."""
    title = album_title(first(release_tags, "album"))
    artist = first(release_tags, "albumartist")
    is_artist_in_tags = bool(names.artist and artist) and same_artist([names.artist], [artist])
    is_artist_in_tags |= is_sorted_as(names.artist, first(release_tags, "albumartistsort"))
    is_artist_named = is_artist_in_tags or _folder_holds(names.folder, artist) or _folder_holds(names.parent, artist)

    if names.album and (are_alike(names.album, title) or _are_nearly_equal(names.album, title)):
        return NameAgreement(Why.ALBUM_NAME_AGREES, is_artist_named)
    if are_alike(title, artist) and _names_another_album(names.folder, artist):
        return NameAgreement(None, is_artist_named)
    artist_and_title = f"{artist} {title}"[: len(names.folder) + _FOLDER_SLACK]
    if _folder_holds(names.folder, title) or _are_nearly_equal(names.folder, artist_and_title):
        return NameAgreement(Why.FOLDER_NAME_AGREES, is_artist_named)
    return NameAgreement(None, is_artist_named)


def is_by_any_of(release: Release, files: Iterable[AlbumFile]) -> bool:
    """For files by several artists: whether the release is a sampler, or credited to one of them."""
    artists = {first(file.tags, "artist") for file in files} - {""}
    credit = release.tags.get("albumartist", [""])
    return bool(artists) and (is_compilation(release.tags) or any(same_artist([each], credit) for each in artists))


def _without_title(file: AlbumFile) -> AlbumFile:
    return replace(file, tags={name: values for name, values in file.tags.items() if name != "title"})


def _evidence_for(album: Album, fitted: Fit, names: Names) -> Evidence:
    if not fitted.pairs:
        return Evidence(fit=fitted, doubt=because(Why.NO_FILE_FITS))
    comparison = compare(album, fitted)
    naming = _naming_of(album, fitted, names)
    is_shown = _is_worth_showing(album, fitted.release, comparison, naming)
    return Evidence(
        fit=fitted,
        doubt=_doubt(album, comparison, naming) or _doubt_about_the_kind(album, fitted, comparison, naming),
        firm=comparison.firm,
        agreed=_agreements(comparison, naming),
        is_album_named=bool(naming.album),
        is_artist_named=naming.is_artist_named,
        is_identified=bool(naming.identifier),
        is_complete=comparison.is_complete,
        weight=max(_LEAST_WEIGHT, _weight(comparison, naming)) if is_shown else 0,
    )


def _confirmations(comparison: Comparison, naming: _Naming) -> int:
    """How many things besides the lengths point to this album. The artist is not one, having other albums too."""
    return sum([comparison.titles_agree, comparison.is_mostly_heard, bool(naming.album), bool(naming.identifier)])


def _doubt(album: Album, comparison: Comparison, naming: _Naming) -> Reason | None:
    """The first reason why a person must look; None if the album is sure."""
    pair_count = len(comparison.pairs)
    firm_count = len(comparison.firm)
    confirmations = _confirmations(comparison, naming)

    if not comparison.lengths_agree and not comparison.is_mostly_heard:
        return because(Why.LENGTHS_DIFFER)
    if comparison.other_titles > pair_count / 2:
        return because(Why.TAGS_NAME_OTHER_SONGS)

    has_whole_discs = comparison.is_complete and firm_count >= _MANY_FILES  # the other files are then strays
    if firm_count < MOST * len(album.files) and not has_whole_discs:
        return because(Why.FEW_FILES_FIT, count=firm_count, all=len(album.files))

    is_shuffled = sum(pair.has_more_than_length for pair in comparison.pairs) < pair_count / 2
    if is_shuffled and comparison.close_lengths < _CLOSE_SHARE_IF_SHUFFLED * pair_count:
        return because(Why.LENGTHS_IN_OTHER_ORDER)

    outweighs_the_artist = comparison.close_lengths >= _MANY_FILES and confirmations > 1
    if naming.names_other_artist and not outweighs_the_artist:
        return because(Why.TAGS_NAME_OTHER_ARTIST)

    one_is_enough = firm_count >= _MANY_FILES or naming.is_artist_named
    is_confirmed = confirmations >= (1 if one_is_enough else 2)
    if not is_confirmed and not comparison.order_names_the_album:
        return because(Why.ONLY_LENGTHS_AGREE)
    return None


def _doubt_about_the_kind(album: Album, fitted: Fit, comparison: Comparison, naming: _Naming) -> Reason | None:
    """For a release that fits: why the files may still be from somewhere else. None if their codes name it."""
    if naming.identifier:
        return None
    if all(fitted.release.tracks[pair.track].is_video for pair in comparison.pairs):
        return because(Why.ONLY_ON_VIDEO)
    is_placed_on_it = comparison.in_place > len(comparison.pairs) / 2 or not fitted.missing
    if fitted.release.is_compilation and not (naming.album or is_placed_on_it):
        return because(Why.MERELY_ON_COMPILATION)
    return doubt_about_voices(album, fitted)


def _agreements(comparison: Comparison, naming: _Naming) -> tuple[Reason, ...]:
    """All that agrees, in the order in which it is told."""
    pair_count = len(comparison.pairs)
    agreed = []
    if comparison.close_lengths:
        agreed.append(because(Why.LENGTHS_AGREE, count=comparison.close_lengths, all=pair_count))
    if comparison.same_titles:
        agreed.append(because(Why.TITLES_AGREE, count=comparison.same_titles, all=pair_count))
    if comparison.heard:
        agreed.append(because(Why.HEARD_BY_ACOUSTID, count=comparison.heard))
    if naming.identifier:
        agreed.append(because(naming.identifier))
    if naming.album:
        agreed.append(because(naming.album))
    if naming.is_artist_named:
        agreed.append(because(Why.ARTIST_AGREES))
    if comparison.order_names_the_album and not _confirmations(comparison, naming):
        agreed.append(because(Why.ORDER_AGREES))
    return tuple(agreed)


def _is_worth_showing(album: Album, release: Release, comparison: Comparison, naming: _Naming) -> bool:
    """Whether half of the files or of the tracks are paired, and more than chance speaks for the release."""
    possible_pairs = min(len(album.files), len(release.tracks))
    if len(comparison.pairs) < possible_pairs / 2:
        return False
    if comparison.titles_agree or comparison.heard or naming.identifier:
        return True
    if naming.album and naming.is_artist_named:
        return True
    return comparison.lengths_agree and (bool(naming.album) or comparison.fills_discs_in_order)


def _weight(comparison: Comparison, naming: _Naming) -> float:
    """The points by which releases are compared."""
    lengths = sum(_length_points(pair) for pair in comparison.pairs)
    titles = _TITLE_POINTS * comparison.same_titles
    heard = _HEARD_POINTS * comparison.heard
    order = _IN_PLACE_POINTS * comparison.in_place
    album_name = _NAME_POINTS if naming.album else 0
    artist_name = _NAME_POINTS if naming.is_artist_named else 0
    identifier = _IDENTIFIER_POINTS if naming.identifier else 0
    completeness = _COMPLETE_POINTS if comparison.is_complete else 0

    names = album_name + artist_name
    for_the_album = titles + heard + order + names
    for_the_edition = identifier + completeness
    return lengths + for_the_album + for_the_edition


def _length_points(pair: Pair) -> float:
    """What one file's length adds.

    A length alone earns half, because any two sets of lengths agree somewhat once they may be shuffled.
    """
    if pair.off_s is None:
        return 0
    if not pair.is_near:
        return _FAR_LENGTH_POINTS
    points = _CLOSE_LENGTH_POINTS if pair.is_close else _NEAR_LENGTH_POINTS
    return points if pair.has_more_than_length else points / 2


def _naming_of(album: Album, fitted: Fit, names: Names) -> _Naming:
    release_tags = fitted.release.tags
    agreement = name_agreement(names, release_tags)
    performers = {name for track in fitted.release.tracks for name in track.played_by} if names.artist else ()
    is_artist_named = agreement.is_artist_named or any(same_artist([names.artist], [name]) for name in performers)
    can_be_compared = bool(names.artist) and not differ_in_script(names.artist, first(release_tags, "albumartist"))
    track_artists = {first(track.tags, "artist") for track in fitted.release.tracks}  # as on a split release
    is_on_a_track = can_be_compared and any(are_alike(names.artist, artist) for artist in track_artists)
    artist_differs = can_be_compared and not (is_artist_named or is_on_a_track)
    return _Naming(
        album=agreement.album,
        identifier=_agreeing_identifier(album, fitted),
        is_artist_named=is_artist_named,
        names_other_artist=artist_differs and not is_compilation(release_tags),
    )


def _agreeing_identifier(album: Album, fitted: Fit) -> Why | None:
    """The first that agrees of the release's id, its barcode, and more than half of the ISRCs."""
    for name, why in (("musicbrainz_albumid", Why.RELEASE_ID_AGREES), ("barcode", Why.BARCODE_AGREES)):
        # Barcodes are written with and without leading zeros.
        own_code = usual(first(file.tags, name) for file in album.files).lower().lstrip("0")
        release_code = first(fitted.release.tags, name).lstrip("0")
        if own_code and own_code == release_code:
            return why
    same_isrcs = 0
    for file_index, track_index in fitted.pairs.items():
        own_isrc = first(album.files[file_index].tags, "isrc")
        if own_isrc in fitted.release.tracks[track_index].tags.get("isrc", ()):
            same_isrcs += 1
    return Why.ISRCS_AGREE if same_isrcs > len(fitted.pairs) / 2 else None


def _are_nearly_equal(name: str, other: str) -> bool:
    """Whether few of their letters differ. Unlike `are_alike`, it lets a number be among those."""
    return bool(name and other) and fuzz.ratio(name_key(name), name_key(other)) >= _SAME_NAME


def _names_another_album(folder: str, artist: str) -> bool:
    """Whether the folder is "Artist - Album", with an album that is not called after the artist."""
    parts = folder.split(" - ")
    return len(parts) > 1 and sum(_folder_holds(part, artist) for part in parts) == 1


def _folder_holds(folder: str, name: str) -> bool:
    """Whether the name is the folder's, or a part of it between dashes. A long name may stand anywhere in it."""
    if not folder or not name:
        return False
    parts = (folder, album_title(folder), *folder.split(" - "))
    if any(are_alike(part, name) for part in parts):
        return True
    key = name_key(name)
    return len(key) >= _DISTINCT_NAME and key in name_key(folder)
