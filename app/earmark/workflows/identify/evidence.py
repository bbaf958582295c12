"""What a person can look at to judge a match."""

from contextlib import suppress
from pathlib import Path

from earmark.model.errors import FileError
from earmark.model.progress import Progress
from earmark.workflows.identify.comparing import Comparison, compare
from earmark.workflows.libraries import Server, reach_server
from earmark.workflows.workers.pool import in_worker
from earmark.workflows.workers.tasks import libraries_at
from earmark.workflows.workspace import Workspace
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import Match
from earmark_engine.search.side_by_side import SideBySide, side_by_side


def fingerprints(workspace: Workspace, path: Path, match: Match, progress: Progress) -> SideBySide:
    """The file's fingerprint beside its reference's, aligned as the match has them."""
    server = reach_server(workspace, None, progress) if match.track < 0 else None
    return in_worker(aligned_words, path, workspace.home, server, match, progress=progress)


def second_opinion(path: Path, reference_file: Path, match: Match, progress: Progress) -> Comparison | None:
    """A comparison by spectral flatness, which shares nothing with the bits. None if that cannot be made."""
    with suppress(FileError):
        return compare(reference_file, path, "flatness", progress, match.speed)
    return None


def aligned_words(path: Path, home: Path, server: Server | None, match: Match) -> SideBySide:
    """A task for a worker."""
    libraries = libraries_at(home, server)
    with libraries.snapshot():
        trace = Recording.of_file(path, libraries.scheme).trace(match.pitch)
        return side_by_side(trace, libraries.fingerprint(match.track), match)
