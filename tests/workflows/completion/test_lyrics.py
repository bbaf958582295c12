import shutil

import pytest

from earmark.model.completion import Wish
from earmark.model.errors import StoppedError
from earmark.model.suggestions import Source
from earmark.online import services, transport
from earmark.online.lrclib import MOST_LETTERS
from earmark.workflows.completion import completing
from online.mock_catalogue import ALBUMS, single
from online.mock_lrclib import record
from tags import builders
from workflows.completion.albums import TIDE, album, complete, values
from workflows.helpers import StopAfter, contents

TITLES = list(ALBUMS[TIDE])


@pytest.fixture
def lrclib(catalogue):
    """Each song's words are its title."""
    catalogue.lrclib.records = [record(title, seconds, title) for title, seconds in ALBUMS[TIDE].items()]
    return catalogue.lrclib


@pytest.fixture
def tar(music):
    return single(music / "tar.mp3", "Tar", 36, title="Tar", artist="The Lanterns", album="Low Tide")


def test_lyrics_take_one_request_a_song_and_ask_no_other_service(earmark, catalogue, lrclib, music):
    paths = album(music)
    builders.write(paths[0], {"lyrics": ["My own"]})
    run = complete(earmark, music, "lyrics")
    assert values(paths, "lyrics") == ["My own", *TITLES[1:]]
    assert (len(lrclib.requests), catalogue.requests, list(music.glob("*.lrc"))) == (4, [], [])
    assert "LRCLIB is sent" in run.err


def test_a_search_finds_what_is_listed_under_another_album_and_a_miss_is_two_requests(earmark, lrclib, music):
    paths = album(music)
    lrclib.records = [record("Tar", 30, "Short"), record("Tar", 37, "Right", album="Hits"), record("Ebb", 52)]
    rows = complete(earmark, music, "lyrics").rows
    assert values(paths, "lyrics") == ["", "", "", "Right", ""]
    assert len(lrclib.requests) == 9
    assert [row["reason"] for row in rows if row["path"] == str(paths[4])] == ["Lyrics: It is an instrumental"]


def test_a_song_that_crowds_the_search_is_asked_for_without_its_album(earmark, lrclib, tar):
    lrclib.records = [*[record("Tar", 99, "Long")] * 20, record("Tar", 36, "Right", album="Hits")]
    complete(earmark, tar, "lyrics")
    assert values([tar], "lyrics") == ["Right"]


def test_timed_lyrics_are_saved_beside_the_song_and_undone_with_it(earmark, lrclib, music, tar):
    lrclib.records = [record("Tar", 36, "Old", syncedLyrics=None), record("Tar", 36, "Смола")]
    before = contents(music)
    rows = complete(earmark, music, "lyrics", "--lrc").rows
    assert (music / "tar.lrc").read_bytes() == "[00:01.50] Смола\n".encode()
    assert [(row["path"], row["status"]) for row in rows] == [
        (str(music / name), "written") for name in ("tar.lrc", "tar.mp3")
    ]
    assert complete(earmark, music, "lyrics", "--lrc").rows == []
    earmark("undo", "--yes")
    assert contents(music) == before


def test_an_lrc_file_in_any_case_stays_unless_it_is_to_be_replaced(earmark, lrclib, music, tar):
    (own := music / "TAR.LRC").write_text("Mine")
    complete(earmark, music, "lyrics", "--lrc")
    before = contents(music)
    assert sorted(before) == [own, tar] and own.read_text() == "Mine"
    complete(earmark, music, "lyrics", "--lrc", "--replace")
    assert contents(music) == {own: b"[00:01.50] Tar\n", tar: before[tar]}
    earmark("undo", "--yes")
    assert contents(music) == before


def test_nothing_timed_is_put_beside_words_that_were_typed(earmark, lrclib, music, tar):
    earmark("tags", "set", tar, "--tag", "lyrics=Mine", "--yes")
    (music / "tar.lrc").write_text("Mine")
    before = contents(music)
    complete(earmark, music, "lyrics", "--lrc", "--replace")
    assert contents(music) == before


def test_two_songs_of_one_name_share_one_lrc_file(earmark, lrclib, music, tar):
    shutil.copy(tar, music / "tar.mp2")
    assert [row["status"] for row in complete(earmark, music, "lyrics", "--lrc").rows] == ["written"] * 3


def test_an_instrumental_and_a_nameless_file_are_not_asked_about(earmark, lrclib, music, tar):
    tar.rename(music / "Tar (karaoke).mp3")
    single(music / "The Lanterns - Ebb.mp3", "Ebb", 52)
    assert [row["status"] for row in complete(earmark, music, "lyrics").rows] == ["skipped"] * 2
    assert lrclib.requests == []


@pytest.mark.parametrize("status", [429, 500, 503])
def test_a_busy_server_is_no_miss_and_costs_no_other_song(earmark, lrclib, music, status):
    paths = album(music)
    lrclib.status_for = lambda query: status if query["track_name"] == TITLES[0] else 200
    run = complete(earmark, music, "lyrics")
    assert (run.status, run.rows[0]["status"], values(paths, "lyrics")) == (1, "error", ["", *TITLES[1:]])
    lrclib.status_for = lambda _query: 200
    assert complete(earmark, music, "lyrics").status == 0
    assert values(paths, "lyrics") == TITLES


def test_a_server_that_blocks_us_is_asked_no_more(earmark, lrclib, music):
    album(music)
    lrclib.status_for = lambda _query: 403
    assert [row["status"] for row in complete(earmark, music, "lyrics").rows] == ["error"] * 5
    assert len(lrclib.requests) == 1


def test_after_stop_it_goes_on_where_it_was(workspace, lrclib, music):
    class StopWhileAsking(StopAfter):
        def report(self, _done, total):
            super().report(len(lrclib.requests), total)

    paths, wish = album(music), Wish(frozenset({Source.LYRICS}))
    with pytest.raises(StoppedError):
        list(completing.complete(workspace, paths, wish, StopWhileAsking(3)))
    assert len(list(completing.complete(workspace, paths, wish, StopWhileAsking(99)))) == len(lrclib.requests) == 5


def test_requests_keep_to_the_services_rate(earmark, lrclib, tar, monkeypatch):
    def stop_instead(seconds, _progress):
        if seconds:
            waits.append(seconds)
            raise KeyboardInterrupt

    waits = []
    monkeypatch.setattr(services, "LRCLIB_INTERVAL_S", 3600)
    monkeypatch.setattr(transport, "_sleep", stop_instead)
    lrclib.records = []
    complete(earmark, tar, "lyrics")
    assert len(lrclib.requests) == 1 and waits[0] > 3000


def test_a_servers_text_stays_text_of_a_limited_size(earmark, lrclib, music):
    paths = album(music)
    lrclib.records = [record(TITLES[0], 21, "<b>A\x1b[2J\0\r", "B"), record("Tar", 36, "x" * (MOST_LETTERS + 1))]
    complete(earmark, music, "lyrics")
    assert values(paths, "lyrics") == ["<b>A[2J\nB", "", "", "", ""]


def test_lyrics_and_loudness_are_never_learned_or_packed(earmark, lrclib, music, tar, tmp_path, monkeypatch):
    complete(earmark, music, "lyrics,loudness")
    assert values([tar], "lyrics") == ["Tar"] and values([tar], "replaygain_track_gain") != [""]
    earmark("reference", "add", music)
    earmark("reference", "export", tmp_path / "pack")
    monkeypatch.setenv("EARMARK_HOME", str(tmp_path / "friend"))
    earmark("reference", "import", tmp_path / "pack")
    assert set(earmark("reference", "list", "--json").rows[0]["tags"]) == {"title", "artist", "album"}
