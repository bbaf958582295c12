"""What MusicBrainz knows of who made a recording, of the works in it, and of its genre."""

from typing import NamedTuple

Votes = dict[str, int]  # for each genre, in small letters


class Person(NamedTuple):
    """One artist's part in a release, a recording or a work."""

    relation: str  # such as "composer" or "instrument"
    name: str  # as credited
    sort_name: str = ""
    attributes: tuple[str, ...] = ()  # such as "guest" and "cello"


class Whole(NamedTuple):
    """A larger work that another is part of."""

    title: str
    number: int = 0  # of the part; 0 if that is not stated
    has_movements: bool = False  # the part is said to be one


class Work(NamedTuple):
    title: str
    people: tuple[Person, ...] = ()
    wholes: tuple[Whole, ...] = ()
    is_instrumental: bool = False  # as it is performed here


class Performance(NamedTuple):
    """A recording, or a release's track of it."""

    recording: str
    titles: tuple[str, ...]  # the track's, and the recording's
    duration_s: float  # 0 if it is not known
    people: tuple[Person, ...]
    works: tuple[Work, ...]
    votes: Votes
    track: str = ""


class Programme(NamedTuple):
    """A release with its performances."""

    performances: tuple[Performance, ...]
    people: tuple[Person, ...]  # who are credited for all of it
    votes: Votes  # its own and its release group's
    is_various: bool = False
