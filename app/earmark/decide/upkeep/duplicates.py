"""From files that hold one recording to true duplicates, which albums decide; and what the keeper inherits."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from earmark.decide.albums.grouping import album_folder
from earmark.decide.merge.improvement import is_worse
from earmark.decide.merge.proposals import differences, edition_conflicts, proposal
from earmark.decide.text.junk import text_without_junk
from earmark.decide.text.names import are_other_versions, parts_of, same_album
from earmark.decide.text.notes import could_be_note
from earmark.decide.upkeep.best_copy import Copy, Group, Hold, group_of, has_more_sound, sound_ones
from earmark.decide.upkeep.shelf import Shelf
from earmark.model.changes.edits import FileEdit
from earmark.model.fields import PERSONAL_FIELDS
from earmark.model.reasons import Reason
from earmark.model.tags import Tags, after_changes, first, number_in, shareable
from earmark.model.values.formats import holdable


def groups_among(recordings: Iterable[list[Copy]], everything: Sequence[Copy]) -> list[Group]:
    """The duplicates among the copies of each recording, and then the groups that are left alone.

    `everything` is all that was searched, which shows whose albums the copies are on.
    """
    versions = [_by_album(version) for copies in recordings for version in _by_version(copies)]
    shelf = Shelf(everything, [copies for albums in versions for copies in albums])
    groups = []
    for albums in versions:
        keepers = []
        for copies in albums:
            parts = shelf.parts_of(copies)
            groups += [each for part in parts for each in _without_loss(part)]
            groups += _held([part.keep for part in parts], Hold.WHOLE_ALBUM)
            keepers.append(parts[0].keep)
        groups += _held(keepers, Hold.OTHER_ALBUMS)
    return sorted((group for group in groups if group.others), key=lambda group: (bool(group.hold), group.keep.path))


def keeping_folder(groups: Sequence[Group], folder: Path, reason: Reason) -> list[Group]:
    """A damaged track there still gives way to a sound one."""
    kept = []
    for group in groups:
        there = [copy for copy in sound_ones(list(group.copies)) if album_folder(copy.path.parent) == folder]
        kept.append(replace(group, keep=group_of(there).keep, reason=reason) if there else group)
    return kept


def inheritance(group: Group, going: Sequence[Copy]) -> FileEdit:
    """What only the others hold: a cover, lyrics and the like, and the place on their album."""
    keep, tags = group.keep, dict(group.keep.file_tags.tags)
    for copy in sorted(going, key=lambda copy: -copy.appraisal.tier):
        tags = {name: values for name, values in copy.file_tags.tags.items() if name in PERSONAL_FIELDS} | tags
        if (
            "album" in copy.appraisal.tags
            and "album" not in keep.appraisal.tags
            and "album" not in tags.keys() - keep.file_tags.tags.keys()
        ):
            changes, _, doubt = proposal(keep.appraisal, copy.appraisal, list(copy.appraisal.tags))
            tags = tags if doubt else after_changes(tags, changes)
    changes, _ = holdable(differences(keep.file_tags.tags, tags), keep.file_tags.format)
    cover = None if keep.file_tags.has_cover else next((c.path for c in going if c.file_tags.has_cover), None)
    return FileEdit(keep.path, keep.stamp, keep.file_tags.tags, changes, cover, is_own_cover=bool(cover))


def shared_tags(groups: Sequence[Group], fields: Sequence[str]) -> list[FileEdit]:
    """The best-tagged copy's tags, with their gaps filled from the others."""
    edits = []
    for group in groups:
        ranked = sorted(group.copies, key=lambda copy: (min(copy.appraisal.tier, 2), copy is group.keep))
        tags: Tags = {}
        for copy in ranked:
            if "album" not in ranked[-1].appraisal.tags or not _is_elsewhere(
                copy.appraisal.tags, ranked[-1].appraisal.tags
            ):
                tags |= shareable(copy.appraisal.tags)
        for copy in (each for each in group.copies if not each.is_left_alone):
            own = copy.appraisal.tags
            wanted = {name: tags[name] for name in fields if name in tags}
            wanted |= {name: own[name] for name in wanted.keys() & own.keys() if is_worse(name, own[name], tags[name])}
            changes, notes = holdable(differences(copy.file_tags.tags, wanted), copy.file_tags.format)
            if changes:
                edits.append(FileEdit(copy.path, copy.stamp, copy.file_tags.tags, changes, notes=notes))
    return edits


def _held(copies: list[Copy], hold: Hold) -> list[Group]:
    return [replace(group_of(copies), hold=hold)] if len(copies) > 1 else []


def _without_loss(group: Group) -> list[Group]:
    """The group without the copies that must not go: those with sound that the keeper lacks, and those left alone."""
    spared = [copy for copy in group.others if copy.is_left_alone]
    if spared:
        rest_of_it = replace(group, copies=tuple(c for c in group.copies if c is group.keep or not c.is_left_alone))
        return [*_without_loss(rest_of_it), *_held([group.keep, *spared], Hold.LEFT_ALONE)]
    richer = [copy for copy in group.others if has_more_sound(copy, group.keep)]
    rest = tuple(copy for copy in group.copies if not has_more_sound(copy, group.keep))
    return [replace(group, copies=rest), *_held([group.keep, *richer], Hold.MORE_SOUND)]


def _by_version(copies: list[Copy]) -> list[list[Copy]]:
    """A quiet part can escape the ear, so a title that names another mix is believed."""
    versions: dict[str, list[Copy]] = {}
    titled = [(_title_of(copy), copy) for copy in copies]
    for title, copy in sorted(titled, key=lambda pair: (not pair[0], len(pair[0]))):  # the plainest title first
        same = next((each for each in versions if not are_other_versions(each, title)), title)
        versions.setdefault(same, []).append(copy)
    return list(versions.values())


def _title_of(copy: Copy) -> str:
    """Its title, or else its file name. Empty for a name with no note, which says nothing of a version."""
    name = text_without_junk(copy.path.stem)
    has_note = any(map(could_be_note, parts_of(name).notes))
    return first(copy.appraisal.tags, "title") or (name if has_note else "")


def _by_album(copies: list[Copy]) -> list[list[Copy]]:
    """A copy that names no album joins those that it is likeliest to be a copy of."""
    albums: list[list[Copy]] = []
    for copy in sorted(copies, key=lambda copy: (-len(copy.appraisal.tags), copy.path)):
        if "album" in (tags := copy.appraisal.tags):
            home = next((album for album in albums if not _is_elsewhere(tags, album[0].appraisal.tags)), None)
            home.append(copy) if home else albums.append([copy])
    for copy in (copy for copy in copies if "album" not in copy.appraisal.tags):
        home = max(albums, key=lambda album: any(each.path.parent == copy.path.parent for each in album), default=None)
        home.append(copy) if home else albums.append([copy])
    return albums


def _is_elsewhere(ours: Tags, theirs: Tags) -> bool:
    """On another album, another edition, or at another place of the same."""
    if "album" not in ours or "album" not in theirs:
        return False
    places = [(number_in(ours, name), number_in(theirs, name)) for name in ("discnumber", "tracknumber")]
    return (
        not same_album(ours, theirs) or bool(edition_conflicts(ours, theirs)) or any(0 < a != b > 0 for a, b in places)
    )
