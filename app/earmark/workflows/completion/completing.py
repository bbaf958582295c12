"""The one way to complete files, for the window and the command alike."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType

from earmark.decide.completion.needs import open_fields, wished_fields
from earmark.model.changes.edits import Outcome, Result
from earmark.model.completion import Addition, Cluster, Wish
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.wording.labels import SOURCE_LABELS
from earmark.wording.reasons import in_words
from earmark.workflows.completion.gathering import Gathering
from earmark.workflows.completion.loudness import add_loudness
from earmark.workflows.workspace import Workspace

_MAIN_FIELD = {Source.GENRES: "genre", Source.LYRICS: "lyrics"}


def complete(
    workspace: Workspace,
    paths: Sequence[Path],
    wish: Wish,
    progress: Progress,
    unsaved: Mapping[Path, Collection[str]] = MappingProxyType({}),
) -> Iterator[Addition | Outcome]:
    """What each kind has for each file that lacks it; and an outcome for each file that was passed over.

    Replies and measurements are kept, so after Stop or a failure the next run soon stands where this one ended.
    `unsaved` are the parts of each file that the person has changed in the window.
    """
    gathering = Gathering(workspace, unsaved)
    clusters = gathering.clusters(paths, progress)
    yield from gathering.passed_over
    yield from _not_asked_about(clusters, wish)
    if Source.LOUDNESS in wish.kinds:
        with progress.stage(tr("Measuring loudness")):
            yield from add_loudness(workspace, clusters, wish, progress)
    if wish.kinds - {Source.LOUDNESS}:
        from earmark.workflows.completion.online import add_from_services  # loudness starts sooner without those

        yield from add_from_services(workspace, clusters, wish, progress)


def shortfalls(found: Iterable[Addition | Outcome]) -> list[Outcome]:
    """What was not added, and why: a failure is an error, and a miss is skipped."""
    outcomes = []
    for each in found:
        if isinstance(each, Outcome):
            outcomes.append(each)
        elif each.is_empty:
            reason = f"{SOURCE_LABELS[each.source]}: {in_words(each.reason).removesuffix('.')}"
            outcomes.append(Outcome(each.song.path, Result.ERROR if each.failure else Result.SKIPPED, reason))
    return outcomes


def _not_asked_about(clusters: Sequence[Cluster], wish: Wish) -> Iterator[Addition]:
    """So that the person is told why a file that they can see lacking something does not get it."""
    for song in (song for cluster in clusters for song in cluster.wanted):
        for kind in sorted(wish.kinds - {Source.LOUDNESS}):
            fields = [_MAIN_FIELD[kind]] if kind in _MAIN_FIELD else []
            if not song.is_music:
                yield Addition(song, kind, because(Why.NO_MUSIC))
            elif wished_fields(song, fields, wish) and not open_fields(song, fields, wish):
                yield Addition(song, kind, because(Why.KEPT_AS_IT_IS))
