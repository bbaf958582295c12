import errno
import os
import sys
import unicodedata
from collections import deque
from dataclasses import replace
from pathlib import Path

import pytest

from earmark.model.progress import Progress
from earmark.wording.reasons import in_words
from earmark.workflows.files.discover import discover
from earmark.workflows.identify import examining, scan
from earmark.workflows.log import start_log
from earmark.workflows.workers import pool
from sounds import encode, part, silence
from sounds import music as tune
from tags.builders import saved
from workflows.helpers import contents, fix_all, results, scanned, song, teach, tone, undone, verdict_on
from workflows.mishaps import count_descriptors, examine_badly

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's file names and special files")


def reasons(workspace, *paths):
    return {name: in_words(verdict.reason) for name, verdict in scanned(workspace, *paths).items()}


def test_each_file_is_found_once_despite_loops_and_repeats(music):
    (inner := music / "inner").mkdir()
    path = tone(inner)
    (inner / "up").symlink_to(music)
    (music / "alias").symlink_to(inner)
    assert discover([music, inner, path, inner / ".." / "inner"]) == ([path], [])


def test_resource_forks_trash_and_other_files_are_passed_over_quietly(music):
    for folder in (".Trash-1000", ".Trashes", "$RECYCLE.BIN", "@eaDir"):
        (music / folder).mkdir()
        tone(music / folder)
    fork, _ = tone(music, name="._tone.mp3"), tone(music, name="notes.txt")
    wanted = tone(music, name="LOUD.MP3")
    assert discover([music, fork]) == ([wanted], [])


def test_what_is_not_music_gets_an_error_that_says_what_it_is(workspace, music):
    os.mkfifo(music / "pipe.mp3")
    (music / "dangling.mp3").symlink_to("nowhere")
    (music / "loop.mp3").symlink_to("loop.mp3")
    saved(music, b"", "empty.mp3")
    saved(music, b"<html><body>Not found", "page.mp3")
    verdicts = scanned(workspace, music, music / "missing.mp3", music / ("x" * 300))
    assert {verdict.status for verdict in verdicts.values()} == {"error"}
    assert {name: in_words(verdict.reason) for name, verdict in verdicts.items()} == {
        "pipe.mp3": "This is a pipe, not a music file",
        "dangling.mp3": "It is a link to a file that does not exist",
        "loop.mp3": os.strerror(errno.ELOOP),
        "empty.mp3": "The file is empty",
        "page.mp3": "This is a web page, not audio",
        "missing.mp3": "It does not exist",
        "x" * 300: os.strerror(errno.ENAMETOOLONG),
    }


def test_an_unreadable_folder_is_reported_and_the_scan_goes_on(workspace, music, monkeypatch):
    (locked := music / "locked").mkdir()
    tone(music)
    scandir = os.scandir

    def refusing(path):  # permissions would not stop root
        if Path(path) == locked:
            raise PermissionError(errno.EACCES, "Permission denied")
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    assert reasons(workspace, music) == {
        "locked": "The folder cannot be read: Permission denied",
        "tone.mp3": "Too short to recognise",
    }


def test_a_file_that_vanishes_during_the_scan_costs_only_itself(workspace, music):
    gone, _ = tone(music, name="gone.mp3"), tone(music)

    class Deleting(Progress):
        def report(self, done, total):
            gone.unlink(missing_ok=True)

    found = {
        verdict.path.name: in_words(verdict.reason) for verdict in scan.scan(workspace, [music], progress=Deleting())
    }
    assert found == {"gone.mp3": "It does not exist", "tone.mp3": "Too short to recognise"}


def test_odd_names_are_learned_fixed_and_restored(workspace, music, tmp_path):
    names = [os.fsdecode(b"caf\xe9.mp3"), unicodedata.normalize("NFD", "é.mp3"), "x" * 251 + ".mp3", "-a:b?%d\n.MP3"]
    assert results(teach(workspace, song(tmp_path / names[0], title="One"))) == ["added"]
    for name in names:
        song(music / os.fsdecode(b"\xff") / name)
    before = contents(music)
    assert results(fix_all(workspace, music)) == ["written"] * 4
    assert {name: verdict.status for name, verdict in scanned(workspace, music).items()} == dict.fromkeys(
        names, "correct"
    )
    undone(workspace)
    assert contents(music) == before


def test_a_truncated_mp3_is_identified_from_what_decodes(taught, workspace, messy):
    data = (path := messy / "audio_final (2).mp3").read_bytes()
    path.write_bytes(data[: len(data) * 2 // 3])
    verdict = verdict_on(workspace, path)
    assert (verdict.status, verdict.best.tags["title"]) == ("review", ["Tram Stop"])
    assert in_words(verdict.reason).startswith("Last 1")


@pytest.mark.parametrize(
    ("mishap", "reason"), [("crash", "crashed"), ("hang", "hung"), ("bug", "A fault in Earmark, not in the file")]
)
def test_a_decoder_that_misbehaves_costs_one_file(workspace, home, music, monkeypatch, mishap, reason):
    workspace.save(replace(workspace.settings, workers=1))
    log, kill_if_overdue = start_log(home), pool._Worker.kill_if_overdue

    def impatient(worker):  # with the one file only, so that a slow machine cannot fail the others
        hanging = worker.calls and worker.calls[0][0].stem == "hang"
        monkeypatch.setattr(pool, "PATIENCE_S", 0.1 if hanging else 60)
        kill_if_overdue(worker)

    monkeypatch.setattr(pool._Worker, "kill_if_overdue", impatient)
    monkeypatch.setattr(examining, "examine", examine_badly)
    for name in ("a", mishap, "x", "y", "z"):
        tone(music, name=f"{name}.mp3")
    found = reasons(workspace, music)
    assert reason in found.pop(f"{mishap}.mp3")
    assert list(found.values()) == ["Too short to recognise"] * 4
    assert (log.exists() and "Traceback" in log.read_text()) == (mishap == "bug")


def test_500_bad_files_leak_no_descriptors(workspace, music, tmp_path):
    def descriptors():
        return [count_descriptors(music), pool.in_worker(count_descriptors, Path())]

    workspace.save(replace(workspace.settings, workers=1))
    undecodable = [b"\xff\xfb\x90\0" + bytes(50), b"\x1a\x45\xdf\xa3 junk"]  # few, as each may start an ffmpeg
    not_audio = [b"", b"<html>", b"fLaC\0"]
    for number, data in enumerate(undecodable * 4 + not_audio * 164):
        saved(music, data, f"{number}.mp3")
    scanned(workspace, tone(tmp_path), music / "0.mp3")
    before = descriptors()
    assert [verdict.status for verdict in scanned(workspace, music).values()] == ["error"] * 500
    for (pid_before, count_before), (pid, count) in zip(before, descriptors(), strict=True):
        assert pid == pid_before
        assert count <= count_before


@pytest.mark.parametrize(
    "sabotage",
    [
        "import av; av.open = lambda: None",
        "import sys; sys.modules['av'] = None",
        "import sys; sys.modules['pickle'] = None",
    ],
    ids=["changed signature", "missing library", "no worker"],
)
def test_a_broken_installation_does_not_pass_for_bad_files(earmark, workspace, music, tmp_path, monkeypatch, sabotage):
    (tmp_path / "sitecustomize.py").write_text(sabotage)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(pool, "_idle", deque())
    monkeypatch.setattr(pool, "_KEPT_IDLE", 0)
    song(music / "a.mp3", title="Sound")
    for command in (["identify"], ["reference", "add"]):
        run = earmark(*command, music)
        assert run.status == 2
        assert "fault in Earmark" in run.err or "cannot start its worker" in run.err
    assert workspace.references.skipped() == {}


def test_a_two_second_clip_is_short_and_not_silent(workspace, music):
    encode(music / "clip.mp3", part(tune(1), 3, 5.05))
    encode(music / "silence.mp3", silence(5))
    reasons = {name: in_words(verdict.reason) for name, verdict in scanned(workspace, music).items()}
    assert reasons == {"clip.mp3": "Too little sound to recognise", "silence.mp3": "The file is silent"}
