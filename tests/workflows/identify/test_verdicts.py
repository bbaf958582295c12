import unicodedata

import numpy as np
import pytest
import soundfile

from earmark.decide.editing.choices import Choice
from earmark.decide.sources.matches import description_of
from earmark.store.history.journal import OpenBatch
from earmark.tags.reading import read_cover, read_tags
from earmark.wording.reasons import in_words
from earmark.workflows.change.settling import accept, reject
from earmark.workflows.demo.collection import encode_mp3
from earmark.workflows.demo.composer import RATE_HZ, compose
from earmark.workflows.references.learning import learn_as
from earmark.workflows.workspace import Workspace
from earmark_engine.search.results import Match, Stretch
from tags import builders
from workflows.helpers import SONG_S, contents, fix_all, results, scanned, song, teach, undone, verdict_on

WHOLE = "Same recording from start to end"


@pytest.fixture
def release(workspace, tmp_path):
    """Teaches a song as part of an album."""

    def learn(album, number=0, **fields):
        fields = {"title": f"Song {number}", "artist": "Ada", "album": album} | fields
        teach(workspace, song(tmp_path / album / f"{number}.mp3", number, **fields))

    return learn


def test_the_demo_shows_every_status_and_fix_all_writes_only_the_sure(taught, workspace, messy):
    before = contents(messy)
    found = {name: (verdict.status, in_words(verdict.reason)) for name, verdict in scanned(workspace, messy).items()}
    sure = {"audio_final (2).mp3", "deja vu.mp3", *(f"track0{number}.mp3" for number in range(1, 5))}
    assert found == dict.fromkeys(sure, ("fixable", WHOLE)) | {
        "Огни.mp3": ("correct", WHOLE),
        "radio edit.mp3": ("review", "First 8 s missing"),
        "from tape.mp3": ("review", "Same recording, 4% faster"),
        "karaoke.mp3": ("review", "Similar, perhaps another mix or a backing track"),
        "old encoding.mp3": ("review", "The tags look garbled: they were stored in an old encoding"),
        "voice memo.mp3": ("unknown", "Nothing in the reference library matches"),
        "download.mp3": ("error", "This is a web page, not audio"),
    }
    assert contents(messy) == before
    fix_all(workspace, messy)
    assert {path.name for path, data in contents(messy).items() if data != before[path]} == sure
    assert fix_all(workspace, messy) == []
    undone(workspace)
    assert contents(messy) == before


def test_silent_and_short_files_say_which_they_are(taught, workspace, music):
    encode_mp3(music / "silent.mp3", np.zeros(10 * RATE_HZ))
    encode_mp3(music / "short.mp3", compose(0, SONG_S)[: RATE_HZ // 2])
    assert {
        name: (verdict.status, in_words(verdict.reason)) for name, verdict in scanned(workspace, music).items()
    } == {
        "silent.mp3": ("unknown", "The file is silent"),
        "short.mp3": ("unknown", "Too short to recognise"),
    }


def test_a_mix_is_not_given_one_songs_tags(workspace, music, release):
    release("Debut", 0)
    release("Debut", 1)
    encode_mp3(mix := music / "mix.mp3", np.concatenate([compose(0, SONG_S), compose(1, SONG_S)]))
    verdict = verdict_on(workspace, mix)
    assert (verdict.status, verdict.is_mix, verdict.changes) == ("review", True, {})


def test_the_earliest_release_that_is_no_compilation_is_proposed(workspace, music, release):
    release("Hits", date="1990", compilation="1")
    release("Reissue", date="2010")
    release("Debut", date="1995")
    verdict = verdict_on(workspace, song(music / "a.mp3"))
    assert (verdict.status, verdict.changes["album"].new, len(verdict.candidates)) == ("fixable", ["Debut"], 3)


def test_the_folders_album_wins_unless_the_file_names_its_own(workspace, music, release):
    release("Debut", 0, date="1995")
    for number in range(3):
        release("Reissue", number, date="2010")
        song(music / f"{number}.mp3", number)
    song(music / "named.mp3", 0, album="debut")
    albums = {name: verdict.changes["album"].new for name, verdict in scanned(workspace, music).items()}
    assert (albums["0.mp3"], albums["named.mp3"]) == (["Reissue"], ["Debut"])
    assert verdict_on(workspace, music / "0.mp3").changes["album"].new == ["Reissue"]


def test_the_right_song_on_another_album_goes_to_review(workspace, music, release):
    release("Debut")
    verdict = verdict_on(workspace, song(music / "a.mp3", title="Song 0", artist="Ada", album="Live"))
    assert verdict.status == "review"
    assert "another album, “Debut”" in in_words(verdict.reason)


def test_one_recording_known_as_two_songs_goes_to_review(workspace, music, release):
    release("Debut")
    release("Bootleg", title="Something else")
    verdict = verdict_on(workspace, song(music / "a.mp3"))
    assert verdict.status == "review"
    assert "Two known songs fit equally well" in in_words(verdict.reason)


def test_a_fix_blanks_nothing_and_adds_a_cover_only_where_there_is_none(workspace, music, release):
    release("Debut", cover=builders.LARGE_PNG)
    own, bare = song(music / "own.mp3", cover=builders.JPEG, genre="Jazz"), song(music / "bare.mp3")
    assert results(fix_all(workspace, music)) == ["written"] * 2
    assert read_tags(own).tags == {"title": ["Song 0"], "artist": ["Ada"], "album": ["Debut"], "genre": ["Jazz"]}
    assert (read_cover(own), read_cover(bare)) == (builders.JPEG, builders.LARGE_PNG)


def test_comments_are_neither_copied_nor_lost(workspace, music, tmp_path):
    def commented(path, words, *frames):
        tag = builders.id3v2(builders.frame("COMM", b"\0eng\0" + words), *frames)
        path.write_bytes(tag + song(path).read_bytes())
        return path

    teach(workspace, commented(tmp_path / "reference.mp3", b"their words", builders.text("TIT2", "One")))
    assert results(fix_all(workspace, path := commented(music / "a.mp3", b"my words"))) == ["written"]
    assert b"my words" in path.read_bytes()
    assert b"their words" not in path.read_bytes()


def test_normal_form_leading_zeros_and_a_fuller_date_are_no_change(workspace, music, release):
    release("Café", tracknumber="3", date="1995")
    fields = {"album": unicodedata.normalize("NFD", "Café"), "tracknumber": "03", "date": "1995-04-01"}
    verdict = verdict_on(workspace, song(music / "a.mp3", title="Song 0", artist="Ada", **fields))
    assert (verdict.status, verdict.changes) == ("correct", {})


@pytest.mark.parametrize(
    "fields",
    [{"date": "1995-04"}, {"date": "1995-04-01T10:30:15"}, {"originaldate": "1980-02-03"}, {"genre": "17"}],
    ids=str,
)
def test_a_rescan_proposes_nothing_even_where_id3_stores_values_its_own_way(workspace, music, tmp_path, fields):
    tags = {"title": ["One"], "artist": ["Ada", "AC/DC"]} | {name: [value] for name, value in fields.items()}
    list(learn_as(workspace, {song(tmp_path / "reference.mp3"): tags}))
    assert results(fix_all(workspace, path := song(music / "a.mp3"))) == ["written"]
    assert verdict_on(workspace, path).changes == {}


def test_an_accepted_review_is_remembered_until_it_is_undone(taught, workspace, messy):
    verdict = verdict_on(workspace, path := messy / "radio edit.mp3")
    choice = Choice(verdict, verdict.best, {"title": verdict.changes["title"]})
    assert results(accept(workspace, [choice], OpenBatch("Review"))) == ["written"]
    assert read_tags(path).tags == {"title": ["Night Shift"]}
    with Workspace(taught) as restarted:
        settled = verdict_on(restarted, path)
    assert (settled.status, in_words(settled.reason), settled.changes) == ("correct", "Settled in review", {})
    undone(workspace)
    assert verdict_on(workspace, path).status == "review"


def test_a_rejection_follows_a_renamed_file_and_spares_the_true_copy(taught, workspace, messy):
    verdict = verdict_on(workspace, messy / "radio edit.mp3")
    reject(workspace, verdict, verdict.best)
    rejected = verdict_on(workspace, verdict.path.rename(messy / "renamed.mp3"))
    assert (rejected.status, in_words(rejected.reason), rejected.best) == (
        "unknown",
        "You turned down what was found",
        None,
    )
    assert verdict_on(workspace, verdict.best.reference.path).status == "correct"


def test_a_passing_resemblance_is_not_called_another_mix():
    match = Match(1, 300, 240, 0, 0.37, [Stretch(34, 40, 186, 192)], coverage=0.02, same_sound=False)
    assert in_words(description_of(match)) == "Only 6 s, from 0:34, sounds similar"


def test_wide_stereo_is_not_taken_for_an_inverted_channel_and_an_inverted_copy_of_it_is_recognised(workspace, music):
    middle, side = compose(1, SONG_S), compose(0, SONG_S)
    side[: 2 * RATE_HZ] *= 4  # its channels oppose each other at first
    left, right = (middle + 0.5 * side) / 3, (middle - 0.5 * side) / 3
    soundfile.write(reference := music.parent / "reference.flac", np.stack([left, right], 1), RATE_HZ)
    list(learn_as(workspace, {reference: {"title": ["Wide"]}}))
    soundfile.write(music / "mono.flac", middle, RATE_HZ)
    soundfile.write(music / "inverted.flac", np.stack([left, -right], 1), RATE_HZ)
    assert [verdict.status for verdict in scanned(workspace, music).values()] == ["fixable"] * 2
