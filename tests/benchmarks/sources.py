"""All the sources but the ear, against only reading tags: `python tests/benchmarks/sources.py [FILES…]`.

The collection is made up, in the shares that people's published player databases have: nearly half loose songs, 18%
with no title, a third with no year, two fifths with no genre, 71% with no album artist, and one artist in nine spelled
in several ways. One loose song in six has a video's title.
"""

import gc
import random
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

sys.path.append(str(Path(__file__).parents[1]))

from tables import print_table

from earmark.model.progress import UNWATCHED
from earmark.workflows.identify.every_source import only_read, with_every_source
from earmark.workflows.workspace import Workspace
from tags import builders

RUNS = 5
SYLLABLES = ["sa", "lo", "mer", "tin", "ro", "ka", "vel", "dun", "ish", "bra", "fen", "ow", "li", "har", "ne", "gul"]
FRAMES = {"title": "TIT2", "artist": "TPE1", "album": "TALB", "by": "TPE2", "track": "TRCK", "year": "TYER"}


def words(rng, least, most):
    return " ".join(
        "".join(rng.choices(SYLLABLES, k=rng.randint(2, 3))).title() for _ in range(rng.randint(least, most))
    )


def title_from(rng):
    return words(rng, 1, 4) + rng.choices(["", " (Live)", f" (feat. {words(rng, 2, 2)})"], [85, 8, 7])[0]


def spelled(rng, artist, artists):
    return artist.upper() if artist in artists[::9] and rng.random() < 0.3 else artist


def album(rng, artists):
    artist, name, year = rng.choice(artists), words(rng, 1, 3), str(rng.randint(1965, 2024))
    shared = {"artist": spelled(rng, artist, artists[:900]), "album": name}
    shared |= {"year": year} if rng.random() > 0.2 else {}
    shared |= {"genre": "Folk"} if rng.random() > 0.3 else {}
    shared |= {"by": shared["artist"]} if rng.random() < 0.5 else {}
    is_tagged = rng.random() > 0.1
    for track in range(1, rng.randint(8, 15)):
        title = title_from(rng)
        tags = shared | {"title": title, "track": str(track)}
        if rng.random() < 0.01:
            tags.pop("genre", None)
        yield f"{artist}/{name}/{track:02} {title}", tags if is_tagged else {}


def loose_songs(rng, artists):
    folder = words(rng, 1, 2) + " Mix"
    for _ in range(rng.choice([20, 40, 60, 400])):
        artist, title = rng.choice(artists), title_from(rng)
        tags = {"title": title, "artist": spelled(rng, artist, artists[:900])}
        tags |= {"album": words(rng, 1, 3), "year": "2009", "genre": "Pop"} if rng.random() < 0.6 else {}
        video = {"title": f"{artist} - {title} (Official Video)", "artist": artist.replace(" ", "") + "VEVO"}
        yield f"{folder}/{artist} - {title}", rng.choices([tags, video, {}], [55, 17, 28])[0]


def write_collection(top, count):
    rng, audio, written = random.Random(1), builders.audio("mp3"), Counter()
    artists = [words(rng, 1, 2) for _ in range(count // 12)]
    while written.total() < count:
        kind = loose_songs if written[loose_songs] < 0.45 * written.total() else album
        for name, tags in list(kind(rng, artists))[: count - written.total()]:
            (path := top / f"{name}.mp3").parent.mkdir(parents=True, exist_ok=True)
            frames = [builders.text(FRAMES.get(field, "TCON"), text) for field, text in tags.items()]
            path.write_bytes((builders.id3v2(*frames) if frames else b"") + audio)
            written[kind] += 1


def timed(music):
    """Seconds of reading, seconds that the sources add, and the files that are ready."""
    gc.set_threshold(100_000)  # as the commands do
    with tempfile.TemporaryDirectory() as home, Workspace(Path(home)) as workspace:
        workspace.references.count()  # so that making the library is not timed
        began = time.process_time()
        read = list(only_read([music], UNWATCHED))
        read_s = time.process_time() - began
        ready = sum(each.status == "fixable" for each in with_every_source(workspace, [music], read, None, UNWATCHED))
        return read_s, time.process_time() - began - read_s, ready


def measure(count):
    """The medians of several runs, each in a process of its own, so that nothing is cached."""
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1, max_tasks_per_child=1) as processes:
        write_collection(music := Path(scratch, "Music"), count)
        read_s, added_s, ready = map(median, zip(*processes.map(timed, [music] * RUNS), strict=True))
    return [f"{count:,}", f"{ready:,}", f"{read_s:.2f} s", f"{added_s:.2f} s", f"{added_s / read_s:.2f}"]


if __name__ == "__main__":
    rows = [measure(int(count)) for count in sys.argv[1:] or (10_000, 100_000)]
    print_table("Every source but the ear", ["Files", "Ready", "Reading", "The sources add", "Share"], rows)
