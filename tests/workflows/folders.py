"""Generated music folders, and what can be seen in one from outside."""

import os
import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from urllib.parse import quote, unquote

from hypothesis import strategies as st

from earmark.workflows.demo.collection import encode_mp3
from sounds import music
from tags import builders
from workflows.helpers import as_tags

RECORDINGS, RATES = range(4), (32_000, 64_000)
LISTS = {
    "plain.m3u": lambda entries, top: "#EXTM3U\n" + "".join(f"{each}\n" for each in entries),
    "lists/vlc.m3u8": lambda entries, top: "".join(f"../{quote(each)}\n" for each in entries),
    "lists/whole.pls": lambda entries, top: "".join(f"File{n}={top / each}\r\n" for n, each in enumerate(entries, 1)),
    "windows.m3u": lambda entries, top: "".join(each.replace("/", "\\") + "\r\n" for each in entries),
}


class File(NamedTuple):
    path: str
    recording: int
    rate: int
    tags: dict
    has_lyrics: bool


class Folder(NamedTuple):
    files: list
    lists: list
    has_covers: bool
    has_link: bool


def _values(*texts):
    return st.sampled_from(texts)


_FILES = st.builds(
    File,
    st.builds(
        "{}/{}.mp3".format,
        _values("rip", "rip", "box/CD1", "box/CD2", "Down loads"),
        _values("01", "02", "03", "02 (1)", "Intro", "INTRO", "Ida - Café", "100%25"),
    ),
    st.sampled_from(RECORDINGS),
    st.sampled_from(RATES),
    st.fixed_dictionaries(
        {
            "title": _values("Salt", "Café", "night_Ferry_Song (www.example.com)", "Ida - Kelp", "Salt - Live", ""),
            "artist": _values("The Lanterns", "The Lanterns", "the lanterns", "Ida", "AC/DC", ""),
            "album": _values("Low Tide", "Low Tide", "Low Tide (Deluxe Edition)", "Hits", ""),
            "tracknumber": _values("1", "2", "3", ""),
            "date": _values("1994", "1994", "2001", ""),
        }
    ),
    st.booleans(),
)
FOLDERS = st.builds(
    Folder,
    st.lists(_FILES, min_size=3, max_size=7, unique_by=lambda file: file.path),
    st.lists(st.sampled_from(sorted(LISTS)), min_size=1, unique=True),
    st.booleans(),
    st.booleans(),
)


@cache
def sound(recording, rate):
    with TemporaryDirectory() as scratch:
        encode_mp3(path := Path(scratch, "sound.mp3"), music(recording, 12), rate)
        return path.read_bytes()


def lay_out(folder, top):
    for file in folder.files:
        (path := top / file.path).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(sound(file.recording, file.rate))
        builders.write(path, as_tags(**{name: text for name, text in file.tags.items() if text}))
        if file.has_lyrics:
            path.with_suffix(".lrc").write_text(str(file.recording))
        if folder.has_covers:
            path.with_name("cover.jpg").write_text(path.parent.name)
    for name in folder.lists:
        (top / name).parent.mkdir(exist_ok=True)
        text = LISTS[name]([file.path for file in folder.files], top)
        (top / name).write_bytes(text.encode("cp1252" if name == "windows.m3u" else "utf-8"))
    if folder.has_link:
        (top / "favourite.mp3").symlink_to(folder.files[0].path)


def snapshot(top):
    """Every path with its bytes, or with where it leads. Folders count too."""

    def held(path):
        return str(path.readlink()) if path.is_symlink() else path.read_bytes() if path.is_file() else None

    return {path.relative_to(top).as_posix(): held(path) for path in top.rglob("*")}


def recording_at(path):
    data = path.read_bytes() if os.path.isfile(path) else b""  # noqa: PTH113
    return next((each for each in RECORDINGS for rate in RATES if sound(each, rate)[-9000:] in data), None)


def recordings_in(top):
    return sorted(recording_at(path) for path in top.rglob("*.mp3") if not path.is_symlink())


def text_of(data):
    """As a player on Windows reads a list."""
    return data.decode("cp1252") if "\ufffd" in data.decode(errors="replace") else data.decode("utf-8-sig")


def played_by(playlist):
    """The recording of each entry."""
    text = text_of(playlist.read_bytes())
    entries = [re.sub(r"^File\d+=", "", line).replace("\\", "/") for line in text.splitlines() if line[0] != "#"]
    return [recording_at(playlist.parent / (unquote(each) if "vlc" in playlist.name else each)) for each in entries]
