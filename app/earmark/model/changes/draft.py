"""Changes to one file that are not yet written."""

from dataclasses import dataclass, field

from earmark.model.suggestions import Suggestion
from earmark.model.tags import Cover, Tags


@dataclass(frozen=True, slots=True)
class Draft:
    suggestions: dict[str, Suggestion] = field(default_factory=dict)  # by field: typed, or taken from a tool or Tidy
    cover: Cover | None = None
    removals: frozenset[str] = frozenset()
    name: str = ""

    def __bool__(self) -> bool:
        return bool(self.suggestions or self.cover or self.removals or self.name)

    @property
    def values(self) -> Tags:
        return {name: suggestion.values for name, suggestion in self.suggestions.items()}


NO_DRAFT = Draft()
