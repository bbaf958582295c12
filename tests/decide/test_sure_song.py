"""When a single song from a catalogue is sure, and what it gets. Each case just fails, or just passes."""

from dataclasses import replace
from pathlib import Path

import pytest

from decide.records import tags
from earmark.decide.songs.matching import candidates_for, matches_for
from earmark.model.albums import AlbumFile, Recording, Release, Track
from earmark.model.reasons import Why

ALIKE, OFF, VERSION = Why.NAMES_ONLY_ALIKE, Why.LENGTH_IS_OFF, Why.IS_ANOTHER_VERSION
RIVAL, SURE, NONE = Why.ANOTHER_VERSION_FITS, "sure", "none"


def on(album="Low Tide", date="1994-05-23", *kinds, primary="Album", **fields):
    own = tags(album=album, date=date, musicbrainz_releasegroupid=album, tracknumber="2") | tags(**fields)
    return Release(album + date, (Track(own),), primary_type=primary, secondary_types=kinds)


def recording(key="a", seconds=87, *releases, comment="", is_video=False, first_date="", **fields):
    own = {"title": "Night Ferry", "artist": "The Lanterns", "musicbrainz_artistid": "band"} | fields
    return Recording(tags(**own, musicbrainz_trackid=key), seconds, releases or (on(),), comment, first_date, is_video)


def song(seconds=87, *, by_path=False, heard=(), **fields):
    own = tags(**{"title": "Night Ferry", "artist": "The Lanterns"} | fields)
    return AlbumFile(Path("/Music/a.mp3"), own, seconds, frozenset(heard), is_named_by_path=by_path)


def offered(file, *recordings, is_loose=True, is_cut=False):
    return candidates_for(file, matches_for(file, recordings), is_loose=is_loose, is_cut=is_cut)


STUDIO, CONCERT, HITS = recording(), on("At the Pier", "1997", "Live"), on("Hits", "2005", "Compilation")
LIVE = recording("live", 88, CONCERT, comment="live, 1996")
DUET = recording("duet", 87, on("Duets", "1999"), artist="The Lanterns feat. Bo Finch", musicbrainz_artistid="two")
AGAIN, EDIT, PLAYED = on("Again", "2012"), "Night Ferry (Edit)", "Night Ferry (Instrumental)"
CASES = {
    "all agrees": (song(89.9), [STUDIO], SURE),
    "a little too long": (song(90.5), [STUDIO], OFF),
    "far too long": (song(95), [STUDIO], NONE),
    "a cover band": (song(), [recording(artist="The Pier Heads")], NONE),
    "a typo": (song(title="Nihgt Ferry"), [STUDIO], SURE),
    "another word": (song(title="Light Ferry"), [STUDIO], ALIKE),
    "another person": (song(artist="Anna Marsh"), [recording(artist="Anne Marsh")], ALIKE),
    "no artist": (song(artist=""), [STUDIO], ALIKE),
    "the sort name": (song(artist="Todaimori"), [recording(artist="灯台守", artistsort="Todaimori")], SURE),
    "swapped in the path": (song(title="The Lanterns", artist="Night Ferry", by_path=True), [STUDIO], SURE),
    "swapped in the tags": (song(title="The Lanterns", artist="Night Ferry"), [STUDIO], ALIKE),
    "a remaster's note": (song(title="Night Ferry - Remastered 2009"), [STUDIO], SURE),
    "a year and a producer": (song(title="Night Ferry (1994) (prod. Ida)"), [STUDIO], SURE),
    "both in the title": (song(title="The Lanterns: Night Ferry", artist=""), [STUDIO], SURE),
    "both in the title, by an uploader": (song(title="The Lanterns - Night Ferry", artist="Zed"), [STUDIO], ALIKE),
    "another song behind the dash": (song(title="Sea - On & On"), [recording(title="Sea - Kelp")], VERSION),
    "two artists in another order": (
        song(artist="Bo & Ida"),
        [recording(artist="Ida & Bo", artists=["Ida", "Bo"])],
        SURE,
    ),
    "a guest": (song(title="Night Ferry (feat. Bo Finch)"), [STUDIO], SURE),
    "a subtitle left out": (song(), [recording(title="Night Ferry (The Last Boat)")], SURE),
    "a part left out": (song(), [recording(title="Night Ferry (Part 2)")], VERSION),
    "a version that is not listed": (song(title="Night Ferry (Acoustic)"), [STUDIO], VERSION),
    "only the concert is as long": (song(), [LIVE], VERSION),
    "only a live album has it": (song(), [recording("b", 87, CONCERT)], VERSION),
    "only a video is as long": (song(), [recording(is_video=True)], VERSION),
    "live or studio": (song(), [STUDIO, LIVE], RIVAL),
    "live is clearly longer": (song(), [STUDIO, recording("b", 91, CONCERT)], SURE),
    "live is hardly further off": (song(89.5), [STUDIO, recording("b", 93, CONCERT)], RIVAL),
    "the title says live": (song(title="Night Ferry (Live)"), [STUDIO, LIVE], SURE),
    "the title names another concert": (song(title="Night Ferry (Live in Oslo)"), [STUDIO, LIVE], VERSION),
    "the album tag chooses": (song(album="At the Pier"), [STUDIO, LIVE], SURE),
    "the ISRC chooses": (song(isrc="X"), [recording(isrc="X"), LIVE], SURE),
    "the sound chooses": (song(heard="a"), [STUDIO, LIVE], SURE),
    "a remix as long": (song(), [STUDIO, recording("b", title="Night Ferry (remix)")], RIVAL),
    "an instrumental as long": (song(), [STUDIO, recording("b", title="Night Ferry (instrumental)")], SURE),
    "a surround mix": (song(), [STUDIO, recording("b", comment="Dolby Atmos mix")], SURE),
    "a bootleg": (song(), [STUDIO, recording("b", 87, on("Tape", "1996", releasestatus="bootleg"))], SURE),
    "entered again for a compilation": (song(), [recording("b", 87, HITS), STUDIO], SURE),
    "a compilation's is older": (song(), [recording("b", 87, on("Early", "1985", "Compilation")), STUDIO], RIVAL),
    "recorded again": (song(), [STUDIO, recording("b", 87, AGAIN)], RIVAL),
    "a demo on a compilation": (song(), [STUDIO, recording("b", 87, HITS, comment="demo")], RIVAL),
    "a remaster on a later album": (song(), [STUDIO, recording("b", 87, AGAIN, comment="2012 remaster")], SURE),
    "one ISRC, entered twice": (song(), [recording(isrc="X"), recording("b", 87, AGAIN, isrc="X")], SURE),
    "a rival just within reach": (song(), [STUDIO, recording("b", 89.9, CONCERT)], RIVAL),
    "a rival of another name": (song(), [STUDIO, recording("b", 87, AGAIN, title="Light Ferry")], SURE),
    "a rival on no release": (song(), [STUDIO, replace(LIVE, releases=())], RIVAL),
    "live, and on a best-of too": (song(), [recording("b", 87, CONCERT, HITS)], VERSION),
    "another song of the artist": (song(), [recording(title="Kelp")], NONE),
    "only a remix is as long": (song(), [recording(title="Night Ferry (remix)")], VERSION),
    "only the backing is as long": (song(), [recording(title="Night Ferry (off vocal)")], VERSION),
    "a subtitle, but live": (song(), [recording(title="Night Ferry (The Last Boat)", comment="live")], VERSION),
    "a remark that names no kind": (song(), [recording(comment="Spanish")], VERSION),
    "the edit, but of a concert": (song(title=EDIT), [recording(title=EDIT, comment="live")], VERSION),
    "the edit, and said to be": (song(title=EDIT), [STUDIO, recording("b", title=EDIT, comment="edit")], SURE),
    "live, but a remix of that": (song(title="Night Ferry (Live)"), [recording(comment="live remix")], VERSION),
    "the title says instrumental": (song(title=PLAYED), [STUDIO, recording("b", title=PLAYED)], SURE),
    "two instrumentals": (
        song(title=PLAYED),
        [recording(title=PLAYED), recording("b", 87, AGAIN, title=PLAYED)],
        RIVAL,
    ),
    "its album, but another version": (song(title=EDIT, album="Low Tide"), [STUDIO], VERSION),
    "from a concert film": (song(title="Night Ferry (From Live at the Pier)"), [STUDIO], VERSION),
    "a second copy": (song(title="Night Ferry (2)"), [STUDIO], SURE),
    "the id chooses": (song(musicbrainz_trackid="LIVE"), [STUDIO, LIVE], SURE),
    "both are heard": (song(heard=["a", "live"]), [STUDIO, LIVE], SURE),
    "only the ISRC agrees": (song(title="Kelp", isrc="X"), [recording(isrc="X")], ALIKE),
    "only its second artist": (song(artist="Bo"), [recording(artist="Ida & Bo", artists=["Ida", "Bo"])], ALIKE),
    "another guest is named": (song(title="Night Ferry (feat. Cy)"), [STUDIO, DUET], RIVAL),
    "with or without a guest": (song(), [STUDIO, DUET], RIVAL),
    "the guest is named": (song(title="Night Ferry (feat. Bo Finch)"), [STUDIO, DUET], SURE),
}


@pytest.mark.parametrize(("file", "recordings", "outcome"), CASES.values(), ids=CASES)
def test_a_song_is_sure_only_if_it_agrees_with_one_version(file, recordings, outcome):
    candidates = offered(file, *recordings)
    found = NONE if not candidates else SURE if candidates[0].is_sure else candidates[0].reason.parts[0].kind
    assert (found, any(each.is_sure for each in candidates[1:])) == (outcome, False)


def test_nothing_is_sure_while_recordings_are_unseen():
    assert not offered(song(), STUDIO, is_cut=True)[0].is_sure


SAMPLER = on("New This Spring", "1994-03", "Compilation")


@pytest.mark.parametrize(
    ("releases", "year", "album"),
    [
        ((SAMPLER, on(), on(date="2011")), "1994", "Low Tide"),
        ((on("Ferry", "1994-01", primary="Single"), on()), "1994", "Low Tide"),
        ((on("Ferry", "1993", primary="Single"), on()), "1993", "Ferry"),
        ((HITS,), "2005", None),
        ((on("Film", "1994", "Soundtrack", compilation="1"),), "1994", None),
        ((on("Advance", "1993", releasestatus="promotion"), on()), "1994", "Low Tide"),
    ],
)
def test_it_gets_its_first_year_and_an_album_of_that_year_that_is_no_compilation(releases, year, album):
    first_date = min(each.tags["date"][0] for each in releases)
    given = offered(song(), recording("a", 87, *releases, first_date=first_date))[0].tags
    assert (given["date"], given.get("album"), "musicbrainz_albumid" in given) == ([year], album and [album], False)


def test_a_file_keeps_its_own_album_and_a_track_of_an_unknown_album_its_year():
    assert "album" not in offered(song(album="My Mix"), STUDIO)[0].tags
    assert "date" not in offered(song(album="Hits", tracknumber="3"), STUDIO)[0].tags
    given = offered(song(), STUDIO, is_loose=False)[0].tags
    assert (given["originaldate"], given.keys() & {"date", "album"}) == (["1994"], set())


@pytest.mark.parametrize(
    ("own", "listed", "names"),
    [
        ({"title": "Night Ferry (Live)"}, LIVE, ["Night Ferry (Live)", "The Lanterns"]),
        ({"title": "Night Ferry (feat. Bo Finch)"}, STUDIO, ["Night Ferry (feat. Bo Finch)", "The Lanterns"]),
        ({"artist": "The Lanterns ft. Cy", "title": "night ferry"}, STUDIO, ["Night Ferry", "The Lanterns ft. Cy"]),
        ({"title": "Night Ferry (feat. Bo Finch)"}, DUET, ["Night Ferry", "The Lanterns feat. Bo Finch"]),
        ({"title": "night ferry (edit)", "artist": "lanterns"}, recording(title=EDIT), [EDIT, "The Lanterns"]),
        ({"artist": "Todaimori"}, recording(artist="灯台守", artistsort="Todaimori"), ["Night Ferry", "Todaimori"]),
    ],
)
def test_it_gets_the_catalogues_names_unless_its_own_say_more(own, listed, names):
    given = offered(song(**own), listed)[0].tags
    assert given["title"] + given["artist"] == names


@pytest.mark.parametrize(
    ("releases", "number"),
    [
        ((on(), on(date="1994-08")), ["2"]),
        ((on(), on("Ferry", primary="Single", tracknumber="1")), ["2"]),
        ((on(), on(date="1994-08", tracknumber="3")), None),
        ((on(discnumber="2"),), None),
        ((on(), on("Tape", "1994-01", releasestatus="bootleg", tracknumber="9")), ["2"]),
    ],
)
def test_it_gets_a_number_only_if_the_albums_editions_agree_on_one(releases, number):
    assert offered(song(), recording("a", 87, *releases))[0].tags.get("tracknumber") == number


def test_a_first_date_that_no_listed_release_has_still_counts():
    assert offered(song(), recording(first_date="1990-02"))[0].tags["date"] == ["1990"]
