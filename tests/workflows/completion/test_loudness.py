import numpy as np
import pytest

from earmark import system
from earmark.tags.reading import read_tags
from earmark.workflows.completion import loudness
from sounds import RATE_HZ, encode, music
from tags import builders
from workflows.completion.albums import complete, values
from workflows.helpers import as_tags, contents

CODECS = {".mp3": "libmp3lame", ".flac": "flac", ".m4a": "aac", ".opus": "libopus", ".ogg": "libopus"}


def song(path, db=0, seconds=3, **tags):
    path.parent.mkdir(parents=True, exist_ok=True)
    encode(path, music(1)[: seconds * RATE_HZ] * 10 ** (db / 20), CODECS[path.suffix], rate_hz=48000)
    builders.write(path, as_tags(**{"title": path.stem, "artist": "Ida", "album": "Low Tide"} | tags))
    return path


def gains(paths, scope):
    return [float(each.removesuffix(" dB")) if each else None for each in values(paths, f"replaygain_{scope}_gain")]


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "music"


@pytest.mark.parametrize("suffix", CODECS)
def test_only_tags_change_once_and_are_undone(earmark, folder, suffix):
    path = song(folder / f"1{suffix}")
    before, sound, known = contents(folder), builders.packets(path), read_tags(path).tags.keys()
    complete(earmark, folder, "loudness")
    added = {name.rpartition("_")[::2] for name in read_tags(path).tags.keys() - known}
    if CODECS[suffix] == "libopus":
        assert added == {("r128_track", "gain"), ("r128_album", "gain")}
    else:
        assert added == {(f"replaygain_{scope}", what) for scope in ("track", "album") for what in ("gain", "peak")}
    assert builders.packets(path) == sound
    assert complete(earmark, folder, "loudness").rows == []
    earmark("undo", "--yes")
    assert contents(folder) == before


def test_one_chosen_song_gets_the_gain_of_its_whole_album_on_all_its_discs(earmark, folder):
    quiet, loud = song(folder / "Low Tide/CD1/1.flac", -20), song(folder / "Low Tide/CD2/1.flac", 0)
    complete(earmark, quiet, "loudness")
    (own, untouched), (album, _) = gains([quiet, loud], "track"), gains([quiet, loud], "album")
    assert untouched is None and own - album == pytest.approx(20, abs=0.2)


def test_loose_songs_get_no_album_gain(earmark, folder):
    paths = [song(folder / f"{name}.flac", album=name, artist=name) for name in ("Salt", "Ebb")]
    complete(earmark, folder, "loudness")
    assert None not in gains(paths, "track") and gains(paths, "album") == [None, None]


def test_silence_gets_no_gain_even_on_an_album(earmark, folder):
    paths = [song(folder / "1.flac", -np.inf), song(folder / "2.flac")]
    run = complete(earmark, folder, "loudness")
    assert gains(paths, "album") == gains(paths, "track") and gains(paths, "track")[0] is None
    assert (run.status, run.rows[0]["status"], run.rows[1]["status"]) == (0, "skipped", "written")


@pytest.mark.parametrize("has_tags", [True, False])
def test_a_song_that_cannot_be_decoded_costs_its_album_only_the_album_gain(earmark, folder, has_tags):
    paths = [song(folder / "a/1.flac"), song(folder / "a/2.flac"), song(folder / "b/1.flac")]
    data = paths[0].read_bytes()
    paths[0].write_bytes(data[: data.index(b"\xff\xf8")] * has_tags + bytes(9000))
    run = complete(earmark, folder, "loudness")
    assert (run.status, run.rows[0]["status"]) == (1, "error")
    assert [each is not None for each in gains(paths[1:], "track") + gains(paths[1:], "album")] == [1, 1, 0, 1]


def test_a_song_that_is_only_online_is_not_fetched_and_its_album_waits(earmark, folder, monkeypatch):
    paths = [song(folder / "1.flac"), song(folder / "2.flac")]
    monkeypatch.setattr(system.host, "is_only_online", lambda path: path == paths[0])
    complete(earmark, folder, "loudness")
    assert [each is not None for each in gains(paths, "track") + gains(paths, "album")] == [0, 1, 0, 0]


def test_the_person_is_told_when_a_new_song_outdates_its_albums_gain(earmark, folder):
    paths = [song(folder / "1.flac", -20)]
    complete(earmark, folder, "loudness")
    paths.append(song(folder / "2.flac"))
    assert "no longer fits" in complete(earmark, folder, "loudness").rows[0]["reason"]
    run = complete(earmark, folder, "loudness", "--replace")
    assert len(set(gains(paths, "album"))) == 1 and "no longer fits" not in run.out + run.err


def test_a_gain_is_replaced_only_if_asked_and_opus_then_loses_the_wrong_kind(earmark, folder):
    paths = [song(folder / f"{suffix[1:]}/1{suffix}", replaygain_track_gain="99 dB") for suffix in (".mp3", ".opus")]
    complete(earmark, folder, "loudness")
    assert gains(paths, "track") == [99, 99]
    complete(earmark, folder, "loudness", "--replace")
    assert gains(paths, "track")[0] < 20 and gains(paths, "track")[1] is None


def test_what_was_measured_is_not_measured_again_until_the_file_changes(earmark, folder, monkeypatch):
    def counting(task, calls, *more):
        measured.extend(path.name for path, _ in calls)
        return in_workers(task, calls, *more)

    measured, in_workers = [], loudness.in_workers
    song(folder / "1.flac")
    song(folder / "2.flac")
    earmark("complete", folder, "--with", "loudness", "--dry-run")
    song(folder / "2.flac", -9)
    monkeypatch.setattr(loudness, "in_workers", counting)
    assert len(complete(earmark, folder, "loudness").rows) == 2
    assert measured == ["2.flac"]


def test_a_duplicate_does_not_hand_its_loudness_down(earmark, folder, trash):
    kept = song(folder / "a.flac", seconds=20, title="Salt")
    song(folder / "b.mp3", -6, seconds=20, title="Salt", comment="Mine", replaygain_track_gain="6 dB")
    earmark("duplicates", folder, "--share-tags", "--trash", "--yes")
    assert (values([kept], "comment"), gains([kept], "track")) == (["Mine"], [None])
