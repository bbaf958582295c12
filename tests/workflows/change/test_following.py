"""What lies beside the music, and what points at it, follows it through every kind of move."""

import pytest

from earmark.tags.reading import read_tags
from earmark.workflows.change import pointers
from tags.builders import write
from workflows.folders import snapshot
from workflows.helpers import as_tags, tone


def track(path, number=1, title="Salt"):
    path.parent.mkdir(parents=True, exist_ok=True)
    write(tone(path.parent, name=path.name), as_tags(title=title, artist="Ada", album="Maps", tracknumber=str(number)))
    return path


def played_by(playlist):
    entries = playlist.read_text("utf-8-sig").splitlines()
    return [read_tags(playlist.parent / entry).tags["title"][0] for entry in entries]


@pytest.mark.parametrize("named", [".", "Ada/rip/a.mp3"], ids=["the folder", "the file"])
def test_a_renaming_takes_everything_along_and_is_undone(earmark, music, named):
    song = track(music / "Ada/rip/a.mp3")
    song.with_suffix(".lrc").write_text("la")
    song.with_name("rip.cue").write_text('FILE "a.mp3" MP3')
    song.with_name("cover.jpg").write_text("art")
    (music / "mine.m3u").write_text("Ada/rip/a.mp3")
    (music / "favourite.mp3").symlink_to("Ada/rip/a.mp3")
    before = snapshot(music)
    rows = earmark("tags", "rename", music / named, "--yes", "--json").rows
    assert sorted(row["status"] for row in rows) == ["updated"] * 4 + ["written"]
    assert snapshot(music) == {
        "Ada": None,
        "Ada/rip": None,
        "Ada/rip/01 Salt.mp3": before["Ada/rip/a.mp3"],
        "Ada/rip/01 Salt.lrc": b"la",
        "Ada/rip/rip.cue": b'FILE "01 Salt.mp3" MP3',
        "Ada/rip/cover.jpg": b"art",
        "mine.m3u": b"Ada/rip/01 Salt.mp3",
        "favourite.mp3": "Ada/rip/01 Salt.mp3",
    }
    earmark("undo", "--yes")
    assert snapshot(music) == before


def test_a_song_called_cover_does_not_take_the_albums(earmark, music):
    track(music / "cover.mp3").with_suffix(".jpg").write_text("art")
    earmark("tags", "rename", music, "--yes")
    assert sorted(snapshot(music)) == ["01 Salt.mp3", "cover.jpg"]


@pytest.mark.parametrize("is_killed", [False, True])
def test_songs_that_take_each_others_names_keep_their_lyrics_and_entries(earmark, music, monkeypatch, is_killed):
    for number, title in ((1, "Salt"), (2, "Rope")):
        track(music / f"0{number}.mp3", number + 1, title).with_suffix(".lrc").write_text(title)
    for name in ("a.m3u", "b.m3u"):
        (music / name).write_text("01.mp3\n02.mp3")
    rewrite = pointers.replace_contents

    def die_at_the_second(workspace, path, *rest):
        if path.name == "b.m3u" and is_killed:
            raise KeyboardInterrupt
        rewrite(workspace, path, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(pointers, "replace_contents", die_at_the_second)
        earmark("tags", "rename", music, "--pattern", "{tracknumber}", "--yes")
    earmark("history")
    assert played_by(music / "a.m3u") == played_by(music / "b.m3u") == ["Salt", "Rope"]
    assert [(music / name).read_text() for name in ("02.lrc", "03.lrc")] == ["Salt", "Rope"]


@pytest.mark.parametrize("root", ["Music", "disk/audio"])
@pytest.mark.parametrize("to", ["out", "Music", "disk/audio"])
def test_lists_follow_whichever_side_of_a_link_they_are_reached_by(earmark, tmp_path, root, to):
    track(tmp_path / "disk/audio/rip/a.mp3")
    (link := tmp_path / "Music").symlink_to(tmp_path / "disk/audio")
    (link / "mine.m3u").write_text(f"rip/a.mp3\n{link}/rip/a.mp3\n{tmp_path}/disk/audio/rip/a.mp3\n../audio/rip/a.mp3")
    earmark("organize", tmp_path / root, "--to", tmp_path / to, "--yes")
    assert played_by(link / "mine.m3u") == ["Salt"] * 4
    if to != "out":
        assert (link / "mine.m3u").read_text().split("\n")[:2] == [
            "Ada/Maps/01 Salt.mp3",
            f"{link}/Ada/Maps/01 Salt.mp3",
        ]


def test_a_list_in_a_linked_folder_below_follows_and_so_does_a_link_to_a_folder(earmark, music, tmp_path):
    song = track(music / "deep/down/in/rip/a.mp3")
    (lists := tmp_path / "elsewhere/lists").mkdir(parents=True)
    (lists / "mine.m3u").write_text(str(song))
    (music / "lists").symlink_to(lists)
    (music / "latest").symlink_to(song.parent)
    earmark("organize", music, "--to", music, "--yes")
    assert (played_by(lists / "mine.m3u"), (music / "latest").resolve()) == (["Salt"], music / "Ada/Maps")


@pytest.mark.parametrize("second_moves", [True, False])
def test_names_that_differ_in_case_alone_are_told_apart(earmark, music, second_moves):
    track(music / "Intro.mp3")
    if (music / "INTRO.mp3").exists():
        pytest.skip("this disk ignores case")
    track(music / "INTRO.mp3", 2, "Rope")
    track(music / "Outro.mp3", 3, "Kelp")
    (music / "mine.m3u8").write_text("Intro.mp3\nINTRO.mp3\nOUTRO.MP3")
    earmark("tags", "rename", music / "Intro.mp3", music / "Outro.mp3", *[music / "INTRO.mp3"] * second_moves, "--yes")
    assert played_by(music / "mine.m3u8") == ["Salt", "Rope", "Kelp"]


def test_a_song_is_numbered_with_its_album_and_not_with_a_link_to_it(earmark, music):
    track(music / "rip/a.mp3")
    (music / "favourite.mp3").symlink_to(song := track(music / "rip/b.mp3", 7, "Rope"))
    earmark("tags", "number", music, "--yes")
    assert read_tags(song).tags["tracknumber"] == ["2"]


def test_nonsense_in_a_list_stops_no_other_entry(earmark, music):
    track(music / "a.mp3")
    nonsense = b"http://example.org/a.mp3\nx\0y/z.mp3\n" + b"long/" * 900 + b"\n\xff%00%ff.mp3\n"
    (music / "mine.m3u").write_bytes(nonsense + b"a.mp3")
    earmark("tags", "rename", music, "--yes")
    assert (music / "mine.m3u").read_bytes() == nonsense + b"01 Salt.mp3"
