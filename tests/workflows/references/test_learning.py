import os

import av
import numpy as np
import pytest
import soundfile
import soxr

from earmark.model.errors import EarmarkError, StoppedError
from earmark.wording.reasons import in_words
from earmark.workflows.demo.collection import encode_mp3
from earmark.workflows.demo.composer import RATE_HZ, compose
from earmark.workflows.references.editing import forget, retag
from earmark.workflows.references.learning import learn, rebuild, refresh
from tags import builders
from workflows.helpers import SONG_S, StopAfter, results, song, teach, verdict_on


def titles(workspace):
    return sorted(reference.tags["title"][0] for reference in workspace.references.find())


def test_learning_twice_adds_nothing(workspace, music, tmp_path):
    song(music / "a.mp3", title="One")
    assert results(teach(workspace, music)) == ["added"]
    assert results(teach(workspace, music, song(tmp_path / "copy.mp3", title="One"))) == ["unchanged"] * 2
    assert titles(workspace) == ["One"]


@pytest.mark.parametrize("title", ["Track 01", "AudioTrack 7", "Untitled", "Дорожка 3"])
def test_a_placeholder_teaches_nothing_and_says_so(workspace, music, title):
    (outcome,) = teach(workspace, path := song(music / "a.mp3", title=title))
    assert (outcome.result, outcome.reason) == ("skipped", f"Its title, “{title}”, is a placeholder")
    assert workspace.references.skipped() == {path: outcome.reason}
    assert titles(workspace) == []


def test_a_placeholder_beside_a_real_title_is_not_learned(workspace, music):
    teach(workspace, song(music / "a.mp3", title="One", artist="Unknown Artist"))
    assert [reference.tags for reference in workspace.references.find()] == [{"title": ["One"]}]


def test_bad_files_are_reported_and_the_rest_is_learned(workspace, music):
    song(music / "good.mp3", title="One")
    song(music / "untagged.mp3")
    encode_mp3(music / "silent.mp3", np.zeros(5 * RATE_HZ))
    builders.write(music / "silent.mp3", {"title": ["Hush"]})
    damaged = builders.id3v2(builders.text("TIT2", "Two")) + b"\xff\xfb\x90\0" + bytes(50)
    builders.saved(music, damaged, os.fsdecode(b"\xff.mp3"))
    assert [outcome.result for outcome in sorted(teach(workspace, music), key=lambda outcome: outcome.path)] == [
        "added",
        "skipped",
        "skipped",
        "error",
    ]
    assert titles(workspace) == ["One"]


@pytest.mark.parametrize("suffix", ["flac", "ogg", "opus", "m4a"])
def test_an_mp3_is_recognised_from_a_reference_in_another_format(workspace, music, suffix):
    path, samples = music / f"reference.{suffix}", compose(0, SONG_S).astype(np.float32)
    if codec := {"opus": "libopus", "m4a": "aac"}.get(suffix):
        with av.open(str(path), "w") as container:
            stream = container.add_stream(codec, 24000, layout="mono")
            frame = av.AudioFrame.from_ndarray(soxr.resample(samples, RATE_HZ, 24000)[None], "fltp", "mono")
            frame.sample_rate, frame.pts = 24000, 0
            container.mux(stream.encode(frame) + stream.encode(None))
    else:
        soundfile.write(path, samples, RATE_HZ)
    builders.write(path, {"title": ["One"]})
    assert results(teach(workspace, music)) == ["added"]
    verdict = verdict_on(workspace, song(music / "copy.mp3"))
    assert (verdict.status, verdict.changes["title"].new) == ("fixable", ["One"])


def test_refreshing_follows_new_retagged_and_moved_files(workspace, music):
    retagged, moved = song(music / "a.mp3", 0, title="One"), song(music / "b.mp3", 1, title="Two")
    teach(workspace, music)
    builders.write(retagged, {"title": ["One, renamed"]})
    moved = moved.rename(music / "moved.mp3")
    song(music / "c.mp3", 2, title="Three")
    assert sorted(results(refresh(workspace))) == ["added", "unchanged", "updated"]
    assert titles(workspace) == ["One, renamed", "Three", "Two"]
    assert workspace.references.at(moved).tags["title"] == ["Two"]


def test_stopped_learning_keeps_what_it_has_and_resumes(workspace, music):
    for number in range(3):
        song(music / f"{number}.mp3", number, title=f"Song {number}")
    with pytest.raises(StoppedError):
        list(learn(workspace, [music], StopAfter(1)))
    assert sorted(results(teach(workspace, music))) == ["added", "added", "unchanged"]


def test_editing_and_forgetting_a_reference_show_in_the_next_scan(workspace, music):
    teach(workspace, song(music / "a.mp3", title="One"))
    (reference,), copy = workspace.references.find(), song(music / "copy.mp3")
    assert verdict_on(workspace, copy).changes["title"].new == ["One"]
    retag(workspace, [reference.id], {"title": ["Uno"]})
    with pytest.raises(EarmarkError, match="real title"):
        retag(workspace, [reference.id], {"title": ["Track 01"]})
    assert verdict_on(workspace, copy).changes["title"].new == ["Uno"]
    forget(workspace, [reference])
    assert in_words(verdict_on(workspace, copy).reason) == "The reference library is empty"


@pytest.mark.parametrize(
    ("damage", "mend"),
    [(os.remove, rebuild), (lambda path: path.write_bytes(path.read_bytes()[::-1]), refresh)],
    ids=["gone, and rebuilt", "scrambled, and refreshed"],
)
def test_lost_fingerprints_are_heard_again_and_keep_their_edits(workspace, music, tmp_path, damage, mend):
    teach(workspace, song(music / "a.mp3", title="One"))
    retag(workspace, [1], {"title": ["Edited"]})
    damage(workspace.references.fingerprints.path)
    list(mend(workspace))
    assert verdict_on(workspace, song(tmp_path / "copy.mp3")).changes["title"].new == ["Edited"]
