"""After a scan: online lookup and guesses for the files that it did not recognise."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from earmark.decide.albums.hints import albums_of
from earmark.decide.sources.ear import Judge
from earmark.decide.text.paths import hint_for, tags_in
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.verdict import Status, Verdict
from earmark.online.transport import ServiceError
from earmark.workflows.identify.examining import ScanOptions
from earmark.workflows.identify.judging import judge_for
from earmark.workflows.lookup.acoustid import acoustid_key, look_up
from earmark.workflows.lookup.musicbrainz import look_up_albums
from earmark.workflows.workspace import Workspace


def with_fallbacks(
    workspace: Workspace,
    verdicts: Iterable[Verdict],
    options: ScanOptions,
    progress: Progress,
    *,
    online: bool,
    musicbrainz: bool = False,
    pattern: str | None,
) -> Iterator[Verdict]:
    """`pattern` is None for no guesses, and empty for the common layouts."""
    # A missing key or a bad pattern should show before the scan, not after it.
    if online:
        acoustid_key(workspace.settings)
    tags_in(Path("song"), pattern or "")
    judge, unknown = judge_for(workspace, options.fields), {}
    if musicbrainz:
        verdicts = _with_albums(workspace, list(verdicts), judge, options, progress)
    for verdict in verdicts:
        if verdict.is_unrecognised:
            unknown[verdict.path] = verdict
        else:
            yield verdict
    if online and unknown:
        try:
            for verdict, offer in look_up(workspace, list(unknown.values()), progress, use_cache=options.use_cache):
                unknown[verdict.path] = judge.with_offer(verdict, offer)
        except ServiceError as error:
            progress.warn(f"{error} {tr('The results from the library stand.')}")
    for verdict in unknown.values():
        if pattern is not None and verdict.status == Status.UNKNOWN:
            verdict = judge.with_offer(verdict, hint_for(verdict, pattern))
        yield verdict


def _with_albums(
    workspace: Workspace, verdicts: list[Verdict], judge: Judge, options: ScanOptions, progress: Progress
) -> Iterator[Verdict]:
    """Each album as soon as it is found, and then the rest."""
    keys = {file.path: album.key for album in albums_of(verdicts) if not album.is_loose for file in album.files}
    left = {each.path: replace(each, album=keys.get(each.path, "")) for each in verdicts}
    try:
        for found in look_up_albums(workspace, verdicts, progress, use_cache=options.use_cache):
            for path, offer in found.offers.items():
                left[path] = judge.with_offer(left[path], offer)
                if offer.candidates:
                    yield left.pop(path)
    except ServiceError as error:
        progress.warn(str(error))
    yield from left.values()
