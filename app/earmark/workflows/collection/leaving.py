"""Files that leave the collection, and take with them what they taught."""

from collections.abc import Sequence
from pathlib import Path

from earmark.model.collection import Member, Presence
from earmark.store.collection.backlog import Backlog
from earmark.store.collection.listing import Listing
from earmark.store.database import transaction
from earmark.workflows.workspace import Workspace


def let_go(workspace: Workspace, members: Sequence[Member], under: Path | None = None) -> None:
    """Marks the members as gone. Their ids and what the person said are kept for a while, should they come back.

    What they taught is forgotten, and so is all else that the collection learned `under` a path.
    """
    _unlearn(workspace, [under] if under else [Path(member.location) for member in members])
    set_presence(workspace, members, Presence.GONE)


def set_presence(workspace: Workspace, members: Sequence[Member], presence: Presence) -> None:
    """A member that Earmark has moved since it was looked up is passed over."""
    if not members:
        return
    listing = Listing(workspace.files)
    with transaction(workspace.members.db), transaction(workspace.files.db):
        for member in members:
            now = workspace.members.get(member.id)
            if now and now.location == member.location and now.presence != presence:
                workspace.members.update(now._replace(presence=presence))
                listing.link(now._replace(presence=presence))


def forget(workspace: Workspace, members: Sequence[Member]) -> None:
    """For good: their ids are never used again."""
    if members:
        Listing(workspace.files).unlink(member.id for member in members)
        workspace.members.delete(member.id for member in members)


def _unlearn(workspace: Workspace, paths: Sequence[Path]) -> None:
    """A reference that the person has edited or flagged is their work, and stays."""
    library = workspace.references
    taught = [reference for path in paths for reference in library.self_taught_under(path)]
    tracks = [reference.id for reference in taught if not (reference.overruled or reference.flag)]
    if tracks:
        library.remove(tracks)
        Backlog(workspace.files.db, "").teach_again()  # an identical copy was stored only once, under the other's name
