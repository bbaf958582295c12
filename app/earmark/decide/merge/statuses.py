"""A file's status."""

from earmark.model.verdict import Claim, Opinion, Status


def status_of(merged: Opinion) -> Status:
    """The status of a file that the sources, taken together, have this opinion of."""
    if merged.claim == Claim.NOTHING:
        return Status.UNKNOWN
    if not merged.is_sure:
        return Status.REVIEW
    return Status.FIXABLE if merged.suggestions else Status.CORRECT
