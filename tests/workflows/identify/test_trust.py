"""The rules of deciding, through real files and a real library."""

import os
import shutil

import numpy as np
import pytest

from decide.records import SONG
from earmark.model.changes.edits import Move
from earmark.store.history.journal import OpenBatch
from earmark.tags.reading import read_cover, read_tags
from earmark.wording.reasons import in_words
from earmark.workflows.change.moving import move_files
from earmark.workflows.demo.collection import encode_mp3
from earmark.workflows.demo.composer import RATE_HZ, compose
from earmark.workflows.identify.examining import ScanOptions
from earmark.workflows.identify.scan import scan
from earmark.workflows.references.editing import forget, retag
from earmark.workflows.references.learning import rebuild, refresh
from earmark_engine.search import identify, recording
from tags import builders
from workflows.helpers import SONG_S, as_tags, edit, fix_all, results, scanned, song, teach, undone, verdict_on, written


def titles(workspace):
    return sorted(each.tags["title"][0] for each in workspace.references.find())


def test_one_folder_heals_itself_and_no_file_is_decoded_twice(workspace, music, monkeypatch):
    for number in range(3):
        song(music / f"album/{number}.mp3", number, **SONG | {"title": f"Song {number}"}, tracknumber=str(number + 1))
    song(music / "loose/typo.mp3", 0, title="Snog 0", artist="The Lanterns")
    song(music / "loose/junk.mp3", 1, title="song_1 (www.example.com)")
    song(music / "loose/alone.mp3", 5, title="ALONE (www.example.com)")
    decoded, decode = [], recording.decode
    monkeypatch.setattr(recording, "decode", lambda path, *more: decoded.append(path.name) or decode(path, *more))
    monkeypatch.setattr(identify, "probe", lambda *_: None)
    for module in ("examining", "self_teaching"):
        monkeypatch.setattr(
            f"earmark.workflows.identify.{module}.in_workers",
            lambda task, calls, *_: ((path, task(path, *more)) for path, more in calls),
        )
    found = {each.path.name: each.status for each in scan(workspace, [music], ScanOptions(learn=True))}
    assert found == dict.fromkeys(["0.mp3", "1.mp3", "2.mp3"], "correct") | {
        "typo.mp3": "fixable",
        "junk.mp3": "fixable",
        "alone.mp3": "unknown",
    }
    assert results(fix_all(workspace, music)) == ["written"] * 2
    assert [each.status for each in scan(workspace, [music], ScanOptions(learn=True))].count("correct") == 5
    assert sorted(set(decoded)) == sorted(found) and len(decoded) <= len(found) + 2  # the two fixed ones are learned


def test_a_junk_file_does_not_vouch_for_itself(workspace, music):
    teach(workspace, path := song(music / "a.mp3", title="03 - salt (www.example.com)", artist="Ida"))
    verdict = verdict_on(workspace, path)
    assert (verdict.status, in_words(verdict.reason)[-16:]) == ("unknown", "(site addresses)")


def test_a_muted_second_between_the_probes_is_found_before_a_title_is_replaced(workspace, music):
    samples = compose(3, 70)
    encode_mp3(reference := music / "reference.mp3", samples)
    builders.write(reference, as_tags(**SONG))
    teach(workspace, reference)
    samples[24 * RATE_HZ : 25 * RATE_HZ] = 0
    encode_mp3(path := music / "clean.mp3", samples)
    assert verdict_on(workspace, path).best.match.probed
    written(workspace, edit(path, title="Harbour Lights (Clean)"))
    verdict = verdict_on(workspace, path)
    assert (verdict.status, in_words(verdict.reason), "title" in verdict.changes) == (
        "review",
        "Differs at 0:24",
        False,
    )


def test_a_hand_edit_outlasts_the_run_and_a_move_but_not_its_undo(workspace, music, tmp_path):
    teach(workspace, song(tmp_path / "reference.mp3", **SONG))
    written(workspace, edit(path := song(music / "a.mp3", **SONG | {"title": "Wrong"}), title="Mine"))
    assert verdict_on(workspace, path).changes == {}
    assert verdict_on(workspace, shutil.copy(path, music / "elsewhere.mp3")).changes == {}
    list(move_files(workspace, [Move(path, music / "b.mp3")], OpenBatch("Move"), ()))
    assert verdict_on(workspace, music / "b.mp3").changes == {}
    undone(workspace), undone(workspace)
    assert verdict_on(workspace, path).changes["title"].new == ["Harbour Lights"]


def test_refresh_sees_a_correction_of_the_same_size_and_time_and_keeps_the_librarys_edits(workspace, music):
    teach(workspace, path := song(music / "a.mp3", title="Tpyo", artist="Ida"))
    retag(workspace, [1], as_tags(artist="Ida Lind"))
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b"Tpyo", b"Typo"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert results(refresh(workspace)) == ["updated"]
    assert workspace.references.get(1).tags == as_tags(title="Typo", artist="Ida Lind")


def test_a_file_edited_since_it_was_learned_is_not_put_back(workspace, music):
    teach(workspace, path := song(music / "a.mp3", title="Tpyo Here", artist="Ida"))
    builders.write(path, as_tags(title="Typo Here"))
    verdict = verdict_on(workspace, path)
    assert (verdict.status, verdict.corrections["title"].new) == ("correct", ["Typo Here"])


def test_what_was_removed_stays_away_until_it_is_added_again(workspace, music):
    for name, number in (("a/1", 0), ("a/copy", 0), ("b/2", 1), ("c/3", 2)):
        song(music / f"{name}.mp3", number, title=f"Song {number}")
    teach(workspace, music)
    forget(workspace, workspace.references.find("song 0"), [music / "b"])
    song(music / "b/new.mp3", 3, title="New")
    list(refresh(workspace))
    assert titles(workspace) == ["Song 2"]
    teach(workspace, music / "b")
    assert titles(workspace) == ["New", "Song 1", "Song 2"]


def test_the_command_line_corrects_a_reference_and_drops_a_folder(earmark, workspace, music, tmp_path):
    teach(workspace, song(tmp_path / "junk/a.mp3", title="HARBOUR LIGHTS (www.example.com)").parent)
    path = song(music / "a.mp3", **SONG)
    assert "see `earmark reference correct`" in earmark("identify", path).out
    assert earmark("reference", "correct", path, "--yes", "--json").rows[0]["tags"] == as_tags(**SONG)
    assert earmark("reference", "list", "--folders", "--json").rows == [{"path": str(tmp_path / "junk")}]
    assert "removed" in earmark("reference", "remove", tmp_path / "junk").out
    assert earmark("reference", "list", "--folders").out == earmark("reference", "refresh").out == ""


def test_an_image_with_a_cue_sheet_teaches_its_tracks_in_any_scheme(workspace, music, tmp_path):
    encode_mp3(image := music / "Image.mp3", np.concatenate([compose(number, SONG_S) for number in range(3)]))
    tracks = "".join(f'TRACK 0{n + 1} AUDIO\nTITLE "Été {n}"\nINDEX 01 00:{SONG_S * n:02}:00\n' for n in range(3))
    (sheet := music / "rip.cue").write_text(f'PERFORMER Ida\nTITLE Tide\nFILE "Image.wav" WAVE\n{tracks}', "cp1252")
    assert scanned(workspace, image, learn=True)["Image.mp3"].is_mix
    sheet.write_text(sheet.read_text("cp1252").replace("Été 1", "Hiver"), "utf-16")
    assert results(refresh(workspace)) == ["updated"]
    verdict = verdict_on(workspace, song(tmp_path / "copy.mp3", 1))
    assert (verdict.status, verdict.changes["title"].new, verdict.changes["tracknumber"].new) == (
        "fixable",
        ["Hiver"],
        ["2"],
    )
    list(rebuild(workspace, "f1-t1"))
    assert verdict_on(workspace, verdict.path).best.match.offset_s == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize(("second_album", "cover"), [("Low Tide", builders.JPEG), ("Road", None)])
def test_a_picture_beside_a_reference_is_its_cover_only_in_an_albums_folder(
    workspace, music, tmp_path, second_album, cover
):
    song(tmp_path / "ref/a.mp3", 0, **SONG)
    song(tmp_path / "ref/b.mp3", 1, **SONG | {"album": second_album})
    (tmp_path / "ref/Folder.JPG").write_bytes(builders.JPEG.data)
    teach(workspace, tmp_path / "ref")
    fix_all(workspace, path := song(music / "a.mp3"))
    assert (read_tags(path).tags["title"], read_cover(path)) == (["Harbour Lights"], cover)


def test_a_guessed_code_page_is_only_offered_for_review(workspace, music, tmp_path):
    teach(workspace, song(tmp_path / "reference.mp3", title="Тихая река".encode("cp1251").decode("latin-1")))
    verdict = verdict_on(workspace, song(music / "a.mp3"))
    assert (verdict.status, verdict.changes["title"].new) == ("review", ["Тихая река"])
