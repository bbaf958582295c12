"""The groups and rows of a confirmation: the changes to tags, by why they are made."""

from functools import partial

from earmark.decide.editing.edits import gaps_filled
from earmark.gui.confirm.tick_list import TickGroup, TickRow
from earmark.gui.files.places import ABOUT, About
from earmark.model.changes.edits import COVER, NAME, FileEdit
from earmark.model.language import tr, trn
from earmark.model.plain_text import joined
from earmark.model.suggestions import COMPLETIONS, Source
from earmark.model.tags import after_changes
from earmark.wording.labels import PART_LABELS
from earmark.wording.reasons import in_words
from earmark.workflows.change.summary import Summary

_ORDER = (
    Source.MUSICBRAINZ, Source.ACOUSTID, Source.EAR, Source.NAME, Source.TIDY, Source.ALBUM, Source.SPELLING,
    Source.REPAIR, Source.TOOL, Source.TYPED, *COMPLETIONS, None,
)  # fmt: skip
_OF_NO_SOURCE = About(tr("Taken from their other copies"), "content-duplicate")
_NAMING = ("artist", "title")


def groups_of(summary: Summary) -> list[TickGroup]:
    groups = []
    for source in _ORDER:
        if edits := summary.by_source.get(source):
            about, files = ABOUT[source] if source else _OF_NO_SOURCE, _files(len(edits))
            group = TickGroup(source, about.name, about.icon, files, edits, partial(_file_row, summary, source))
            if source == Source.SPELLING:
                artists = sorted(summary.spellings, key=str.casefold)
                note = f"{trn('{count} artist', '{count} artists', len(artists))} · {files}"
                group = group._replace(note=note, items=artists, row_of=partial(_spelling_row, summary))
            groups.append(group)
    return groups


def _spelling_row(summary: Summary, artist: str) -> TickRow:
    spelling = summary.spellings[artist]
    return TickRow(artist, " · ".join(sorted(spelling.old)), artist, _files(len(spelling.edits)))


def _file_row(summary: Summary, source: Source | None, edit: FileEdit) -> TickRow:
    """A file that is given its name shows as that. Any other change shows its first field, old and new."""
    own = {part.name for part in summary.shapes[edit.path] if part.source == source}
    names = [name for name in PART_LABELS if name in own]
    if source in COMPLETIONS:
        return _completion_row(edit, names)
    if source and (source.knows_songs or source == Source.NAME) and not own.isdisjoint(_NAMING):
        tags = after_changes(edit.seen, edit.changes)
        return TickRow(edit.path, edit.path.name, " · ".join(joined(tags[name]) for name in _NAMING if name in tags))
    change = edit.changes.get(names[0])
    if change and change.old:
        new = [joined(change.new) or tr("(removed)"), *(_new_value(edit, name) for name in names[1:])]
        return TickRow(edit.path, joined(change.old), " · ".join(new), PART_LABELS[names[0]])
    return TickRow(edit.path, edit.path.name, " · ".join(_new_value(edit, name) for name in names))


def _completion_row(edit: FileEdit, names: list[str]) -> TickRow:
    """With its folder, as many albums have a "1.mp3" or a "cover.jpg"; and with where the new value is from."""
    new = " · ".join(_new_value(edit, name) for name in names)
    if not gaps_filled(edit).issuperset(names):
        new = tr("Replaces: {new}", new=new)
    place = f"{edit.path.parent.name} / {edit.path.name}"
    return TickRow(edit.path, place, new, in_words(edit.suggestions[names[0]].reason))


def _new_value(edit: FileEdit, name: str) -> str:
    if name == NAME:
        return edit.new_name
    if name in edit.changes:
        return f"{PART_LABELS[name]}: {joined(edit.changes[name].new) or tr('(removed)')}"
    if name in edit.suggestions:
        return f"{PART_LABELS[name]}: {joined(edit.suggestions[name].values)}"
    return tr("No cover") if name == COVER and not edit.cover else PART_LABELS[name]


def _files(count: int) -> str:
    return trn("{count} file", "{count} files", count)
