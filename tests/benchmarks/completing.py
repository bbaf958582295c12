"""The tables of docs/completing.md: `python tests/benchmarks/completing.py FOLDER [--songs N]`.

FOLDER holds any music. It needs the programs ffmpeg and loudgain.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from processes import earmark
from tables import print_table

from earmark.model.settings import Settings
from earmark.workflows.files.discover import discover
from online.mock_catalogue import ALBUMS, Catalogue, performing, related, rip, tracks_of, votes
from online.mock_lrclib import record
from tags import builders

CORES = Settings().worker_count
ALBUM_SIZE, SONG_S, RUNS = 12, 240, 2
FORMATS = {"mp3": "-q:a 2", "flac": "-sample_fmt s16", "m4a": "-b:a 192k", "ogg": "-q:a 5", "opus": "-b:a 128k"}


def on_all_cores(commands):
    """The seconds that they take, with as many at once as there are cores."""
    began = time.perf_counter()
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(lambda command: subprocess.run(command, check=True, capture_output=True), commands))
    return time.perf_counter() - began


def encoding(source, target, seconds):
    rate = "48000" if target.suffix == ".opus" else "44100"
    options = f"-map 0:a -map_metadata -1 -t {seconds} -ac 2 -ar {rate} {FORMATS[target.suffix[1:]]}".split()
    return ["ffmpeg", "-stream_loop", "-1", "-i", source, *options, "-metadata", "album=Low Tide", target]


def albums_in(folder, sources, kind, songs):
    """Copies of one album, in stereo, with songs of the usual length."""
    (first := folder / "0").mkdir(parents=True)
    numbered = enumerate(islice(cycle(sources), ALBUM_SIZE), 1)
    on_all_cores([encoding(source, first / f"{number:02}.{kind}", SONG_S) for number, source in numbered])
    return [first, *(shutil.copytree(first, folder / str(number)) for number in range(1, songs // ALBUM_SIZE))]


def ours(folder, *options, **watching):
    with tempfile.TemporaryDirectory() as home:
        run = earmark(home, "complete", folder, "--with", "loudness", *options, **watching)
    assert run.rows and all(row["status"] != "error" for row in run.rows)
    return run


def speed(scratch, sources, kind, songs):
    albums = albums_in(folder := scratch / kind, sources, kind, songs)
    files = [sorted(album.iterdir()) for album in albums]
    meter = ["-af", "ebur128=peak=sample:framelog=verbose", "-f", "null", "-"]
    ffmpeg = [["ffmpeg", "-nostats", "-i", path, *meter] for album in files for path in album]
    times = {"ours": [], "ffmpeg": [], "loudgain": [], "ours, written": [], "loudgain, written": []}
    for _ in range(RUNS):
        times["ours"].append(ours(folder, "--dry-run").seconds)
        times["ffmpeg"].append(on_all_cores(ffmpeg))
        times["loudgain"].append(on_all_cores([["loudgain", "-qa", *album] for album in files]))
        copy = shutil.copytree(folder, scratch / "written")
        times["ours, written"].append(ours(copy, "--yes").seconds)
        writing = [["loudgain", "-qa", "-se", *sorted(album.iterdir())] for album in copy.iterdir()]
        times["loudgain, written"].append(on_all_cores(writing))
        shutil.rmtree(copy)
    shutil.rmtree(folder)
    best = {name: min(seconds) for name, seconds in times.items()}
    return [
        kind,
        f"{best['ours']:.1f} s",
        f"{best['ffmpeg'] / best['ours']:.1f}×",
        f"{best['loudgain'] / best['ours']:.1f}×",
        f"{best['ours, written']:.1f} s",
        f"{best['loudgain, written'] / best['ours, written']:.1f}×",
    ]


def memory(scratch, source, minutes):
    (folder := scratch / f"{minutes} minutes").mkdir()
    on_all_cores([encoding(source, folder / "long.flac", 60 * minutes)])
    return [f"{minutes} minutes", f"{ours(folder, '--dry-run', watch_memory=True).megabytes:.0f} MB"]


def requests(scratch):
    """Of three albums that have been looked up: one with a cover, one whose group has one, and one with none."""
    os.environ.update((server := Catalogue()).environment)
    server.covers = {server.releases[0]["id"]: server.cover, server.releases[1]["release-group"]["id"]: server.cover}
    for (artist, title), listed in zip(ALBUMS, server.releases, strict=True):
        listed["genres"] = votes(folk=3)
        paths = rip(scratch / "albums" / title, (artist, title), title="{title}", artist=artist, album=title)
        for path, track in zip(paths, tracks_of(listed), strict=True):
            track["recording"]["relations"] = [performing(track["title"], related("composer", "Ida Lind"))]
            ids = {"albumid": listed, "releasegroupid": listed["release-group"], "trackid": track["recording"]}
            builders.write(path, {f"musicbrainz_{name}": [each["id"]] for name, each in ids.items()})
            album = {1: title, 2: title, 3: title, 4: "Another Album"}.get(track["position"])  # the last has no lyrics
            if album:
                server.lrclib.records.append(
                    record(track["title"], track["length"] / 1000, "La", artist=artist, album=album)
                )
    songs = sum(map(len, ALBUMS.values()))
    for kind in ("covers", "genres", "credits", "genres,credits", "lyrics"):
        lists = server.requests, server.cover_requests, server.lrclib.requests
        before = sum(map(len, lists))
        earmark(scratch / kind, "complete", scratch / "albums", "--with", kind, "--dry-run")
        count, unit = (songs, "a song") if kind == "lyrics" else (len(ALBUMS), "an album")
        yield kind, f"{(sum(map(len, lists)) - before) / count:.1f} {unit}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--songs", type=int, default=48)
    options = parser.parse_args()
    sources, _ = discover([options.folder])
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        headings = ["Format", "Measuring", "Against ffmpeg", "Against loudgain", "And writing", "Against loudgain"]
        rows = (speed(scratch, sources, kind, options.songs) for kind in FORMATS)
        print_table(f"{options.songs} songs of {SONG_S} s, on {CORES} cores", headings, rows)
        print_table(
            "Memory", ["One file of", "All processes"], (memory(scratch, sources[0], each) for each in (4, 240))
        )
        print_table("Requests", ["Kind", "Requests"], requests(scratch))


if __name__ == "__main__":
    main()
