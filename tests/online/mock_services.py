"""AcoustID, MusicBrainz and the Cover Art Archive on loopback. A request that breaks their contracts is refused."""

import base64
import gzip
import json
import re
import threading
import time
import uuid
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from tags.builders import JPEG

KEY = "application-key"
TITLES = ["Northern Road", "Low Tide", "Paper Lanterns", "First Frost"]
VARIOUS = {"id": "89ad4ac3-39f7-470e-963a-56509c546377", "name": "Various Artists"}


def mbid(name):
    return str(uuid.uuid5(uuid.NAMESPACE_OID, name))


ARTISTS = [{"id": mbid("Sine"), "name": "The Sine Waves", "joinphrase": " & "}, {"id": mbid("Saw"), "name": "Sawtooth"}]


def _credit(artists):
    return [
        {"name": a["name"], "joinphrase": a.get("joinphrase", ""), "artist": {"id": a["id"], "sort-name": a["name"]}}
        for a in artists
    ]


class Services(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.heard = {}  # fingerprint: (seconds, title)
        self.albums = {}  # title: (year, is a compilation, its tracks' titles)
        self.bootlegs = set()
        self.merged = set()  # titles that AcoustID knows only by an old identifier
        self.scripted = {"v2": [], "ws": [], "release": []}  # (status, body, headers) to answer with first
        self.requests, self.breaches = [], []
        self.largest_batch = 20
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def times(self, service):
        return [when for name, when in self.requests if name == service]

    def results(self, fingerprint, seconds):
        known, title = self.heard.get(fingerprint, (-99, None))
        if abs(known - seconds) > 7:
            return []
        result = {"id": mbid(fingerprint), "score": 0.97}
        if title in self.merged:
            return [result | {"recordings": [{"id": mbid(f"old {title}"), "sources": 9}]}]
        groups = [self._group(album, title) for album, (*_, titles) in self.albums.items() if title in titles]
        right = {"id": mbid(title or ""), "sources": 40, "title": title, "duration": known + 0.0, "artists": ARTISTS}
        wrong = right | {"id": mbid("wrong"), "sources": 1, "title": "Mislabelled"}
        return [result | {"recordings": [wrong, right | {"releasegroups": groups}]} if title else result]

    def _group(self, album, title):
        year, is_compilation, titles = self.albums[album]
        track = {"id": mbid(album + title), "position": titles.index(title) + 1}
        extra = {"artists": [VARIOUS], "secondarytypes": ["Compilation"]} if is_compilation else {}
        medium = {
            "position": 1,
            "track_count": len(titles),
            "tracks": [track | ({"artists": ARTISTS} if extra else {})],
        }
        release = {"id": mbid(album), "date": {"year": year}, "track_count": len(titles), "mediums": [medium]}
        return {"id": mbid(f"group {album}"), "title": album, "type": "Album", "releases": [release]} | extra

    def release(self, album):
        year, is_compilation, titles = self.albums[album]
        tracks = [
            {"id": mbid(album + title), "position": number, "title": title, "artist-credit": _credit(ARTISTS)}
            | {"recording": {"id": mbid(title), "title": title, "isrcs": [f"XX{number}"]}}
            for number, title in enumerate(titles, 1)
        ]
        group = {"id": mbid(f"group {album}"), "first-release-date": f"{year}-??-12", "primary-type": "Album"}
        return {
            "id": mbid(album),
            "title": album,
            "date": f"{year}-05",
            "status": "Bootleg" if album in self.bootlegs else "Official",
            "artist-credit": _credit([VARIOUS] if is_compilation else ARTISTS),
            "label-info": [{"label": None}, {"label": {"name": "Loopback Records"}}],
            "cover-art-archive": {"front": not is_compilation},
            "release-group": group | {"secondary-types": ["Compilation"] * is_compilation},
            "media": [{"position": 1, "track-count": len(titles), "tracks": tracks}],
        }


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_POST(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.url = urlsplit(self.path)
        service = self.url.path.split("/")[1]
        self.server.requests.append((service, time.monotonic()))
        try:
            script = self.server.scripted.get(service)
            reply = (script and script.pop(0)) or getattr(self, f"_{service}")()
        except (AssertionError, KeyError, ValueError) as error:
            self.server.breaches.append(f"{self.path}: {error!r}")
            reply = 400, {"error": "bad request"}, {}
        status, body, headers = reply() if callable(reply) else reply
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        try:
            self.send_response(status)
            for name, value in ({"Content-Length": len(data)} | headers).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(data)
        except OSError:
            pass  # the client has given up

    do_GET = do_POST

    def _v2(self):
        assert (self.command, self.path) == ("POST", "/v2/lookup")
        assert self.headers["Content-Type"] == "application/x-www-form-urlencoded"
        body = gzip.decompress(self.body) if self.headers["Content-Encoding"] == "gzip" else self.body
        assert len(body) <= 1 << 20
        form = {name: value for name, (value,) in parse_qs(body.decode()).items()}
        if form["client"] != KEY:
            return 400, {"status": "error", "error": {"code": 4, "message": "invalid API key"}}, {}
        assert {"recordings", "releasegroups", "releases", "tracks", "sources"} <= set(form["meta"].split(" "))
        assert form["batch"] == "1"
        indices = [int(name.split(".")[1]) for name in form if name.startswith("fingerprint.")]
        if len(indices) > self.server.largest_batch:
            return 413, {"status": "error", "error": {"code": 19, "message": "too large"}}, {}
        answers = []
        for index in reversed(indices):
            fingerprint, seconds = form[f"fingerprint.{index}"], int(form[f"duration.{index}"])
            assert seconds > 0 and re.fullmatch(r"[\w-]+", fingerprint)
            assert base64.urlsafe_b64decode(fingerprint + "==")[0] == 1
            answers.append({"index": index, "results": self.server.results(fingerprint, seconds)})
        return (
            200,
            gzip.compress(json.dumps({"status": "ok", "fingerprints": answers}).encode()),
            {"Content-Encoding": "gzip"},
        )

    def _ws(self):
        assert re.fullmatch(r"\w+/[\d.]+( \( .+ \))?", self.headers["User-Agent"])
        query, albums = parse_qs(self.url.query), self.server.albums
        if "recording" in query:
            on = [self.server.release(a) for a in albums if query["recording"][0] in map(mbid, albums[a][2])]
            start = int(query["offset"][0])
            return 200, {"release-count": len(on), "releases": on[start : start + 1]}, {}
        _, _, _, kind, wanted = self.url.path.split("/")
        includes = set(query["inc"][0].split(" "))
        assert query["fmt"] == ["json"] and uuid.UUID(wanted)
        if kind == "release":
            assert includes == {"recordings", "artist-credits", "labels", "isrcs", "release-groups"}
            found = [self.server.release(album) for album in albums if mbid(album) == wanted]
            return (200, found[0], {}) if found else (404, {"error": "Not Found"}, {})
        assert includes == {"artist-credits", "isrcs"}
        for title in self.server.merged:
            if wanted == mbid(f"old {title}"):
                return 301, b"", {"Location": self.path.replace(wanted, mbid(title))}
            if wanted == mbid(title):
                return 200, {"id": wanted, "title": title, "artist-credit": _credit(ARTISTS)}, {}
        return 404, {"error": "Not Found"}, {}

    def _release(self):
        wanted = re.fullmatch(r"/release/([0-9a-f-]{36})/front-500", self.path)
        assert wanted and self.server.release(next(a for a in self.server.albums if mbid(a) == wanted[1]))
        return 307, b"", {"Location": f"{self.server.url}/download/{wanted[1]}"}

    def _download(self):
        return 302, b"", {"Location": "/storage/thumb500.jpg"}

    def _storage(self):
        return 200, JPEG.data, {}
