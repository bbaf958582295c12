"""Tags first: files as they can be shown and edited before anything has been heard."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from earmark.decide.merge.quality import Appraisal, Tier
from earmark.model.errors import FileError
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.verdict import Status, Verdict
from earmark.workflows.files.reading import read_stamped


def unheard(files: list[Path], progress: Progress) -> Iterator[Verdict]:
    """What is wrong with a file is left for the scan to say."""
    reason = tr("Not heard yet. Its tags can be edited meanwhile")
    for done, path in enumerate(files):
        progress.report(done, len(files))
        with suppress(FileError):
            yield Verdict(path, Status.WAITING, reason, *read_stamped(path))


def in_need(verdicts: Iterable[Verdict]) -> frozenset[Path]:
    """Those whose tags alone show that they need help."""
    return frozenset(each.path for each in verdicts if Appraisal.of_file(each.file_tags).tier < Tier.PLACED)
