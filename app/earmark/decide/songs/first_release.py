"""What a recording gives a single file: its names and ids, its first year, and the album of that year."""

from earmark.decide.albums.ranking import Standing, sortable_date, type_rank
from earmark.decide.text.names import same_album
from earmark.model.albums import Recording, Release, is_unofficial
from earmark.model.tags import Tags, first, number_in
from earmark.model.values.dates import year_of

_OF_ANY_EDITION = ("album", "albumartist", "albumartistsort", "musicbrainz_albumartistid", "musicbrainz_releasegroupid")


def song_tags(recording: Recording, own: Tags, *, is_loose: bool) -> Tags:
    """The tags for a file whose real tags are `own`.

    One that is not loose shares an album with its neighbours, which another album or year would split.
    """
    year = first_year(recording)
    tags = recording.tags | ({"originaldate": [year]} if year else {})
    if not is_loose or not year:
        return tags
    home = _home_of(recording, own, year)
    is_a_track_of_another = "album" in own and "tracknumber" in own and not home  # the rest may lie in other folders
    return tags if is_a_track_of_another else tags | {"date": [year]} | home


def first_year(recording: Recording) -> str:
    """Empty if it is not known. A bootleg or a promotional copy does not count."""
    official = {_year_of(release) for release in recording.releases if not is_unofficial(release.tags)} - {""}
    stated = year_of(recording.first_date)
    is_of_a_bootleg = any(_year_of(each) == stated and is_unofficial(each.tags) for each in recording.releases)
    years = official if official and is_of_a_bootleg else official | {stated}
    return min(years - {""}, default="")


def _home_of(recording: Recording, own: Tags, year: str) -> Tags:
    """The album, EP or single of that year. A file that names an album keeps it."""
    homes = [each for each in recording.releases if not (each.is_compilation or is_unofficial(each.tags))]
    homes = [each for each in homes if _year_of(each) == year and "album" in each.tags]
    if "album" in own:
        homes = [each for each in homes if same_album({"album": own["album"]}, each.tags)]
    if not homes:
        return {}
    home = min(homes, key=_standing)
    tags = {name: home.tags[name] for name in _OF_ANY_EDITION if name in home.tags}
    editions = [each for each in homes if first(each.tags, "album") == first(home.tags, "album")]
    places = {(number_in(each.tags, "discnumber") or 1, number_in(each.tags, "tracknumber")) for each in editions}
    disc, number = min(places)
    is_one_place = len(places) == 1 and disc == 1 and number > 0 and "album" not in own
    return tags | {"tracknumber": [str(number)]} if is_one_place else tags


def _standing(release: Release) -> Standing:
    return Standing(
        secondary_types=len(release.secondary_types),
        type_rank=type_rank(release.primary_type),
        date=sortable_date(first(release.tags, "date")),
        last_resort=(release.key,),
    )


def _year_of(release: Release) -> str:
    return year_of(first(release.tags, "date"))
