"""The kinds of Complete that ask a service. Each has a session of its own, so that one's trouble costs no other."""

from collections.abc import Iterator

from earmark.model.completion import Addition, Cluster, Song, Wish
from earmark.model.language import tr
from earmark.model.progress import Progress
from earmark.model.suggestions import Source
from earmark.workflows.completion.covers import add_covers, is_cover_due
from earmark.workflows.completion.gathering import with_lengths
from earmark.workflows.completion.lyrics import add_lyrics, are_lyrics_due
from earmark.workflows.completion.musicbrainz import add_genres_and_credits, kinds_due
from earmark.workflows.completion.places import Places
from earmark.workflows.lookup.session import delete_unused_covers, opened_session
from earmark.workflows.workspace import Workspace


def add_from_services(
    workspace: Workspace, clusters: list[Cluster], wish: Wish, progress: Progress
) -> Iterator[Addition]:
    """Lyrics come last, as they take a request for each song."""
    places = Places(replaces=wish.replaces)

    def is_anything_due(song: Song) -> bool:
        is_cover = is_cover_due(song, wish, workspace.settings)
        return is_cover or bool(kinds_due(song, wish)) or are_lyrics_due(song, wish, places)

    lacking = [cluster for cluster in progress.checked(clusters) if any(map(is_anything_due, cluster.wanted))]
    lacking = with_lengths(workspace, lacking, progress)
    if Source.COVERS in wish.kinds:
        delete_unused_covers(workspace)
        with progress.stage(tr("Finding covers")), opened_session(workspace, progress) as session:
            yield from add_covers(session, lacking, wish, places)
    if wish.kinds & {Source.GENRES, Source.CREDITS}:
        with progress.stage(tr("Asking MusicBrainz")), opened_session(workspace, progress) as session:
            yield from add_genres_and_credits(session, lacking, clusters, wish)
    if Source.LYRICS in wish.kinds:
        with progress.stage(tr("Finding lyrics")), opened_session(workspace, progress) as session:
            yield from add_lyrics(session, lacking, wish, places)
