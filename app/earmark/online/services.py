"""The services, each at its address and its published rate."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.online.acoustid import AcoustId
from earmark.online.covers import CoverArt
from earmark.online.lrclib import Lrclib
from earmark.online.musicbrainz import MusicBrainz, says_error
from earmark.online.replies import ReplyStore
from earmark.online.routing import new_client
from earmark.online.transport import RateLimit, Service
from earmark.system.distribution import project_address

ACOUSTID_RATE, MUSICBRAINZ_RATE, COVER_RATE = RateLimit(0.35), RateLimit(1.05), RateLimit(0.1)
LRCLIB_INTERVAL_S = 0.3  # it asks for 200 to 500 ms between requests
_MOST_COVER_BYTES = _MOST_LYRICS_BYTES = 4_000_000  # of one reply


class Services(NamedTuple):
    acoustid: AcoustId
    musicbrainz: MusicBrainz
    covers: CoverArt
    lyrics: Lrclib


@contextmanager
def open_services(
    key: str, contact: str, store: ReplyStore, progress: Progress, home: Path | None = None
) -> Iterator[Services]:
    address = os.environ.get
    acoustid = address("EARMARK_ACOUSTID_URL") or "https://api.acoustid.org/v2"
    musicbrainz = address("EARMARK_MUSICBRAINZ_URL") or "https://musicbrainz.org/ws/2"
    rate = _rate_for(musicbrainz, home)
    covers = address("EARMARK_COVERART_URL") or "https://coverartarchive.org"
    lrclib = address("EARMARK_LRCLIB_URL") or "https://lrclib.net/api"
    lyrics_rate = RateLimit(LRCLIB_INTERVAL_S, home and home / "lrclib.time")
    with new_client(_user_agent(contact)) as client:
        archive = Service(
            "The Cover Art Archive", covers, client, progress, COVER_RATE, _MOST_COVER_BYTES, "archive.org"
        )
        lyrics = Service("LRCLIB", lrclib, client, progress, lyrics_rate, _MOST_LYRICS_BYTES, waits_while_busy=False)
        yield Services(
            AcoustId(Service("AcoustID", acoustid, client, progress, ACOUSTID_RATE), key, store),
            MusicBrainz(
                Service(
                    "MusicBrainz", musicbrainz, client, progress, rate, waits_while_busy=False, says_busy=says_error
                ),
                store,
            ),
            CoverArt(archive, store),
            Lrclib(lyrics, store),
        )


def _user_agent(contact: str) -> str:
    """The name and version, and whichever ways there are to reach the project and the person."""
    program = f"Earmark/{version('earmark')}"
    addresses = [quote(each.strip(), "@:/+?=&%#") for each in (project_address(), contact) if each.strip()]
    return f"{program} ( {' ; '.join(addresses)} )" if addresses else program


def _rate_for(url: str, home: Path | None) -> RateLimit:
    """The public server always gets its published rate, and the window and a command share that."""
    wanted, interval_s = os.environ.get("EARMARK_MUSICBRAINZ_RATE", "").strip(), MUSICBRAINZ_RATE.interval_s
    if wanted and not re.match(r"\w+://([^/]*[.@])?musicbrainz\.(org|eu)\.?([:/]|$)", url, re.IGNORECASE):
        if not (re.fullmatch(r"\d*\.?\d+", wanted) and float(wanted)):
            raise EarmarkError(tr("EARMARK_MUSICBRAINZ_RATE must be a number of requests a second."))
        interval_s = 1 / float(wanted)
    return RateLimit(interval_s, home and home / "musicbrainz.time")
