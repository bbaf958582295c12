"""The names of files inside M3U and PLS playlists and cue sheets. All else in them stays byte for byte."""

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import quote, unquote

from earmark.tags.utf16 import unmarked_utf16

SUFFIXES = (".m3u", ".m3u8", ".pls", ".cue")
MOST_BYTES = 20_000_000

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LINES = {
    ".pls": re.compile(r"(\s*File\d+\s*=\s*)(\S.*?)([\s\x1a]*)", re.IGNORECASE | re.ASCII),
    ".cue": re.compile(
        r'(\s*FILE\s+"?)(.+?)("?(?:[ \t]+(?:WAVE?|MP3|AIFF|FLAC|APE|BINARY|MOTOROLA))?\s*)', re.IGNORECASE | re.ASCII
    ),
}
_PLAIN_LINE = re.compile(r"(\s*)([^#\s].*?)([\s\x1a]*)", re.ASCII)
_FILE_URL = re.compile(r"file:(?://(?:localhost)?)?", re.IGNORECASE)
_ESCAPE = re.compile("%[0-9A-Fa-f]{2}")
_LINE_END = re.compile(r"(\r\n?|\n)")
_LONGEST_LINE = 5000  # no system has longer paths
_SAMPLED_LINES = 200  # enough to tell a list's code page by

Renaming = Callable[[str], str | None]  # from a path with slashes to its new one, or to None if it names no known file


class _Entry(NamedTuple):
    """A line that names a known file."""

    start: str
    name: str  # as the line spells it
    end: str
    new_path: str  # empty if it stays
    scheme: str  # such as "file://"
    is_escaped: bool  # as an address is


def rewritten(data: bytes, suffix: str, renaming: Renaming, code_pages: list[str]) -> bytes:
    """The list with new names, in its own encoding. It becomes UTF-8 if it shows none, or that cannot spell a name."""
    pattern = _LINES.get(suffix, _PLAIN_LINE)
    mark, codec = _unicode_form(data)
    body = data[len(mark) :]
    codec = codec or _code_page_of(body, pattern, renaming, code_pages)
    try:
        text = body.decode(codec, "strict" if codec.startswith(("utf-16", "utf-32")) else "surrogateescape")
    except UnicodeError:
        return data
    if (new := _renamed(text, pattern, renaming)) == text:
        return data
    with suppress(UnicodeError):
        return mark + new.encode(codec, "surrogateescape")
    needs_mark = suffix != ".m3u8"  # or programs on Windows would read it in their own code page
    return codecs.BOM_UTF8 * needs_mark + new.encode("utf-8", "surrogateescape")


def _unicode_form(data: bytes) -> tuple[bytes, str]:
    """The byte order mark and the codec that it names. UTF-16 can be told without one."""
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return mark, codec
    return b"", unmarked_utf16(data)


def _code_page_of(data: bytes, pattern: re.Pattern[str], renaming: Renaming, code_pages: list[str]) -> str:
    """That in which the most names are known. Only lines that are not plain ASCII can tell."""
    if data.isascii():
        return "ascii"
    is_utf8 = "\ufffd" not in data.decode(errors="replace")
    likely = list(dict.fromkeys(["utf-8", *code_pages] if is_utf8 else [*code_pages, "utf-8"]))
    telling = [line for line in data.splitlines() if not line.isascii()]

    def known_in(lines: list[bytes], codec: str) -> int:
        with suppress(UnicodeError, LookupError):
            return sum(bool(_entry_in(line.decode(codec, "surrogateescape"), pattern, renaming)) for line in lines)
        return -1

    sample = telling[:: len(telling) // _SAMPLED_LINES + 1]
    counts = {codec: known_in(sample, codec) for codec in likely}
    if max(counts.values()) <= 0 and not is_utf8 and sample != telling:
        counts = {codec: known_in(telling, codec) for codec in likely}
    return max(likely, key=counts.__getitem__)


def _renamed(text: str, pattern: re.Pattern[str], renaming: Renaming) -> str:
    lines = _LINE_END.split(text)
    entries = {at: entry for at in range(0, len(lines), 2) if (entry := _entry_in(lines[at], pattern, renaming))}
    has_backslashes = text.count("\\") > text.count("/")
    is_escaped = any(entry.is_escaped and not entry.scheme for entry in entries.values())
    for at, entry in entries.items():
        if entry.new_path:
            name = _spelled_as(entry, has_backslashes=has_backslashes, is_list_escaped=is_escaped)
            if pattern is _LINES[".cue"] and " " in name and not entry.start.endswith('"'):
                name = f'"{name}"'
            elif pattern is _PLAIN_LINE and name.startswith(("#", " ")):
                name = f"./{name}"
            lines[at] = entry.start + name + entry.end
    return "".join(lines)


def _entry_in(line: str, pattern: re.Pattern[str], renaming: Renaming) -> _Entry | None:
    if len(line) > _LONGEST_LINE or not (found := pattern.fullmatch(line)):
        return None
    start, name, end = found.groups()
    scheme = url[0] if (url := _FILE_URL.match(name)) else ""
    for path, is_escaped in _readings(name, scheme):
        if (new := renaming(path)) is not None:
            return _Entry(start, name, end, "" if new == path else new, scheme, is_escaped)
    return None


def _readings(name: str, scheme: str) -> Iterator[tuple[str, bool]]:
    """The paths that it may mean, and whether each was escaped. VLC escapes even relative ones."""
    if not scheme:
        yield name.replace("\\", "/"), False
    if scheme or _ESCAPE.search(name):
        yield re.sub(r"^/(?=[A-Za-z]:)", "", unquote(name[len(scheme) :], errors="surrogateescape")), True


def _spelled_as(entry: _Entry, *, has_backslashes: bool, is_list_escaped: bool) -> str:
    """The new path, in the manner of the old one, or else of its list."""
    path = entry.new_path
    if entry.scheme:
        return entry.scheme + quote("/" + path.removeprefix("/"), "/:", errors="surrogateescape")
    if entry.is_escaped or (is_list_escaped and quote(entry.name, errors="surrogateescape") == entry.name):
        return quote(path, "/:", errors="surrogateescape")
    if "\\" in entry.name or ("/" not in entry.name and has_backslashes):
        return path.replace("/", "\\")
    return path
