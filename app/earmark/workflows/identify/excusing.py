"""Sparing a large collection from being compared anew each time that the library learns a few of its files.

The fingerprints of all heard files are at hand, so the copies of a new reference are found without decoding. Only those
are compared at once. A sped-up or remixed copy is found when all are next compared.
"""

from earmark.model.progress import Progress
from earmark.store.collection.backlog import Backlog, Compared, Stage
from earmark.workflows.identify.hearing import HeardFiles
from earmark.workflows.identify.lookalikes import find_lookalikes

FEWEST_EXCUSED = 500  # files; fewer are all compared within a minute or two
_MOST_OWED_SHARE = 0.1  # of the library. So all the comparing stays in proportion to the collection's size


def excuse_unrelated(heard: HeardFiles, backlog: Backlog, generation: str, newest: int, progress: Progress) -> None:
    """`generation` is the library's, in which the references up to `newest` can be found."""
    library, before = heard.workspace.references, backlog.last_compared()
    if not before or before.generation == generation or library.newest() > newest:
        return
    if backlog.count(Stage.COMPARING, generation, thorough=False) < FEWEST_EXCUSED:
        return
    new = library.added_after(before.newest_reference)
    owed = before.references_owed + len(new)
    if owed > _MOST_OWED_SHARE * library.count():
        return
    tracks = []
    for reference in new:
        known = heard.get(reference.path) if reference.path and reference.start_s is None else None
        if not (known and known.track):  # as one from a pack, or a track of an album image
            return
        tracks.append(known.track)
    find_lookalikes(heard, progress)
    backlog.excuse(before, Compared(generation, newest, owed), tracks)
