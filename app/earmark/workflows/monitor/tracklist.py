"""The track list of a mix, a radio show or a live stream, and its cue sheet and CSV."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import BinaryIO, NamedTuple

from earmark.decide.sources.matches import pace_of
from earmark.model.errors import FileError, StoppedError
from earmark.model.language import tr
from earmark.model.plain_text import joined, readable
from earmark.model.progress import UNWATCHED, Progress
from earmark.model.reasons import Why, because
from earmark.model.reference import Reference
from earmark.model.suggestions import Source
from earmark.model.verdict import Candidate
from earmark.tags.cue_sheet import MADE_BY_US
from earmark.workflows.files.csv_records import write_csv
from earmark.workflows.files.exporting import saving
from earmark.workflows.files.reading import read_stamped
from earmark.workflows.libraries import Libraries, reach_server, without_server
from earmark.workflows.workspace import Workspace
from earmark_engine.audio.decode import AudioError, decode, decode_stream
from earmark_engine.audio.encoding import encoding_of
from earmark_engine.fingerprint.bands import FRAME_S, RATE_HZ
from earmark_engine.search.recording import excerpts_in
from earmark_engine.search.timeline import Part, Timeline


class Slot(NamedTuple):
    start_s: float
    end_s: float
    candidate: Candidate | None

    def text(self, name: str) -> str:
        return joined(self.candidate.tags.get(name, [])) if self.candidate else ""


def tracklist(
    workspace: Workspace,
    source: Path | BinaryIO,
    progress: Progress = UNWATCHED,
    on_start: Callable[[Reference], object] = lambda _reference: None,
    server: str | None = None,
) -> Iterator[Slot]:
    """When it is interrupted, it first gives what it has heard. `on_start` is told of each track as it begins."""
    workspace.indexer.update(progress)
    libraries = Libraries(workspace, reach_server(workspace, server, progress), progress)
    timeline, playing, total_s = Timeline(libraries), None, 0
    if isinstance(source, Path):
        read_stamped(source)  # says what is wrong with something that is not audio
        total_s, blocks = round(encoding_of(source).stated_s), decode(source, RATE_HZ)
    else:
        blocks = decode_stream(source, RATE_HZ)
    try:
        with closing(blocks):
            for excerpt in excerpts_in(blocks):
                with libraries.snapshot():
                    parts = timeline.feed(excerpt)
                yield from _slots(libraries, parts)
                if (track := timeline.now_playing) not in (None, playing) and (
                    found := libraries.reference(track or 0)
                ):
                    playing = track
                    on_start(found)
                progress.report(min(total_s, round(timeline.frames * FRAME_S)), total_s)
    except AudioError as error:
        raise FileError(source if isinstance(source, Path) else Path("-"), str(error)) from error
    except (StoppedError, KeyboardInterrupt):
        yield from _slots(libraries, timeline.finish())
        raise
    yield from _slots(libraries, timeline.finish())
    if libraries.trouble:
        progress.warn(without_server(libraries.trouble))


def save_csv(path: Path, slots: Sequence[Slot]) -> None:
    def cells(slot: Slot) -> list[str | float]:
        match, reference = slot.candidate and slot.candidate.match, slot.candidate and slot.candidate.reference
        names = map(slot.text, ("title", "artist", "album", "isrc"))
        extras: list[str | float] = [round(match.speed, 3), reference.flag] if match and reference else ["", ""]
        return [round(slot.start_s, 1), round(slot.end_s, 1), *names, *extras]

    write_csv(path, [["start", "end", "title", "artist", "album", "isrc", "speed", "flag"], *map(cells, slots)])


def save_cue(path: Path, slots: Sequence[Slot], audio: Path) -> None:
    kind = {".mp3": "MP3", ".aif": "AIFF", ".aiff": "AIFF"}.get(audio.suffix.lower(), "WAVE")
    is_beside = audio.parent == path.absolute().parent or not audio.is_absolute()
    lines = [MADE_BY_US, f"FILE {_quoted(audio.name if is_beside else str(audio))} {kind}"]
    for number, slot in enumerate(slots, 1):
        seconds, sector = divmod(round(slot.start_s * 75), 75)
        lines += [f"  TRACK {number:02} AUDIO", f"    TITLE {_quoted(slot.text('title') or tr('Unknown'))}"]
        lines += [f"    PERFORMER {_quoted(slot.text('artist'))}"] if slot.text("artist") else []
        lines += [f"    INDEX 01 {seconds // 60:02}:{seconds % 60:02}:{sector:02}"]
    text = "".join(f"{line}\r\n" for line in lines)
    with saving(path) as file:
        file.write(text.encode("ascii" if text.isascii() else "utf-8-sig"))  # players guess a code page otherwise


def _quoted(text: str) -> str:
    """A cue sheet has no way to escape a quotation mark."""
    return '"' + readable(text).replace('"', "'") + '"'


def _slots(libraries: Libraries, parts: list[Part]) -> Iterator[Slot]:
    for start_s, end_s, match in parts:
        candidate = None
        if match and (reference := libraries.reference(match.track)):
            pace = pace_of(match)
            reason = because(Why.HEARD, *pace) if pace else because(Why.AT_OWN_SPEED)
            candidate = Candidate(reference.tags, Source.EAR, reason, reference, match)
        yield Slot(start_s, end_s, candidate)
