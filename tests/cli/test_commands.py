import shlex
from pathlib import Path

import click
import pytest

from earmark.cli.commands import earmark as root
from earmark.tags.reading import read_tags
from earmark.workflows.demo import collection
from workflows.helpers import contents, song, tone

PACK = Path(__file__).parents[1] / "store/released/1/references.earmark"
# Command: its further arguments, the keys promised to scripts, and words that people see.
COMMANDS = {
    "reference add": (["NEW"], {"path", "status", "reason"}, "1 added."),
    "reference list": (["low", "tide"], {"id", "path", "tags", "duration"}, "Low Tide – The Sine Waves"),
    "reference remove": (["1"], {"id", "tags", "status"}, "removed"),
    "reference edit": (["1", "--tag", "title=Renamed"], {"id", "tags", "status"}, "Renamed"),
    "reference refresh": ([], {"path", "status", "reason"}, "Already in the library"),
    "reference rebuild": ([], None, "Rebuilt"),
    "reference stats": ([], {"references", "duration", "bytes"}, "12 reference(s)"),
    "identify": (["RIP"], {"path", "status", "reason", "tags", "match", "alternatives", "changes"}, "1 fixable."),
    "fix": (["RIP", "--yes"], {"path", "status", "reason"}, "Title: Track 01 → Northern Road"),
    "undo": (["--yes"], {"path", "status", "reason"}, "Genre: Folk → —"),
    "history": ([], {"batch", "time", "description", "files", "undone"}, "The journal takes"),
    "tags show": (["RIP"], {"path", "tags"}, "Title: Track 01"),
    "tags set": (["RIP", "--tag", "title=New", "--yes"], {"path", "status", "reason"}, "1 written."),
    "tags repair": (["OLD", "--yes"], {"path", "status", "reason"}, "→ Тихая река"),
    "reference flag": (["1"], {"id", "flag", "status"}, "[do not share]"),
    "reference export": (["OUT"], {"path", "references", "bytes"}, "Saved 12 reference(s)"),
    "reference import": (["PACK"], {"path", "added", "known"}, "Imported 1 reference(s)"),
    "accept": (["EDIT", "--yes"], {"path", "status", "reason"}, "First 8 s missing"),
    "organize": (["NEW", "--to", "OUT", "--pattern", "{title}", "--yes"], {"path", "to", "status"}, "1 moved."),
    "tracklist": (["RIP"], {"start", "end", "match"}, "Northern Road – The Sine Waves"),
    "id": (["RIP"], {"path", "id", "new"}, "track01.mp3"),
    "tidy": (["JUNK", "--yes"], {"path", "status", "changes"}, "→ DEJA VU  [addresses]"),
    "tags replace": (
        ["RIP", "--field", "title", "--find", "0", "--with", "", "--yes"],
        {"path", "status"},
        "→ Track 1",
    ),
    "tags case": (["JUNK", "--field", "artist", "--yes"], {"path", "status"}, "→ Oscilator Club"),
    "tags number": (["RIP", "--start", "3", "--yes"], {"path", "status"}, "Track: — → 3"),
    "tags swap": (
        ["RIP", "--field", "title", "--with", "genre", "--yes"],
        {"path", "status"},
        "Title: Track 01 → Folk",
    ),
    "tags copy": (["RIP", "--field", "genre", "--to", "album", "--yes"], {"path", "status"}, "Album: — → Folk"),
    "tags from-names": (["JUNK", "--pattern", "{title} {artist}", "--yes"], {"path", "status"}, "→ vu"),
    "tags rename": (["NEW", "--pattern", "The {title}", "--yes"], {"path", "status", "to"}, "→ The New.mp3"),
    "tags remove": (["RIP", "--key", "TIT2", "--yes"], {"path", "status"}, "Removed: ID3v2:TIT2"),
    "cover show": (["RIP"], {"path", "cover"}, "No cover"),
    "settings": (["workers=1"], {"workers", "covers"}, "workers = 1"),
}
TESTED_WITH_THEIR_WORKFLOWS = {
    *(f"collection {name}" for name in ("add", "remove", "folders", "list", "seen", "leave", "songs")),
    "complete",
    "tags run",
    "cover set",
    "cover remove",
    "cover shrink",
    "cover save",
    "reference correct",
    "window",
    "demo",
    "duplicates",
    "check",
    "watch",
    "listen",
    "compare",
    "similar",
    "serve",
}


@pytest.fixture
def rip(messy):
    return messy / "old rip" / "track01.mp3"


def test_no_command_goes_untested():
    def names(group):
        for name, command in group.commands.items():
            yield from (f"{name} {inner}" for inner in names(command)) if isinstance(command, click.Group) else [name]

    assert set(names(root)) == {*COMMANDS, *TESTED_WITH_THEIR_WORKFLOWS}


@pytest.mark.parametrize("as_json", [False, True], ids=["text", "json"])
@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_speaks_to_people_and_to_scripts(earmark, taught, rip, tmp_path, command, as_json):
    arguments, keys, words = COMMANDS[command]
    earmark("tags", "set", rip, "--tag", "genre=Folk", "--yes")
    files = {"RIP": rip, "NEW": song(tmp_path / "new.mp3", title="New"), "OUT": tmp_path / "out"}
    files |= {"EDIT": rip.parents[1] / "radio edit.mp3", "PACK": PACK, "OLD": rip.parents[1] / "old encoding.mp3"}
    files["JUNK"] = rip.parents[1] / "deja vu.mp3"
    run = earmark(*command.split(), *(files.get(word, word) for word in arguments), *["--json"] * as_json)
    assert (run.status, run.err) == (0, "")
    if not as_json:
        assert words in run.out
    elif keys:
        assert keys <= run.rows[0].keys()
    else:
        assert run.rows == []


def test_identify_prints_the_promised_result_with_an_absolute_path(earmark, taught, rip, monkeypatch):
    monkeypatch.chdir(rip.parent)
    (row,) = earmark("--json", "identify", rip.name, "--no-cache", "--thorough").rows
    assert (row["path"], row["status"], row["tags"]["title"]) == (str(rip), "fixable", ["Track 01"])
    assert row["changes"]["title"] == {"old": ["Track 01"], "new": ["Northern Road"]}
    assert row["changes"]["album"] == {"old": [], "new": ["Northern Road"]}
    match = row["match"]
    assert (match["source"], match["tags"]["artist"]) == ("library", ["The Sine Waves"])
    assert [match[key] for key in ("bit_error_rate", "offset", "speed", "coverage")] == pytest.approx(
        [0, 0, 1, 1], abs=0.1
    )


def test_fix_reports_every_file_and_undo_restores_them(earmark, taught, messy, rip):
    before = contents(messy)
    run = earmark("fix", rip, messy / "radio edit.mp3", messy / "download.mp3", "--yes", "--json")
    assert (run.status, sorted(row["status"] for row in run.rows)) == (1, ["error", "skipped", "written"])
    assert [row["path"] for row in earmark("history", 1, "--json").rows] == [str(rip)]
    assert earmark("undo", 1, "--yes").status == 0
    assert contents(messy) == before
    assert earmark("undo", "--yes") == (0, "", "There is nothing to undo.\n")
    assert earmark("history", "--prune", 0, "--json") == (0, "", "Batches forgotten: 1.\n")


def test_fix_can_be_narrowed_to_some_fields_or_to_empty_ones(earmark, taught, messy, rip):
    earmark("fix", rip, "--fields", "title", "--yes")
    assert read_tags(rip).tags == {"title": ["Northern Road"], "artist": ["Unknown Artist"]}
    assert not read_tags(rip).has_cover
    earmark("fix", path := messy / "deja vu.mp3", "--only-empty", "--yes")
    assert (read_tags(path).tags["artist"], read_tags(path).tags["date"]) == (["Oscilator club"], ["2021"])


def test_tags_set_takes_several_values_and_removes_an_empty_one(earmark, rip):
    earmark("tags", "set", rip, "--tag", "artist=AC/DC", "--tag", "artist=a=b", "--tag", "title=", "--yes")
    assert earmark("tags", "show", rip, "--json").rows[0]["tags"] == {"artist": ["AC/DC", "a=b"]}


def test_tags_show_gives_the_repaired_reading_beside_the_stored_one(earmark, messy):
    assert "Òèõàÿ ðåêà  (repaired: Тихая река)" in earmark("tags", "show", messy / "old encoding.mp3").out


@pytest.mark.parametrize("command", [["fix"], ["tags", "set", "--tag", "title=New"], ["undo"]], ids=" ".join)
@pytest.mark.parametrize(
    ("flags", "typed", "status", "words"),
    [
        ([], None, 2, "no terminal"),
        (["--json"], None, 2, "no terminal"),
        (["--dry-run", "--yes"], None, 0, "Dry run"),
        ([], "n\n", 0, "Not confirmed"),
        ([], "", 130, "Interrupted"),
    ],
)
def test_nothing_changes_without_confirmation(earmark, taught, rip, command, flags, typed, status, words):
    earmark("tags", "set", rip, "--tag", "genre=Folk", "--yes")
    before = rip.read_bytes()
    run = earmark(*command, *[rip] * (command != ["undo"]), *flags, typed=typed)
    assert (run.status, rip.read_bytes()) == (status, before)
    assert words in run.out + run.err
    assert str(rip) in run.out


def test_asking_shows_the_plan_and_keeps_standard_output_for_json(earmark, tmp_path):
    (tmp_path / "twin.mp3").hardlink_to(path := tone(tmp_path))
    run = earmark("tags", "set", path, "--tag", "title=New", "--json", typed="y\n")
    assert [row["status"] for row in run.rows] == ["written"]
    assert "Title: — → New" in run.err
    assert "hard link will be broken" in run.err


def test_the_demo_makes_files_and_leaves_the_users_library_alone(earmark, home, tmp_path):
    (row,) = earmark("demo", tmp_path / "demo", "--no-window", "--json").rows
    assert row == {name: str(tmp_path / "demo" / name) for name in ("reference", "messy")}
    assert len(contents(tmp_path / "demo" / "reference")) == 12
    assert not home.exists()


def test_the_demos_suggested_commands_can_be_pasted(earmark, tmp_path, monkeypatch):
    monkeypatch.setattr(collection, "make_demo", lambda folder, _: (folder / "reference", folder / "messy"))
    run = earmark("demo", folder := tmp_path / "my demo", "--no-window")
    assert shlex.split(run.out.splitlines()[-1]) == ["earmark", "fix", "--all", str(folder)]


def test_the_demo_refuses_a_folder_that_holds_other_files(earmark, messy):
    before = contents(messy)
    assert earmark("demo", messy.parent, "--no-window").status == 2
    assert contents(messy) == before
