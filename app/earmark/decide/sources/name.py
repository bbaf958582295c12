"""The source that guesses tags from a file's name and folders. A guess always goes to review."""

from pathlib import Path

from earmark.decide.sources.candidates import for_review, sifted
from earmark.decide.sources.case import Case, Opinions
from earmark.decide.text.paths import tags_in
from earmark.decide.text.placeholders import is_placeholder
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.tags import Tags
from earmark.model.verdict import Candidate, Claim


def opinions_on(case: Case) -> Opinions:
    """A guess for each file that one was asked for, if it would change anything."""
    opinions = {}
    for file in case.files:
        if file.name_pattern is None:
            continue
        tags = guess_for(file.path, file.tags, file.name_pattern)
        guess = Candidate(tags, Source.NAME, because(Why.GUESSED_FROM_NAME))
        if tags and sifted(case, file, [guess]).remaining:
            opinion = for_review(case, file, [guess], Claim.GUESS)
            if opinion.suggestions:
                opinions[file.path] = opinion
    return opinions


def guess_for(path: Path, tags: Tags, pattern: str) -> Tags:
    """What the path says. Without a pattern the common layouts are tried, and only fill gaps and placeholders.

    Raises RefusedError for a pattern that cannot be used.
    """
    found = tags_in(path, pattern)
    if pattern:
        return found
    return {name: values for name, values in found.items() if all(map(is_placeholder, tags.get(name, [])))}
