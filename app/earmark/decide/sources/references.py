"""Which of the references that a file matches to believe, and when a reference is only the file itself."""

from collections.abc import Sequence
from typing import NamedTuple

from earmark.decide.albums.library_fit import LibraryFit
from earmark.decide.albums.ranking import Standing, sortable_date
from earmark.decide.merge.proposals import differences, edition_conflicts
from earmark.decide.merge.quality import Appraisal, Tier
from earmark.decide.sources.case import Case
from earmark.decide.text.names import Says, same_album, tags_say
from earmark.model.albums import release_key
from earmark.model.reasons import Reason, Why, because
from earmark.model.tags import first, is_compilation, name_of
from earmark.model.values.dates import year_of
from earmark.model.verdict import Candidate, FileFacts


class Appraised(NamedTuple):
    candidate: Candidate
    appraisal: Appraisal


class Believed(NamedTuple):
    candidate: Candidate
    appraisal: Appraisal  # the file's own, if the reference is only the file itself
    dispute: Reason | None  # if an equally good reference names another song


def believed_among(
    case: Case, file: FileFacts, own: Appraisal, candidates: Sequence[Candidate], fit: LibraryFit
) -> Believed:
    """The best of the candidates that sound equally like the file. `own` is the appraisal of the file's tags."""
    tied = [each for each in candidates if each.match and each.match.tied] or candidates[:1]
    appraised = [Appraised(each, _appraisal_of(case, file, own, each)) for each in tied]
    if len(appraised) == 1:
        return Believed(*appraised[0], dispute=None)
    agreeing, dispute = _of_one_song(appraised, own)
    best = min(agreeing, key=lambda each: _standing(each, own, fit))
    return Believed(*best, dispute)


def is_sure_match(candidate: Candidate) -> bool:
    """Whether the file is this very recording, from start to end and at its speed."""
    match = candidate.match
    return match is not None and match.tied and match.intact and match.same_speed


def is_itself(file: FileFacts, candidate: Candidate) -> bool:
    """Whether the reference says no more than this file once did."""
    reference = candidate.reference
    if not reference or reference.path != file.path or reference.origin or reference.overruled:
        return False
    may_be_edited_in_format_1 = reference.overruled is None and reference.stamp == file.stamp
    if may_be_edited_in_format_1:
        return not differences(file.tags | file.file_tags.repairs, reference.tags)
    if (reference.stamp.size, reference.stamp.modified_ns) == (file.stamp.size, file.stamp.modified_ns):
        return True
    was_spoiled_since = Appraisal.of_file(file.file_tags).faults and not Appraisal.of_reference(reference.tags).faults
    return not was_spoiled_since


def _appraisal_of(case: Case, file: FileFacts, own: Appraisal, candidate: Candidate) -> Appraisal:
    reference, knowledge = candidate.reference, case.knowledge
    assert reference
    has_only_lost_fields = own.tags.keys() < reference.tags.keys() - own.settled
    if is_itself(file, candidate) and not has_only_lost_fields:
        return own  # the file is the newer of the two
    tags, key = reference.tags, release_key(reference.tags)
    return Appraisal(
        tags,
        lambda: [each.tags for each in knowledge.release(key)] if key else [],
        repairs={name: tags[name] for name in reference.guessed if name in tags},
        settled=knowledge.typed(reference.path, tags) if reference.path else (),
        edited=reference.overruled or (),
        is_vetted=True,
    )


def _of_one_song(appraised: list[Appraised], own: Appraisal) -> tuple[list[Appraised], Reason | None]:
    """Those that agree with the best-tagged; and, if that has an equal that names another song, the dispute."""
    top = max(_authority(each.appraisal) for each in appraised)
    leaders = [each.appraisal for each in appraised if _authority(each.appraisal) == top]
    leader = min(leaders, key=lambda each: (not _agree(each, own), each.blemishes, sorted(each.tags.items())))
    agreeing = [each for each in appraised if _agree(each.appraisal, leader)]
    other_song = min((name_of(each.tags) for each in leaders if not _agree(each, leader)), default="")
    is_decided = "title" in own.settled or (top == Tier.POOR and not own.faults)
    if not other_song or is_decided:
        return agreeing, None
    return agreeing, because(Why.TWO_REFERENCES_FIT, one=name_of(leader.tags), other=other_song)


def _authority(appraisal: Appraisal) -> Tier:
    """A title that was edited in the library is meant for every copy; one typed into a file, only for that file."""
    return Tier.PERSON if "title" in appraisal.edited else min(appraisal.tier, Tier.ALBUM)


def _agree(one: Appraisal, other: Appraisal) -> bool:
    return Says.ANOTHER_SONG not in (tags_say(one.tags, other.tags), tags_say(other.tags, one.tags))


def _standing(appraised: Appraised, own: Appraisal, fit: LibraryFit) -> Standing:
    reference = appraised.appraisal
    tags = reference.tags
    is_named, share = same_album(own.tags, tags), fit.share_in(tags)
    return Standing(
        is_doubtful_match=not is_sure_match(appraised.candidate),
        has_poor_tags=bool(reference.faults),
        is_not_named=not is_named,
        edition_conflicts=edition_conflicts(own.tags, tags) if is_named else 0,
        minus_files_on_it=-share.files,
        missing_tracks=share.missing_tracks,
        is_no_album="album" not in tags,
        is_compilation=is_compilation(tags),
        year="" if is_named else sortable_date(year_of(first(tags, "date"))),
        minus_tier=-reference.tier,
        blemishes=reference.blemishes,
        differs_from_file=reference.stored != own.stored,
        date=sortable_date(first(tags, "date")),
        last_resort=tuple(sorted(tags.items())),
    )
