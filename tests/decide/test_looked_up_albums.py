"""The right release among those of the same lengths, and tags that keep an album one album and lose no name."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from decide.records import tags
from earmark.decide.albums.evidence import weigh
from earmark.decide.albums.findings import finding_for, offers_of, picked
from earmark.decide.editing.choices import of_a_whole_album
from earmark.decide.editing.edits import sure_edits
from earmark.decide.merge.mending import ALBUM_FIELDS
from earmark.decide.merge.quality import Appraisal
from earmark.decide.sources.case import Case
from earmark.decide.sources.registry import put_in_order, verdicts_on
from earmark.model.albums import Album, AlbumFile, Preferences, Release, Track
from earmark.model.fields import FIELDS
from earmark.model.reasons import Why
from earmark.model.suggestions import Source
from earmark.model.tags import FileTags, after_changes, first
from earmark.model.verdict import FileFacts

LENGTHS = [200, 130, 310, 95, 255, 170, 400, 60, 350]
TITLES = ["Salt", "Night Ferry", "Low Water", "Tar Paper", "Gulls", "Kelp Forest", "Shingle", "Bell Buoy", "Rope"]
SPANISH = ["Sal", "Barco", "Agua Baja", "Brea", "Gaviotas", "Algas", "Guijarros", "Boya", "Cuerda"]
PLAYED = [f"{title} (instrumental)" for title in TITLES]
NAMED = {"album": "Low Tide", "artist": "The Lanterns"}


def disc(titles=TITLES, lengths=LENGTHS, number=1, *, is_video=False, played_by=(), **fields):
    usual = NAMED | {"discnumber": str(number), "media": "CD"} | fields
    return [
        Track(tags(**usual, title=title, tracknumber=str(at)), length, title, is_video, played_by=played_by)
        for at, (title, length) in enumerate(zip(titles, lengths, strict=True), 1)
    ]


def release(*discs, key="a", kinds=(), **fields):
    shared = {"albumartist": "The Lanterns", "date": "2004", "musicbrainz_releasegroupid": "group"} | fields
    tracks = [track for each in discs or [disc()] for track in each]
    shared = tags(**shared, musicbrainz_albumid=key)
    return Release(key, tuple(replace(each, tags=each.tags | shared) for each in tracks), secondary_types=kinds)


def album(folder="rip", titles=(), lengths=LENGTHS, odd=None, *, is_numbered=True, **fields):
    files = []
    for at, length in enumerate(lengths):
        own = {"title": titles[at] if titles else "", "tracknumber": str(at + 1) * is_numbered}
        own = tags(**fields | own | (odd or {}).get(at, {}))
        files.append(AlbumFile(Path("/Music", folder, f"{at}.mp3"), own, length))
    return Album("album", Path("/Music", folder), tuple(files))


def found(files, *releases, **preferences):
    return finding_for(files, [weigh(files, each) for each in releases], Preferences(**preferences))


SUNG, INSTRUMENTAL = release(), release(disc(PLAYED), key="b", album="Low Tide (Instrumental Version)")
TRANSLATED = release(disc(SPANISH), key="b", album="Marea Baja")
BOTH_DISCS = release(disc(), disc(PLAYED, number=2))
LISTED_TWICE = release([replace(a, recording=b) for a, b in zip(disc(SPANISH), TITLES, strict=True)], key="b")
NEARLY = [each + 3 * (at < 3) for at, each in enumerate(LENGTHS)]
SAME_LENGTHS = {
    "nothing says if it is sung": (album(), [SUNG, INSTRUMENTAL], Why.SAME_LENGTHS),
    "nothing says which language": (album(), [SUNG, TRANSLATED], Why.SAME_LENGTHS),
    "one name for both": (album("Low Tide"), [SUNG, release(disc(SPANISH), key="b")], Why.SAME_LENGTHS),
    "the same recordings, listed twice": (album(), [SUNG, LISTED_TWICE], "Salt"),
    "the folder names the sung one": (album("Low Tide"), [SUNG, INSTRUMENTAL], "Salt"),
    "the folder says instrumental": (album("Low Tide (Instrumental)"), [SUNG, INSTRUMENTAL], PLAYED[0]),
    "the folder names the translation": (album("Marea Baja"), [SUNG, TRANSLATED], "Sal"),
    "the titles say": (album(titles=TITLES), [INSTRUMENTAL, SUNG], "Salt"),
    "the id says": (album(musicbrainz_albumid="b"), [SUNG, TRANSLATED], "Sal"),
    "only the sung one is listed": (album("Low Tide [Karaoke]"), [SUNG], Why.OTHER_VOICES),
    "only the instrumental is listed": (album(titles=TITLES), [INSTRUMENTAL], Why.OTHER_VOICES),
    "either disc": (album("Low Tide"), [BOTH_DISCS], Why.SAME_LENGTHS),
    "the first disc": (album("Low Tide", discnumber="1"), [BOTH_DISCS], "Salt"),
    "the disc with its titles": (album(titles=TITLES), [BOTH_DISCS], "Salt"),
    "a second disc of other lengths": (album("Low Tide"), [release(disc(), disc(PLAYED, LENGTHS[::-1], 2))], "Salt"),
    "one instrumental among the songs": (album("Low Tide"), [release(disc([*TITLES[:8], PLAYED[8]]))], "Salt"),
    "a translation of other lengths": (album(), [SUNG, release(disc(SPANISH, NEARLY), key="b")], "Salt"),
    "a split release": (album(titles=TITLES, artist="The Lanterns"), [release(albumartist="Ida / Bo")], "Salt"),
    "an artist in another script": (album(titles=TITLES, artist="灯台守"), [SUNG], "Salt"),
    "only a video": (album(**NAMED), [release(disc(is_video=True))], Why.ONLY_ON_VIDEO),
    "some hits": (
        album(titles=TITLES, lengths=LENGTHS[:8], is_numbered=False),
        [release(kinds=("Compilation",))],
        Why.MERELY_ON_COMPILATION,
    ),
}


@pytest.mark.parametrize(("files", "releases", "outcome"), SAME_LENGTHS.values(), ids=SAME_LENGTHS)
def test_of_releases_with_the_same_lengths_one_is_sure_only_if_something_tells(files, releases, outcome):
    finding = found(files, *releases)
    assert (finding.doubt.kind if finding.doubt else first(finding.equals[0].release.tags, "title")) == outcome


def test_review_shows_the_edition_that_is_sung_otherwise_before_all_others():
    longer = [release(disc(), disc(["More"], [500], 2), key=f"k{count}") for count in range(20)]
    assert found(album(), SUNG, *longer, TRANSLATED).others[0].release == TRANSLATED


def test_the_artists_half_of_a_folders_name_does_not_name_a_self_titled_album():
    debut, folders = release(album="The Lanterns"), ("The Lanterns - Low Tide", "The Lanterns - The Lanterns")
    assert [weigh(album(folder), debut).is_album_named for folder in folders] == [False, True]


def discs_fitted(files, listed):
    return {first(listed.tracks[track].tags, "discnumber") for track in weigh(files, listed).fit.pairs.values()}


def test_a_rip_is_the_cd_and_stays_on_one_layer():
    rip = album(lengths=[each + 0.7 for each in LENGTHS])
    exact = [each.duration_s for each in rip.files]
    assert discs_fitted(rip, release(disc(lengths=exact, is_video=True, media="DVD"), disc(number=2))) == {"2"}
    layer = [each + (-1) ** at for at, each in enumerate(LENGTHS)]
    assert discs_fitted(rip, release(disc(), disc(lengths=layer, number=2, media="SACD"))) == {"1"}
    with_a_bonus = album(lengths=[*LENGTHS, 500], is_numbered=False)
    assert discs_fitted(with_a_bonus, release(disc(), disc(["More"], [500], 2))) == {"1", "2"}


def test_closer_lengths_outvote_neither_a_files_title_nor_its_place():
    movements = [f"Symphony No. 4 in B-flat major, Op. 60: {name}. Allegro" for name in ("III", "IV")]
    listed = release(disc([*movements, *TITLES[2:]], [200, 205, *LENGTHS[2:]]))
    crossed = [205, 200, *LENGTHS[2:8]]
    titled = album(titles=[*movements, *TITLES[2:]], lengths=crossed, is_numbered=False)
    for files in (titled, album(lengths=crossed)):
        assert weigh(files, listed).fit.pairs == {at: at for at in range(8)}


@pytest.mark.parametrize(
    ("preferences", "keys"),
    [
        ({}, "abcd"),
        ({"countries": ("JP", "US", "GB")}, "bc"),
        ({"formats": ("vinyl",)}, "c"),
        ({"countries": ("GB",), "formats": ("Vinyl",)}, "c"),
        ({"countries": ("JP",)}, "abcd"),
    ],
)
def test_preferences_choose_among_equal_editions_but_never_a_bootleg(preferences, keys):
    editions = [
        release(releasecountry="GB"),
        release(key="b", releasecountry="US"),
        release(disc(media='12" Vinyl'), key="c", releasecountry="US"),
        release(key="d", releasecountry="JP", releasestatus="bootleg"),
    ]
    assert "".join(each.release.key for each in found(album(**NAMED), *editions, **preferences).equals) == keys


def as_heard(files):
    return replace(files, files=tuple(replace(each, tags=Appraisal(each.tags).tags) for each in files.files))


def verdicts_for(files, finding, *, with_all=False):
    offers = offers_of(finding)
    facts = [
        FileFacts(
            each.path, FileTags(each.tags), duration_s=each.duration_s, offers={Source.MUSICBRAINZ: offers[each.path]}
        )
        for each in files.files
    ]
    return put_in_order(Case(facts))[0].verdicts if with_all else verdicts_on(Case(facts))


def after(files, edits):
    changes = {edit.path: edit.changes for edit in edits}
    return [after_changes(file.tags, changes.get(file.path, {})) for file in files.files]


def fixed(files, listed, **options):
    """Each file's tags after Fix all."""
    finding = found(as_heard(files), listed)
    assert finding.is_sure
    return after(files, sure_edits(verdicts_for(files, finding, **options)))


def values(all_tags, *names):
    return {first(each, name) for each in all_tags for name in names}


def credited(artist, **fields):
    return release(disc(artist=artist, artists=artist, **fields), albumartist=artist)


@pytest.mark.parametrize(
    ("own", "listed"), [("Todaimori", "灯台守"), ("Кино", "Kino"), ("Salt-N-Rope", "Salt‐N‐Rope"), ("Ida’s", "Ida's")]
)
def test_the_owners_script_and_hyphens_stay_and_fill_the_albums_gaps(own, listed):
    files = album(titles=TITLES, album="Low Tide", artist=own, odd={2: {"artist": ""}})
    assert values(fixed(files, credited(listed)), "artist", "albumartist", "artists") == {own}


def test_an_artist_that_the_owner_has_not_spelled_is_written_as_on_a_keyboard():
    assert values(fixed(album("Low Tide"), credited("Salt‐N‐Rope’s")), "artist", "artists") == {"Salt-N-Rope's"}


@pytest.mark.parametrize(("stand_in", "in_a_gap"), [("[unknown]", ""), ("[traditional]", "[traditional]")])
def test_a_stand_in_replaces_no_name(stand_in, in_a_gap):
    files = album(titles=TITLES, **NAMED, odd={0: {"artist": ""}})
    listed = release(disc(artist=stand_in, musicbrainz_artistid="nobody"))
    gap, named, *_ = fixed(files, listed)
    assert (first(gap, "artist"), named["artist"], "musicbrainz_artistid" in named) == (
        in_a_gap,
        ["The Lanterns"],
        False,
    )


@pytest.mark.parametrize("performer", ["Harbour Orchestra", "Hafen-Orchester"])
def test_performers_are_not_lost_to_the_composer(performer):
    own = {"album": "Low Tide", "artist": performer, "conductor": "Ida Marsh", "composer": "Anton Vessel"}
    listed = release(disc(artist="Anton Vessel", played_by=("Harbour Orchestra",)), albumartist="Anton Vessel")
    written = fixed(album(titles=TITLES, **own), listed)[0]
    assert {name: first(written, name) for name in own} == own


@pytest.mark.parametrize("with_all", [False, True])
def test_an_unsure_file_gets_the_albums_fields_and_no_more(with_all):
    files = album(titles=TITLES, lengths=[240, *LENGTHS[1:]], **NAMED)
    unsure, sure, *_ = fixed(files, release(disc(musicbrainz_trackid="id")), with_all=with_all)
    assert [unsure[name] for name in ALBUM_FIELDS] == [sure[name] for name in ALBUM_FIELDS]
    assert ("musicbrainz_trackid" in unsure, "musicbrainz_trackid" in sure) == (False, True)


@pytest.mark.parametrize("stray", [{"album": ""}, {"album": "Elsewhere"}, {"albumartist": "Zed Quill"}], ids=str)
def test_a_stray_gets_nothing(stray):
    files = album(titles=[*TITLES, "Memo"], lengths=[*LENGTHS, 33], odd={9: stray}, **NAMED)
    assert fixed(files, SUNG)[-1] == files.files[-1].tags


def test_where_the_files_year_is_another_editions_none_gets_this_ones_year_or_id():
    files = album(titles=TITLES, **NAMED, odd={at: {"date": "1994"} for at in range(6)})
    written = fixed(files, SUNG)
    assert (values(written, "date"), values(written, "musicbrainz_albumid")) == ({"1994"}, {""})


def test_an_album_that_is_accepted_in_review_takes_its_bonus_track_along():
    files = album(titles=[*TITLES, "Driftwood"], lengths=[*LENGTHS, 33], album="low tide", artist="The Lanterns")
    finding = found(files, SUNG)
    *verdicts, bonus = verdicts_for(files, finding)
    candidates = picked(finding.equals, finding.equals[0].fit.pairs, None)
    choices = of_a_whole_album([(each, candidates[at]) for at, each in enumerate(verdicts)], [bonus], FIELDS)
    written = after(files, [choice.edit for choice in choices])
    assert [values(written, name) for name in ALBUM_FIELDS] == [{"Low Tide"}, {"The Lanterns"}, {"2004"}, {"a"}]


ODD_TAGS = st.fixed_dictionaries(
    {},
    optional={
        "album": st.sampled_from(["low tide", "Low Tide (Deluxe Edition)", "Low Tide www.example.com"]),
        "albumartist": st.sampled_from(["The Lanterns", "Lanterns, The", "the lanterns"]),
        "date": st.sampled_from(["1994", "2004", "2004-03-01", "0000"]),
        "musicbrainz_albumid": st.sampled_from(["a", "other"]),
        "tracktotal": st.sampled_from(["9", "10"]),
    },
)


@given(ODD_TAGS, st.dictionaries(st.integers(0, 9), ODD_TAGS), st.booleans())
def test_files_that_agreed_on_an_albums_field_still_do_and_one_press_is_enough(usual, odd, with_all):
    files = album(titles=[*TITLES, "Driftwood"], lengths=[240, *LENGTHS[1:], 33], odd=odd, **NAMED | usual)
    finding = found(as_heard(files), SUNG)
    written = after(files, sure_edits(verdicts_for(files, finding, with_all=with_all)))
    for name in ALBUM_FIELDS:
        endings = {(first(file.tags, name), first(now, name)) for file, now in zip(files.files, written, strict=True)}
        assert len(endings) == len(dict(endings)), name
    again = replace(files, files=tuple(replace(file, tags=now) for file, now in zip(files.files, written, strict=True)))
    assert sure_edits(verdicts_for(again, finding, with_all=with_all)) == []
