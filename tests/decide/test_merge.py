"""The one merge, and the words for every reason."""

import re
from pathlib import Path
from string import Formatter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import earmark.decide
from decide.records import SONG, new_values, tags
from earmark.decide.merge.rules import merge, winners
from earmark.decide.sources import tidy
from earmark.decide.sources.case import Case, opinion_on_fields
from earmark.model.fields import FIELDS
from earmark.model.reasons import Why, because
from earmark.model.reference import Reference
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import FileTags
from earmark.model.verdict import Candidate, Claim, FileFacts, Opinion
from earmark.wording.reasons import COMPOSED
from earmark.wording.sentences import SENTENCES
from earmark_engine.search.results import Match

REASON = because(Why.TYPED)


def on_song(source, claim=Claim.SONG, is_sure=True, **values):
    suggestions = tuple(Suggestion(name, each, source, REASON, is_sure) for name, each in tags(**values).items())
    return Opinion(claim, REASON, is_sure, suggestions, (Candidate(tags(**values), source, REASON),))


def on_fields(is_sure=True, **values):
    return opinion_on_fields(tags(**values), Source.TIDY, REASON, is_sure=is_sure)


def merged(*opinions, file=None, fields=FIELDS, **facts):
    verdict = merge(FileFacts(Path("a.mp3"), FileTags(file or {}), **facts), opinions, fields)
    return verdict.status, new_values(verdict)


def test_no_file_gets_half_of_one_song_and_half_of_another():
    ear, catalogue = on_song(Source.EAR, title="Salt"), on_song(Source.MUSICBRAINZ, **SONG)
    assert merged(ear, catalogue) == ("fixable", {"title": "Salt"})


def test_a_weaker_source_speaks_where_the_stronger_knows_nothing_and_a_guess_is_never_sure():
    silent, guess = Opinion(Claim.NOTHING, REASON), on_song(Source.NAME, Claim.GUESS, False, title="Tune")
    assert merged(silent) == ("unknown", {})
    assert merged(silent, guess) == ("review", {"title": "Tune"})
    assert merged(silent, on_song(Source.MUSICBRAINZ, title="Salt"), guess) == ("fixable", {"title": "Salt"})


def test_a_guess_never_displaces_a_repair_or_a_file_that_is_its_own_reference():
    guess = on_song(Source.NAME, Claim.GUESS, False, title="Tune")
    assert merged(on_song(Source.EAR, Claim.READING, title="Déjà"), guess) == ("fixable", {"title": "Déjà"})
    assert merged(on_song(Source.EAR, Claim.ITSELF), guess) == ("correct", {})


def test_a_repair_leads_only_where_no_stronger_source_proposes_tags():
    repair = on_song(Source.TIDY, Claim.READING, title="Déjà")
    assert merged(on_song(Source.EAR), repair) == ("fixable", {"title": "Déjà"})
    assert merged(on_song(Source.EAR, title="Salt"), repair) == ("fixable", {"title": "Salt"})


def test_a_repair_stays_on_offer_when_a_catalogue_names_the_song():
    opinions = [on_song(Source.TIDY, Claim.READING, title="Déjà"), on_song(Source.MUSICBRAINZ, title="Salt")]
    verdict = merge(FileFacts(Path("a.mp3"), FileTags({})), opinions, FIELDS)
    assert [each.tags for each in verdict.candidates] == [tags(title="Salt"), tags(title="Déjà")]


def test_tidy_uses_only_the_rules_that_it_is_given():
    file = FileFacts(Path("a.mp3"), FileTags(tags(title="HARBOUR LIGHTS (www.example.com)", artist="Ida")))
    assert tidy.opinions_on(Case([file])) == {}
    (opinion,) = tidy.opinions_on(Case([file], tidy_rules=["addresses"])).values()
    assert [each.values for each in opinion.suggestions] == [["HARBOUR LIGHTS"]]


def test_a_sure_suggestion_is_dropped_for_a_file_left_alone():
    assert merged(on_song(Source.EAR, title="Salt"), on_fields(genre="Folk"), is_left_alone=True) == ("correct", {})


@pytest.mark.parametrize(
    ("earlier", "later", "kept"),
    [(Source.TYPED, Source.TIDY, "earlier"), (Source.TYPED, Source.TYPED, "later"), (Source.EAR, Source.TIDY, "later")],
)
def test_the_later_step_wins_unless_it_would_replace_typing(earlier, later, kept):
    steps = [Suggestion("title", ["earlier"], earlier, REASON), Suggestion("title", ["later"], later, REASON)]
    assert winners(steps)["title"].values == [kept]


def test_opinions_on_fields_add_only_what_is_open_wanted_and_different():
    ear, more = on_song(Source.EAR, title="Salt"), on_fields(title="Other", genre="Folk", label="Quay", date="1994")
    found = merged(ear, more, file=tags(date="1994"), fields=("title", "genre", "date"))
    assert found == ("fixable", {"title": "Salt", "genre": "Folk"})


def test_what_is_only_likely_never_rides_along_with_fix_all():
    sure, likely = on_fields(title="Salt"), on_fields(False, genre="Folk")
    assert merged(sure, likely) == merged(likely, sure) == ("fixable", {"title": "Salt"})
    assert merged(sure, likely, file=tags(title="Salt")) == ("review", {"genre": "Folk"})


def test_nothing_is_added_to_a_song_that_is_in_doubt():
    assert merged(on_song(Source.EAR, is_sure=False, title="Salt"), on_fields(genre="Folk")) == (
        "review",
        {"title": "Salt"},
    )


@pytest.mark.parametrize("is_sure", [True, False])
def test_a_suggestion_for_a_field_hides_no_flag(is_sure):
    match = Match(1, 60, 60, 0, 0.02, [])
    heard = Candidate({}, Source.EAR, REASON, Reference(1, {}, 60, flag="embargo"), match)
    opinions = [Opinion(Claim.SONG, REASON, True, candidates=(heard,)), on_fields(is_sure, genre="Folk")]
    verdict = merge(FileFacts(Path("a.mp3"), FileTags({})), opinions, FIELDS)
    assert (new_values(verdict), verdict.flags) == ({"genre": "Folk"}, ["embargo"])


OPINIONS = st.lists(
    st.builds(on_song, st.sampled_from(Source), st.sampled_from(Claim), st.booleans(), title=st.sampled_from("ab"))
    | st.builds(on_fields, st.booleans(), genre=st.sampled_from("ab")),
    max_size=4,
)


@given(OPINIONS)
def test_nothing_is_ever_proposed_for_a_file_left_alone(opinions):
    assert merged(*opinions, is_left_alone=True) == ("correct", {})


@given(st.lists(st.sampled_from(Source), max_size=4))
def test_only_the_person_replaces_what_was_typed(sources):
    typed, *later = (Suggestion("title", [str(n)], each, REASON) for n, each in enumerate([Source.TYPED, *sources]))
    assert winners([typed, *later])["title"] == typed or any(each.is_the_person for each in sources)


def test_every_kind_of_reason_has_its_words_once():
    assert sorted([*SENTENCES, *COMPOSED]) == sorted(Why)


def test_every_reason_is_given_the_facts_that_its_sentence_needs():
    sources = "".join(path.read_text("utf-8") for path in Path(earmark.decide.__file__).parents[1].rglob("*.py"))
    calls = re.findall(r"because\(\s*Why\.(\w+)\b(?! if)((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)", sources)
    assert len(calls) > len(Why) / 2
    for kind, arguments in calls:
        needed = {name for _, name, _, _ in Formatter().parse(SENTENCES.get(Why[kind], "")) if name} - {"parts"}
        assert needed <= set(re.findall(r"(\w+)=", arguments)), kind
