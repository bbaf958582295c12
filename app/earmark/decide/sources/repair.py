"""The source that reads tags which were stored in an old code page. Its readings always go to review."""

from earmark.decide.sources.candidates import appraisal_of_file, for_review, sifted
from earmark.decide.sources.case import Case, Opinions
from earmark.model.reasons import Why, because
from earmark.model.suggestions import Source
from earmark.model.verdict import Candidate, Claim


def opinions_on(case: Case) -> Opinions:
    """The true reading of each garbled file, unless an earlier opinion has given it."""
    opinions = {}
    for file in case.files:
        if file.earlier or not file.file_tags.repairs:
            continue
        reading = Candidate(appraisal_of_file(case, file).repairs, Source.REPAIR, because(Why.GARBLED))
        if sifted(case, file, [reading]).remaining:
            opinion = for_review(case, file, [reading], Claim.READING)
            if opinion.suggestions:
                opinions[file.path] = opinion
    return opinions
