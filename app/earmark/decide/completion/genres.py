"""One genre from many votes, in the spelling that the collection uses."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from earmark.decide.text.placeholders import is_no_genre
from earmark.model.credits import Programme, Votes
from earmark.model.reasons import Why
from earmark.model.tags import LONGEST_NAME, Tags, folded

_FEWEST_OWN_VOTES = 3  # for a track to leave its album's genre; one or two are one listener's whim
_CLEAR_LEAD = 2  # times the track's votes for the album's genre
_AND = re.compile(r"&|\band\b|['’]?\bn\b['’]?|(?<=\b[rd])n(?=b\b)")  # "R&B", "RnB", "Rock 'n' Roll"
_SMALL_WORDS = frozenset({"and", "of", "the", "de", "del", "da", "do", "la", "y", "e", "en", "n"})
_ACRONYMS = frozenset({"aor", "ebm", "edm", "idm", "mpb", "nwobhm", "uk", "us", "dj", "nrg", "opm", "ccm", "asmr"})
_WORD = re.compile(r"[^\W_]+(?:['’][^\W_]+)*")


class Choice(NamedTuple):
    genres: list[str]
    why: Why


class Spellings:
    """How the collection writes each genre, and how much it has of it."""

    def __init__(self, genres: Iterable[str]) -> None:
        self._spelling: dict[str, str] = {}
        self._files = Counter[str]()
        for genre, count in sorted(Counter(genres).items(), key=lambda each: (-each[1], each[0])):
            self._spelling.setdefault(genre_key(genre), genre.strip())
            self._files[genre_key(genre)] += count

    def of(self, genre: str) -> str:
        """The commonest spelling; for a genre that is new here, with capitals."""
        return self._spelling.get(genre_key(genre)) or _with_capitals(genre)

    def most_voted(self, votes: Votes) -> str:
        """Empty if there are no votes. A tie goes to the genre that the collection has more of."""
        real = sorted(genre for genre in votes if not is_no_genre(genre))
        return max(real, key=lambda genre: (votes[genre], self._files[genre_key(genre)]), default="")


def genre_key(genre: str) -> str:
    """What "Hip-Hop" and "hip hop" share, and "Drum'n'Bass" and "drum and bass"."""
    return folded([_AND.sub(" ", genre[:LONGEST_NAME].casefold())])


def album_votes(programme: Programme) -> Votes:
    """The release's and its group's; if there are none, those of all its tracks. A sampler's tracks have their own."""
    if programme.votes or programme.is_various:
        return programme.votes
    return dict(sum((Counter(each.votes) for each in programme.performances), Counter[str]()))


def owners_genres(album: Sequence[Tags]) -> list[str]:
    """Those that more than half of the album's files have already; none if the files do not agree so far."""
    counts = Counter(tuple(tags["genre"]) for tags in album if not all(map(is_no_genre, tags.get("genre", ()))))
    return next((list(genres) for genres, count in counts.items() if count > len(album) / 2), [])


def genre_for(own: Votes, of_album: Votes, owners: list[str], spellings: Spellings, *, is_loose: bool) -> Choice:
    """The album's genre, unless the track clearly differs. A loose song, or one on a sampler, has its own first."""
    track_genre, album_genre = spellings.most_voted(own), spellings.most_voted(of_album)
    votes = own.get(track_genre, 0)
    is_well_backed = votes >= _FEWEST_OWN_VOTES and votes > of_album.get(album_genre, 0)
    clearly_differs = is_well_backed and votes >= _CLEAR_LEAD * own.get(album_genre, 0)
    if owners and not (clearly_differs and album_genre):
        return Choice(owners, Why.OWNERS_GENRE)
    if track_genre and (is_loose or clearly_differs or not album_genre):
        return Choice([spellings.of(track_genre)], Why.OWN_GENRE)
    return Choice([spellings.of(album_genre)], Why.ALBUMS_GENRE) if album_genre else Choice([], Why.NO_VOTES)


def _with_capitals(genre: str) -> str:
    def capitalised(word: re.Match[str]) -> str:
        if word[0] in _ACRONYMS:
            return word[0].upper()
        return word[0] if word.start() and word[0] in _SMALL_WORDS else word[0].capitalize()

    return _WORD.sub(capitalised, genre)
