"""What a collection's files say of each artist's name."""

from collections import Counter
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple


class Authority(IntEnum):
    """Who spelled a name."""

    GUESS = 0
    TAG = 1
    CATALOGUE = 2  # the file has the artist's id
    PERSON = 3


class Credit(NamedTuple):
    """One spelling in one file, with what could tell two artists of that name apart."""

    spelling: str
    authority: Authority
    artist_id: str = ""
    genre: str = ""
    year: int = 0


@dataclass(slots=True)
class Tally:
    """All that some files say of the spellings that share one key."""

    credits: Counter[Credit] = field(default_factory=Counter)
    is_known: bool = False  # a well-tagged file has it, so that it is surely an artist

    def add(self, other: "Tally") -> None:
        self.credits.update(other.credits)
        self.is_known |= other.is_known
