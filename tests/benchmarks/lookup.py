"""What a lookup on MusicBrainz costs: `python tests/benchmarks/lookup.py`.

The catalogue is the tests' own, on loopback. A turn is a request, answered or refused; the live service allows one a
second. The busy one refuses 58% of searches and 27% of other requests, as people reported of it in late 2026.
"""

import os
import random
import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from sources import words
from tables import print_table

from earmark.model.errors import StoppedError
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import FileTags
from earmark.model.verdict import Claim, Opinion, Status, Verdict
from earmark.workflows.lookup.asking import ask, by_folder
from earmark.workflows.lookup.session import Wanted
from earmark.workflows.workspace import Workspace
from online.mock_catalogue import Catalogue, release

REFUSED = {True: 0.58, False: 0.27}  # of searches, and of the rest


def unknown(path, seconds):
    opinion = Opinion(Claim.NOTHING, because(Why.NO_MATCH))
    return Verdict(Path("/Music", path), Status.UNKNOWN, opinion, FileTags({}, has_cover=True), duration_s=seconds)


def made_up(count):
    """Releases of ten songs, each by another artist."""
    rng = random.Random(count)
    return [
        (words(rng, 2, 2), words(rng, 1, 3), {words(rng, 2, 3): rng.randint(120, 300) for _ in range(10)})
        for _ in range(count)
    ]


def as_albums(albums):
    return [
        unknown(f"{artist} - {title}/{number:02}.mp3", seconds)
        for artist, title, songs in albums
        for number, seconds in enumerate(songs.values(), 1)
    ]


def as_singles(albums, each):
    return [
        unknown(f"Downloads/{artist} - {title}.mp3", seconds)
        for artist, _, songs in albums
        for title, seconds in list(songs.items())[:each]
    ]


def answers_to(verdicts, progress):
    with tempfile.TemporaryDirectory() as home, Workspace(Path(home)) as workspace:
        return list(
            ask(workspace, Source.MUSICBRAINZ, by_folder(verdicts), Wanted({each.path for each in verdicts}), progress)
        )


def turns_for(catalogue, verdicts, *, is_busy):
    rng = random.Random(1)
    catalogue.requests, catalogue.refuses = [], lambda query: is_busy and rng.random() < REFUSED["query" in query]
    sure = sum(offer.is_sure for answer in answers_to(verdicts, Progress()) for offer in answer.offers.values())
    assert sure == len(verdicts), sure
    return len(catalogue.requests)


class UntilTheFirstQuestion(Progress):
    def report(self, done, total):
        raise StoppedError


def seconds_to_begin(count):
    albums = made_up(count // 10)
    verdicts = as_albums(albums[::2]) + as_singles(albums[1::2], 10)
    began = time.perf_counter()
    try:
        answers_to(verdicts, UntilTheFirstQuestion())
    except StoppedError:
        return time.perf_counter() - began


def main():
    catalogue, albums = Catalogue(), made_up(200)
    os.environ.update(catalogue.environment)
    catalogue.releases = [release(*each) for each in albums]
    rows = []
    for name, verdicts in {
        "200 albums of ten tracks": as_albums(albums),
        "200 songs by 200 artists": as_singles(albums, 1),
        "1,000 songs by 100 artists": as_singles(albums[:100], 10),
    }.items():
        quiet, busy = (turns_for(catalogue, verdicts, is_busy=each) for each in (False, True))
        rows.append([name, quiet, f"{busy} ({busy / quiet:.1f}×)"])
    print_table("Requests", ["Files with no tags", "Turns", "Turns when busy"], rows)
    print_table(
        "Preparing the questions",
        ["Files", "Before the first request"],
        [[f"{n:,}", f"{seconds_to_begin(n):.1f} s"] for n in (10_000, 100_000)],
    )


if __name__ == "__main__":
    main()
