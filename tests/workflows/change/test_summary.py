"""What a confirmation counts is what is then written."""

from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from earmark.model.changes.edits import FileEdit
from earmark.model.changes.ticks import Ticks
from earmark.model.reasons import Why, because
from earmark.model.stamp import NO_STAMP
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import Change
from earmark.workflows.change.summary import Scope, Summary

FIELDS, SOURCES = ("title", "artist", "date"), (Source.NAME, Source.TIDY, Source.SPELLING)
PATHS = [Path(f"/music/{number}.mp3") for number in range(4)]
CHANGES = st.dictionaries(
    st.sampled_from(FIELDS), st.tuples(st.sampled_from(SOURCES), st.sampled_from(["Ada", "Bo"]), st.booleans())
)
CLICKS = st.lists(st.tuples(st.sampled_from(SOURCES), st.sampled_from([True, False, "Ada", "Bo", *PATHS])), max_size=8)


def edit_of(path, changes):
    suggestions = {
        name: Suggestion(name, [value], source, because(Why.BEST_SPELLING, name=value))
        for name, (source, value, _) in changes.items()
    }
    made = {name: Change([] if is_a_gap else ["old"], [value]) for name, (_, value, is_a_gap) in changes.items()}
    return FileEdit(path, NO_STAMP, {}, made, suggestions=suggestions)


@given(st.lists(CHANGES, min_size=4, max_size=4), CLICKS, st.sets(st.sampled_from(FIELDS)), st.booleans())
def test_the_count_is_that_of_the_edits_which_are_left(changes, clicks, fields, only_empty):
    summary, ticks = Summary.of(map(edit_of, PATHS, changes), covers=True), Ticks()
    for source, what in clicks:
        ticks.set_group(source, is_on=what) if isinstance(what, bool) else ticks.toggle_row(source, what)
    scope = Scope(frozenset(fields), only_empty, ticks)
    assert sorted(map(sorted, summary.counts(scope).elements())) == sorted(
        sorted(each.parts) for each in scope.apply(summary.edits)
    )
