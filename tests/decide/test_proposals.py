"""What one reference may give a file. Most cases come in pairs that differ in the one thing that a rule asks."""

import pytest

from decide.records import SONG, on_album, tags
from earmark.decide.merge.improvement import improves, is_poorer
from earmark.decide.merge.proposals import edition_conflicts, proposal
from earmark.decide.merge.quality import Appraisal, Tier
from earmark.model.fields import FIELDS
from earmark.wording.reasons import in_words

PLACED = SONG | {"tracknumber": "3"}
LOOSE = {"title": "Harbour Lights", "artist": "The Lanterns"}
JUNK = {"title": "Harbour Lights (www.example.com)"}
STRANGER = {"title": "Desert Run", "artist": "Zed Quill"}
HITS = SONG | {"album": "Hits", "tracknumber": "9"}
LONG = "The Long Way Round the Harbour at Night"


def sheet(fields, *, whole=False, repairs=None, **options):
    """With `whole`, it is a track of a whole album."""
    stored = tags(**fields)
    return Appraisal(stored, lambda: on_album(stored) if whole else [], repairs=repairs and tags(**repairs), **options)


def proposed(ours, theirs, insist=False):
    """The new values, and under "?" the first words of a doubt."""
    sheets = (each if isinstance(each, Appraisal) else sheet(each) for each in (ours, theirs))
    changes, _, doubt = proposal(*sheets, FIELDS, insist=insist)
    values = {name: "; ".join(change.new) for name, change in changes.items()}
    return values | ({"?": " ".join(in_words(doubt).split()[:3])} if doubt else {})


OTHER_ALBUM, OTHER_TRACK = {"?": "The right song,"}, {"?": "The known copy"}
ANOTHER_SONG = {
    "a typed title stays": (sheet({"title": "Mine"}, settled={"title"}), SONG, {"artist": "The Lanterns"}),
    "beside it, an artist too": (sheet({"title": "Mine", "artist": "Lanterns"}, settled={"title"}), SONG, {}),
    "and a poor reference gives none": (sheet({"title": "Mine"}, settled={"title"}), SONG | JUNK, {}),
    "a typed artist stays": (sheet(STRANGER, settled={"artist"}), SONG, {}),
    "a typed artist that agrees": (
        sheet(LOOSE | {"title": "Run"}, settled={"artist"}),
        LOOSE,
        {"title": LOOSE["title"]},
    ),
    "a placed file outranks": (STRANGER | {"album": "Road", "tracknumber": "1"}, LOOSE, {}),
    "all is another's": (STRANGER | {"album": "Road", "genre": "Jazz"}, LOOSE, LOOSE | {"album": ""}),
    "and so is its genre": (STRANGER | {"genre": "Jazz"}, LOOSE | {"genre": "Folk"}, LOOSE | {"genre": "Folk"}),
    "only the title": (
        SONG | {"title": "Run", "genre": "Jazz", "conductor": "Ida"},
        LOOSE | {"genre": "Folk"},
        {"title": LOOSE["title"]},
    ),
    "only the artist": (
        SONG | {"artist": "Zed", "genre": "Jazz", "isrc": "X"},
        LOOSE | {"genre": "Folk"},
        {"artist": LOOSE["artist"]},
    ),
    "the title and the album": (
        LOOSE | {"title": "Run", "album": "Road"},
        SONG,
        {"title": SONG["title"], "album": "Low Tide"},
    ),
    "its place is not in question": (PLACED | {"title": "Run"}, SONG, {"title": SONG["title"]}),
    "nor by a loose number": (
        SONG | {"title": "Run", "discnumber": "2"},
        LOOSE | {"tracknumber": "5"},
        {"title": SONG["title"], "tracknumber": "5"},
    ),
    "a loose file's number is": (
        LOOSE | {"title": "Run", "tracknumber": "1"},
        LOOSE | {"tracknumber": "5"},
        {"title": LOOSE["title"], "tracknumber": "5"},
    ),
    "both are poor": ({"title": "Run (www.a.com)"}, JUNK, {"title": "Harbour Lights", "?": "The tags of"}),
    "a reference with no artist": (STRANGER, {"title": "Salt"}, {"title": "Salt"}),
    "what it says less well stays": (
        {"artist": "Zed", "album": "LOW TIDE", "date": "1994-05-23"},
        LOOSE | {"album": "Road", "date": "1994"},
        LOOSE | {"album": "Road"},
    ),
    "an untitled file": ({"artist": "Zed"}, LOOSE | JUNK, LOOSE),
}
ANOTHER_ALBUM = {
    "is asked about": (PLACED, HITS, {"album": "Hits", "tracknumber": "9"} | OTHER_ALBUM),
    "not over a typed one": (sheet(SONG, settled={"album"}), HITS | {"genre": "Folk"}, {"genre": "Folk"}),
    "not from a poor reference": (SONG | JUNK, HITS | JUNK, {}),
    "not against a whole album": (sheet(PLACED, whole=True), SONG | {"album": "Hits", "date": "2011"}, {}),
    "an edit in the library is meant": (SONG, sheet(SONG | {"album": "Hits"}, edited={"album"}), {"album": "Hits"}),
    "a file that names only an album": ({"album": "Road"}, SONG, SONG),
    "one that names a title too": (
        {"album": "Road", "title": SONG["title"]},
        SONG,
        {"artist": SONG["artist"], "album": "Low Tide"} | OTHER_ALBUM,
    ),
    "one that names an artist too": (
        {"album": "Road", "artist": SONG["artist"]},
        SONG,
        {"title": SONG["title"], "album": "Low Tide"} | OTHER_ALBUM,
    ),
}
THIS_SONG = {
    "a poor reference names no album": (LOOSE, PLACED | JUNK | {"genre": "Folk"}, {"genre": "Folk"}),
    "but for a poor file": ({"tracknumber": "7"}, PLACED | JUNK, SONG),
    "an album brings its number": (
        LOOSE | {"tracknumber": "7", "date": "1990"},
        PLACED | {"date": "1994"},
        {"album": "Low Tide", "tracknumber": "3"},
    ),
    "a loose reference moves no number": (
        LOOSE | {"date": "1990"} | JUNK,
        LOOSE | {"date": "1994"},
        {"title": LOOSE["title"]},
    ),
    "an untitled track takes its date": (
        {"album": "Low Tide", "date": "1990"},
        SONG | {"date": "1994"},
        LOOSE | {"date": "1994"},
    ),
    "not from a poor reference": ({"album": "Low Tide", "date": "1990"}, SONG | JUNK | {"date": "1994"}, LOOSE),
    "another edition gives no ids": (
        SONG | {"date": "1990"},
        PLACED | {"date": "1994", "label": "Quay", "genre": "Folk"},
        {"genre": "Folk"},
    ),
    "the same edition does": (SONG | {"date": "1994"}, SONG | {"date": "1994", "label": "Quay"}, {"label": "Quay"}),
    "nor does an edit wait": (
        SONG | {"date": "1990"},
        sheet(SONG | {"date": "1994", "label": "Quay"}, edited={"label"}),
        {"label": "Quay"},
    ),
    "what the file has may improve": (
        SONG | {"date": "1994", "tracktotal": "9"},
        SONG | {"date": "1994-05-23", "tracktotal": "12"},
        {"date": "1994-05-23"},
    ),
    "a loose reference gives an album's track no number": (
        SONG,
        LOOSE | {"tracknumber": "7", "date": "1994"},
        {"date": "1994"},
    ),
    "a loose file may have it": (LOOSE, LOOSE | {"tracknumber": "7"}, {"tracknumber": "7"}),
    "an edit in the library wins": (
        SONG | {"genre": "Jazz"},
        sheet(SONG | {"genre": "Folk"}, edited={"genre"}),
        {"genre": "Folk"},
    ),
    "a typed genre stays": (sheet(SONG, settled={"genre"}), SONG | {"genre": "Folk"}, {}),
    "what would not show": (SONG | {"genre": "Rock"}, sheet(SONG | {"genre": "17"}, edited={"genre"}), {}),
    "a poor reference removes no junk": (SONG | JUNK, SONG | JUNK | {"artist": "Lanterns"}, {}),
    "but stray spaces": (SONG | {"title": "Harbour  Lights"}, SONG | JUNK, {"title": SONG["title"]}),
    "nor confirms a guess": (
        sheet({"title": "BjÃ¶rk"}, repairs={"title": "Björk"}),
        {"title": "Björk (www.a.com)"},
        {},
    ),
    "a guessed reference is asked about": (
        {},
        sheet({"title": "Björk"}, repairs={"title": "Björk"}),
        {"title": "Björk", "?": "The known copy's"},
    ),
}
ANOTHER_NUMBER = {
    "is mended": (PLACED, PLACED | {"tracknumber": "4"}, {"tracknumber": "4"}),
    "not if it is the same": (PLACED | {"discnumber": "1"}, PLACED | {"discnumber": "2"}, {}),
    "nor if it is a side": (PLACED | {"tracknumber": "B2"}, PLACED, {}),
    "nor to a side": (PLACED, PLACED | {"tracknumber": "B2"}, {}),
    "nor by a poor reference": (PLACED | JUNK, PLACED | JUNK | {"tracknumber": "4"}, {}),
    "nor by a far poorer one": (sheet(PLACED, whole=True), PLACED | {"artist": "", "tracknumber": "4"}, {}),
    "nor if typed": (
        sheet(PLACED, settled={"tracknumber"}),
        PLACED | {"tracknumber": "4", "discnumber": "1"},
        {"discnumber": "1"},
    ),
    "a whole album is asked": (
        sheet(PLACED, whole=True),
        PLACED | {"tracknumber": "4"},
        {"tracknumber": "4"} | OTHER_TRACK,
    ),
    "unless a person knew better": (
        sheet(PLACED, whole=True),
        sheet(PLACED | {"tracknumber": "4"}, settled={"title"}),
        {"tracknumber": "4"},
    ),
    "or edited the number": (
        sheet(PLACED, whole=True),
        sheet(PLACED | {"tracknumber": "4"}, edited={"tracknumber"}),
        {"tracknumber": "4"},
    ),
}
LIVE = SONG | {"title": "Harbour Lights (Live)"}
A_VERSION = {
    "is asked about": (LIVE, SONG, {"title": SONG["title"], "?": "It sounds the"}),
    "not if typed": (sheet(LIVE, settled={"title"}), SONG | {"genre": "Folk"}, {"genre": "Folk"}),
    "nor for a poor reference": (LIVE, SONG | JUNK, {}),
}
CASES = {
    f"{kind}: {name}": case
    for kind, cases in {
        "another song": ANOTHER_SONG,
        "another album": ANOTHER_ALBUM,
        "this song": THIS_SONG,
        "another number": ANOTHER_NUMBER,
        "a version": A_VERSION,
    }.items()
    for name, case in cases.items()
}


@pytest.mark.parametrize(("ours", "theirs", "wanted"), CASES.values(), ids=CASES)
def test_what_is_proposed(ours, theirs, wanted):
    assert proposed(ours, theirs) == wanted


@pytest.mark.parametrize(
    ("ours", "theirs", "name"),
    [
        (sheet(STRANGER, settled={"title"}), SONG, "title"),
        (sheet(STRANGER | {"album": "Road", "tracknumber": "1"}), LOOSE, "title"),
        (sheet(SONG, settled={"album"}), HITS, "album"),
        (sheet(LIVE, settled={"title"}), SONG, "title"),
    ],
)
def test_a_person_who_insists_gets_the_references_value(ours, theirs, name):
    assert (name in proposed(ours, theirs), proposed(ours, theirs, insist=True)[name]) == (False, theirs[name])


def test_editions_conflict_only_where_both_say_something_else():
    others = [tags(date="1994-05"), {}, tags(date="2001", tracktotal="09")]
    assert [edition_conflicts(tags(date="1994", tracktotal="9"), each) for each in others] == [0, 0, 1]


@pytest.mark.parametrize(
    ("name", "better", "poorer"),
    [
        ("date", "1994-05", "1994"),
        ("title", LONG, LONG[:30]),
        ("title", "Кино", "Êèíî"),
        ("title", "Salt Rope", "Salt_Rope"),
        ("title", "Salt", "salt"),
        ("title", "Café", "Cafe"),
    ],
)
def test_one_of_two_values_is_the_poorer(name, better, poorer):
    pairs = ((better, poorer), (poorer, better), (poorer, poorer))
    assert [is_poorer(name, [old], [new]) for old, new in pairs] == [True, False, False]


def test_another_value_is_not_a_poorer_one():
    assert not is_poorer("title", ["Café"], ["run"])


CATALOGUE = {"settled": {"title", "artist", "album"}}


@pytest.mark.parametrize(
    ("name", "old", "new", "ours", "theirs", "is_better"),
    [
        ("artist", "MUSE", "Muse", {}, CATALOGUE, True),
        ("artist", "The Lanterns", "Lanterns", {}, CATALOGUE, False),
        ("artist", "Lanterns", "Lanterns, The", {}, CATALOGUE, False),
        ("artist", "Café Club", "Cafe Club", {}, CATALOGUE, False),
        ("artist", ["Ida", "Bo Lind"], "Ida Bo Lind", {}, CATALOGUE, False),
        ("artist", "Ida", ["Bo", "Cy"], {}, CATALOGUE, False),
        ("artist", "Zed", "Zéd Quill", {}, {}, False),
        ("artist", "Ida", "Ida feat. Bo", {}, {}, True),
        ("artist", "Ida Mrash", "Ida Marsh feat. Bo", {}, CATALOGUE, True),
        ("artist", "Salt-N-Rope", "SaltNRope feat. Bo", {}, {}, False),
        ("artist", "salt_rope", "Salt Rope", {}, {}, True),
        ("artist", "ida", "Ida", {}, {}, False),
        ("artist", ["Ida", "Bo"], "Ida & Bo", {}, CATALOGUE, False),
        ("artist", ["Ida Lind", "Bo Finch"], "Ida Lind Bo Fnich", {}, CATALOGUE, False),
        ("artist", "RUN DMC", "Run DMC", {}, {}, False),
        ("title", "Harbor Lights", "Harbour Lights", {}, CATALOGUE, True),
        ("title", "Dont Go", "Don't Go", {}, {}, False),
        ("title", "Dont Go", "Don't Go", {}, {"whole": True}, True),
        ("title", "Salt", "Salt (Live)", {}, {}, True),
        ("title", "Salt (Demo)", "Salt", {}, {}, False),
        ("title", "SALT AND ROPE", "Salt And Rope", {}, {}, True),
        ("title", "salt and rope", "Salt and Rope", {}, {}, True),
        ("title", "salt the rope", "Salt Thé Rope", {}, {}, True),
        ("title", "salt big rope", "Salt Big Rope", {}, {}, True),
        ("title", "salt and rope", "SALT AND ROPE", {}, {}, False),
        ("album", "Low Tide", "Low Tide (Deluxe Edition)", {}, {}, False),
        ("album", "Low Tied (www.a.com)", "Low Tide", {}, {}, True),
        ("album", "Harbour Song Box (www.a.com)", "Harbour Song Bag", {}, {}, True),
        ("album", "tide (www.a.com)", "Tide", {}, {}, True),
        ("composer", "Ida", "Ida", {}, {"repairs": {"composer": "Idá"}}, False),
        ("genre", "folk", "Folk", {}, {}, False),
        ("genre", "folk", "Folk", {}, {"whole": True}, True),
        ("genre", "Jazz", "Folk", {}, {"whole": True}, False),
    ],
)
def test_whether_their_value_is_an_improvement(name, old, new, ours, theirs, is_better):
    assert improves(name, sheet(PLACED | {name: old}, **ours), sheet(PLACED | {name: new}, **theirs)) == is_better


@pytest.mark.parametrize(
    ("name", "old", "new", "is_better"),
    [
        ("artist", "LANTERNISTS", "Lanternists", True),
        ("artist", "Salt-N-Rope", "SaltNRope", False),
        ("artist", "Salt Rope", "SaltRope", False),
        ("artist", "KMFDM", "Kmfdm", False),
        ("artist", "A.B.C.D.E.", "A.b.c.d.e.", False),
        ("artist", "AC/DC", "AC DC", False),
        ("artist", "Ida McCoy", "Ida Mccoy", False),
        ("artist", "ida McCoy", "Ida McCoy", True),
        ("album", "Low Tide", "Low Tide (Deluxe Edition)", True),
        ("albumartist", "Ida", "Ida (Deluxe Edition)", False),
    ],
)
def test_a_poor_file_gives_way_sooner_but_not_always(name, old, new, is_better):
    assert improves(name, sheet(PLACED | JUNK | {name: old}), sheet(PLACED | {name: new})) == is_better


def test_neither_a_poor_reference_nor_a_far_poorer_one_improves_a_spelling():
    assert not improves("artist", sheet(SONG | {"artist": "Bjorn"}), sheet(SONG | JUNK | {"artist": "Bjørn"}))
    assert not improves("title", sheet(PLACED | {"title": "Salt"}), sheet(LOOSE | {"title": "Salt (Live)"}))


def test_a_guest_is_not_named_twice():
    ours = sheet(SONG | {"title": "Salt", "artist": "Ida feat. Bo"})
    assert not improves("title", ours, sheet(SONG | {"title": "Salt (feat. Bo)"}))
    assert improves("title", ours, sheet(SONG | {"title": "Salt (Live)"}))


SHOUTED = {"title": "HARBOUR LIGHTS", "artist": "The Lanterns"}
WHISPERED = {"title": "harbour lights", "artist": "the lanterns"}
TIERS = {
    "junk in the title": (sheet(PLACED | JUNK), Tier.POOR),
    "junk in the artist": (sheet(PLACED | {"artist": "LanternsVEVO"}), Tier.POOR),
    "junk in a loose file's album": (sheet(SONG | {"album": "Low Tide [320]"}), Tier.POOR),
    "junk for an album": (sheet(PLACED | {"album": "www.example.com"}), Tier.POOR),
    "junk in a placed file's album": (sheet(PLACED | {"album": "Low Tide [320]"}), Tier.PLACED),
    "typed junk": (sheet(PLACED | JUNK, settled={"title"}), Tier.PERSON),
    "typed junk in the artist": (sheet(PLACED | {"artist": "LanternsVEVO"}, settled={"artist"}), Tier.PLACED),
    "a guess": (sheet(PLACED, repairs={"artist": "Кино"}), Tier.POOR),
    "a typed value is no guess": (sheet(PLACED, repairs={"artist": "Кино"}, settled={"artist"}), Tier.PLACED),
    "a placeholder": (sheet(PLACED | {"title": "Track 10"}), Tier.POOR),
    "a vetted one": (sheet(PLACED | {"title": "Track 10"}, is_vetted=True), Tier.PLACED),
    "a vetted one behind junk": (
        sheet(PLACED | {"title": "Track 10", "album": "Tide [320]"}, is_vetted=True),
        Tier.POOR,
    ),
    "an id": (sheet(LOOSE | {"musicbrainz_trackid": "x"}), Tier.PLACED),
    "no artist": (sheet(PLACED | {"artist": ""}, whole=True), Tier.PLAIN),
    "a whole album": (sheet(PLACED, whole=True), Tier.ALBUM),
    "another album's tracks": (Appraisal(tags(**PLACED), lambda: on_album(tags(**HITS))), Tier.PLACED),
    "a track with no number": (
        Appraisal(tags(**PLACED), lambda: [tags(**HITS | SONG | {"title": "A"}), tags(**SONG | {"title": "B"})]),
        Tier.PLACED,
    ),
    "shouted": (sheet(SHOUTED), Tier.POOR),
    "shouted, and placed": (sheet(PLACED | SHOUTED), Tier.PLACED),
    "shouted, and short": (sheet(SHOUTED | {"title": "HELP"}), Tier.PLAIN),
    "shouted by a person": (sheet(SHOUTED, settled={"title"}), Tier.PERSON),
    "shouted by a catalogue": (sheet(SHOUTED | {"musicbrainz_trackid": "x"}), Tier.PLACED),
    "whispered": (sheet(PLACED | WHISPERED), Tier.POOR),
    "whispered by nobody": (sheet({"title": "harbour lights"}), Tier.POOR),
    "a whispered title": (sheet(LOOSE | {"title": "harbour lights"}), Tier.PLAIN),
    "a whispered album": (sheet(PLACED | WHISPERED, whole=True), Tier.ALBUM),
}


@pytest.mark.parametrize(("judged", "tier"), TIERS.values(), ids=TIERS)
def test_how_good_tags_are(judged, tier):
    assert judged.tier == tier


def test_only_good_tags_with_an_artist_or_a_typed_title_teach():
    sheets = [sheet(LOOSE), sheet(LOOSE | JUNK), sheet({"title": "Salt"}), sheet({"title": "Salt"}, settled={"title"})]
    assert [each.is_worth_learning for each in sheets] == [True, False, False, True]


def test_good_tags_outrank_poor_ones_and_poor_ones_nothing():
    good, poor = sheet(LOOSE), sheet(PLACED | JUNK)
    assert (good.outranks(poor), poor.outranks(good), poor.outranks(poor)) == (True, False, False)


def test_single_words_in_one_case_show_no_carelessness_and_a_phrase_does():
    def recased(title, artist):
        ours = sheet(PLACED | {"title": title, "artist": artist}, whole=True)
        return improves("title", ours, sheet(PLACED | {"title": title.title()}))

    assert (recased("harbour", "deadr4t"), recased("harbour", "the lanterns")) == (False, True)
