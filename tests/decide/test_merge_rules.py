"""The merge's rules, on generated collections and with any sources switched on."""

from collections import defaultdict
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from decide.pressing import TITLES, Music
from decide.records import tags
from earmark.decide.merge.mending import ALBUM_FIELDS, Mending
from earmark.decide.merge.quality import Appraisal, Tier
from earmark.decide.merge.rules import merge
from earmark.decide.text.artist_names import artist_key
from earmark.decide.text.junk import may_hold_junk
from earmark.decide.text.placeholders import without_placeholders
from earmark.model.fields import FIELDS
from earmark.model.reasons import Why, because
from earmark.model.suggestions import OFFLINE_SOURCES, Source, Suggestion
from earmark.model.tags import FileTags
from earmark.model.verdict import Claim, FileFacts, Opinion

often = settings(max_examples=150)
ARTISTS = [
    "The Lanterns",
    "THE LANTERNS",
    "Lanterns, The",
    "Ida Marsh",
    "ida marsh",
    "Bo Finch",
    "J.S. Bach",
    "J.C. Bach",
]
FOLDERS = ["Downloads", "The Lanterns/Low Tide", "Ida Marsh - Maps (1999)", "Road Trip", "Podcasts/Harbour Talk"]
STEMS = ["{n:02} {title}", "{artist} - {title}", "{title}", "Track {n}", "{n:02} - {title} - {artist}", "audio ({n})"]
DAMAGE = [
    {}, {}, {}, {"title": ""}, {"artist": ""}, {"album": ""}, {"date": ""}, {"date": "0000"}, {"date": "1987"},
    {"genre": "Other"}, {"genre": ""}, {"tracknumber": "0"}, {"tracknumber": ""}, {"title": "Track 01"},
    {"title": "Bo Finch - Thistledown (Official Video)"}, {"title": "03 - Kelp"}, {"artist": "IdaMarshVEVO"},
    {"album": "Low Tide [www.example.org]"}, {"artist": "Ida Marsh feat. Bo Finch"}, {"albumartist": "Ida Marsh"},
    dict.fromkeys(("title", "artist", "album", "date", "genre", "tracknumber"), ""),
    *({"artist": artist} for artist in ARTISTS),
]  # fmt: skip
REFERENCES = [
    {"title": "Night Ferry", "artist": "The Lanterns", "album": "Low Tide", "tracknumber": "2", "date": "1995"},
    {"title": "Reed Bed", "artist": "Cy Wetherby", "album": "Vanes", "tracknumber": "7"},
    {"title": "kelp song", "artist": "ida marsh"},
]
MATCHES = st.integers(1, len(REFERENCES)) | st.just((1, {"missing_start_s": 9.0}))  # or a trimmed copy of the first


@st.composite
def collections(draw, *, is_heard=True):
    """Files, with what is known and switched on, as arguments for `Music`."""
    files = {}
    for folder in draw(st.lists(st.sampled_from(FOLDERS), min_size=1, max_size=3, unique=True)):
        stem, artist = draw(st.sampled_from(STEMS)), draw(st.sampled_from(ARTISTS))
        usual = {"artist": artist, "album": "Low Tide", "date": "1994", "genre": "Folk"} | draw(st.sampled_from(DAMAGE))
        for n, title in enumerate(TITLES[: draw(st.integers(1, 5))], 1):
            own = {"title": title, "tracknumber": str(n)} | usual | draw(st.sampled_from(DAMAGE))
            files[f"{folder}/{stem.format(n=n, title=title, artist=artist)}"] = own
    some = st.lists(st.sampled_from(sorted(files)), max_size=2)
    return {
        "files": files,
        "references": REFERENCES,
        "heard": {name: draw(MATCHES) for name in draw(some)} if is_heard else {},
        "typed": {name: {draw(st.sampled_from(["title", "artist", "album", "date"]))} for name in draw(some)},
        "is_left_alone": draw(some),
        "sources": draw(st.just(OFFLINE_SOURCES) | st.sets(st.sampled_from(OFFLINE_SOURCES))),
    }


@often
@given(collections())
def test_the_person_wins(given):
    for name, verdict in Music(**given).verdicts().items():
        proposed = {each.field for each in (*verdict.opinion.suggestions, *verdict.opinion.meanwhile)}
        assert not (name in given["is_left_alone"] and proposed)
        assert not {each.field for each in verdict.sure_suggestions} & set(given["typed"].get(name, ()))


@often
@given(collections(is_heard=False))
def test_a_guess_never_replaces_a_clean_value(given):
    music = Music(**given)
    before = dict(music.tags)
    for name, written in music.press().items():
        real = without_placeholders(before[name])
        for field in written.keys() & real.keys():
            is_respelled = artist_key(written[field]) == artist_key(real[field][0]) and "artist" in field
            is_an_uploader = field == "artist" and "Official Video" in real.get("title", [""])[0]
            assert is_respelled or is_an_uploader or may_hold_junk({field: real[field]})


@given(st.sampled_from([Source.NAME, Source.ALBUM, Source.SPELLING]), st.sampled_from(["title", "artist", "date"]))
def test_not_even_if_a_source_says_so(source, field):
    file = mending(title="Kelp", artist="J.S. Bach", date="1994")
    assert not merge(file, [said(source, field, "J.C. Bach" if field != "date" else "1987")], FIELDS)


@given(st.booleans(), st.booleans(), st.sampled_from(["Ida Marsh", "ida marsh", "Bo Finch"]))
def test_witnesses_that_agree_are_sure_and_sure_ones_that_disagree_are_not(is_first_sure, is_second_sure, second):
    file = mending(title="Kelp")
    rivals = [
        said(Source.ALBUM, "artist", "Ida Marsh", is_first_sure),
        said(Source.NAME, "artist", second, is_second_sure),
    ]
    merge(file, rivals, FIELDS)
    is_sure = second != "Bo Finch" or is_first_sure != is_second_sure
    assert (list(file.sure), list(file.likely)) == ((["artist"], []) if is_sure else ([], ["artist"]))


def test_a_source_does_not_agree_with_itself():
    file = mending(title="Kelp")
    assert not merge(file, [said(Source.NAME, "artist", "Ida Marsh", False)] * 2, FIELDS)


@often
@given(collections(is_heard=False))
def test_a_guess_stays_a_guess(given):
    """Without the ear, a press turns no file into one that would teach it."""
    music = Music(**given)

    def teachers():
        appraisals = {name: Appraisal(own, guessed=music.guesses[name]) for name, own in music.tags.items()}
        return {name for name, each in appraisals.items() if each.tier_as_teacher != Tier.POOR}

    before = teachers()
    music.press()
    assert teachers() <= before


@often
@given(collections())
def test_an_album_stays_one_album(given):
    music = Music(**given)
    albums = defaultdict(list)
    for name, own in music.tags.items():
        if "album" in own and given["heard"].get(name, 1) == 1:  # the other songs rightly leave it
            albums[name.rpartition("/")[0], own["album"][0], artist_key(own.get("artist", [""])[0])].append(name)

    def values(names, field):
        return {str(without_placeholders(music.tags[name]).get(field)) for name in names}

    agreed = [(names, field) for names in albums.values() for field in ALBUM_FIELDS if len(values(names, field)) == 1]
    music.press()
    assert [(names, field) for names, field in agreed if field != "date" and len(values(names, field)) > 1] == []


@often
@given(collections(is_heard=False))
def test_only_case_accents_punctuation_and_the_differ_in_a_respelling(given):
    for verdict in Music(**given).verdicts().values():
        for each in verdict.opinion.suggestions:
            if each.source == Source.SPELLING:
                assert artist_key(each.values[0]) == artist_key(verdict.tags[each.field][0])


@given(
    st.lists(
        st.sampled_from(["Björk Lind", "Bjork Lind", "BJÖRK LIND", "björk lind", "Bjork-Lind"]), min_size=2, max_size=6
    )
)
def test_one_artist_ends_with_one_spelling_or_in_review(spellings):
    music = Music({f"{n}/a": {"title": "Kelp", "artist": each} for n, each in enumerate(spellings)})
    music.press()
    settled = {music.tags[name]["artist"][0] for name, status in music.statuses().items() if status != "review"}
    assert len(settled) == 1 and settled <= set(spellings)


@settings(max_examples=400)
@given(collections())
def test_one_press_is_enough(given):
    """Where it is unclear which tracks an album has, the first press can settle that, and a second is then enough."""
    music = Music(**given)
    first, second = music.press(), music.press()
    if not _has_a_disputed_track(given, first):
        assert second == {}
    assert music.press() == {}


def _has_a_disputed_track(given, written):
    """Whether the ear doubts or contradicts a file among others, or a file was given a neighbour's track number."""
    files = given["files"]
    for name, own in files.items():
        beside = [tags for other, tags in files.items() if other != name and Path(other).parent == Path(name).parent]
        heard = given["heard"].get(name)
        is_plain_copy = heard in (1, 2) and own["title"] in ("", REFERENCES[heard - 1]["title"])
        if beside and heard and not (is_plain_copy and own["artist"] in ("", REFERENCES[heard - 1]["artist"])):
            return True
        new_number = written.get(name, {}).get("tracknumber")
        if new_number and new_number in (tags["tracknumber"] for tags in beside):
            return True
    return False


@often
@given(collections(), st.randoms())
def test_the_order_of_the_files_makes_no_difference(given, random):
    shuffled = dict(random.sample(sorted(given["files"].items()), len(given["files"])))
    assert Music(**given).press() == Music(**given | {"files": shuffled}).press()


def mending(**fields):
    return Mending(FileFacts(Path("a.mp3"), FileTags(tags(**fields))), Opinion(Claim.NOTHING, because(Why.NO_MATCH)))


def said(source, field, value, is_sure=True):
    return Suggestion(field, [value], source, because(Why.TYPED), is_sure)
