"""What goes to review, what a person's decision settles, and which of several references is believed."""

from dataclasses import replace
from pathlib import Path

import pytest

from decide.records import SONG, Known, heard_as, judged, new_values, on_album, tags, verdict_on
from earmark.decide.albums.library_fit import LibraryFit, Share
from earmark.decide.editing.edits import edit_by_hand, edit_for, narrowed, sure_edits
from earmark.decide.sources.candidates import accepted
from earmark.decide.sources.case import Case
from earmark.decide.sources.ear import is_title_in_question
from earmark.decide.sources.references import is_itself
from earmark.decide.sources.registry import verdicts_on
from earmark.model.albums import release_key
from earmark.model.changes.edits import COVER, FRAMES, FileEdit
from earmark.model.fields import FIELDS
from earmark.model.reasons import Why, because
from earmark.model.reference import Reference
from earmark.model.stamp import NO_STAMP, Stamp
from earmark.model.suggestions import Source
from earmark.model.tags import Change, FileTags
from earmark.model.verdict import Candidate, Claim, Decision, FileFacts, Offer, Opinion, Status, Verdict

PATH = Path("a.mp3")
GOOD = tags(**SONG, tracknumber="3")
LOOSE = tags(title=SONG["title"], artist=SONG["artist"])
STRANGER = tags(title="Desert Run", artist="Zed Quill", album="Road", tracknumber="1")
JUNK = tags(title="harbour lights (www.example.com)")
HITS = GOOD | tags(album="Hits", albumartist="Various Artists", date="2011")
PICTURE = Path("cover.png")
FOUND = because(Why.FOUND_BY_FINGERPRINT)


@pytest.mark.parametrize(
    "match",
    [{"speed": 1.03}, {"missing_end_s": 9}, {"same_sound": False}, {"differences": [(20, 21)]}, {"tied": False}],
    ids=str,
)
def test_only_the_same_recording_from_start_to_end_is_fixed(match):
    examination = heard_as({}, 1)
    matches = [replace(examination.recognition.matches[0], **match)]
    examination = replace(examination, recognition=replace(examination.recognition, matches=matches))
    assert verdict_on(Known([GOOD]), examination).status == "review"


def test_right_tags_are_right_at_another_speed_but_a_cut_copy_is_shown():
    assert (judged(GOOD, GOOD, speed=1.03).status, judged(GOOD, GOOD, missing_end_s=9).status) == ("correct", "review")


def test_a_sure_match_comes_before_a_better_tagged_doubtful_one_and_an_untied_one_is_no_rival():
    examination = heard_as({}, 1, 2, 3)
    cut, whole, other = examination.recognition.matches
    matches = [replace(cut, missing_end_s=9), whole, replace(other, tied=False)]
    examination = replace(examination, recognition=replace(examination.recognition, matches=matches))
    verdict = verdict_on(Known([GOOD, LOOSE, STRANGER]), examination)
    assert (verdict.status, verdict.best.tags) == ("fixable", LOOSE)


def test_a_clip_under_another_songs_good_tags_shows_what_it_is_unless_they_were_typed():
    assert judged(STRANGER, LOOSE).changes == {}
    assert new_values(judged(STRANGER, LOOSE, missing_end_s=9))["title"] == SONG["title"]
    assert judged(STRANGER, LOOSE, typed={"title"}, missing_end_s=9).changes == {}
    assert judged(GOOD, LOOSE | tags(album="Hits") | JUNK, missing_end_s=9).changes == {}
    assert new_values(judged({}, LOOSE, missing_end_s=9))["title"] == SONG["title"]


def test_probes_suffice_unless_a_real_title_would_change():
    assert judged({}, GOOD, probed=True).status == "fixable"
    assert judged(GOOD | tags(artist="Zed"), GOOD, probed=True).status == "fixable"
    files = [STRANGER, GOOD | tags(title="Harbour Lights (Live)"), GOOD, JUNK, tags(title="Track 01", artist="Zed"), {}]
    assert [is_title_in_question(FileTags(each), GOOD) for each in files] == [True, True, False, False, False, False]


def test_a_long_recording_gets_no_one_tracks_tags():
    examination = heard_as({}, 1)
    matches = [replace(examination.recognition.matches[0], duration_s=3600, coverage=0.1)]
    verdict = verdict_on(
        Known([GOOD]), replace(examination, recognition=replace(examination.recognition, matches=matches))
    )
    assert (verdict.status, verdict.is_mix, verdict.changes) == ("review", True, {})


@pytest.mark.parametrize(
    ("file", "references", "typed", "status", "title"),
    [
        ({}, [GOOD, STRANGER], (), "review", None),
        ({}, [GOOD, tags(title="Desert Run", artist="Zed")], (), "fixable", SONG["title"]),
        ({}, [GOOD, GOOD | tags(genre="Folk")], (), "fixable", SONG["title"]),
        (GOOD, [GOOD, STRANGER], (), "review", None),
        (GOOD, [GOOD, STRANGER], {"title"}, "correct", None),
        (GOOD, [JUNK, tags(title="Run (www.a.com)")], (), "correct", None),
        ({}, [JUNK, tags(title="Run (www.a.com)")], (), "review", None),
        (
            tags(album="Road"),
            [GOOD, tags(title="Desert Run", artist="Zed", album="Road")],
            (),
            "fixable",
            SONG["title"],
        ),
    ],
)
def test_references_that_name_other_songs(file, references, typed, status, title):
    verdict = judged(file, *references, typed=typed)
    assert (verdict.status, new_values(verdict).get("title") if status == "fixable" else None) == (status, title)


def test_the_earliest_album_is_preferred_to_an_undated_one_and_the_named_one_to_both():
    early, late, undated = (
        GOOD | tags(album=name, date=year) for name, year in (("Z", "1990"), ("Y", "1999"), ("A", ""))
    )
    assert new_values(judged({}, undated, late | tags(genre="Folk"), early))["album"] == "Z"
    assert judged(tags(album="Y"), undated, late, early).best.tags == late


def support(files, **fits):
    releases = {"album": GOOD, "hits": HITS}
    return LibraryFit(files, {release_key(releases[name]): Share(*fit) for name, fit in fits.items()})


@pytest.mark.parametrize(
    ("given", "release", "counts"),
    [
        (support(9, album=(1, 0)), GOOD, False),
        (support(9, album=(2, 9)), GOOD, True),
        (support(9, hits=(2, 9)), HITS, False),
        (support(3, hits=(2, 9)), HITS, True),
        (support(9, hits=(2, 1)), HITS, True),
    ],
)
def test_songs_that_share_a_compilation_by_chance_do_not_make_their_folder_that(given, release, counts):
    assert (given.share_in(release) != Share()) == counts


@pytest.mark.parametrize(
    ("file", "reference", "given", "status"),
    [
        ({}, HITS, support(9, album=(8, 1)), "review"),
        ({}, HITS, support(9, album=(3, 1)), "fixable"),
        ({}, HITS, support(9, hits=(8, 1)), "fixable"),
        ({}, GOOD | tags(album="Road"), support(9, album=(8, 1)), "fixable"),
        (tags(album="Hits"), HITS, support(9, album=(8, 1)), "fixable"),
    ],
)
def test_one_track_does_not_leave_its_folders_album_for_a_compilation(file, reference, given, status, monkeypatch):
    monkeypatch.setattr(LibraryFit, "of", lambda *_: given)
    files = [FileFacts.examined(PATH, heard_as(file, 1)), FileFacts.examined(Path("b.mp3"), heard_as({}))]
    assert verdicts_on(Case(files, Known([reference])))[0].status == status


def test_a_verdict_waits_for_its_folder_only_where_that_could_change_the_album():
    verdicts = [judged({}, GOOD, HITS), judged({}, HITS), judged({}, GOOD), judged(HITS, HITS)]
    assert [each.opinion.depends_on_album for each in verdicts] == [True, True, False, False]


@pytest.mark.parametrize(
    ("decision", "status"),
    [(Decision(None), "unknown"), (Decision(tags(title="Mine")), "correct"), (Decision(tags(title="Old")), "fixable")],
    ids=["turned down", "settled", "edited since"],
)
def test_a_decision_holds_while_the_file_does(decision, status):
    known = Known([GOOD])
    known.decision = lambda verdict, candidate: decision
    assert verdict_on(known, heard_as(tags(title="Mine"), 1)).status == status


def against_itself(file, learned, *others):
    known = Known([learned, *others])
    known.references[0] = replace(known.references[0], path=PATH, overruled=())
    return verdict_on(known, heard_as(file, *range(1, len(others) + 2)))


def test_a_file_does_not_vouch_for_itself_nor_get_its_old_tags_back():
    assert (
        against_itself(JUNK, JUNK).status == against_itself(tags(title="Salt"), tags(title="Salt")).status == "unknown"
    )
    assert against_itself(JUNK, JUNK, tags(title="Harbour Lights")).status == "fixable"
    edited = against_itself(STRANGER, GOOD)
    assert (edited.status, edited.corrections["title"].new) == ("correct", ["Desert Run"])
    assert new_values(against_itself(LOOSE, GOOD)) == {"album": "Low Tide", "tracknumber": "3"}
    assert against_itself(GOOD, GOOD, STRANGER).status == "review"


LATER = Stamp(1, 1, 1, 1)


@pytest.mark.parametrize(
    ("file", "reference", "is_own"),
    [
        (JUNK, {}, True),
        (GOOD, {"path": Path("b.mp3")}, False),
        (GOOD, {"origin": "a pack"}, False),
        (GOOD, {"overruled": ("title",)}, False),
        (STRANGER, {"overruled": None}, False),
        (STRANGER, {"overruled": None, "stamp": NO_STAMP._replace(inode=1)}, True),
        (STRANGER, {"stamp": LATER}, True),
        (JUNK, {"stamp": LATER}, False),
        (JUNK, {"stamp": LATER, "tags": JUNK}, True),
    ],
)
def test_whether_a_reference_is_only_the_file_itself(file, reference, is_own):
    own = replace(Reference(1, GOOD, 60, PATH, overruled=()), **reference)
    assert is_itself(FileFacts(PATH, FileTags(file)), Candidate(own.tags, Source.EAR, "", own)) == is_own


@pytest.mark.parametrize(
    ("file", "reference", "corrected"),
    [
        (GOOD | tags(genre="Folk"), GOOD, set()),
        (GOOD, GOOD | JUNK, {"title"}),
        (GOOD | tags(title="Déjà Vu"), tags(title="Deja Vu", artist=SONG["artist"], album="Hits"), set()),
        (GOOD | tags(title="Déjà Vu"), tags(title="Deja Vu", artist=SONG["artist"]), {"title", "album", "tracknumber"}),
        (GOOD, tags(title="Run", artist="Zed", album="Road"), {"title", "artist", "album", "tracknumber"}),
    ],
)
def test_a_reference_is_corrected_only_by_a_better_file_of_its_album(file, reference, corrected):
    verdict = judged(file, reference, beside=on_album(file))
    assert (verdict.status, verdict.corrections.keys()) == ("correct", corrected)


def test_a_repair_is_only_ever_offered():
    examination = replace(heard_as({}), file_tags=FileTags(tags(title="Êèíî"), tags(title="Кино")))
    verdict = verdict_on(Known([]), examination)
    assert (verdict.status, new_values(verdict)) == ("review", {"title": "Кино"})
    heard = replace(heard_as({}, 1), file_tags=examination.file_tags)
    assert verdict_on(Known([tags(title="Кино", artist="Ida")]), heard).status == "fixable"


def offered(verdict, listed=GOOD, *, seconds=60, album="album", is_sure=True):
    candidates = (Candidate(listed, Source.MUSICBRAINZ, FOUND, is_sure=is_sure),) if listed else ()
    offers = {Source.MUSICBRAINZ: Offer(seconds, candidates, because(Why.NO_ALBUM_FITS), album)}
    file = FileFacts(PATH, verdict.file_tags, duration_s=60, offers=offers, earlier=verdict.opinion)
    return verdicts_on(Case([file]))[0]


def test_only_a_sure_album_takes_an_unknown_file_further_than_review():
    unknown = judged({})
    assert (offered(unknown).status, offered(unknown, is_sure=False).status) == ("fixable", "review")
    assert offered(unknown, seconds=61) == unknown
    assert offered(unknown, None).reason.kind == Why.NO_ALBUM_FITS
    assert offered(judged(GOOD, GOOD), None).reason.kind == Why.SAME_THROUGHOUT
    live = offered(judged(GOOD | tags(title="Harbour Lights (Live)")))
    assert (live.status, live.reason.kind) == ("review", Why.VERSION_NOT_ON_ALBUM)
    assert offered(judged(HITS)).reason.kind == Why.REFERENCE_ON_OTHER_ALBUM


def test_an_offer_replaces_nothing_that_was_heard():
    assert offered(judged({}, STRANGER)).best.tags == STRANGER
    own = against_itself(LOOSE, LOOSE)
    assert (offered(own).status, offered(own, album="").status) == ("fixable", "fixable")
    assert offered(own, album="", is_sure=False).status == "correct"
    assert offered(own, LOOSE, is_sure=False).status == "correct"
    named = FileFacts(Path("The Lanterns - Harbour Lights.mp3"), FileTags(LOOSE), name_pattern="{artist} - {title}")
    assert verdicts_on(Case([named]))[0].status == "unknown"  # a guess that changes nothing


def test_accepting_a_guess_removes_nothing_and_only_a_picked_edition_replaces_another():
    file = FileTags(GOOD | tags(isrc="X", label="Quay", date="1990"))
    assert accepted(file, Candidate(tags(title="Run"), Source.NAME, ""), FIELDS).keys() == {"title"}
    edition = GOOD | tags(musicbrainz_albumid="id", date="1994")
    picked = Candidate(edition, Source.MUSICBRAINZ, "", is_sure=True)
    assert accepted(file, picked, FIELDS).keys() == {"musicbrainz_albumid", "date", "label"}
    assert accepted(file, replace(picked, is_sure=False), FIELDS) == {}
    assert accepted(file, replace(picked, tags=GOOD | tags(date="1994")), FIELDS) == {}


def test_fix_all_writes_only_what_is_sure():
    assert len(sure_edits([judged({}, GOOD), judged({}, GOOD, speed=1.03), judged(GOOD, GOOD), judged({})])) == 1


@pytest.mark.parametrize(
    ("file", "reference", "has_cover", "gets_it"),
    [
        (FileTags(GOOD), GOOD, True, True),
        (FileTags(LOOSE), GOOD, True, True),
        (FileTags(GOOD), LOOSE, True, True),
        (FileTags(GOOD), GOOD, False, False),
        (FileTags(GOOD, has_cover=True), GOOD, True, False),
        (FileTags(GOOD), HITS, True, False),
    ],
)
def test_a_cover_is_never_replaced_nor_taken_from_another_album(file, reference, has_cover, gets_it):
    candidate = Candidate(reference, Source.EAR, "", Reference(1, reference, 60, PATH, has_cover=has_cover))
    assert (
        bool(edit_for(Verdict(PATH, Status.FIXABLE, Opinion(Claim.SONG, FOUND), file), candidate, {}).cover) == gets_it
    )


def test_only_a_sure_albums_names_teach():
    kinds = [(Source.MUSICBRAINZ, True), (Source.MUSICBRAINZ, False), (Source.NAME, True)]
    edits = [
        edit_for(judged({}), Candidate(GOOD, source, "", cover=PICTURE, is_sure=is_sure), {})
        for source, is_sure in kinds
    ]
    assert [(edit.teaches, edit.cover) for edit in edits] == [(True, PICTURE), (False, PICTURE), (False, PICTURE)]


def test_only_what_was_agreed_to_is_written():
    changes = {"title": Change(["Track 01"], ["Salt"]), "artist": Change(["Zed"], ["Ida"])}
    edit = FileEdit(PATH, NO_STAMP, {}, changes, PICTURE, removals=frozenset({"ID3v1"}))

    def parts(edit, *wanted, only_empty=False):
        return [each.parts for each in narrowed([edit], wanted, only_empty=only_empty)]

    assert (parts(edit, "artist"), parts(edit, FRAMES), parts(edit, "genre")) == ([{"artist"}], [{FRAMES}], [])
    assert parts(edit, "title", "artist", COVER, only_empty=True) == [{"title", COVER}]
    assert parts(replace(edit, is_own_cover=True), "title", COVER, only_empty=True) == [{"title"}]


def test_the_list_of_artists_goes_only_with_an_artist_that_no_longer_names_them():
    file = FileTags(tags(artist="Ida & Bo", artists=["Ida", "Bo"]))
    typed = [tags(title="Salt"), tags(artist="Ida and Bo"), tags(artist="Cy")]
    assert ["artists" in edit_by_hand(PATH, file, NO_STAMP, each).changes for each in typed] == [False, False, True]


def test_a_second_reference_may_add_to_a_fix_but_one_that_would_overturn_it_is_a_doubt():
    deluxe = GOOD | tags(album="Low Tide (Deluxe Edition)")
    shouting = GOOD | tags(artist="THE LANTERNS", date="1994")
    assert judged(tags(title="Run"), deluxe, shouting).reason.kind == Why.REFERENCES_DISAGREE
    nameless = tags(title=SONG["title"], album="Low Tide", tracknumber="3")
    assert judged({}, nameless | tags(date="1994"), deluxe).status == "fixable"


def test_what_was_turned_down_is_said_and_an_edit_in_the_library_counts():
    known = Known([GOOD | tags(genre="Folk")])
    known.references[0] = replace(known.references[0], overruled=("genre",))
    examination = heard_as(GOOD | tags(genre="Jazz"), 1)
    assert new_values(verdict_on(known, examination)) == {"genre": "Folk"}
    known.decision = lambda verdict, candidate: Decision(None)
    assert verdict_on(known, examination).reason.kind == Why.TURNED_DOWN


def test_a_poor_file_corrects_no_reference_and_a_good_one_no_poor_one_of_another_album():
    assert judged(tags(title="HARBOUR LIGHTS"), JUNK).corrections == {}
    assert judged(GOOD, tags(title="HARBOUR LIGHTS", album="Hits", tracknumber="9")).corrections == {}
    assert judged(LOOSE, tags(title="HARBOUR LIGHTS", album="Hits")).corrections.keys() == {"title", "artist"}


def test_only_tied_matches_of_a_song_speak_for_a_release():
    known, examination = Known([GOOD, GOOD | tags(album="Road")]), heard_as({}, 1, 2)
    first, second = examination.recognition.matches
    in_a_mix = [replace(each, duration_s=3600, coverage=0.1) for each in (first, second)]

    def depends(matches):
        heard = replace(examination, recognition=replace(examination.recognition, matches=matches))
        return verdict_on(known, heard).opinion.depends_on_album

    assert [depends([first, second]), depends([first, replace(second, tied=False)]), depends(in_a_mix)] == [
        True,
        False,
        False,
    ]
    known.decision = lambda file, candidate: Decision(None)
    assert not depends([first, second])
