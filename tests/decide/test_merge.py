"""Which opinion leads, what the person's steps leave, and the words for every reason."""

import re
from pathlib import Path
from string import Formatter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import earmark.decide
from decide.records import SONG, new_values, tags
from earmark.decide.merge.lead import lead_among
from earmark.decide.merge.rules import winners
from earmark.decide.merge.statuses import verdict_by_lead
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import FileTags
from earmark.model.verdict import Candidate, Claim, FileFacts, Opinion
from earmark.wording.reasons import COMPOSED
from earmark.wording.sentences import SENTENCES

REASON = because(Why.TYPED)


def on_song(source, claim=Claim.SONG, is_sure=True, **values):
    suggestions = tuple(Suggestion(name, each, source, REASON, is_sure) for name, each in tags(**values).items())
    return Opinion(claim, REASON, is_sure, suggestions, (Candidate(tags(**values), source, REASON),))


def merged(*opinions, **facts):
    verdict = verdict_by_lead(FileFacts(Path("a.mp3"), FileTags({})), lead_among(opinions, **facts))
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
    assert [each.tags for each in lead_among(opinions).candidates] == [tags(title="Salt"), tags(title="Déjà")]


@pytest.mark.parametrize(
    ("earlier", "later", "kept"),
    [(Source.TYPED, Source.TIDY, "earlier"), (Source.TYPED, Source.TYPED, "later"), (Source.EAR, Source.TIDY, "later")],
)
def test_the_later_step_wins_unless_it_would_replace_typing(earlier, later, kept):
    steps = [Suggestion("title", ["earlier"], earlier, REASON), Suggestion("title", ["later"], later, REASON)]
    assert winners(steps)["title"].values == [kept]


OPINIONS = st.lists(
    st.builds(on_song, st.sampled_from(Source), st.sampled_from(Claim), st.booleans(), title=st.sampled_from("ab")),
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
