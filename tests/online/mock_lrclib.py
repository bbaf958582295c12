"""What LRCLIB answers. `mock_catalogue` serves it."""

import json


def record(title, seconds, *lines, artist="The Lanterns", album="Low Tide", **more):
    """With no lines, an instrumental."""
    timed = "\n".join(f"[00:{number:02}.50] {line}" for number, line in enumerate(lines, 1))
    names = {"id": 1, "trackName": title, "artistName": artist, "albumName": album, "duration": seconds}
    return names | {"instrumental": not lines, "plainLyrics": "\n".join(lines), "syncedLyrics": timed} | more


class Lrclib:
    def __init__(self):
        self.records, self.requests = [], []
        self.status_for = lambda _query: 200

    def answer(self, route, query):
        self.requests.append((route, query))
        if (status := self.status_for(query)) != 200:
            return status, b"{}"
        names = {"track_name": "trackName", "artist_name": "artistName", "album_name": "albumName"}
        asked = {key: query[name].lower() for name, key in names.items() if name in query}
        if route == "search":
            found = [each for each in self.records if all(text in each[key].lower() for key, text in asked.items())]
            return 200, json.dumps(found[:20]).encode()
        for each in self.records:
            is_named = all(text == each[key].lower() for key, text in asked.items())
            if is_named and abs(each["duration"] - float(query["duration"])) <= 2:
                return 200, json.dumps(each).encode()
        return 404, b"{}"
