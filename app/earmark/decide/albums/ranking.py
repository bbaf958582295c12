"""The one ranking of releases, whether they come from the library, from MusicBrainz or from AcoustID."""

from dataclasses import dataclass

from earmark.model.values.dates import parse_date

_TYPE_ORDER = ("Album", "EP", "Single")  # a song's home is its album, though the single often came first


@dataclass(frozen=True, order=True, kw_only=True, slots=True)
class Standing:
    """How well a release suits a file or an album. The least sorts first, and an earlier line outweighs all later ones.

    Each catalogue fills in what it knows. What it leaves out is then equal for all of its releases.
    """

    # Is it the right recording, and can its tags be trusted?
    is_doubtful_match: bool = False
    has_poor_tags: bool = False

    # Is it the album that the files name?
    is_not_identified: bool = False
    is_not_named: bool = False
    artist_is_not_named: bool = False
    edition_conflicts: int = 0  # year, identifier or track count that the file states otherwise
    has_too_few_tracks: bool = False
    is_unofficial: bool = False

    # Is it the album that the rest of the folder is on?
    minus_files_on_it: int = 0
    missing_tracks: int = 0

    # If nothing says which album: is it the song's first home?
    is_seldom_submitted: bool = False
    length_differs: bool = False
    is_no_album: bool = False
    is_compilation: bool = False
    secondary_types: int = 0  # such as live or soundtrack
    type_rank: int = 0
    track_count_differs: bool = False
    preference: tuple[int, ...] = ()  # the person's, for formats and countries
    year: str = ""  # only where no album is named; there, the better tags count before the date

    # Among copies of one album in the library: which is tagged best?
    minus_tier: int = 0
    blemishes: tuple[int, ...] = ()
    differs_from_file: bool = False

    date: str = ""
    last_resort: tuple[object, ...] = ()  # anything that keeps the order the same from run to run


def sortable_date(text: str) -> str:
    """The date so that the earliest sorts first, a full date before its bare year, and no date last."""
    return parse_date(text) + "~"


def type_rank(primary_type: str) -> int:
    return _TYPE_ORDER.index(primary_type) if primary_type in _TYPE_ORDER else len(_TYPE_ORDER)
