"""The records of the collection: a file's identity, what the person said of it, and what was heard."""

from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple

from earmark.model.stamp import Stamp
from earmark_engine.audio.encoding import Encoding
from earmark_engine.audio.inspection import Condition


class Presence(StrEnum):
    HERE = auto()
    ONLINE = auto()  # a cloud drive keeps it only there
    ABSENT = auto()  # its drive or folder is out of reach
    GONE = auto()  # deleted or taken out of the collection; it is remembered for a while, should it come back


class Member(NamedTuple):
    """Which file an id stands for."""

    id: int
    location: str  # its path. A hundred thousand Path objects would take seconds to make
    stamp: Stamp
    sound: bytes  # the mark of its audio; empty if that could not be read
    presence: Presence = Presence.HERE
    visit: str = ""  # of the window that has it open just for now; empty for a file of the collection


class Marks(NamedTuple):
    """What the person has said of a file, or has not seen yet."""

    is_new: bool = False
    is_left_alone: bool = False
    is_ticked: bool = True


@dataclass(frozen=True, slots=True)
class Hearing:
    """What decoding all of a file showed."""

    duration_s: float
    audible_s: float
    encoding: Encoding
    condition: Condition
