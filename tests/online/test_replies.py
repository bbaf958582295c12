"""Replies recorded from the live services, which cannot be kept in this repository; and made-up ones."""

import datetime
import os
from pathlib import Path

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.model.values.dates import parse_date
from earmark.online import acoustid, musicbrainz_tags
from earmark.online import musicbrainz_replies as musicbrainz
from online.mock_services import mbid

SAMPLES = Path(os.environ.get("EARMARK_REPLIES", Path(__file__).parents[3] / "shared/services/ws_samples"))
recorded = pytest.mark.skipif(not SAMPLES.is_dir(), reason="set EARMARK_REPLIES to a folder of recorded replies")


def load(name, kind=object):
    return msgspec.json.decode((SAMPLES / f"{name}.json").read_bytes(), type=kind)


@recorded
def test_every_track_of_every_recorded_release_gets_its_own_tags():
    names = [path.stem for path in SAMPLES.glob("mb_release_*.json")]
    assert len(names) >= 9
    for name in names:
        raw, release = load(name), load(name, musicbrainz.Release)
        for medium in raw["media"]:
            for track in medium.get("tracks", []) + medium.get("data-tracks", []):
                tags = musicbrainz_tags.place_on(release, {"musicbrainz_releasetrackid": [track["id"]]}).tags
                credit = "".join(each["name"] + each["joinphrase"] for each in track["artist-credit"])
                assert (tags["title"], tags["artist"], tags["album"]) == ([track["title"]], [credit], [raw["title"]])
                assert (tags["discnumber"], tags["tracknumber"]) == (
                    [str(medium["position"])],
                    [str(track["position"])],
                )
                assert tags.get("date", [""]) == [raw.get("date", "")]
                assert ("compilation" in tags) == ("various" in name)


@recorded
def test_a_pregap_track_is_track_zero():
    medium = load("mb_medium_pregap_fragment", musicbrainz.Medium)
    outline = {"musicbrainz_trackid": [medium.pregap.recording.id]}
    assert musicbrainz_tags.place_on(musicbrainz.Release(mbid("x"), media=[medium]), outline).tags["tracknumber"] == [
        "0"
    ]


@recorded
def test_a_recording_on_no_release_has_a_title_and_artist():
    (place,) = musicbrainz_tags.releases_with(load("mb_recording", musicbrainz.Recording), [])
    assert place.tags["artist"] == ["Ed Sheeran"] and "album" not in place.tags


@recorded
def test_what_a_compressed_reply_leaves_out_is_restored():
    (result,) = msgspec.convert(load("acoustid_lookup_full")["results"], list[acoustid.Result])
    assert [(each.title, each.sources) for each in result.recordings] == [
        ("Hocus Pocus", 1),
        ("", 94),
        ("Hocus Pocus", 13),
    ]
    tags = next(acoustid.releases_with(result.recordings[0])).tags
    assert (tags["artist"], tags["albumartist"], tags["date"]) == (["Focus"], ["Various Artists"], ["2008"])
    recording = load("acoustid_recording_fragment", acoustid.Recording)
    tags = next(acoustid.releases_with(recording)).tags
    assert (tags["title"], tags["album"]) == ([recording.title], [recording.releasegroups[0].title])
    assert (tags["artist"], tags["albumartist"], tags["date"]) == (["Ed Sheeran"], ["Ed Sheeran"], ["2014-06-23"])


@given(
    st.dates(datetime.date(1000, 1, 1), datetime.date(2999, 12, 31)), st.lists(st.booleans(), min_size=1, max_size=3)
)
def test_a_date_is_kept_as_far_as_it_is_known(date, known):
    parts = date.isoformat().split("-")
    text = "-".join(part if is_known else "?" * len(part) for part, is_known in zip(parts, known, strict=False))
    assert parse_date(text) == "-".join(parts[: [*known, False].index(False)])


@pytest.mark.parametrize("text", ["../../admin", mbid("x") + "?inc=", mbid("x") + "\n"])
def test_only_a_real_identifier_can_reach_an_address(text):
    with pytest.raises(msgspec.ValidationError):
        msgspec.convert({"id": text}, acoustid.Recording)
