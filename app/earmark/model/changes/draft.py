"""Changes to one file that are not yet written."""

from dataclasses import dataclass, field

from earmark.model.tags import Cover, Tags

TYPED, TIDY, TOOL = "typed", "tidy", "tool"


@dataclass(frozen=True, slots=True)
class Draft:
    values: Tags = field(default_factory=dict)
    origins: dict[str, tuple[str, str]] = field(default_factory=dict)  # for each value: its kind, and words for it
    cover: Cover | None = None
    removals: frozenset[str] = frozenset()
    name: str = ""

    def __bool__(self) -> bool:
        return bool(self.values or self.cover or self.removals or self.name)


NO_DRAFT = Draft()
