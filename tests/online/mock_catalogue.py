"""A small MusicBrainz on loopback that can be searched, with covers and lyrics beside it, and albums to find in it."""

import json
import re
import threading
from copy import deepcopy
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import parse_qsl, urlsplit

from earmark.workflows.demo.collection import encode_mp3, painted_cover
from earmark.workflows.demo.composer import compose
from online.mock_lrclib import Lrclib
from online.mock_services import mbid
from tags import builders

_EDITIONS_ON_A_PAGE = 20
_MOST_WITH_RELATIONS = 500  # recordings
ALBUMS = {
    ("The Lanterns", "Low Tide"): {"Harbour Lights": 21, "Salt and Rope": 44, "Night Ferry": 29, "Tar": 36, "Ebb": 52},
    ("Ida Lind", "NOT Enough + More"): {"First": 40, "Second Wind": 22, "Third Rail": 49, "Home": 31, "Away": 25},
    ("Zed Quill", "Road"): {"Desert Run": 33, "Mile One": 55, "Dust": 23, "Motel": 27, "Arrival": 42},
}


def release(artist, title, tracks, edition="", group="", kinds=("Album",), **more):
    credit = [{"name": artist, "joinphrase": "", "artist": {"id": mbid(artist), "name": artist}}]
    listed = [
        {"id": mbid(f"{title}{edition}{name}"), "position": number, "title": name, "length": 1000 * seconds}
        | {"artist-credit": credit, "recording": {"id": mbid(artist + name), "title": name, "length": 1000 * seconds}}
        for number, (name, seconds) in enumerate(tracks.items(), 1)
    ]
    return {
        "id": mbid(artist + title + edition),
        "title": title,
        "artist-credit": credit,
        "status": "Official",
        "date": "1994-05-23",
        "country": "GB",
        "barcode": f"5{len(title + edition):012}",
        "label-info": [{"label": {"name": "Quay"}, "catalog-number": f"Q{len(edition)}"}],
        "cover-art-archive": {"front": True},
        "release-group": {
            "id": mbid(f"group {artist}{title}{group}"),
            "primary-type": kinds[0],
            "secondary-types": kinds[1:],
        },
        "media": [{"position": 1, "format": "CD", "track-count": len(listed), "tracks": listed}],
    } | more


def tracks_of(listed):
    return [track for medium in listed["media"] for track in medium["tracks"]]


def related(kind, name, *attributes, **more):
    """A relation to an artist."""
    artist = {"id": mbid(name), "name": name, "sort-name": ", ".join(reversed(name.split()))}
    return {"type": kind, "direction": "backward", "attributes": attributes, "artist": artist} | more


def performing(title, *relations, attributes=()):
    work = {"title": title, "relations": relations}
    return {"type": "performance", "direction": "forward", "attributes": attributes, "work": work}


def votes(**counts):
    return [{"name": name.replace("_", " "), "count": count} for name, count in counts.items()]


@cache
def _mp3(name, seconds):
    with TemporaryDirectory() as folder:
        encode_mp3(path := Path(folder, "a.mp3"), compose(sum(name.encode()) + 100, seconds), 32000)
        return path.read_bytes()


def single(path, title, seconds, /, **tags):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(_mp3(title, seconds))
    builders.write(path, {field: [text] for field, text in tags.items()})
    return path


def rip(folder, album, name="track{number}", /, **tags):
    """Tags and names are formatted with each track's number and title."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for number, (title, seconds) in enumerate(ALBUMS[album].items(), 1):
        paths.append(path := folder / f"{name.format(number=number, title=title)}.mp3")
        path.write_bytes(_mp3(title, seconds))
        builders.write(path, {field: [text.format(number=number, title=title)] for field, text in tags.items()})
    return paths


class Catalogue(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.releases = [release(*album, tracks) for album, tracks in ALBUMS.items()]
        self.requests, self.agents, self.scripted = [], set(), []
        self.refuses = lambda _query: False
        self.cover = painted_cover(1).data
        self.covers = None  # by id, a picture or a status. If None, every release and group has that one cover
        self.cover_requests, self.lrclib = [], Lrclib()
        url = f"http://127.0.0.1:{self.server_port}"
        self.environment = {
            "EARMARK_MUSICBRAINZ_URL": f"{url}/ws/2",
            "EARMARK_COVERART_URL": f"{url}/covers",
            "EARMARK_LRCLIB_URL": f"{url}/lrclib",
            "EARMARK_MUSICBRAINZ_RATE": "500",
        }
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def answer(self, path, query):
        if "genres" in query.get("inc", "") or "release" in query:
            return self._with_credits(path, query)
        if "toc" in query:
            _, _, end, *starts = map(int, query["toc"].split())
            lengths = [(b - a) / 75 for a, b in pairwise([*starts, end])]
            found = [each for each in self.releases if any(_fits(medium, lengths) for medium in each["media"])][:25]
        elif "release-group" in query:
            found = [each for each in self.releases if each["release-group"]["id"] == query["release-group"]]
            return {"release-count": len(found), "releases": found[int(query["offset"]) :][:_EDITIONS_ON_A_PAGE]}
        elif path == ["release"]:
            words = set(re.findall(r"\w+", query["query"]))
            found = [
                each for each in self.releases if words & {*re.findall(r"\w+", each["title"].lower()), each["barcode"]}
            ]
            found = [each for each in found if each["release-group"]["id"] not in query["query"].replace("\\", "")]
            found = [each | {"media": [{"track-count": m["track-count"]} for m in each["media"]]} for each in found]
            return {"count": len(found), "releases": found[:100]}
        elif path == ["recording"]:
            clauses = query["query"].replace("\\", "").split(" OR ")
            found = [each for each in self._recordings() if any(_is_hit(each, clause) for clause in clauses)]
            return {"count": len(found), "recordings": found[:100]}
        else:
            return next((each for each in self.releases if each["id"] == path[1]), None)
        return {"release-count": len(found), "releases": found}

    def _with_credits(self, path, query):
        kind, wanted = path[0], query.get("release") or path[1]
        if kind == "release-group":
            return next((each[kind] for each in self.releases if each[kind]["id"] == wanted), None)
        if kind == "recording" and "release" not in query:
            return next((each for each in self._recordings() if each["id"] == wanted), None)
        found = deepcopy(next((each for each in self.releases if each["id"] == wanted), None))
        recordings = [track["recording"] for track in tracks_of(found)] if found else []
        for recording in recordings:
            recording.setdefault("relations", [])
        if kind == "recording":
            return {"recording-count": len(recordings), "recordings": recordings[int(query["offset"]) :][:100]}
        for recording in recordings if len(recordings) > _MOST_WITH_RELATIONS else ():
            del recording["relations"]
        return found

    def _recordings(self):
        found = {}
        for each in self.releases:
            for track in (track for medium in each["media"] for track in medium["tracks"]):
                own = track["recording"] | {"artist-credit": track["artist-credit"], "releases": []}
                medium = {"track-offset": track["position"] - 1, "track-count": each["media"][0]["track-count"]}
                found.setdefault(own["id"], own)["releases"].append(each | {"media": [medium]})
        return found.values()


def _is_hit(recording, clause):
    """As far as the clause requires an artist, and one of its titles with its length."""
    artist = re.match(r'\(\+artist:"(.*?)"', clause)
    if artist and artist[1] not in recording["artist-credit"][0]["name"].lower():
        return False
    songs = re.findall(r'recording:"(.*?)" \+dur:\[(\d+) TO (\d+)', clause)
    return any(title in recording["title"].lower() and int(a) <= recording["length"] <= int(b) for title, a, b in songs)


def _fits(medium, lengths):
    theirs = [track["length"] / 1000 for track in medium["tracks"]]
    return len(theirs) == len(lengths) and all(abs(a - b) <= 10 for a, b in zip(theirs, lengths, strict=True))


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        url, server = urlsplit(self.path), self.server
        status, body = 200, server.cover
        if url.path.startswith("/lrclib/"):
            status, body = server.lrclib.answer(url.path.split("/")[2], dict(parse_qsl(url.query)))
        elif url.path.startswith("/covers/"):
            server.cover_requests.append(url.path.split("/")[2:])
            found = body if server.covers is None else server.covers.get(url.path.split("/")[3], 404)
            status, body = (found, b"") if isinstance(found, int) else (200, found)
        elif url.path.startswith("/ws/2/"):
            server.requests.append(query := dict(parse_qsl(url.query)))
            server.agents.add(self.headers["User-Agent"])
            found = server.answer(url.path.split("/")[3:], query)
            scripted = (503, b"{}") if server.refuses(query) else server.scripted and server.scripted.pop(0)
            status, body = scripted or (
                200 if found else 404,
                json.dumps(found).encode(),
            )
        self.send_response(status)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)
