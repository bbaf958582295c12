"""Files that leave the collection, and take with them what they taught."""

from collections.abc import Sequence
from pathlib import Path

from earmark.model.changes.draft import NO_DRAFT
from earmark.model.collection import Marks, Member, Presence
from earmark.store.collection.backlog import Backlog
from earmark.store.collection.drafts import Drafts
from earmark.store.collection.listing import Listing
from earmark.store.collection.verdicts import Verdicts
from earmark.store.database import transaction
from earmark.workflows.workspace import Workspace


def let_go(workspace: Workspace, members: Sequence[Member], under: Path | None = None) -> None:
    """Marks the members as gone. Their ids and what the person said are kept for a while, should they come back.

    What they taught is forgotten, and so is all else that the collection learned `under` a path.
    """
    _unlearn(workspace, [under] if under else [Path(member.location) for member in members])
    set_presence(workspace, members, Presence.GONE)


def hand_on(workspace: Workspace, gone: Sequence[Member]) -> None:
    """Gives what the person said of each file to a copy that has just turned up, unless they said something of that.

    A slow move is a copy and, only later, a deletion.
    """
    if not gone:
        return
    members, drafts = workspace.members, Drafts(workspace.members.db)
    marks, unsaved, leaving = members.marks(), drafts.of(), {member.id for member in gone}
    unspoken = [each for each in members.newcomers() if marks[each.id] == Marks(is_new=True) and each.id not in unsaved]
    heirs = {(each.sound, each.stamp.size): each for each in unspoken if each.sound and each.id not in leaving}
    for member in gone:
        heir = heirs.pop((member.sound, member.stamp.size), None)
        if heir and heir.id > member.id:
            members.mark([heir.id], **marks.get(member.id, Marks())._asdict())
            drafts.put({heir.id: unsaved.get(member.id, NO_DRAFT)})
            Verdicts(workspace.files).outdate([heir.id])
            Listing(workspace.files).announce([heir.id])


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
    going = [reference for reference in taught if not (reference.overruled or reference.flag)]
    if going:
        with transaction(library.db):
            for reference in going:
                if teacher := reference.path and workspace.members.at(reference.path):
                    workspace.decisions.put_by(reference, teacher.sound)
            library.remove(reference.id for reference in going)
        Backlog(workspace.files.db, "").teach_again()  # an identical copy was stored only once, under the other's name
