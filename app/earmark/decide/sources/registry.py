"""Every source, and the whole way from the facts about files to their verdicts."""

from collections.abc import Callable

from earmark.decide.merge.rules import merge
from earmark.decide.sources import catalogues, ear, name, repair, tidy
from earmark.decide.sources.case import Case, Opinions
from earmark.model.verdict import Verdict

# The strongest first. What the person types is laid over all of them, in `editing/drafts.py`.
SOURCES: tuple[Callable[[Case], Opinions], ...] = (
    ear.opinions_on,
    repair.opinions_on,
    catalogues.opinions_of_musicbrainz,
    catalogues.opinions_of_acoustid,
    name.opinions_on,
    tidy.opinions_on,
)


def verdicts_on(case: Case) -> list[Verdict]:
    """One verdict for each of the case's files, in their order."""
    by_source = [source(case) for source in SOURCES]
    verdicts = []
    for file in case.files:
        opinions = [file.earlier] if file.earlier else []
        opinions += [found[file.path] for found in by_source if file.path in found]
        verdicts.append(merge(file, opinions, case.fields))
    return verdicts
