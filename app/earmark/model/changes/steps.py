"""One use of a bulk tool, and those that the user has kept."""

import dataclasses
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Step:
    tool: str
    field: str = "title"
    other: str = "artist"
    find: str = ""
    replacement: str = ""
    is_regex: bool = False
    ignores_case: bool = False
    style: str = "title"
    start: int = 1
    with_total: bool = True
    pattern: str = ""


@dataclass(frozen=True, slots=True)
class KeptSteps:
    recent: tuple[Step, ...] = ()  # the latest first
    series: dict[str, tuple[Step, ...]] = dataclasses.field(default_factory=dict)
