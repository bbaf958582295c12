import errno
import os
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pathvalidate import validate_filename

from earmark.decide.editing.file_names import DEFAULT_PATTERN, MissingFieldsError, Naming
from earmark.model.changes.edits import Aim
from earmark.model.errors import EarmarkError, StoppedError
from earmark.store.history.journal import OpenBatch
from earmark.tags import replace
from earmark.tags.reading import read_tags
from earmark.wording.reasons import in_words
from earmark.workflows.change.restarting import recover
from earmark.workflows.demo.collection import encode_mp3
from earmark.workflows.demo.composer import compose
from earmark.workflows.files.reading import read_all
from earmark.workflows.upkeep.organising import organise, plan_moves
from earmark.workflows.workspace import Workspace, default_home
from tags.builders import write
from workflows.helpers import SONG_S, StopAfter, contents, song, teach, undone, verdict_on

TARGET = "Ada/Maps/01 One.mp3"


def track(path, title="One", number="1", **more):
    return song(path, **{"title": title, "artist": "Ada", "album": "Maps", "tracknumber": number} | more)


def planned(music, pattern=DEFAULT_PATTERN, to=None):
    with Workspace(default_home()) as workspace:
        return plan_moves(workspace, read_all([music]), Aim(to or music.parent / "to", pattern))


def moved(workspace, music, plan=None, copies=False):
    aim = Aim(music.parent / "to", DEFAULT_PATTERN, copies)
    plan = plan or plan_moves(workspace, read_all([music]), aim)
    return list(organise(workspace, plan, aim, OpenBatch("Test"), [music]))


def names(folder):
    return sorted(path.relative_to(folder).as_posix() for path in contents(folder))


@pytest.fixture(params=["links", "no links", "another file system"])
def file_system(request, monkeypatch):
    link = os.link

    def limited(source, target):
        if request.param == "no links":
            raise PermissionError(errno.EPERM, "no links here")
        if request.param != "links" and source.parent != target.parent:
            raise OSError(errno.EXDEV, "another device")
        link(source, target)

    monkeypatch.setattr(os, "link", limited)
    return request.param


def test_an_album_moves_with_its_cover_and_lyrics_and_undo_puts_all_back(workspace, music, file_system):
    track(music / "rip/a.MP3").chmod(0o640)
    track(music / "rip/b.mp3", "Two: AC/DC?", "2")
    for name in ("a.lrc", "Cover.jpg"):
        (music / "rip" / name).write_text(name)
    before, modified, to = contents(music), (music / "rip/a.MP3").stat().st_mtime_ns, music.parent / "to"
    assert {outcome.result for outcome in moved(workspace, music)} == {"moved"}
    assert names(to / "Ada/Maps") == ["01 One.lrc", "01 One.mp3", "02 Two_ AC_DC_.mp3", "Cover.jpg"]
    assert ((to / TARGET).stat().st_mode & 0o777, (to / TARGET).stat().st_mtime_ns) == (0o640, modified)
    assert list(music.iterdir()) == []
    undone(workspace)
    assert (contents(music), to.exists()) == (before, False)


def test_the_plan_shows_collisions_missing_fields_and_ways_out(music, tmp_path):
    track(music / "a.mp3")
    track(music / "b.mp3", "ONE")
    track(music / "c.mp3", "Track 03", album="")
    track(music / "d.mp3", "Two", "2")
    track(music / "e.mp3", artist="Elsewhere", album="Away")
    (music / "cover.jpg").write_text("stays with the music that stays")
    track(tmp_path / "to/Ada/Maps/02 two.mp3")
    (tmp_path / "to/Elsewhere").symlink_to(tmp_path)
    assert [in_words(move.obstacle) for move in planned(music)] == [
        "",
        f"It would get the same name as {music / 'a.mp3'}",
        "Missing: title",
        "Another file is already there",
        "A link on the way leads outside the target folder",
    ]


def test_a_stray_copy_does_not_split_a_whole_album(music):
    for path, title, number in (("a/1.mp3", "One", "1"), ("b/1.mp3", "One", "1"), ("b/2.mp3", "Two", "2")):
        track(music / path, title, number)
    assert [move.is_clash for move in planned(music)] == [True, False, False]


def test_nothing_is_overwritten_by_a_move_or_its_undo(workspace, music, file_system, monkeypatch):
    track(music / "a.mp3")
    plan, target, begin = planned(music), music.parent / "to" / TARGET, workspace.journal.begin
    with monkeypatch.context() as patch:  # another program gets there at the last moment
        patch.setattr(workspace.journal, "begin", lambda *entry: (track(target, "Theirs"), begin(*entry))[1])
        assert moved(workspace, music, plan)[0].result == "skipped"
    assert (b"Theirs" in target.read_bytes(), names(music), workspace.journal.batches()) == (True, ["a.mp3"], [])
    target.unlink()
    moved(workspace, music)
    (music / "a.mp3").write_text("new")
    assert undone(workspace)[0].result == "skipped"
    assert ((music / "a.mp3").read_text(), target.exists()) == ("new", True)


@pytest.mark.parametrize("file_system", ["another file system"], indirect=True)
def test_a_copy_that_reads_back_wrong_leaves_the_original(workspace, music, file_system, monkeypatch):
    track(music / "a.mp3")
    monkeypatch.setattr(replace, "_sync", lambda descriptor: os.pwrite(descriptor, b"rot", 500))
    assert moved(workspace, music)[0].result == "error"
    assert (names(music), (music.parent / "to").exists()) == (["a.mp3"], False)


def test_a_move_cut_short_leaves_one_file_after_the_next_start(workspace, music, file_system, monkeypatch):
    def die(*_, **__):
        raise KeyboardInterrupt

    before = {track(music / "a.mp3"): (music / "a.mp3").read_bytes()}
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "unlink", die)
        patch.setattr(Path, "replace", die)
        moved(workspace, music)
    assert contents(music.parent / "to")
    recover(workspace)
    assert (contents(music) | contents(music.parent / "to"), workspace.journal.batches()) == (before, [])


def test_references_and_scan_results_follow_their_files(workspace, music, examined):
    teach(workspace, track(music / "a.mp3"))
    verdict_on(workspace, music / "a.mp3")
    moved(workspace, music)
    target = music.parent / "to" / TARGET
    assert (verdict_on(workspace, target).best.reference.path, examined) == (target, ["a.mp3"])


NASTY = st.text() | st.sampled_from(["..", "../..", "/etc", "C:\\x", "CON", "nul.txt", "x. ", ".x", "é" * 300, "a\0b"])


@given(NASTY, NASTY, st.sampled_from(["{album}/{title}", "{album}{title}/.{title}."]))
def test_any_tags_give_a_valid_name_inside_the_target(album, title, pattern):
    try:
        path = Naming(pattern).path_for({"album": [album], "title": [title]}, ".mp3")
    except MissingFieldsError:
        return
    assert len(path.parts) == 2 and not path.is_absolute()
    for name in path.parts:
        validate_filename(name, "windows")
        assert not name.startswith(".") and len(name.encode()) <= 255


def test_the_command_previews_moves_and_undoes(earmark, music, tmp_path):
    path, to = track(music / "a.mp3"), tmp_path / "to"
    song(music / "b.mp3")
    rows = earmark("organize", music, "--to", to, "--dry-run", "--json").rows
    assert [(row["status"], row["to"]) for row in rows] == [("skipped", None), ("planned", str(to / TARGET))]
    assert earmark("organize", music, "--to", to, "--pattern", "../{title}", "--yes").status == 2
    assert earmark("organize", music, "--to", to, "--yes", "--json").rows[1]["status"] == "moved"
    assert "Already in place" in earmark("organize", to, "--to", to, "--yes").out
    assert (earmark("undo", "--yes").status, path.exists()) == (0, True)


def test_companions_playlists_and_links_follow_and_undo_restores_every_byte(workspace, music, file_system):
    track(music / "rip/é.mp3")
    track(music / "rip/b.mp3", "Two", "2")
    (music / "rip/Scans").mkdir()
    for name in ("b.cdg", "rip.log", "Scans/back.png"):
        (music / "rip" / name).write_text(name)
    (music / "rip/rip.cue").write_bytes(b'TITLE "Caf\xe9"\r\nFILE "\xe9.wav" WAVE\r\n')
    (music / "all.pls").write_bytes("[playlist]\nFile1=rip\\b.mp3\nFile2=gone.mp3".encode("utf-16"))
    (link := music / "favourite.mp3").symlink_to("rip/b.mp3")
    before, album = contents(music), music.parent / "to/Ada/Maps"
    moved(workspace, music)
    assert names(album) == ["01 One.mp3", "02 Two.cdg", "02 Two.mp3", "Scans/back.png", "rip.cue", "rip.log"]
    assert (album / "rip.cue").read_bytes() == b'TITLE "Caf\xe9"\r\nFILE "01 One.mp3" WAVE\r\n'
    assert (music / "all.pls").read_text("utf-16") == "[playlist]\nFile1=..\\to\\Ada\\Maps\\02 Two.mp3\nFile2=gone.mp3"
    assert link.resolve() == album / "02 Two.mp3"
    undone(workspace)
    assert (contents(music), os.readlink(link), album.exists()) == (before, "rip/b.mp3", False)  # noqa: PTH115


def test_copying_leaves_the_originals_and_their_playlists_and_is_undone(workspace, music):
    track(music / "rip/a.mp3")
    (music / "rip/rip.m3u").write_text("a.mp3")
    (music / "all.m3u").write_text("rip/a.mp3")
    before, to = contents(music), music.parent / "to"
    moved(workspace, music, copies=True)
    assert (contents(music), (to / "Ada/Maps/rip.m3u").read_text()) == (before, "01 One.mp3")
    assert (to / TARGET).read_bytes() == before[music / "rip/a.mp3"]
    undone(workspace)
    assert (contents(music), to.exists()) == (before, False)


def test_a_folder_that_is_there_is_used_whatever_its_case_or_accents(music):
    track(music / "a.mp3", artist="Zoé")
    (there := music.parent / "to/ZOE\u0301").mkdir(parents=True)
    assert planned(music)[0].target.parent.parent == there


@pytest.mark.parametrize("ignores_case", [False, True])
def test_a_rename_may_change_only_case(workspace, music, monkeypatch, ignores_case):
    old = track(music / "one.mp3")
    if ignores_case:  # as far as looking goes
        for module, name in ((os, "lstat"), (os, "stat")):
            monkeypatch.setattr(module, name, finding_any_case(getattr(module, name), music))
    moved(workspace, music, planned(music, "{title}", music))
    assert [path.name for path in music.iterdir()] == ["One.mp3"]
    undone(workspace)
    assert list(music.iterdir()) == [old]


def finding_any_case(look, folder):
    def looking(path, **options):
        if isinstance(path, (str, Path)) and Path(path).parent == folder:
            path = next((each for each in folder.iterdir() if each.name.lower() == Path(path).name.lower()), path)
        return look(path, **options)

    return looking


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_a_kill_or_a_full_disk_at_any_step_loses_nothing(workspace, music, file_system, monkeypatch, failure):
    track(music / "rip/a.mp3")
    (music / "rip/a.lrc").write_text("la")
    (music / "all.m3u").write_text("rip/a.mp3")
    before, to, left = contents(music), music.parent / "to", [0]
    assert workspace.journal.batches() == []

    def failing(call):
        def maybe(*arguments, **options):
            left[0] -= 1
            if left[0] == -1 or (left[0] < 0 and isinstance(failure, KeyboardInterrupt)):  # the dead do not clean up
                raise failure
            return call(*arguments, **options)

        return maybe

    for step in count():
        left[0] = step
        with monkeypatch.context() as patch, suppress(KeyboardInterrupt, EarmarkError):
            for name in ("link", "unlink", "rename", "replace", "mkdir", "fsync"):
                patch.setattr(os, name, failing(getattr(os, name)))
            moved(workspace, music)
        recover(workspace)
        found = contents(music) | contents(to)
        assert sorted(data for path, data in found.items() if path.suffix != ".m3u") == sorted(
            data for path, data in before.items() if path.suffix != ".m3u"
        ), step
        if any(batch.undone < batch.files for batch in workspace.journal.batches()):
            undone(workspace)
        assert contents(music) | contents(to) == before, step
        if left[0] >= 0:
            break
    assert step > 8


def test_the_better_copy_gets_the_albums_place_and_the_other_stays_for_good(workspace, music):
    track(music / "rip/01.mp3", artist="Bo")
    encode_mp3(worse := music / "rip/02 (1).mp3", compose(0, SONG_S), 32000)
    write(worse, read_tags(better := track(music / "rip/02.mp3", "Two", "2")).tags)
    data = better.read_bytes()
    for _ in range(2):
        moved(workspace, music)
        assert (names(music), (music.parent / "to/Various Artists/Maps/02 Two.mp3").read_bytes()) == (
            ["rip/02 (1).mp3"],
            data,
        )


def test_another_edition_does_not_join_the_one_that_is_there(workspace, music):
    track(music / "a.mp3", date="1994")
    moved(workspace, music)
    track(music / "a.mp3", date="2014")
    track(music / "b.mp3", "Bonus", "2", date="2014")
    moved(workspace, music)
    assert names(music.parent / "to/Ada") == ["Maps (2014)/01 One.mp3", "Maps (2014)/02 Bonus.mp3", "Maps/01 One.mp3"]


def test_an_organised_folder_is_planned_anew_once_it_changes_or_gains_a_disc(earmark, music):
    track(music / "a.mp3")
    earmark("organize", music, "--to", music, "--yes")
    earmark("tags", "set", music, "--tag", "title=Uno", "--yes")
    earmark("organize", music, "--to", music, "--yes")
    assert names(music) == ["Ada/Maps/01 Uno.mp3"]
    track(music / "b.mp3", "Two", discnumber="2")
    earmark("organize", music, "--to", music, "--yes")
    assert names(music) == ["Ada/Maps/1-01 Uno.mp3", "Ada/Maps/2-01 Two.mp3"]


def test_a_stopped_plan_is_dropped_for_a_folder_that_has_changed(earmark, workspace, music):
    for number in "123":
        track(music / f"{number}.mp3", f"Song {number}", number).with_suffix(".lrc").touch()
    aim = Aim(music.parent / "to", DEFAULT_PATTERN)
    with pytest.raises(StoppedError):
        list(organise(workspace, planned(music), aim, OpenBatch("Test"), [music], StopAfter(1)))
    earmark("tags", "set", music / "2.mp3", "--tag", "title=New", "--yes")
    moved(workspace, music)
    assert names(aim.to / "Ada/Maps") == [
        f"{stem}.{kind}" for stem in ("01 Song 1", "02 New", "03 Song 3") for kind in ("lrc", "mp3")
    ]
    assert [batch.files for batch in workspace.journal.batches()] == [5, 1, 1]


def test_a_stopped_plan_outlasts_the_organising_of_another_folder(earmark, workspace, music, tmp_path):
    for number, artist in enumerate(("Ada", "Bo"), 1):
        track(music / f"{number}.mp3", f"Song {number}", str(number), artist=artist)
    (music / "cover.jpg").write_text("art")
    aim = Aim(tmp_path / "to", DEFAULT_PATTERN)
    with pytest.raises(StoppedError):
        list(organise(workspace, planned(music), aim, OpenBatch("Test"), [music], StopAfter(1)))
    earmark("organize", track(tmp_path / "other/a.mp3", album="Roads").parent, "--to", aim.to, "--yes")
    moved(workspace, music)
    assert names(aim.to / "Various Artists/Maps") == ["01 Song 1.mp3", "02 Song 2.mp3", "cover.jpg"]
