import numpy as np
import pytest

from earmark.store.library.sounds import Sounds
from earmark.workflows.references.similarity import concatenation_of
from sounds import encode, joined, music, silence, write_wav


@pytest.mark.parametrize("method", ["philips", "flatness", "features"])
def test_each_method_tells_a_copy_from_another_track(earmark, tmp_path, method):
    def compare(samples):
        return earmark("compare", original, encode(tmp_path / "b.mp3", samples), "--method", method, "--json")

    original = write_wav(tmp_path / "a.wav", music(1))
    (copy,), (other,) = compare(joined(silence(1.3), 0.5 * music(1))).rows, compare(music(2)).rows
    assert (copy["method"], copy["same"], copy["reversed"], other["same"]) == (method, True, False, False)
    assert copy["distance"] < other["distance"]
    (backwards,) = compare(music(1)[::-1]).rows
    assert (backwards["same"], backwards["reversed"]) == (method == "features",) * 2
    assert "b.mp3: it is silent or too short" in compare(silence(5)).err


def test_similar_listens_to_references_once_and_only_when_asked(earmark, taught, workspace, messy):
    assert list(workspace.sounds.summaries()) == []
    rows = earmark("similar", messy / "deja vu.mp3", "--json").rows
    assert (len(rows), rows[0]["tags"]["title"]) == (12, ["Déjà Vu"])
    assert [row["distance"] for row in rows] == sorted(row["distance"] for row in rows)
    workspace.sounds.keep_summary(next(workspace.references.find("déjà")).id, np.full(133, 99.0))
    assert earmark("similar", messy / "deja vu.mp3", "--json").rows[-1]["tags"]["title"] == ["Déjà Vu"]


def test_unknown_audio_keeps_its_identifier_in_any_encoding(earmark, tmp_path):
    def identify(name, samples, *codec):
        (row,) = earmark("id", encode(tmp_path / name, samples, *codec), "--json").rows
        return row["id"], row["new"]

    name, is_new = identify("a.flac", music(1), "flac")
    assert is_new and identify("b.mp3", joined(silence(2), 0.7 * music(1))) == (name, False)
    assert identify("c.mp3", music(2))[0] != name


def test_a_match_moves_the_stored_vector_to_the_mean(workspace, tmp_path):
    vectors, sounds = concatenation_of(write_wav(tmp_path / "a.wav", music(1))), Sounds(workspace.references.db)
    for shift in (0, 0, 0.003):
        sounds.identifier(vectors + shift)
    ((count, blob),) = workspace.references.db.execute("select matches, vectors from sounds")
    assert (count, np.frombuffer(blob, "<f4")) == (3, pytest.approx(vectors.ravel() + 0.001, abs=1e-4))


def test_an_original_is_the_same_recording_as_its_trimmed_copy(earmark, demo_files):
    run = earmark("compare", demo_files[1] / "radio edit.mp3", next(demo_files[0].rglob("03 Night*")), "--json")
    assert (run.rows[0]["same"], run.rows[0]["reason"]) == (True, "8 s of other sound at the start")
