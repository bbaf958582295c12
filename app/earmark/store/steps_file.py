"""The bulk tools' recent steps and named series, as JSON."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from earmark.model.changes.steps import KeptSteps, Step
from earmark.model.errors import EarmarkError
from earmark.model.language import tr
from earmark.store.database import NewerFormatError
from earmark.store.small_files import write_whole

_FORMAT = 1
_MOST_RECENT = 40


class StepsFile:
    def __init__(self, path: Path) -> None:
        self._path = path

    def load(self) -> KeptSteps:
        try:
            values = msgspec.json.decode(self._path.read_text("utf-8-sig"), type=dict[str, Any])
            if msgspec.convert(values.get("format", _FORMAT), int) > _FORMAT:
                raise NewerFormatError(self._path)
            return msgspec.convert(values, KeptSteps)
        except FileNotFoundError:
            return KeptSteps()
        except (OSError, ValueError, msgspec.DecodeError) as error:
            text = tr("{path} cannot be read: {cause}. Mend or delete it.", path=self._path, cause=error)
            raise EarmarkError(text) from error

    def note_used(self, step: Step) -> None:
        kept = self.load()
        self._save(replace(kept, recent=tuple(dict.fromkeys([step, *kept.recent]))[:_MOST_RECENT]))

    def keep(self, name: str, steps: tuple[Step, ...]) -> KeptSteps:
        """No steps delete the series."""
        kept = self.load()
        self._save(replace(kept, series={key: each for key, each in (kept.series | {name: steps}).items() if each}))
        return self.load()

    def _save(self, kept: KeptSteps) -> None:
        write_whole(
            self._path, msgspec.json.format(msgspec.json.encode({"format": _FORMAT, **msgspec.to_builtins(kept)}))
        )
