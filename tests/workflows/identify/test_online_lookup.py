import gzip
import os
import shutil
import socket
import threading
import time

import pytest

from earmark.model.errors import ServiceError, StoppedError
from earmark.model.progress import UNWATCHED, Progress
from earmark.online import acoustid, transport
from earmark.online import services as real
from earmark.online.routing import new_client
from earmark.online.transport import RateLimit, Service
from earmark.tags.reading import read_cover, read_tags
from earmark_engine.methods.chromaprint import chromaprint_of
from online.mock_services import KEY, TITLES, mbid
from sounds import at_speed, encode, part
from sounds import music as tune
from tags.builders import JPEG
from workflows.helpers import song


def identify(earmark, *arguments):
    run = earmark("identify", "--json", *arguments)
    return run._replace(out=sorted(run.rows, key=lambda row: row["path"]))


def test_from_an_empty_library_to_recognising_a_trimmed_copy_offline(earmark, services, messy, tmp_path):
    rip = messy / "old rip"
    assert {row["status"] for row in identify(earmark, rip).out} == {"unknown"}
    assert services.requests == []
    rows = identify(earmark, rip, "--online").out
    assert [(row["status"], row["match"]["tags"]["title"][0]) for row in rows] == [("review", t) for t in TITLES]
    assert [each["tags"]["album"] for each in rows[0]["alternatives"]] == [["Hits"]]
    assert earmark("fix", rip, "--online", "--yes").out.count("written") == 0
    assert earmark("accept", rip, "--online", "--yes").status == 0
    assert [len(services.times(name)) for name in ("v2", "ws", "release")] == [1, 1, 1]
    tags = read_tags(rip / "track02.mp3").tags
    expected = {"artist": "The Sine Waves & Sawtooth", "album": "The Road", "tracknumber": "2", "date": "2019-05"}
    expected |= {"originaldate": "2019", "label": "Loopback Records", "musicbrainz_trackid": mbid("Low Tide")}
    assert {name: tags[name][0] for name in expected} == expected
    assert read_cover(rip / "track02.mp3") == JPEG

    services.requests.clear()
    assert {row["status"] for row in identify(earmark, rip).out} == {"correct"}
    (row,) = identify(earmark, encode(tmp_path / "copy.mp3", at_speed(part(tune(1, 32), 9), 1.03))).out
    assert (row["match"]["source"], row["match"]["tags"]["title"]) == ("library", ["Low Tide"])
    assert services.requests == []


def test_a_folder_that_is_a_compilation_stays_one(earmark, services, messy):
    services.albums = {
        "Hits": (2020, True, TITLES),
        "A": (1990, False, [*TITLES[:2], "x"]),
        "B": (1991, False, TITLES[2:]),
    }
    rows = identify(earmark, messy / "old rip", "--online").out
    assert [(row["match"]["tags"]["album"], row["match"]["tags"]["compilation"]) for row in rows] == [
        (["Hits"], ["1"])
    ] * 4
    assert services.times("release") == []


def test_thin_replies_and_merged_recordings(earmark, services, messy):
    services.merged.add("Low Tide")
    services.heard[chromaprint_of(messy / "karaoke.mp3")] = 32, None
    rows = identify(
        earmark, messy / "karaoke.mp3", messy / "old rip/track02.mp3", messy / "voice memo.mp3", "--online"
    ).out
    assert rows[0]["reason"] == "AcoustID has heard this audio, but has no name for it"
    assert rows[1]["match"]["tags"]["musicbrainz_trackid"] == [mbid("Low Tide")]
    assert (rows[1]["match"]["tags"]["album"], rows[1]["match"]["tags"]["tracknumber"]) == (["The Road"], ["2"])
    assert (rows[2]["status"], rows[2]["reason"]) == ("unknown", "Nothing matches, in the library or online")


def test_batches_hold_ten_and_are_halved_when_too_large(earmark, services, messy):
    services.largest_batch = 5
    rows = identify(earmark, messy, "--online").out
    assert sum(row["match"]["source"] == "online" for row in rows if row["match"]) == 4
    assert len(services.times("v2")) == 1 + 3


def test_misses_expire_before_hits(earmark, services, messy, monkeypatch):
    def asks(path):
        services.requests.clear()
        identify(earmark, path, "--online")
        return bool(services.requests)

    hit, miss, now = messy / "old rip/track01.mp3", messy / "voice memo.mp3", time.time
    assert [asks(hit), asks(miss), asks(hit), asks(miss)] == [True, True, False, False]
    monkeypatch.setattr(time, "time", lambda: now() + 2 * 86400)
    assert [asks(hit), asks(miss)] == [False, True]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((400, {"status": "error", "error": {"code": 4, "message": KEY}}, {}), "application key, not a user key"),
        ((503, b"<html>", {}), "AcoustID is busy"),
        ((429, b"", {"Retry-After": "86400"}), "AcoustID is busy"),
        ((403, b"<html>", {}), "refused the request (HTTP 403)"),
        ((200, b"<html>Sign in to the Wi-Fi", {}), "cannot read"),
        ((200, gzip.compress(bytes(17_000_000)), {"Content-Encoding": "gzip"}), "more than the limit"),
        (None, "AcoustID cannot be reached"),
    ],
    ids=["key", "busy", "come back tomorrow", "forbidden", "portal", "huge", "offline"],
)
def test_a_failing_service_is_one_message_and_local_results_stand(earmark, services, messy, taught, reply, message):
    services.scripted["v2"] = [reply] * 5
    if not reply:
        services.shutdown()
        services.server_close()
    run = identify(earmark, messy / "deja vu.mp3", messy / "voice memo.mp3", messy / "old encoding.mp3", "--online")
    assert [row["status"] for row in run.out] == ["fixable", "review", "unknown"]
    assert (run.status, run.err.count("\n")) == (1, 1)
    assert message in run.err and KEY not in run.err


def test_busy_services_are_asked_again_and_a_dead_one_costs_only_details(earmark, services, messy):
    services.scripted = {"v2": [(429, b"", {}), (500, b"", {})], "ws": [(200, {"error": "busy"}, {})]}
    services.scripted["release"] = [(307, b"", {"Location": "file:///nothing"})]
    run = identify(earmark, messy / "old rip", "--online")
    assert all("isrc" in row["match"]["tags"] for row in run.out)
    assert "does not trust" in run.err
    services.scripted["ws"] = [(503, b"", {})] * 6
    run = identify(earmark, messy / "old rip", "--online", "--no-cache")
    assert [row["match"]["tags"]["title"][0] for row in run.out] == TITLES
    assert "MusicBrainz is busy" in run.err


def test_without_a_key_nothing_is_sent_and_a_stored_key_is_never_shown(earmark, services, messy, monkeypatch):
    monkeypatch.delenv("EARMARK_ACOUSTID_KEY")
    run = earmark("identify", messy, "--online")
    assert (run.status, "application key" in run.err, services.requests) == (2, True, [])
    assert KEY not in earmark("settings", f"acoustid_key={KEY}").out
    assert identify(earmark, messy / "old rip", "--online").out[0]["status"] == "review"


def test_the_rate_limit_and_retry_after_space_the_requests(services, monkeypatch):
    """On a made-up clock."""
    now = [0.0]
    monkeypatch.setattr(transport, "time", type("Clock", (), {"monotonic": lambda: now[0]}))
    monkeypatch.setattr(transport, "_sleep", lambda seconds, _: now.__setitem__(0, now[0] + seconds))
    monkeypatch.setattr(transport, "RETRY_WAITS_S", (2, 4))
    seen = []
    replies = [(200, "0"), (503, "0"), (503, "9"), (200, "0")]
    services.scripted["ws"] = [
        lambda s=s, w=w: (seen.append(now[0]), (s, b"", {"Retry-After": w}))[1] for s, w in replies
    ]
    with new_client("test") as client:
        service = Service("Test", services.url, client, UNWATCHED, RateLimit(1))
        assert [service.request("/ws").status for _ in range(2)] == [200, 200]
    assert seen == [0, 1, 3, 12]


def test_the_published_rates_are_kept():
    assert real.ACOUSTID_RATE.interval_s >= 1 / 3 and real.MUSICBRAINZ_RATE.interval_s >= 1


def test_a_silent_service_can_be_stopped_and_times_out(services, monkeypatch):
    class StopOnceAsked(Progress):
        def check(self):
            if services.requests:
                raise StoppedError

    release = threading.Event()
    services.scripted["ws"] = [lambda: (release.wait(60), (200, b"", {}))[1]] * 6
    with new_client("test") as client:
        with pytest.raises(StoppedError):
            Service("Test", services.url, client, StopOnceAsked(), RateLimit(0)).request("/ws")
        monkeypatch.setattr(transport, "TIMEOUT_S", 0.02)
        with pytest.raises(ServiceError):
            Service("Test", services.url, client, UNWATCHED, RateLimit(0)).request("/ws")
    release.set()


def test_a_guess_goes_to_review_and_never_to_fix_all(earmark, tmp_path, messy):
    path = song(tmp_path / "Ada Quartet/Maps/03 - Low Tide.mp3", 30, album="Real Album")
    before = path.read_bytes()
    assert identify(earmark, path).out[0]["status"] == "unknown"
    (row,) = identify(earmark, path, "--hints").out
    assert (row["status"], row["match"]["source"], "guess" in row["reason"]) == ("review", "path", True)
    assert set(row["changes"]) == {"title", "artist", "tracknumber"}
    earmark("fix", path, "--hints", "--yes")
    assert path.read_bytes() == before
    earmark("accept", shutil.copy(path, path.with_name("x by y.mp3")), "--hint-pattern", "{title} by {artist}", "--yes")
    assert read_tags(path.with_name("x by y.mp3")).tags["artist"] == ["y"]
    assert earmark("reference", "list").out == ""


@pytest.mark.parametrize(
    ("variables", "is_reached"),
    [
        ({"no_proxy": "::1/128,127.0.0.0/8", "all_proxy": "socks://{closed}"}, True),
        ({"no_proxy": "::1/128"}, True),
        ({"SSL_CERT_FILE": "/gone.pem"}, True),
        ({"all_proxy": "socks5://{closed}"}, False),
        ({"all_proxy": "socks4://user:secret@{closed}"}, False),
    ],
)
def test_no_proxy_or_certificate_setting_costs_the_local_results(
    earmark, services, messy, taught, monkeypatch, variables, is_reached
):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        for name, value in variables.items():
            monkeypatch.setenv(name, value.format(closed=f"127.0.0.1:{closed.getsockname()[1]}"))
        run = earmark("fix", messy / "deja vu.mp3", messy / "voice memo.mp3", "--online", "--yes", "--json")
    assert [row["status"] for row in run.rows] == ["skipped", "written"]
    assert (bool(services.requests), "cannot be reached" in run.err) == (is_reached, not is_reached)
    assert "secret" not in run.err


def test_a_batch_that_fails_costs_only_itself(earmark, services, messy, monkeypatch):
    monkeypatch.setattr(acoustid, "BATCH", 1)
    services.scripted["v2"] = [None, *[(429, b"", {})] * 5]
    run = identify(earmark, messy / "old rip", "--online")
    assert sorted(row["status"] for row in run.out) == ["review", "review", "review", "unknown"]
    assert (sum("gave no answer" in row["reason"] for row in run.out), run.err.count("\n")) == (1, 1)


def test_a_service_that_keeps_failing_is_left_alone(earmark, services, messy, monkeypatch):
    monkeypatch.setattr(acoustid, "BATCH", 1)
    services.scripted["v2"] = [(503, b"", {})] * 20
    identify(earmark, messy / "old rip", "--online")
    assert len(services.times("v2")) == 10


@pytest.mark.parametrize("service", ["ws", "release"])
def test_a_refused_release_or_cover_does_not_turn_off_the_others(earmark, services, messy, service):
    services.albums = {"A": (1990, False, TITLES[:2]), "B": (1991, False, TITLES[2:])}
    services.scripted[service] = [(403, b"", {})]
    earmark("accept", messy / "old rip", "--online", "--yes")
    assert [read_tags(path).has_cover for path in sorted((messy / "old rip").iterdir())] == [False, False, True, True]


@pytest.mark.parametrize("reply", [{"status": "ok"}, {"status": "ok", "fingerprints": [{"index": 0}]}])
def test_a_reply_without_results_is_not_remembered_as_a_miss(earmark, services, messy, reply):
    services.scripted["v2"] = [(200, reply, {})]
    statuses = [identify(earmark, messy / "old rip/track01.mp3", "--online").out[0]["status"] for _ in range(2)]
    assert statuses == ["unknown", "review"]


def test_a_failed_connection_is_tried_again(earmark, services, messy, monkeypatch):
    connect, refusals = socket.create_connection, [ConnectionRefusedError()] * 2

    def flaky(*arguments, **options):
        if refusals:
            raise refusals.pop()
        return connect(*arguments, **options)

    monkeypatch.setattr(socket, "create_connection", flaky)
    run = identify(earmark, messy / "old rip/track01.mp3", "--online")
    assert (run.out[0]["status"], run.err, refusals) == ("review", "", [])


def test_a_bootleg_ranks_after_an_official_release(earmark, services, messy):
    services.albums["Stolen"], services.bootlegs = (2001, False, TITLES), {"Stolen"}
    rows = earmark("identify", "--online", "--json", messy / "old rip").rows
    assert {row["match"]["tags"]["album"][0] for row in rows} == {"The Road"}


def sure_tags(earmark, path):
    rows = identify(earmark, path, "--online").out
    return [row["match"]["tags"] if row["status"] == "fixable" else None for row in rows]


def test_what_is_heard_is_sure_if_the_files_name_agrees(earmark, services, messy, music):
    names = ("The Sine Waves - Northern Road", "Tin Ida - Other Song", "Zed Quill - Paper Lanterns")
    for number, name in enumerate(names, 1):
        shutil.copy(messy / f"old rip/track0{number}.mp3", music / f"{name}.mp3")
    song, *others = sure_tags(earmark, music)
    assert (song["title"], song["date"], others) == (["Northern Road"], ["1990"], [None, None])
    assert "acoustid_id" in song and song.keys().isdisjoint({"album", "musicbrainz_albumid"})  # first on a compilation


@pytest.mark.parametrize("is_named", [True, False], ids=["the folder names it", "the files fill it in order"])
def test_what_is_heard_is_sure_if_it_is_the_album_but_names_no_edition(earmark, services, messy, is_named):
    folder = (messy / "old rip").rename(messy / "The Road") if is_named else messy / "old rip"
    if not is_named:
        services.albums["The Road"] = (2019, False, TITLES)
    found = sure_tags(earmark, folder)
    assert [(tags["title"][0], tags["album"], tags["date"]) for tags in found] == [
        (title, ["The Road"], ["2019"]) for title in TITLES
    ]
    assert found[0].keys().isdisjoint({"musicbrainz_albumid", "label"})
    earmark("fix", folder, "--online", "--yes")
    assert {row["status"] for row in identify(earmark, folder).out} == {"correct"}


def test_one_odd_answer_costs_no_other_in_its_batch(earmark, services, messy, monkeypatch):
    results = services.results

    def oddly(fingerprint, seconds):
        is_odd = services.heard[fingerprint][1] == TITLES[1]
        return [{"id": None, "score": "high"}] if is_odd else results(fingerprint, seconds)

    monkeypatch.setattr(services, "results", oddly)
    assert [bool(row["match"]) for row in identify(earmark, messy / "old rip", "--online").out] == [1, 0, 1, 1]
