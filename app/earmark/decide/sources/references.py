"""Which of several equally good matches to believe, and when a reference is only the file itself."""

from earmark.decide.merge.proposals import differences
from earmark.decide.merge.quality import Appraisal, Tier
from earmark.decide.text.names import Says, tags_say
from earmark.model.language import tr
from earmark.model.tags import name_of
from earmark.model.verdict import Candidate, Verdict

_Rival = tuple[Candidate, Appraisal]


def of_one_song(rivals: list[_Rival], ours: Appraisal) -> tuple[list[_Rival], str]:
    """Those that agree with the best-tagged; and, if that has an equal that names another song, the dispute."""
    if len(rivals) == 1:
        return rivals, ""

    def standing(sheet: Appraisal) -> int:
        return Tier.PERSON if "title" in sheet.edited else min(sheet.tier, Tier.ALBUM)

    def agree(one: Appraisal, two: Appraisal) -> bool:
        return Says.ANOTHER_SONG not in (tags_say(one.tags, two.tags), tags_say(two.tags, one.tags))

    top = max(standing(sheet) for _, sheet in rivals)
    leaders = [sheet for _, sheet in rivals if standing(sheet) == top]
    leader = min(leaders, key=lambda sheet: (not agree(sheet, ours), sheet.blemishes, sorted(sheet.tags.items())))
    other = min((name_of(sheet.tags) for sheet in leaders if not agree(sheet, leader)), default="")
    is_decided = "title" in ours.settled or (top == Tier.POOR and not ours.faults)
    dispute = tr("Two references fit equally well: {one}, and {other}", one=name_of(leader.tags), other=other)
    return [rival for rival in rivals if agree(rival[1], leader)], dispute if other and not is_decided else ""


def is_itself(verdict: Verdict, candidate: Candidate) -> bool:
    """Whether the reference says no more than that file once did."""
    reference = candidate.reference
    if not reference or reference.path != verdict.path or reference.origin or reference.overruled:
        return False
    is_unchanged = reference.stamp[:2] == verdict.stamp[:2]
    if reference.overruled is None and is_unchanged and reference.stamp == verdict.stamp:
        return not differences(verdict.tags | verdict.file_tags.repairs, reference.tags)  # or it was edited in format 1
    return (
        is_unchanged
        or not Appraisal.of_file(verdict.file_tags).faults
        or bool(Appraisal.of_reference(reference.tags).faults)
    )
