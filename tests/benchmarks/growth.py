"""What once grew faster than the job, at the usual size and at ten times that: `python tests/benchmarks/growth.py`."""

import random
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from processes import earmark
from tables import print_table

from earmark.workflows.demo.collection import encode_mp3
from earmark_engine.audio.mp3_frames import find_frames
from sounds import music
from tags import builders


def write_song(path, audio=None, **frames):
    path.parent.mkdir(parents=True, exist_ok=True)
    tag = builders.id3v2(*(builders.text(*pair) for pair in ({"TPE1": "Ida"} | frames).items()))
    path.write_bytes(tag + (audio or builders.audio("mp3")))


def plan_s(top):
    return earmark(top / "home", "organize", top / "in", "--to", top / "out", "--dry-run").seconds


def one_album_name(top, count):
    for number in range(count):
        write_song(top / f"in/{number}.mp3", TIT2=f"Episode {number}", TALB="Talk")
    return plan_s(top)


def namesakes(top, count):
    for number in range(count):
        write_song(top / f"in/{number}/a.mp3", TIT2=f"Episode {number}", TALB="Talk", TRCK="1")
    return plan_s(top)


def stray_cue_sheet(top, count):
    encode_mp3(top / "sound.mp3", music(1), 32000)
    data, chance = (top / "sound.mp3").read_bytes(), random.Random(1)
    starts = find_frames(data).starts
    for number in range(count):
        pieces = (data[starts[at] : starts[at + 40]] for at in chance.sample(range(1, len(starts) - 41), 4))
        write_song(top / f"in/{number}.mp3", b"".join(pieces), TIT2=f"Song of the Sea {number}")
    (top / "in/stray.cue").write_text('FILE "Gone.wav" WAVE\nTRACK 01 AUDIO\nTITLE "Kelp"\nINDEX 01 00:00:00\n')
    return earmark(top / "home", "reference", "add", top / "in").seconds


def accent_in_a_playlist(top, count):
    write_song(top / "in/a.mp3", TIT2="Salt", TALB="Maps")
    others = "".join(f"Band {number // 100}/Record {number // 10}/Song {number}.mp3\n" for number in range(count))
    (top / "in/all.m3u").write_text(f"a.mp3\n{others}Café.mp3\n", "utf-8")
    return earmark(top / "home", "organize", top / "in", "--to", top / "in", "--yes").seconds


def seconds_for(job, count):
    with tempfile.TemporaryDirectory() as scratch:
        return job(Path(scratch), count)


JOBS = {
    "Organise's plan for 4,000 files of one album in one folder": (one_album_name, 4_000),
    "That for 1,000 namesakes, each in its own folder": (namesakes, 1_000),
    "Learning 500 short files beside a stray cue sheet": (stray_cue_sheet, 500),
    "Following a move in a playlist of 30,000 entries, one with an accent": (accent_in_a_playlist, 30_000),
}
rows = []
for title, (job, count) in JOBS.items():
    start_s, usual_s, tenfold_s = (seconds_for(job, each) for each in (1, count, 10 * count))
    rows.append(
        [title, f"{usual_s:.1f} s", f"{tenfold_s:.1f} s", f"{(tenfold_s - start_s) / (usual_s - start_s):.1f}×"]
    )
print_table("Growth", ["Job", "Usual size", "Ten times that", "Ratio, beyond start-up"], rows)
