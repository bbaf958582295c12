"""From files that hold one recording to true duplicates, which albums decide; and what the keeper inherits."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from earmark.decide.albums.grouping import album_folder
from earmark.decide.merge.improvement import is_worse
from earmark.decide.merge.proposals import differences, edition_conflicts, numbers_differ, proposal
from earmark.decide.merge.quality import Tier
from earmark.decide.text.junk import text_without_junk
from earmark.decide.text.names import are_other_versions, parts_of, same_album
from earmark.decide.text.notes import could_be_note
from earmark.decide.upkeep.best_copy import Copy, Group, Hold, group_of, has_more_sound, sound_ones
from earmark.decide.upkeep.shelf import Shelf
from earmark.model.changes.edits import FileEdit
from earmark.model.fields import PERSONAL_FIELDS
from earmark.model.reasons import Reason
from earmark.model.tags import Tags, after_changes, first, shareable, unmeasured
from earmark.model.values.formats import holdable


class _Version(NamedTuple):
    """The copies of one mix or take of a recording."""

    songs: list[list[Copy]]  # one for each album that it is on: the copies that could stand in for each other


def groups_among(recordings: Iterable[list[Copy]], everything: Sequence[Copy]) -> list[Group]:
    """The duplicates among the copies of each recording, and then the groups that are left alone.

    `everything` is all that was searched, which shows whose albums the copies are on.
    """
    versions = []
    for recording in recordings:
        versions += [_Version(songs=_by_album(copies)) for copies in _by_version(recording)]
    shelf = Shelf(everything, [song for version in versions for song in version.songs])

    groups = []
    for version in versions:
        keeper_on_each_album = []
        for song in version.songs:
            parts = shelf.parts_of(song)
            for part in parts:
                groups += _without_loss(part)
            groups += _held([part.keep for part in parts], Hold.WHOLE_ALBUM)
            keeper_on_each_album.append(parts[0].keep)
        groups += _held(keeper_on_each_album, Hold.OTHER_ALBUMS)
    with_several_copies = [_unless_all_kept(group) for group in groups if group.others]
    return sorted(with_several_copies, key=lambda group: (bool(group.hold), group.keep.path))


def keeping_folder(groups: Sequence[Group], folder: Path, reason: Reason) -> list[Group]:
    """The groups, each now keeping its copy in this album folder. A damaged track there gives way to a sound one."""
    changed = []
    for group in groups:
        in_folder = [copy for copy in sound_ones(group.copies) if album_folder(copy.path.parent) == folder]
        if in_folder:
            changed.append(replace(group, keep=group_of(in_folder).keep, reason=reason))
        else:
            changed.append(group)
    return changed


def inheritance(group: Group, going: Sequence[Copy]) -> FileEdit:
    """The edit that gives the keeper what only the copies that go hold: a cover, lyrics and the like, and an album."""
    keep = group.keep
    stored = keep.file_tags.tags
    own = keep.appraisal
    tags = stored
    for copy in sorted(going, key=lambda copy: copy.appraisal.tier, reverse=True):
        lent = unmeasured(copy.file_tags.tags)
        personal = {name: values for name, values in lent.items() if name in PERSONAL_FIELDS}
        tags = personal | tags
        has_gained_an_album = tags.get("album") != stored.get("album")
        if "album" in own.tags or has_gained_an_album:
            continue
        other = copy.appraisal
        if "album" in other.tags:
            proposed = proposal(own, other, list(other.tags))
            if not proposed.doubt:
                tags = after_changes(tags, proposed.changes)
    changes, _ = holdable(differences(stored, tags), keep.file_tags.format)

    cover = None
    if not keep.file_tags.has_cover:
        cover = next((copy.path for copy in going if copy.file_tags.has_cover), None)
    return FileEdit(
        path=keep.path, stamp=keep.stamp, seen=stored, changes=changes, cover=cover, is_own_cover=bool(cover)
    )


def shared_tags(groups: Sequence[Group], fields: Sequence[str]) -> list[FileEdit]:
    """The edits that give every copy its group's best tags in these fields. No value is made worse."""
    edits = []
    for group in groups:
        best = _best_tags(group)
        for copy in group.copies:
            if copy.is_left_alone:
                continue
            stored = copy.file_tags.tags
            wanted = _no_worse(copy.appraisal.tags, best, fields)
            changes, notes = holdable(differences(stored, wanted), copy.file_tags.format)
            if changes:
                edits.append(FileEdit(path=copy.path, stamp=copy.stamp, seen=stored, changes=changes, notes=notes))
    return edits


def _best_tags(group: Group) -> Tags:
    """The best-tagged copy's tags, with their gaps filled from the copies that are not another track."""
    # From PLACED up, all tiers are as good, and the keeper wins a tie.
    worst_first = sorted(group.copies, key=lambda copy: (min(copy.appraisal.tier, Tier.PLACED), copy is group.keep))
    all_tags = [copy.appraisal.tags for copy in worst_first]
    merged: Tags = {}
    for tags in all_tags:
        if not _is_another_track(tags, all_tags[-1]):
            merged |= shareable(tags)
    return merged


def _no_worse(own: Tags, best: Tags, fields: Sequence[str]) -> Tags:
    """The best values of these fields, but a copy's own where they would make it worse."""
    wanted = {}
    for name in fields:
        if name in best:
            keeps_its_own = name in own and is_worse(name, own[name], best[name])
            wanted[name] = own[name] if keeps_its_own else best[name]
    return wanted


def _held(copies: list[Copy], hold: Hold) -> list[Group]:
    """A group that shows why these copies all stay; none if there is only one."""
    return [replace(group_of(copies), hold=hold)] if len(copies) > 1 else []


def _unless_all_kept(group: Group) -> Group:
    """The group, held if the person has chosen to keep each of its copies."""
    is_kept = not group.hold and all(copy.is_kept for copy in group.copies)
    return replace(group, hold=Hold.KEPT) if is_kept else group


def _without_loss(group: Group) -> list[Group]:
    """The group without the copies that must not go, and then held groups for those.

    They are the ones that are left alone, and the ones with sound that the keeper lacks.
    """
    left_alone, richer, rest = [], [], []
    for copy in group.copies:
        if copy.is_left_alone and copy is not group.keep:
            left_alone.append(copy)
        elif has_more_sound(copy, group.keep):
            richer.append(copy)
        else:
            rest.append(copy)
    return [
        replace(group, copies=tuple(rest)),
        *_held([group.keep, *richer], Hold.MORE_SOUND),
        *_held([group.keep, *left_alone], Hold.LEFT_ALONE),
    ]


def _by_version(copies: list[Copy]) -> list[list[Copy]]:
    """The copies, split by the mix or take that their titles name. A quiet part can escape the ear."""
    titles = {copy.path: _title_of(copy) for copy in copies}
    titled = [copy for copy in copies if titles[copy.path]]
    untitled = [copy for copy in copies if not titles[copy.path]]
    plainest_first = sorted(titled, key=lambda copy: len(titles[copy.path]))
    versions: dict[str, list[Copy]] = {}
    for copy in plainest_first + untitled:
        title = titles[copy.path]
        version = next((each for each in versions if not are_other_versions(each, title)), title)
        versions.setdefault(version, []).append(copy)
    return list(versions.values())


def _title_of(copy: Copy) -> str:
    """Its title, or else its file name. Empty for a name with no note, which says nothing of a version."""
    title = first(copy.appraisal.tags, "title")
    if title:
        return title
    name = text_without_junk(copy.path.stem)
    has_note = any(could_be_note(note) for note in parts_of(name).notes)
    return name if has_note else ""


def _by_album(copies: list[Copy]) -> list[list[Copy]]:
    """The copies, split by the album and the place on it that their tags name.

    One that names no album joins those in its own folder, or else the ones with the fullest tags.
    """
    tags_of = {copy.path: copy.appraisal.tags for copy in copies}
    named = [copy for copy in copies if "album" in tags_of[copy.path]]
    unnamed = [copy for copy in copies if "album" not in tags_of[copy.path]]
    if not named:
        return [unnamed]

    albums: list[list[Copy]] = []
    fullest_first = sorted(named, key=lambda copy: (-len(tags_of[copy.path]), copy.path))
    for copy in fullest_first:
        for album in albums:
            if not _is_another_track(tags_of[copy.path], tags_of[album[0].path]):
                album.append(copy)
                break
        else:
            albums.append([copy])
    for copy in unnamed:
        beside_it = (album for album in albums if any(each.path.parent == copy.path.parent for each in album))
        home = next(beside_it, albums[0])
        home.append(copy)
    return albums


def _is_another_track(tags: Tags, other: Tags) -> bool:
    """Whether both name an album, and are on two albums, two editions, or two places of the same."""
    if "album" not in tags or "album" not in other:
        return False
    if not same_album(tags, other) or edition_conflicts(tags, other):
        return True
    return numbers_differ(tags, other, "discnumber") or numbers_differ(tags, other, "tracknumber")
