import gzip
import json
import re
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from decide.records import SONG, on_album, tags
from earmark.decide.text import junk, title_parts, videos
from earmark.decide.text.junk import without_junk
from earmark.decide.text.placeholders import real_tags

RELEASES = Path(__file__).parents[3] / "shared/services/releases.json.gz"


@pytest.mark.parametrize(
    ("title", "rules"),
    [
        ("Salt and Rope [www.example.org]", ("addresses",)),
        ("Salt and Rope - example.ru", ("addresses",)),
        ("example.net - Salt and Rope", ("addresses",)),
        ("Salt and Rope-Example.Com", ("addresses",)),
        ("Salt and Rope-example.com", ("addresses",)),
        ("Salt and Rope free-mp3s.example", ("addresses",)),
        ("Salt and Rope <example.org>", ("addresses",)),
        ("Salt and Rope » example.org", ("addresses",)),
        ("Salt and Rope::www.example.org::", ("addresses",)),
        ("Salt and Rope a.example/new", ("addresses",)),
        ("Salt and Rope (Color Coded Lyrics Eng/Rom/Han)", ("video",)),
        ("Salt and Rope (downloaded from https://example.com/a?b=1)", ("addresses",)),
        ("Salt and Rope.MP3", ("extensions",)),
        ("Salt and Rope (Official Music Video) [4K]", ("video",)),
        ("Salt and Rope | Lyric Video", ("video",)),
        ("Salt and Rope [aB3-xYz9_Qw]", ("video",)),
        ("Salt and Rope (320 kbps)", ("bitrates",)),
        ("Salt%20and%20Rope", ("escapes",)),
        ("Salt &#97;nd Rope", ("escapes",)),
        (" Salt  and Rope\t", ("spaces",)),
        ("2. Salt and Rope", ("number",)),
        ("Salt and Rope - the lanterns", ("artist",)),
        ("02_The_Lanterns_-_Salt_and_Rope.mp3", ("extensions", "underscores", "number", "artist")),
    ],
)
def test_junk_goes_and_each_rule_is_named(title, rules):
    tidied = without_junk(tags(**SONG | {"title": title}, tracknumber="2"))
    assert (tidied.tags["title"], tidied.rules) == (["Salt and Rope"], {"title": rules})
    assert without_junk(tags(**SONG | {"title": title}, tracknumber="2"), skip=rules).rules == {}


@pytest.mark.parametrize(
    "title",
    ["2 Seconds", "2-4-6-8", "21 - 12", "4. Finale", "snake_case", "S.O.S. (Live)", "Dot.com Blues", "R&B;", "100%",
     "www.memory", "The Lanterns", "Video", "Audio (Dub)", "20%20", "Salt - Rope", "O_o"],
)  # fmt: skip
def test_odd_but_right_names_stay(title):
    assert without_junk(tags(**SONG | {"title": title}, tracknumber="2")).rules == {}


@pytest.mark.skipif(not RELEASES.exists(), reason="needs a file of real track lists from MusicBrainz")
def test_no_real_name_is_junk():
    def credit(entity):
        return "".join(part["name"] + part.get("joinphrase", "") for part in entity.get("artist-credit") or [])

    for release in json.loads(gzip.decompress(RELEASES.read_bytes())):
        for track in (track for medium in release["media"] for track in medium.get("tracks", [])):
            names = {"title": track["title"], "artist": credit(track) or credit(release), "album": release["title"]}
            assert without_junk(tags(**names, tracknumber=str(track["position"]))).rules == {}, names


PIECES = ["Salt", " ", "_", " - ", "02", ".", "(", ")", "www.a.com", "&amp;", "%20", ".mp3", "[HD]", "Ida", "é"]


@given(st.lists(st.sampled_from(PIECES), max_size=7).map("".join), st.sampled_from(["", "Ida"]))
def test_tidied_tags_hold_no_more_junk(title, artist):
    assert without_junk(without_junk(tags(title=title, artist=artist)).tags).rules == {}


NOTES = [
    "Official", "oficial", "Video", "Vídeo", "clip", "Audio", "Lyrics", "letra", "paroles", "Visualizer", "HD", "HQ",
    "4K", "1080p", "MV", "M/V", "YouTube", "High Quality", "Free Download", "Out Now", "Full Song", "клип", "teledysk",
    "320", "128k", "192 kbps", "FLAC", "VBR", "V0", "CD-Rip", "m4a", "opus", "lossless", "VEVO", "Topic", "example.ru",
    "www.a.com", "Salt.wav", "Low_Tide_Song", "Low%20Tide", "&#39;", "\ufeff", "\x92", "\xa0", "07",
]  # fmt: skip
PLACES = ["Salt ({})", "Salt [{}]", "Salt - {}", "Ida - Salt {}", "Salt{}", "{} Salt", "{}", "Salt *{}*", "{} - Salt"]


@pytest.mark.parametrize("field", ["title", "artist", "album"])
def test_the_quick_look_for_junk_misses_none(field):
    files = [tags(**SONG | {field: place.format(note)}) for note in NOTES for place in PLACES]
    quickly = [without_junk(each) for each in files]
    anything = re.compile("")
    with (
        patch.object(junk, "has_a_sign_of_junk", lambda _text: True),
        patch.object(junk, "_SIGN_OF_A_BIT_RATE", anything),
        patch.object(videos, "_HINT", anything),
        patch.object(title_parts, "may_hold_other_fields", lambda _tags: True),
    ):
        assert [without_junk(each) for each in files] == quickly


@pytest.mark.parametrize(
    ("title", "uploader"),
    [
        ("Ida Marsh - Salt (Official Video)", "IdaMarshVEVO"),
        ("Ida Marsh - Salt [Vídeo Oficial] HD", "Harbour Records"),
        ("Ida Marsh – Salt (Lyrics)", "idafan77"),
        ('Ida Marsh "Salt" Official Music Video', ""),
        ("Ida Marsh「Salt」MV", ""),
        ("Salt", "Ida Marsh - Topic"),
        ("Salt (Official Audio)", "Ida Marsh Official"),
        ("Salt - Ida Marsh (Lyric Video)", "Ida Marsh"),
    ],
)
def test_a_videos_title_and_uploader_give_the_song(title, uploader):
    tidied = without_junk(tags(title=title, artist=uploader), splitting=title_parts.Splitting())
    assert tidied.tags == tags(title="Salt", artist="Ida Marsh")


def test_a_song_that_is_called_like_an_artist_does_not_make_a_label_its_title():
    video = tags(title="Nightcore - Heron (Lyrics)", artist="Chino")
    tidied = without_junk(video, splitting=title_parts.Splitting(lambda name: name == "Heron"))
    assert tidied.tags == tags(title="Nightcore - Heron", artist="Chino")


def test_a_note_keeps_what_it_says_of_the_recording():
    assert without_junk(tags(**SONG | {"title": "Salt (Official Live Video)"})).tags["title"] == ["Salt (Live)"]


@pytest.mark.parametrize("title", ["Untitled", "Unknown (To the Sea)", "?"])
def test_a_name_that_looks_made_up_is_judged_with_its_file(title):
    assert real_tags(tags(**SONG | {"title": title}))["title"] == [title]
    assert "title" not in real_tags(tags(title=title, artist="Unknown Artist"))


def test_and_with_its_album():
    file = tags(**SONG | {"title": "Track 10"})
    named = [*on_album(file), file | tags(title="Salt")]
    assert "title" in real_tags(file, lambda: named)
    assert "title" not in real_tags(file, lambda: [file | tags(title=f"Track {n}") for n in range(9)])
    untitled = tags(**SONG | {"title": "Untitled"})
    assert "title" not in real_tags(untitled, lambda: [untitled | tags(tracknumber=str(n)) for n in range(9)])
