import csv
import json
import shutil
import subprocess
import sys
import time

import pytest

from earmark.model.errors import EarmarkError, StoppedError
from earmark.model.progress import Progress
from earmark.workflows.monitor import watching
from earmark.workflows.monitor.listening import listen
from earmark.workflows.monitor.tracklist import tracklist
from earmark.workflows.references.editing import retag
from earmark_engine.audio import microphone
from sounds import at_speed, capture_of, encode, joined, mix, music, part, with_noise


def test_a_mix_gets_its_tracks_edges_and_speeds_and_safe_exports(earmark, taught, workspace, tmp_path):
    (low_tide,) = workspace.references.find("low tide")
    retag(workspace, [low_tide.id], {"title": ['=Low "Tide"\n  TRACK 99 AUDIO']})
    path = encode(tmp_path / "mix.mp3", mix())
    rows = earmark("tracklist", path, "--json", "--cue", tmp_path / "m.cue", "--csv", tmp_path / "m.csv").rows
    assert [row["match"] and row["match"]["tags"]["title"][0][:5] for row in rows] == ["North", "=Low ", None, "Paper"]
    assert [row["start"] for row in rows] == pytest.approx([0, 23, 45, 67], abs=2.5)
    assert [row["end"] for row in rows[:-1]] == [row["start"] for row in rows[1:]]
    assert [row["match"]["speed"] for row in rows if row["match"]] == pytest.approx([1, 1.03, 0.96], abs=0.003)
    cue = (tmp_path / "m.cue").read_text().splitlines()
    assert cue[1:4] == ['FILE "mix.mp3" MP3', "  TRACK 01 AUDIO", '    TITLE "Northern Road"']
    assert sum(line.startswith("  TRACK") for line in cue) == 4
    assert all(line.count('"') in (0, 2) for line in cue)
    assert list(csv.DictReader((tmp_path / "m.csv").read_text("utf-8-sig").splitlines()))[1]["title"][:3] == "'=L"
    (row,) = earmark("identify", path, "--json").rows
    assert (row["status"], row["mix"], row["changes"]) == ("review", True, {})
    assert earmark("accept", path, "--yes").out == "Nothing to accept.\n"
    assert earmark("tracklist", path, "--cue", path).status == 2


def test_a_track_played_twice_is_two_and_one_with_a_cut_is_one(taught, workspace, tmp_path):
    cut = joined(part(music(4, 32), 0, 12), part(music(4, 32), 19))
    slots = tracklist(workspace, encode(tmp_path / "show.mp3", joined(music(0, 32), music(0, 32), cut)))
    assert [slot.text("title") for slot in slots] == ["Northern Road", "Northern Road", "Tram Stop"]


def test_a_pipe_is_logged_while_it_is_still_open_and_saved_when_interrupted(taught, tmp_path):
    command = [sys.executable, "-m", "earmark", "tracklist", "-", "--json", "--csv", tmp_path / "log.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(encode(tmp_path / "mix.mp3", mix(), header=False).read_bytes())
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["match"]["tags"]["title"] == ["Northern Road"]
        process.stdout.readline()
        time.sleep(0.5)
        process.terminate()  # a background job ignores SIGINT; Earmark treats the two alike
        assert process.wait(30) == 130
    assert "Low Tide" in (tmp_path / "log.csv").read_text()


def test_files_are_taken_once_they_have_finished_arriving(messy, tmp_path, monkeypatch):
    monkeypatch.setattr(watching, "QUIET_S", 0.1)
    (inbox := tmp_path / "inbox").mkdir()
    slow = []

    def deliver():
        slow.append((inbox / "slow.mp3").open("wb", buffering=0))
        slow[0].write(b"the first half")
        (inbox / "song.mp3.part").write_text("not yet")
        (inbox / ".Trash").mkdir()
        shutil.copy(messy / "karaoke.mp3", inbox / ".Trash")
        (messy / "old rip").rename(inbox / "album")

    class Deadline(Progress):
        end = time.monotonic() + 25

        def check(self):
            if time.monotonic() > self.end:
                raise StoppedError

    batches, seen = watching.arrivals(inbox, Deadline(), deliver), []
    while len(seen) < 4:
        seen += next(batches)
    assert {path.parent.name for path in seen} == {"album"}
    (inbox / "song.mp3.part").rename(inbox / "song.mp3")
    assert next(batches) == [inbox / "song.mp3"]
    slow[0].close()
    assert next(batches) == [inbox / "slow.mp3"]
    batches.close()


def test_the_watch_command_identifies_an_arrival(taught, messy, tmp_path):
    (inbox := tmp_path / "inbox").mkdir()
    command = [sys.executable, "-m", "earmark", "watch", inbox, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"Watching" in process.stderr.readline()
        shutil.copy(messy / "deja vu.mp3", inbox)
        assert json.loads(process.stdout.readline())["status"] == "fixable"
        process.terminate()  # a background job ignores SIGINT; Earmark treats the two alike
        assert process.wait(30) == 130


def test_listening_answers_as_soon_as_it_is_sure_and_gives_up_on_a_stranger(taught, workspace):
    found, heard_s = listen(workspace, capture=capture_of(with_noise(part(music(2, 32), 10), 10)))
    assert (found.tags["title"], heard_s < 7) == (["Paper Lanterns"], True)
    found, heard_s = listen(workspace, capture=capture_of(music(40, 45)))
    assert (found, round(heard_s)) == (None, 31)


def test_without_a_microphone_listening_says_so(earmark, taught, workspace, monkeypatch):
    monkeypatch.setattr(microphone, "_REAL_BACKENDS", ["WEBAUDIO"])
    with pytest.raises(EarmarkError, match="No microphone"):
        listen(workspace)
    assert earmark("listen").status == 2


def test_a_flag_finds_copies_under_any_name_and_travels_in_packs(
    earmark, taught, demo_files, messy, tmp_path, monkeypatch
):
    earmark("reference", "flag", demo_files[0] / "Oscillator Club")
    earmark("reference", "export", tmp_path / "pack")
    monkeypatch.setenv("EARMARK_HOME", str(tmp_path / "other"))
    earmark("reference", "import", tmp_path / "pack")
    encode(messy / "holiday.mp3", at_speed(part(music(5, 32), 8), 1.05))
    rows = earmark("identify", messy / "holiday.mp3", messy / "old rip", "--flagged", "--json").rows
    assert [(row["path"], row["flags"]) for row in rows] == [(str(messy / "holiday.mp3"), ["do not share"])]
