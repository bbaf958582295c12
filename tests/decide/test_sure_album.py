"""When an album from a catalogue is sure. Each case falls short by one rule, and its twin only just passes."""

from pathlib import Path

import pytest

from decide.records import tags
from earmark.decide.albums.editions import agreed_tags
from earmark.decide.albums.evidence import weigh
from earmark.decide.albums.findings import doubt_about_files, finding_for, offers_of, picked
from earmark.model.albums import Album, AlbumFile, Release, Track
from earmark.wording.reasons import in_words

TITLES = [
    "Salt",
    "Night Ferry",
    "Low Water",
    "Tar Paper",
    "Gulls",
    "Kelp Forest",
    "Shingle",
    "Bell Buoy",
    "Rope",
    "Dusk",
]
OTHERS = ["Quiz", "Jumbo Mix", "Zinc", "Fjord Hymn", "Vow", "Crumb", "Oxygen", "Mango", "Chic", "Yak"]
LENGTHS = [200, 130, 310, 95, 255, 170, 400, 60, 350, 225]
NAMED = {"album": "Low Tide", "artist": "The Lanterns"}

LENGTHS_DIFFER, OTHER_SONGS, FEW_FIT = "The lengths differ", "The lengths fit, but the tags", "Only "
OTHER_ORDER, OTHER_ARTIST, ONLY_LENGTHS = "The lengths fit only", "The tags name another artist", "Little but"


def release(count=6, key="a", lengths=LENGTHS, titles=TITLES, odd=None, **fields):
    """`odd` holds, by place from 0, what sets a track apart."""
    usual = NAMED | {"albumartist": "The Lanterns", "musicbrainz_albumid": key, "musicbrainz_releasegroupid": "group"}
    tracks = []
    for at in range(count):
        own = {"title": titles[at], "tracknumber": str(at + 1), "discnumber": "1", "isrc": f"code {at}"}
        own |= fields | (odd or {}).get(at, {})
        is_video = own.pop("is_video", False)
        tracks.append(Track(tags(**usual | own), lengths[at], titles[at], is_video))
    return Release(key, tuple(tracks))


def album(count=6, *, off=(), titles=(), order=None, heard=(), lengths=LENGTHS, folder="new", isrcs=(), **fields):
    """Files of these tracks, in this `order`. The first are `off` by so many seconds, and have these `titles`."""
    files = []
    for place, at in enumerate(order or range(count)):
        own = fields | {"title": titles[at] if at < len(titles) else "", "isrc": f"code {at}" * (at in isrcs)}
        length_s = lengths[at] + (off[at] if at < len(off) else 0)
        recordings = frozenset([TITLES[at]] if at in heard else [])
        files.append(AlbumFile(Path("/music", folder, f"{place}.mp3"), tags(**own), length_s, recordings))
    return Album("album", Path("/music", folder), tuple(files))


CASES = {
    "lengths and a name": (album(**NAMED), release(), ""),
    "a live album": (album(off=[9, 9], titles=TITLES, **NAMED), release(), LENGTHS_DIFFER),
    "one long track": (album(off=[9], titles=TITLES, **NAMED), release(), ""),
    "other lengths, but heard": (album(off=[9, 9], heard=range(4), **NAMED), release(), ""),
    "other lengths, and half heard": (album(off=[9, 9], heard=range(3), **NAMED), release(), LENGTHS_DIFFER),
    "few known lengths": (album(titles=TITLES, **NAMED), release(lengths=[200, 130, 0, 0, 0, 0]), LENGTHS_DIFFER),
    "tags of other songs": (album(10, titles=OTHERS, **NAMED), release(10), OTHER_SONGS),
    "some other songs": (album(titles=OTHERS[:2], **NAMED), release(), FEW_FIT),
    "many strays": (album(7, **NAMED), release(4), FEW_FIT),
    "strays beside a whole disc": (album(8, **NAMED), release(5), ""),
    "strays beside part of a disc": (album(8, **NAMED), release(6, lengths=[*LENGTHS[:5], 900]), FEW_FIT),
    "shuffled and a little off": (album(10, order=range(9, -1, -1), off=[4, 4], **NAMED), release(10), OTHER_ORDER),
    "shuffled but exact": (album(10, order=range(9, -1, -1), **NAMED), release(10), ""),
    "in order and a little off": (album(10, off=[4, 4], **NAMED), release(10), ""),
    "a cover band": (album(album="Low Tide", artist="Zed Quill"), release(), OTHER_ARTIST),
    "a short cover": (album(4, titles=TITLES, album="Low Tide", artist="Zed Quill"), release(4), OTHER_ARTIST),
    "a wrong artist, and all else right": (album(titles=TITLES, album="Low Tide", artist="Zed"), release(), ""),
    "one of a compilation's artists": (album(album="Low Tide", artist="Zed"), release(compilation="1"), ""),
    "lengths alone": (album(8), release(8), ONLY_LENGTHS),
    "lengths and the artist": (album(artist="The Lanterns"), release(), ONLY_LENGTHS),
    "a short disc and its name": (album(4, album="Low Tide"), release(4), ONLY_LENGTHS),
    "a short disc and both names": (album(4, **NAMED), release(4), ""),
    "a longer disc and its name": (album(5, album="Low Tide"), release(5), ""),
    "another name": (album(album="High Road"), release(), ONLY_LENGTHS),
    "a long name, a little off": (album(album="The Collected Songs 3"), release(album="The Collected Songs 2"), ""),
    "the folder's name": (album(folder="Ida - Low Tide"), release(), ""),
    "the artist's folder": (album(4, folder="The Lanterns/Low Tide"), release(4), ""),
    "a folder with no dash": (album(folder="The Lanterns Tide"), release(album="Tide"), ""),
    "a folder that holds a long name": (album(folder="My Harbour Songs rip"), release(album="Harbour Songs"), ""),
    "a folder that holds another name": (
        album(folder="My Mountain Songs"),
        release(album="Harbour Songs"),
        ONLY_LENGTHS,
    ),
    "no name on either side": (album(), release(album="", albumartist=""), ONLY_LENGTHS),
    "a short name with a typo": (album(album="Tides"), release(album="Tydes"), ""),
    "a folder that holds a short name": (album(folder="Tidewater"), release(album="Tide"), ONLY_LENGTHS),
    "its id": (album(musicbrainz_albumid="A"), release(), ""),
    "another id": (album(musicbrainz_albumid="b"), release(), ONLY_LENGTHS),
    "most ISRCs": (album(isrcs=range(4)), release(), ""),
    "half the ISRCs": (album(isrcs=range(3)), release(), ONLY_LENGTHS),
    "a long disc in order": (album(9), release(9), ""),
    "part of a long disc": (album(9), release(10), ONLY_LENGTHS),
    "a long disc, shuffled": (album(10, order=range(9, -1, -1)), release(10), ONLY_LENGTHS),
    "a long disc, often off": (album(10, off=[4, 4, 4]), release(10), ONLY_LENGTHS),
    "a long disc, once far off": (album(10, off=[8]), release(10), ONLY_LENGTHS),
    "a long disc of equal lengths": (album(9, lengths=[180] * 9), release(9, lengths=[180] * 9), ONLY_LENGTHS),
    "a long disc beside a second": (album(9), release(10, odd={9: {"discnumber": "2"}}), ""),
    "nothing fits": (album(2, lengths=[900, 999]), release(), "No file fits"),
}


@pytest.mark.parametrize(("files", "listed", "doubt"), CASES.values(), ids=CASES)
def test_an_album_is_sure_only_with_enough_evidence(files, listed, doubt):
    found = in_words(weigh(files, listed).doubt)
    assert found.startswith(doubt) if doubt else found == ""


def numbered(files, disc=""):
    own = (
        AlbumFile(each.path, each.tags | tags(tracknumber=str(n), discnumber=disc), each.duration_s)
        for n, each in enumerate(files.files, 1)
    )
    return Album(files.key, files.folder, tuple(own))


def test_numbers_place_files_only_on_their_own_disc_and_make_no_part_a_whole():
    part = album(5, off=[4], **NAMED)
    assert 0 in weigh(numbered(part), release()).firm
    assert 0 not in weigh(numbered(part, disc="2"), release()).firm
    assert in_words(weigh(numbered(album(9)), release(10)).doubt).startswith(ONLY_LENGTHS)


SHUFFLED = [1, 0, 2, 3, 4, 5]
TWINS = [200, 201, *LENGTHS[2:]]
FIRST_FILE = {
    "titled, and near": (album(off=[11], titles=TITLES), release(), True),
    "titled, and far off": (album(off=[14], titles=TITLES), release(), False),
    "titled, with no known length": (album(titles=TITLES), release(lengths=[0, *LENGTHS[1:]]), True),
    "heard, and near": (album(off=[11], heard=[0]), release(), True),
    "another title": (album(titles=["Quiz"]), release(), False),
    "a near title in its place": (album(titles=["Salty Dog"]), release(), True),
    "a near title out of place": (album(titles=["", "Night Owl"], order=SHUFFLED), release(), False),
    "in place, with no known length": (album(), release(lengths=[0, *LENGTHS[1:]]), False),
    "in place, and near": (album(off=[6]), release(), True),
    "in place, and far off": (album(off=[8]), release(), False),
    "out of place, and exact": (album(order=SHUFFLED), release(), True),
    "out of place, and near": (album(off=[0, 4], order=SHUFFLED), release(), False),
    "out of place, with a twin": (album(order=[0, 2, 3, 4], lengths=TWINS), release(lengths=TWINS), False),
    "the one without a title": (album(titles=[TITLES[0], "", *TITLES[2:]], order=SHUFFLED), release(), False),
    "the one without a title, in place": (album(titles=["", *TITLES[1:]]), release(), True),
}


@pytest.mark.parametrize(("files", "listed", "is_firm"), FIRST_FILE.values(), ids=FIRST_FILE)
def test_a_file_is_sure_only_if_its_own_track_is(files, listed, is_firm):
    evidence = weigh(files, listed)
    assert (0 in evidence.fit.pairs, 0 in evidence.firm) == (True, is_firm)


@pytest.mark.parametrize(
    ("files", "is_shown"),
    [
        (album(order=[1, 0, 3, 2]), False),
        (album(), True),
        (album(off=[5] * 6), False),
        (album(order=[1, 0, 3, 2], album="Low Tide"), True),
        (album(off=[5] * 6, album="Low Tide"), False),
        (album(off=[5] * 6, artist="The Lanterns"), False),
        (album(off=[5] * 6, **NAMED), True),
        (album(off=[9] * 6, titles=TITLES), True),
        (album(off=[5] * 6, musicbrainz_albumid="a"), True),
        (album(off=[5] * 6, heard=[0]), True),
        (album(lengths=[200, 130, *[999] * 4], **NAMED), False),
    ],
)
def test_a_release_is_shown_only_if_something_speaks_for_it(files, is_shown):
    assert bool(finding_for(files, [weigh(files, release())]).equals) == is_shown


def found(files, *releases):
    return finding_for(files, [weigh(files, each) for each in releases])


def other_album(count=6, title="High Road", **options):
    return release(count, "b", album=title, musicbrainz_releasegroupid="other", **options)


def keys(evidence):
    return [each.release.key for each in evidence]


def test_another_album_that_fits_as_well_is_a_doubt():
    assert in_words(found(album(titles=TITLES), release(), other_album()).doubt).startswith(
        "Another album fits as well"
    )
    both_in_part = found(album(titles=TITLES), release(7), other_album(7))
    assert in_words(both_in_part.doubt).startswith("Another album fits as well")


@pytest.mark.parametrize(
    ("files", "rival"),
    [
        (album(titles=TITLES, album="Low Tide"), other_album()),
        (album(titles=TITLES), other_album(10)),
        (album(titles=TITLES), other_album(lengths=[209, 139, *LENGTHS[2:]])),
        (album(titles=TITLES, musicbrainz_albumid="a"), other_album()),
        (album(titles=TITLES), other_album(title="Low Tide (Deluxe Edition)")),
        (album(titles=TITLES), release(key="b", album="High Road")),
    ],
    ids=["the name decides", "a box set", "other lengths", "the id decides", "a namesake", "its own group"],
)
def test_what_fits_worse_or_is_an_edition_is_none(files, rival):
    assert found(files, release(), rival).is_sure


def test_a_doubt_of_its_own_is_the_one_that_is_told():
    assert in_words(found(album(), release(), other_album()).doubt).startswith(ONLY_LENGTHS)
    assert keys(found(album(), release(), other_album(title="Low Tide")).equals) == ["a"]


def offered(finding, file=0):
    (candidate,) = offers_of(finding)[finding.album.files[file].path].candidates
    return candidate


def test_only_a_firm_file_of_a_sure_album_is_sure():
    finding = found(album(7, titles=["Quiz"], **NAMED), release())
    assert [offered(finding, file).is_sure for file in (0, 1)] == [False, True]
    assert ["this file's track is not" in in_words(offered(finding, file).reason) for file in (0, 1)] == [True, False]
    assert offers_of(finding)[finding.album.files[6].path].candidates == ()
    assert in_words(doubt_about_files(finding.album, finding.equals[0])) == "The album is sure, but look at 0.mp3"
    doubtful = offered(found(album(), release()))
    assert (doubtful.is_sure, "The album is sure" in in_words(doubtful.reason)) == (False, False)
    assert {each.candidates for each in offers_of(found(album())).values()} == {()}


def test_while_several_editions_fit_nothing_points_to_one():
    one = release(date="1994-05-23", label="Quay", barcode="1", genre="Folk")
    two = release(key="b", date="2004", label="Pier", barcode="1", genre="Folk", album="Low tide")
    bootleg = release(key="c", date="1993", releasestatus="bootleg", genre="Folk", barcode="1")
    given = offered(found(album(**NAMED), one, two, bootleg)).tags
    assert (given["date"], given["genre"], given["album"]) == (["1994"], ["Folk"], ["Low Tide"])
    assert given.keys().isdisjoint({"label", "barcode", "musicbrainz_albumid"})
    assert offered(found(album(**NAMED), one)).tags == one.tracks[0].tags
    assert (
        offered(found(album(catalognumber="2", **NAMED), one, release(key="b", catalognumber="2"))).release.key == "b"
    )
    assert offered(found(album(**NAMED), bootleg, release(key="d", date="1995", releasestatus="bootleg"))).tags[
        "date"
    ] == ["1993"]


@pytest.mark.parametrize(
    "worse",
    [
        release(7, "b"),
        release(7, "b", odd={6: {"discnumber": "2"}}),
        release(key="b", lengths=[208, *LENGTHS[1:]]),
        release(key="b", lengths=[204, 134, 314, 99, *LENGTHS[4:]]),
    ],
    ids=["a bonus track", "a bonus disc", "a file less sure", "in doubt"],
)
def test_an_edition_that_fits_worse_is_set_aside(worse):
    finding = found(album(**NAMED), release(), worse)
    assert (keys(finding.equals), keys(finding.others), finding.is_sure) == (["a"], ["b"], True)


def test_so_is_one_whose_disc_is_not_whole_and_a_video_is_not_missed():
    with_a_second_disc = release(7, odd={6: {"discnumber": "2"}})
    assert keys(found(album(**NAMED), with_a_second_disc, release(7, "b")).equals) == ["a"]
    assert weigh(album(**NAMED), release(7, odd={6: {"is_video": True}})).is_complete


def test_a_track_that_a_person_picks_gets_nothing_of_one_edition_while_several_fit():
    files = album(**NAMED)
    editions = found(files, release(7, label="Quay"), release(7, "b", label="Pier")).equals
    for chosen, label in ((editions, None), (editions[:1], ["Quay"])):
        candidates = picked(chosen, {0: 6, 1: 1}, None)
        assert [(each.tags["title"], each.tags.get("label")) for each in candidates.values()] == [
            (["Shingle"], label),
            (["Night Ferry"], label),
        ]


def test_wrong_titles_do_not_outvote_the_lengths():
    swapped = album(titles=[TITLES[1], TITLES[0], *OTHERS[2:]], lengths=[200, 204, *LENGTHS[2:]], **NAMED)
    assert weigh(swapped, release(lengths=[200, 204, *LENGTHS[2:]])).fit.pairs == {at: at for at in range(6)}


def test_an_edition_is_set_aside_for_less_evidence_a_doubt_or_a_file_that_is_less_sure():
    by_id = found(album(musicbrainz_albumid="a", **NAMED), release(), release(key="b"))
    less_sure = found(album(10, titles=["Quiz"], **NAMED), release(10, titles=["Quiz", *TITLES[1:]]), release(10, "b"))
    doubtful = found(
        album(10, off=[2] * 10, **NAMED), release(10), release(10, "b", lengths=[199, 129, 309, 94, *LENGTHS[4:]])
    )
    assert [keys(each.equals) for each in (by_id, less_sure, doubtful)] == [["a"]] * 3


def test_a_rival_in_doubt_is_no_rival():
    rival = other_album(10, lengths=[199, 129, 309, 94, *LENGTHS[4:]])
    assert found(album(10, off=[2] * 10, titles=TITLES), release(10), rival).is_sure


def test_a_track_that_only_one_of_several_editions_has_gets_nothing_of_that_edition():
    files = album(10, titles=["Quiz"], **NAMED)
    finding = found(files, release(10, label="Quay"), release(10, "b", lengths=[900, *LENGTHS[1:]], label="Pier"))
    both = (*finding.equals, *finding.others)
    assert (len(both), "label" in agreed_tags(both, 0), agreed_tags(both, 0)["title"]) == (2, False, ["Salt"])


def test_each_of_these_alone_sets_an_edition_aside():
    files, wrong_codes = album(isrcs=range(6), **NAMED), {at: {"isrc": "other"} for at in range(6)}
    assert keys(found(files, release(), release(key="b", odd=wrong_codes)).equals) == ["a"]
    renamed = ["Quiz", *TITLES[1:]]
    assert keys(found(album(9, titles=renamed, **NAMED), release(10, titles=renamed), release(10, "b")).equals) == ["a"]
    with_a_second_disc = release(7, odd={6: {"discnumber": "2"}})
    assert keys(found(numbered(album(titles=TITLES, **NAMED)), with_a_second_disc, release(7, "b")).equals) == ["a"]


def test_many_editions_of_one_album_crowd_out_no_other_album_that_fits():
    files = album(titles=TITLES)
    editions = [release(7, key=f"longer {number}") for number in range(20)]
    other = release(
        key="z", album="High Tide", musicbrainz_releasegroupid="other", lengths=[each + 3 for each in LENGTHS]
    )
    finding = finding_for(files, [weigh(files, each) for each in (release(), *editions, other)])
    assert [each.release.key for each in (*finding.equals, finding.others[0])] == ["a", "z"]
