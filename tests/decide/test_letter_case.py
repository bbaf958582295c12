import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from earmark.decide.text.letter_case import STYLES, sentence_case, title_case

RIGHT = [
    "Señor Müller",
    "Café of the Sea",
    "Sonata in A Minor",
    "Waltz in A Flat Major",
    "Suite in A for Strings",
    "Death of a Minor Poet",
    "Lost in a Flat Land",
    "O'Brien's Reel",
    "Six O'clock",
]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("title", RIGHT)
def test_title_case_keeps_a_right_title_and_finds_it_again(title, form):
    title = unicodedata.normalize(form, title)
    assert title_case(title) == title_case(title.lower()) == title_case(title.upper()) == title


@pytest.mark.parametrize("title", ["Vitamin A Blues", "Vi Ses", "AC/DC Live"])
def test_what_only_mixed_case_can_show_is_kept(title):
    assert title_case(title) == title


def test_a_turkish_capital_gets_no_second_dot():
    assert (title_case("İKİ DENİZ"), sentence_case("“İKİ DENİZ”")) == ("İki Deniz", "“İki deniz”")


@given(st.text("aAéÉñǰ -'(1"), st.sampled_from(sorted(STYLES)))
def test_no_style_minds_how_accents_are_stored(text, style):
    composed, decomposed = (STYLES[style](unicodedata.normalize(form, text)) for form in ("NFC", "NFD"))
    assert unicodedata.normalize("NFC", decomposed) == unicodedata.normalize("NFC", composed)
