"""A file's pending changes: what the sources propose, under what tools and typing have put there."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from earmark.decide.editing.edits import edit_by_hand, sure_edit
from earmark.decide.merge.rules import winners
from earmark.model.changes.draft import Draft
from earmark.model.changes.edits import COVER, NAME, FileEdit
from earmark.model.reasons import Why, because
from earmark.model.stamp import Stamp
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Change, FileTags, Tags, after_changes, exact_changes
from earmark.model.verdict import Verdict


def with_suggestions(draft: Draft, suggestions: Iterable[Suggestion]) -> Draft:
    """The draft with these on top. Tidy never overrules typing."""
    return replace(draft, suggestions=winners([*draft.suggestions.values(), *suggestions]))


def persons_own(draft: Draft) -> Draft:
    """The draft with only what the person typed or asked a bulk tool for."""
    return replace(
        draft, suggestions={name: each for name, each in draft.suggestions.items() if each.source.is_the_person}
    )


def without_parts(draft: Draft, parts: Collection[str], before: Draft) -> Draft:
    """The draft with these fields, and perhaps its NAME, as they were `before` a tool changed them."""
    suggestions = {name: each for name, each in draft.suggestions.items() if name not in parts}
    suggestions |= {name: each for name, each in before.suggestions.items() if name in parts}
    return replace(draft, suggestions=suggestions, name=before.name if NAME in parts else draft.name)


def taken_back(verdict: Verdict, draft: Draft, name: str) -> Draft:
    """The draft with which the field stays as the file has it.

    Against what a source proposes, that takes the file's own value as if it were typed, since the person wins.
    """
    suggestions = {field: each for field, each in draft.suggestions.items() if field != name}
    if any(each.field == name for each in verdict.opinion.suggestions):
        suggestions[name] = Suggestion(name, verdict.tags.get(name, []), Source.TYPED, because(Why.TYPED))
    return replace(draft, suggestions=suggestions)


def shown_suggestions(verdict: Verdict, draft: Draft) -> dict[str, Suggestion]:
    """For each field, the suggestion that stands: the draft's, or else the sources'."""
    return winners([*verdict.opinion.suggestions, *draft.suggestions.values()])


def shown_changes(verdict: Verdict, draft: Draft) -> dict[str, Change]:
    """All that is proposed or pending, whether or not it is sure or ticked."""
    return exact_changes(verdict.tags, {name: each.values for name, each in shown_suggestions(verdict, draft).items()})


def tags_to_be(verdict: Verdict, draft: Draft, sure: Iterable[Suggestion]) -> Tags:
    """The tags as they would be with these of its sure suggestions, and with the draft."""
    values = {each.field: each.values for each in sure} | draft.values
    return after_changes(verdict.tags, exact_changes(verdict.tags, values))


def pending_edit(verdict: Verdict, draft: Draft, *, is_fixed: bool) -> FileEdit:
    """What would be written: the draft, and under it the sure changes of a file that is fixed too."""
    drafted = edit_of(verdict.path, verdict.file_tags, verdict.stamp, draft)
    if not is_fixed or not verdict.sure_suggestions:
        return drafted
    fix = sure_edit(verdict)
    if not draft:
        return fix
    untouched = {name: change for name, change in fix.changes.items() if name not in draft.suggestions}
    proposed_cover = None if COVER in draft.removals else fix.cover
    return replace(
        drafted,
        changes=untouched | drafted.changes,
        cover=drafted.cover or proposed_cover,
        notes=fix.notes + drafted.notes,
        teaches=fix.teaches,
        suggestions=fix.suggestions | drafted.suggestions,
    )


def edit_of(path: Path, file_tags: FileTags, stamp: Stamp, draft: Draft) -> FileEdit:
    """What writing the draft alone would do."""
    suggestions = draft.suggestions.values()
    return replace(
        edit_by_hand(path, file_tags, stamp, draft.values),
        typed=frozenset(each.field for each in suggestions if each.source.is_the_person),
        cover=draft.cover,
        is_own_cover=bool(draft.cover),
        removals=draft.removals if file_tags.has_cover else draft.removals - {COVER},
        new_name=draft.name if draft.name != path.name else "",
        suggestions=draft.suggestions,
    )


def left_after(draft: Draft, written: FileEdit, planned: FileEdit) -> Draft:
    """What stays pending once a part of the draft is written: what the person unticked in the confirmation."""
    unticked = planned.changes.keys() - written.changes.keys()
    return Draft(
        suggestions={name: each for name, each in draft.suggestions.items() if name in unticked},
        cover=None if written.cover else draft.cover,
        removals=planned.removals - written.removals,
        name="" if written.new_name else planned.new_name,
    )
