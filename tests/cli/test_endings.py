import os
import subprocess
import sys

import pytest

from earmark.workflows.files import reading
from tags import builders
from workflows.helpers import song, tone


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["identify"], "Missing argument"),
        (["identfy", "x"], "Try `identify`"),
        (["fix", "x", "--fields", "colour"], "no field called 'colour'"),
        (["tags", "set", "x", "--tag", "title"], "FIELD=VALUE"),
        (["tags", "set", "x", "--tag", "title=\udcff"], "not valid text"),
        (["undo", "7"], "no batch 7"),
        (["undo", "9" * 30], "not in the range"),
        (["reference", "remove", "7"], "No reference has"),
        (["reference", "rebuild", "--scheme", "best"], "no scheme best"),
        (["settings", "workers=many"], "workers"),
    ],
    ids=ascii,
)
def test_a_mistake_is_explained_with_status_2(earmark, arguments, words):
    run = earmark(*arguments, "--json")
    assert (run.status, run.out) == (2, "")
    assert words in run.err


@pytest.mark.parametrize(
    "command", [["tags", "set", "--tag", "title=New", "-y"], ["fix", "-y"], ["demo", "--no-window"]]
)
def test_an_empty_path_does_not_mean_the_current_folder(earmark, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    path = tone(tmp_path)
    assert earmark(*command, "").status == 2
    assert path.read_bytes() == builders.audio("mp3")


@pytest.mark.parametrize("command", [["identify"], ["tags", "show"], ["reference", "add"], ["fix", "--yes"]])
def test_a_bad_file_gives_status_1_and_an_unknown_one_does_not(earmark, tmp_path, command):
    path = tone(tmp_path)
    assert earmark(*command, path).status == 0
    run = earmark(*command, path, tmp_path / "missing.mp3", "--json")
    assert (run.status, len(run.rows)) == (1, 2)


def test_a_damaged_library_is_named(earmark, home):
    home.mkdir()
    (home / "library.db").write_bytes(b"not a database" * 100)
    run = earmark("reference", "list")
    assert run.status == 2
    assert "library.db cannot be opened" in run.err


def test_a_damaged_journal_stops_writing_but_not_reading(earmark, home, tmp_path):
    home.mkdir()
    (home / "journal.db").write_bytes(b"not a database" * 100)
    path = tone(tmp_path)
    assert earmark("tags", "set", path, "--tag", "title=New", "--yes").status == 2
    run = earmark("tags", "show", path, "--json")
    assert (run.status, [row["tags"] for row in run.rows]) == (0, [{}])


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (ZeroDivisionError, 2)])
def test_an_interruption_or_a_bug_prints_no_traceback(earmark, home, monkeypatch, error, status):
    def fail(*_):
        raise error

    monkeypatch.setattr(reading, "read_all", fail)
    run = earmark("tags", "show", "x")
    assert run.status == status
    assert "Traceback" not in run.err
    assert (home / "earmark.log").exists() == (status == 2)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's file names")
def test_terminal_codes_in_tags_and_names_are_never_printed(earmark, tmp_path):
    code = "\x1b]0;title\x07\x9b2J[bold]"
    reference = song(tmp_path / "reference.mp3", title=code, album=code)
    copy = song(tmp_path / (code + os.fsdecode(b"\xff.mp3")), title="old" + code)
    earmark("reference", "add", reference)
    commands = [["reference", "list"], ["tags", "show", copy], ["identify", copy], ["fix", copy, "-y"], ["history", 1]]
    for command in [*commands, ["undo", "-y"], ["reference", "remove", copy], [f"{copy}?"]]:
        printed = "".join(earmark(*command)[1:])
        assert "[bold]" in printed
        assert not set(printed) & set("\x1b\x07\x9b")
    (row,) = earmark("tags", "show", copy, "--json").rows
    assert (row["path"], row["tags"]["title"]) == (str(copy), ["old" + code])


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("arguments", [[], ["demo"]], ids=str)
def test_without_a_display_the_command_line_is_suggested(earmark, monkeypatch, arguments):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    run = earmark(*arguments)
    assert run.status == 2
    assert "no display" in run.err
    assert "earmark --help" in run.err


def test_qt_that_cannot_load_is_explained(earmark, monkeypatch):
    monkeypatch.setitem(sys.modules, "earmark.gui.window.application", None)
    run = earmark()
    assert run.status == 2
    assert "Qt cannot be loaded" in run.err


def test_the_window_opens_without_the_libraries_for_http_and_recording():
    program = "import sys, earmark.gui.window.application; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "earmark.gui.window.main_window" in loaded
    assert not {"httpx", "miniaudio"}.intersection(loaded)


@pytest.mark.parametrize(
    ("arguments", "unwanted"), [(["--help"], ["PySide6", "scipy", "numpy"]), (["identify", "."], ["PySide6"])], ids=str
)
def test_heavy_libraries_load_only_when_needed(tmp_path, arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "earmark", *arguments]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported
    assert not imported.intersection(unwanted)
