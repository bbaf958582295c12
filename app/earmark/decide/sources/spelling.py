"""The source that gives each artist the collection's best spelling."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from earmark.decide.merge.mending import Mending
from earmark.decide.merge.rules import ARTIST_FIELDS
from earmark.decide.sources.folder import Folder, Suggestions
from earmark.decide.text.artist_names import Respelling, artist_key, respellings
from earmark.decide.text.capitals import is_one_case
from earmark.decide.text.names import without_guests
from earmark.model.artists import Authority, Credit
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source, Suggestion
from earmark.model.tags import LONGEST_NAME, first, is_various

_CACHED_CREDITS = 4096  # an album's files share theirs
_ID_FIELDS = {"artist": "musicbrainz_artistid", "albumartist": "musicbrainz_albumartistid"}
_FIELDS_OF_CREDITS = (*ARTIST_FIELDS, *_ID_FIELDS.values(), "genre", "date")


def credits_in(folder: Folder) -> dict[str, Counter[Credit]]:
    """How the folder's songs spell each artist, by key."""
    songs = [file for file in folder.files if not (file.not_a_song or file.facts.is_visitor)]
    credits: dict[str, Counter[Credit]] = defaultdict(Counter)
    for _, run in groupby(songs, key=_what_credits_rest_on):  # an album's files say the same
        first_file, *others = run
        for credit in _credits_of(first_file):
            credits[artist_key(credit.spelling)][credit] += 1 + len(others)
    return credits


def suggestions_for(folder: Folder) -> Suggestions:
    to_respell = {name for key in folder.credits for name in folder.artists.respellings(key)}
    suggestions: dict[Mending, list[Suggestion]] = defaultdict(list)
    for file in folder.files:
        for name in ARTIST_FIELDS if to_respell or file.facts.is_visitor else ():
            names = [each for value in file.real.get(name, ()) for each in names_in(value)]
            may_change = file.facts.is_visitor or not to_respell.isdisjoint(names)
            if names and may_change and (suggestion := _suggestion(folder, file, name)):
                suggestions[file].append(suggestion)
    return suggestions


def _what_credits_rest_on(file: Mending) -> tuple[object, ...]:
    return *map(file.real.get, _FIELDS_OF_CREDITS), file.typed, file.guessed, file.facts.file_tags.repairs


def _credits_of(file: Mending) -> Iterator[Credit]:
    """One for each artist and album artist, and one more for the main artist of a credit with guests."""
    tags = file.real
    genre, year = first(tags, "genre"), first(tags, "date")[:4]
    for name in ARTIST_FIELDS:
        if name not in tags or name in file.facts.file_tags.repairs:
            continue
        ids = tags.get(_ID_FIELDS[name], ())
        artist_id = ids[0] if len(ids) == len(tags[name]) == 1 else ""
        authority = Authority.CATALOGUE if ids else Authority.TAG
        if name in file.typed or name in file.guessed:
            authority = Authority.PERSON if name in file.typed else Authority.GUESS
        for value in tags[name]:
            for spelling in names_in(value):
                yield Credit(spelling, authority, artist_id, genre, int(year) if year.isdecimal() else 0)


@lru_cache(_CACHED_CREDITS)
def names_in(credit: str) -> tuple[str, ...]:
    """The credit, and what stands before its guests."""
    if len(credit) > LONGEST_NAME or is_various(credit) or not credit.strip():
        return ()
    main = without_guests(credit)
    return (credit, main) if main != credit.strip() and credit.startswith(main) else (credit,)


def _suggestion(folder: Folder, file: Mending, name: str) -> Suggestion | None:
    values, found = [], []
    for value in file.real[name]:
        for part in (0, -1):  # the whole credit, and then its main artist
            names = names_in(value)
            better = _better_than(names[part], folder, file) if len(names) > -part else None
            if better:
                found.append(better)
                value = better.spelling + value[len(names[part]) :]
        values.append(value)
    if not found or values == file.real[name]:
        return None
    doubt = next((each.doubt for each in found if each.doubt), None)
    reason = because(doubt or Why.BEST_SPELLING, name=found[-1].spelling)
    # A loose file in one case has taught nothing, and does not earn that by a neighbour's spelling.
    was_careless = is_one_case(first(file.real, "title") + first(file.real, name)) and "tracknumber" not in file.real
    return Suggestion(name, values, Source.SPELLING, reason, is_sure=not doubt, is_guess=was_careless)


def _better_than(spelling: str, folder: Folder, file: Mending) -> Respelling | None:
    key = artist_key(spelling)
    folder.asked.add(key)
    if not file.facts.is_visitor:
        return folder.artists.respellings(key).get(spelling)
    credits = folder.artists.credits(key)  # its own spelling is not among them
    credits.update(each for each in _credits_of(file) if each.spelling == spelling)
    return respellings(credits).get(spelling)
