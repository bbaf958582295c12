"""Replies with missing, null or oddly typed parts, all the way to what a file is offered."""

import copy
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from earmark.decide.albums.evidence import weigh
from earmark.decide.albums.findings import finding_for, offers_of
from earmark.decide.songs.fingerprinted import Hit, ranked, song_by_name
from earmark.decide.songs.matching import candidates_for, matches_for
from earmark.decide.sources.candidates import accepted
from earmark.model.albums import Album, AlbumFile, Preferences
from earmark.model.fields import FIELDS
from earmark.model.tags import FileTags
from earmark.online import acoustid
from earmark.online.musicbrainz_replies import Recordings, Releases
from earmark.online.musicbrainz_tags import recording_found, track_list
from earmark.online.salvage import UNREADABLE, decoded
from online.mock_catalogue import ALBUMS, release
from online.mock_services import mbid

TIDE = next(iter(ALBUMS))
LISTED = json.loads(json.dumps(release(*TIDE, ALBUMS[TIDE])))
FILES = tuple(
    AlbumFile(Path(f"{title}.mp3"), {"title": [title], "artist": [TIDE[0]], "album": [TIDE[1]]}, seconds)
    for title, seconds in ALBUMS[TIDE].items()
)
MISSING = object()
ODD = [MISSING, None, "", "x", "7", -1, 0, 1.5, 10**30, 1e308, True, [], {}, [None], [[]], {"id": 3}, "\0"]


def places_in(value, path=()):
    parts = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, part in parts:
        yield (*path, key)
        yield from places_in(part, (*path, key))


def spoiled(reply):
    """The reply as JSON, with a few parts made odd. The deepest go first, so that every place is still there."""

    def spoil(changes):
        result = copy.deepcopy(reply)
        for (*above, key), odd in sorted(changes.items(), key=lambda each: str(each[0])[:-1], reverse=True):
            holder = result
            for step in above:
                holder = holder[step]
            holder[key] = None if odd is MISSING else odd
            if odd is MISSING and isinstance(holder, dict):
                del holder[key]
        return json.dumps(result).encode()

    places = [each for each in places_in(reply) if len(each) > 1]
    return st.dictionaries(st.sampled_from(places), st.sampled_from(ODD), min_size=1, max_size=4).map(spoil)


def is_all_text(candidates, file):
    changes = [each for one in candidates for each in accepted(FileTags(file.tags), one, FIELDS).values()]
    return all(isinstance(value, str) and value.strip() for change in changes for value in change.new)


@settings(max_examples=300)
@given(spoiled({"releases": [LISTED]}))
def test_an_odd_release_is_weighed_as_far_as_it_goes(body):
    album = Album("album", Path(), FILES)
    releases = [track_list(each) for each in decoded(body, Releases).releases]
    finding = finding_for(
        album, [weigh(album, each) for each in releases if each.tracks], Preferences(("GB",), ("CD",))
    )
    offers = offers_of(finding)
    assert all(is_all_text(offers[file.path].candidates, file) for file in FILES)


FIRST = LISTED["media"][0]["tracks"][0]
OUTLINE = LISTED | {"media": [{"position": 1, "track-offset": 0, "track-count": 5, "track": [{"length": 21000}]}]}
FOUND = FIRST["recording"] | {
    "artist-credit": FIRST["artist-credit"],
    "first-release-date": "1994",
    "releases": [OUTLINE],
}


@settings(max_examples=300)
@given(spoiled({"recordings": [json.loads(json.dumps(FOUND))]}))
def test_an_odd_recording_is_matched_as_far_as_it_goes(body):
    matches = matches_for(FILES[0], [recording_found(each) for each in decoded(body, Recordings).recordings])
    assert is_all_text(candidates_for(FILES[0], matches, is_loose=True, is_cut=False), FILES[0])


PRESSING = {"id": mbid("r"), "date": {"year": 1994}, "track_count": 5, "mediums": [{"tracks": [{"position": 1}]}]}
HEARD = {"id": mbid("a"), "sources": 3, "title": "Harbour Lights", "duration": 21, "artists": [{"name": TIDE[0]}]}
HEARD |= {"releasegroups": [{"id": mbid("g"), "title": TIDE[1], "secondarytypes": [], "releases": [PRESSING]}]}


@settings(max_examples=200)
@given(spoiled([HEARD]))
def test_an_odd_recording_from_acoustid_is_used_as_far_as_it_goes(body):
    file, recordings = FILES[0], decoded(body, list[acoustid.Recording])
    hits = [Hit(release, "id", 1, 0) for each in recordings for release in acoustid.releases_with(each)]
    song = song_by_name(
        file, ranked({file.path: hits}, {file.path: file.tags}, Preferences())[file.path], is_loose=True
    )
    assert is_all_text([song] if song else [], file)


def test_only_the_odd_part_is_lost():
    odd = copy.deepcopy(LISTED) | {"label-info": None, "barcode": 5012, "date": ["1994"]}
    odd["media"][0]["tracks"][1] |= {"length": "44000", "artist-credit": [{"name": "Ida", "artist": None}]}
    (listed,) = map(track_list, decoded(json.dumps({"releases": [odd, {"id": "none"}]}).encode(), Releases).releases)
    assert [track.duration_s for track in listed.tracks] == list(ALBUMS[TIDE].values())
    assert (listed.tags["barcode"], "date" in listed.tags, listed.tracks[1].tags["artist"]) == (
        ["5012"],
        False,
        ["Ida"],
    )


@pytest.mark.parametrize("body", [b"[]", b"{}", b'{"releases": null}', b"\xff", b'{"releases": ' + b"[" * 100_000])
def test_a_reply_of_which_nothing_is_left_is_unreadable(body):
    with pytest.raises(UNREADABLE):
        decoded(body, Releases)
