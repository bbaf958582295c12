import os
import shutil
from dataclasses import replace
from unittest.mock import ANY

import mutagen
import pytest
from mutagen import id3

from earmark.model.errors import FileError
from earmark.store.history.journal import OpenBatch
from earmark.tags.reading import read_tags
from earmark.wording.reasons import in_words
from earmark.workflows.demo.collection import encode_mp3
from earmark.workflows.identify import hearing
from earmark.workflows.upkeep.duplicate_removal import trash_others
from earmark.workflows.upkeep.duplicate_search import find_duplicates
from sounds import at_speed, bright, bright_mp3_as_flac, encode, joined, music, part, silence
from tags import builders
from tags.builders import JPEG, write
from workflows.helpers import SONG_S, contents, song, undone


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "collection").mkdir()
    return folder


def groups(workspace, folder):
    found = [each for each in find_duplicates(workspace, [folder]) if not isinstance(each, FileError)]
    return {
        each.keep.path.name: (sorted(copy.path.name for copy in each.others), in_words(each.reason)) for each in found
    }


def test_copies_are_grouped_across_formats_and_other_versions_are_not(workspace, folder):
    tune = music(1)
    encode(folder / "a.flac", tune, "flac")
    encode(folder / "a.mp3", tune)
    encode(folder / "padded.m4a", joined(silence(3), tune), "aac")
    encode(folder / "edit.mp3", joined(part(tune, 0, 10), part(tune, 16)))
    encode(folder / "short.mp3", part(tune, 0, 22))
    encode(folder / "backing.mp3", music(1, melody=False))
    encode(folder / "fast.mp3", at_speed(tune, 1.03))
    encode(folder / "other.mp3", music(2))
    for name in ("quiet1.mp3", "quiet2.mp3"):
        encode(folder / name, silence(5))
    (folder / "link.mp3").symlink_to(folder / "other.mp3")
    os.link(folder / "other.mp3", folder / "twin.mp3")
    assert groups(workspace, folder) == {"a.flac": (["a.mp3", "padded.m4a"], ANY)}


def test_completeness_comes_before_quality_and_tags_decide_last(workspace, folder):
    whole = encode(folder / "broken.flac", music(1), "flac").read_bytes()
    (folder / "broken.flac").write_bytes(whole[: len(whole) // 2])
    encode(folder / "whole.mp3", music(1))
    song(folder / "bare.mp3", 2)
    song(folder / "tagged.mp3", 2, title="Song")
    encode(folder / "high.mp3", music(3))
    encode_mp3(folder / "low.mp3", music(3), 32000)
    assert groups(workspace, folder) == {
        "whole.mp3": (["broken.flac"], "Complete"),
        "tagged.mp3": (["bare.mp3"], "Best tags"),
        "high.mp3": (["low.mp3"], ANY),
    }


def test_the_command_shares_tags_and_trashes_only_when_told(earmark, folder, trash):
    write(encode(folder / "a.mp3", music(1)), {"title": ["Song"]})
    encode(folder / "a.flac", music(1), "flac")
    (folder / "bad.mp3").touch()
    run = earmark("duplicates", folder, "--json", "--trash", "--dry-run")
    paths = [str(folder / "a.flac"), str(folder / "a.mp3")]
    assert (run.rows[0], run.status) == ({"paths": paths, "keep": paths[0], "reason": ANY, "album": None}, 1)
    assert "bad.mp3" in run.err
    assert (folder / "a.mp3").exists()
    earmark("duplicates", folder, "--share-tags", "--trash", "--yes")
    assert read_tags(folder / "a.flac").tags == {"title": ["Song"]}
    assert ([path.name for path in trash.iterdir()], (folder / "a.mp3").exists()) == (["a.mp3"], False)


def test_nothing_is_trashed_once_the_copy_to_keep_is_gone(workspace, folder, trash):
    shutil.copy(song(folder / "a.mp3"), folder / "a copy.mp3")
    found = list(find_duplicates(workspace, [folder]))
    (folder / "a.mp3").unlink()
    assert [outcome.reason for outcome in trash_others(workspace, found, OpenBatch(""))] == [
        "The copy to keep has changed or gone"
    ]
    assert (folder / "a copy.mp3").exists()


def album(folder, name, *numbers):
    for place, number in enumerate(numbers, 1):
        song(folder / f"{place}.mp3", number, title=f"Song {number}", artist="Ada", album=name, tracknumber=str(place))


def test_one_recording_on_two_albums_is_left_alone_unless_asked(earmark, folder, trash):
    album(folder / "maps", "Maps", 1, 2)
    album(folder / "hits", "Hits of the Year", 3, 1)
    before = contents(folder)
    assert (earmark("duplicates", folder, "--json", "--trash", "--yes").rows, contents(folder)) == ([], before)
    assert len(earmark("duplicates", folder, "--json", "--across-albums").rows) == 1


def test_an_album_held_twice_is_one_decision(workspace, folder):
    album(folder / "a", "Maps", 1, 2, 3)
    album(folder / "b", "Maps", 1, 2, 3)
    write(folder / "a/1.mp3", {"genre": ["Folk"]})
    for name in ("2.mp3", "3.mp3"):
        write(folder / "b" / name, {"genre": ["Folk"]})
    found = list(find_duplicates(workspace, [folder]))
    assert [(group.keep.path.parent.name, group.album) for group in found] == [("b", found[0].album)] * 3
    assert found[0].album


def test_the_truly_better_copy_is_kept(workspace, folder):
    bright_mp3_as_flac(folder / "fake.flac", 1)
    bright(folder / "true.flac", 1, "flac")
    bright_mp3_as_flac(folder / "blown up.flac", 2, folder / "source.mp3")
    encode(folder / "phone.flac", music(3), "flac", rate_hz=8000)
    encode(folder / "radio.mp3", music(3))
    data = bytearray(encode(folder / "rotten.flac", music(4), "flac").read_bytes())
    data[len(data) // 2 : len(data) // 2 + 200] = bytes(200)
    (folder / "rotten.flac").write_bytes(data)
    encode(folder / "sound.mp3", music(4))
    assert groups(workspace, folder) == {
        "true.flac": (["fake.flac"], "Widest bandwidth"),
        "source.mp3": (["blown up.flac"], "The other is lossless in name only"),
        "radio.mp3": (["phone.flac"], "Widest bandwidth"),
        "sound.mp3": (["rotten.flac"], "Undamaged"),
    }


def rated(path, *more):
    tag = id3.ID3(path)
    for frame in (id3.POPM(email="me", rating=196, count=7), id3.USLT(lang="eng", text="la la"), *more):
        tag.add(frame)
    tag.save()


@pytest.mark.parametrize(("name", "codec"), [("best.mp3", "libmp3lame"), ("best.flac", "flac")])
def test_the_keeper_inherits_playlists_and_links_follow_and_undo_reverses_all(workspace, folder, trash, name, codec):
    bright(best := folder / name, 1, codec)
    write(poor := encode(folder / "poor.mp3", music(1)), {"title": ["Song"]})
    rated(poor, id3.APIC(mime="image/jpeg", type=3, data=JPEG.data))
    (playlist := folder / "party.m3u").write_bytes(b"#EXTM3U\r\npoor.mp3\r\n")
    (link := folder / "link.mp3").symlink_to("poor.mp3")
    before = contents(folder)
    list(trash_others(workspace, list(find_duplicates(workspace, [folder])), OpenBatch("Test"), [folder]))
    kept, tags = read_tags(best), mutagen.File(best).tags
    assert (kept.has_cover, kept.tags["lyrics"], poor.exists(), link.resolve()) == (True, ["la la"], False, best)
    if codec == "flac":
        assert (tags["rating"], tags["fmps_playcount"]) == (["80"], ["7"])
    else:
        assert (tags["POPM:me"].rating, tags["POPM:me"].count) == (196, 7)
    assert playlist.read_bytes() == f"#EXTM3U\r\n{name}\r\n".encode()
    undone(workspace)
    assert (contents(folder), link.resolve(), list(trash.iterdir())) == (before, poor, [])


def test_a_copy_stays_if_the_keeper_has_no_place_for_its_cue_points(workspace, folder, trash):
    bright(folder / "best.flac", 1, "flac")
    write(poor := encode(folder / "poor.mp3", music(1)), {"title": ["Song"]})
    rated(poor, id3.GEOB(desc="Serato Markers2", data=b"cues"))
    (outcome,) = trash_others(workspace, list(find_duplicates(workspace, [folder])), OpenBatch("Test"))
    assert ("GEOB" in outcome.reason, poor.exists()) == (True, True)


def test_a_second_search_hears_only_what_has_changed(workspace, folder, monkeypatch):
    shutil.copy(song(folder / "a.mp3", 1), folder / "a copy.mp3")
    song(folder / "b.mp3", 2)
    first, asked, in_workers = groups(workspace, folder), [], hearing.in_workers

    def noting(task, calls, *rest):
        asked.extend(path.name for path, _ in calls)
        return in_workers(task, calls, *rest)

    monkeypatch.setattr(hearing, "in_workers", noting)
    assert (groups(workspace, folder), asked) == (first, [])
    song(folder / "a copy.mp3", 2)
    assert (groups(workspace, folder), asked) == ({"b.mp3": (["a copy.mp3"], ANY)}, ["a copy.mp3"])
    next(workspace.home.glob("heard/*/library.db")).write_bytes(b"rot" * 999)
    assert list(groups(workspace, folder)) == ["b.mp3"]


@pytest.mark.parametrize(("suffix", "codec"), [(".mp3", "libmp3lame"), (".flac", "flac"), (".opus", "libopus")])
def test_files_joined_end_to_end_are_no_copy_of_their_first_part(earmark, folder, tmp_path, trash, suffix, codec):
    first = encode(folder / f"a{suffix}", music(1), codec, rate_hz=48000)
    second = encode(tmp_path / f"b{suffix}", music(2), codec, rate_hz=24000, layout="stereo")
    tag = builders.id3v2(builders.text("TIT2", "Second")) if suffix == ".mp3" else b""
    (folder / f"both{suffix}").write_bytes(first.read_bytes() + tag + second.read_bytes())
    assert earmark("duplicates", folder, "--trash", "--yes", "--json").rows == []


def test_a_copy_with_more_sound_stays_whichever_is_chosen_to_keep(workspace, folder, trash):
    encode(whole := folder / "whole.mp3", music(1, 90))
    encode(folder / "clipped.mp3", part(music(1, 90), 0, 87.5))
    (group,) = find_duplicates(workspace, [folder])
    (outcome,) = trash_others(workspace, [replace(group, keep=group.others[0])], OpenBatch(""))
    assert (outcome.reason, whole.exists()) == ("It has sound that the copy to keep lacks", True)


def test_a_better_download_leaves_no_hole_in_an_album_even_across_albums(earmark, folder, trash):
    album(folder / "maps", "Maps", 1, 2)
    encode(folder / "download.flac", music(1, SONG_S), "flac")
    before = contents(folder)
    run = earmark("duplicates", folder, "--across-albums", "--trash", "--yes")
    assert ("An album needs its own track" in run.out, contents(folder)) == (True, before)


def test_what_another_version_heard_and_compared_is_heard_again(workspace, folder, monkeypatch):
    song(folder / "a.mp3")
    groups(workspace, folder)
    asked, in_workers = [], hearing.in_workers
    monkeypatch.setattr(
        hearing, "in_workers", lambda task, calls, *rest: asked.extend(calls) or in_workers(task, calls, *rest)
    )
    monkeypatch.setattr(hearing, "engine_digest", lambda: b"other")
    groups(workspace, folder)
    assert len(asked) == 1


def test_a_copy_left_alone_stays_whichever_is_chosen_to_keep(earmark, workspace, folder, trash):
    mine = song(folder / "mine.mp3", 1, title="Salt", artist="Ida")
    song(folder / "other.mp3", 1)
    earmark("collection", "add", folder)
    earmark("collection", "leave", mine)
    (group,) = find_duplicates(workspace, [folder])
    (outcome,) = trash_others(workspace, [replace(group, keep=group.others[0])], OpenBatch(""))
    assert (outcome.reason, mine.exists()) == ("You asked to leave it alone", True)
