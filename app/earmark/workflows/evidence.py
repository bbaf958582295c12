"""What a person can look at to judge a match."""

from pathlib import Path

from earmark.workflows.worker_tasks import workspace_at
from earmark_engine.search.recording import Recording
from earmark_engine.search.results import Match
from earmark_engine.search.side_by_side import SideBySide, side_by_side


def fingerprints_of(path: Path, home: Path, match: Match) -> SideBySide:
    """A task for a worker."""
    catalogue = workspace_at(home).catalogue
    with catalogue.snapshot():
        trace = Recording.of_file(path, catalogue.scheme).trace(match.pitch)
        return side_by_side(trace, catalogue.fingerprint(match.track), match)
