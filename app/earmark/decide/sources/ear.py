"""The ear as a source: from the references that a file's sound matches to the tags that it should have."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from earmark.decide.albums.grouping import albums_in
from earmark.decide.albums.library_fit import NO_FIT, LibraryFit
from earmark.decide.merge.proposals import Proposal, differences, proposal
from earmark.decide.merge.quality import Appraisal
from earmark.decide.sources.candidates import appraisal_of_file, led_by, opinion_with, sifted
from earmark.decide.sources.case import Case, Opinions, suggestions_of
from earmark.decide.sources.matches import description_of, is_mix, why_unknown
from earmark.decide.sources.references import Believed, believed_among, is_itself, is_sure_match
from earmark.decide.text.names import Says, same_album, tags_say
from earmark.model.albums import Album, AlbumFile, Release, Track, release_key
from earmark.model.reasons import Reason, Why, because
from earmark.model.reference import Reference
from earmark.model.suggestions import Source
from earmark.model.tags import Change, FileTags, Tags, changes_between, is_compilation
from earmark.model.values.formats import holdable
from earmark.model.verdict import Candidate, Claim, Examination, FileFacts, Opinion
from earmark_engine.search.results import Match

_NAMES_SOMETHING_ELSE = (Says.A_VERSION, Says.ANOTHER_SONG)


def opinions_on(case: Case) -> Opinions:
    """An opinion on each file that has been examined. Where several releases hold a song, its album chooses."""
    files = [file for file in case.files if file.examination]
    opinions = {file.path: _opinion_on(case, file, NO_FIT) for file in files}
    undecided = [file for file in files if opinions[file.path].depends_on_album]
    if undecided and len(files) > 1:
        fits = _fits_of_albums(case, files, opinions)
        opinions |= {file.path: _opinion_on(case, file, fits[file.path]) for file in undecided}
    return opinions


def is_title_in_question(file_tags: FileTags, reference: Tags) -> bool:
    """Whether a title that names a version or another song might be replaced, so that probes are not enough."""
    if all(file_tags.tags.get(name) == reference.get(name) for name in ("title", "artist")):
        return False
    if "title" not in file_tags.tags:
        return False
    own = Appraisal.of_file(file_tags).tags
    return "title" in own and tags_say(own, Appraisal.of_reference(reference).tags) in _NAMES_SOMETHING_ELSE


def _opinion_on(case: Case, file: FileFacts, fit: LibraryFit) -> Opinion:
    assert file.examination
    candidates = _candidates_in(case, file.examination)
    if not candidates:
        reason = why_unknown(file.examination.recognition, library_is_empty=case.knowledge.library_is_empty)
        return Opinion(Claim.NOTHING, reason)
    opinion = _weighed(case, file, candidates, fit)
    if opinion.is_sure and opinion.suggestions:
        opinion = _for_good(case, file, opinion, candidates, fit)
    reference = opinion.candidates[0].reference
    if opinion.is_sure and not opinion.suggestions and reference and reference.path == file.path:
        opinion = replace(opinion, claim=Claim.ITSELF)
    return replace(opinion, depends_on_album=True) if _depends_on_album(opinion) else opinion


def _candidates_in(case: Case, examination: Examination) -> list[Candidate]:
    candidates = []
    for match in examination.recognition.matches:
        reference = case.knowledge.reference(match.track) or _on_the_server(match, examination)
        if reference:
            candidates.append(Candidate(reference.tags, Source.EAR, description_of(match), reference, match))
    return candidates


def _on_the_server(match: Match, examination: Examination) -> Reference | None:
    served = examination.served.get(match.track)
    if not served:
        return None
    length_s = match.reference_duration_s
    return Reference(match.track, served.tags, length_s, origin=served.origin, flag=served.flag, guessed=served.guessed)


def _weighed(case: Case, file: FileFacts, candidates: Sequence[Candidate], fit: LibraryFit) -> Opinion:
    """The opinion on a file that matches these candidates."""
    decided, remaining = sifted(case, file, candidates)
    if decided:
        return decided
    if is_mix([each.match for each in remaining if each.match]):
        return Opinion(Claim.SONG, because(Why.MIX), candidates=tuple(remaining), is_mix=True)
    own = appraisal_of_file(case, file)
    helpful = [each for each in remaining if not (own.faults and is_itself(file, each))]
    if not helpful:
        return _unhelped(own, tuple(remaining))
    believed = believed_among(case, file, own, helpful, fit)
    in_order = led_by(believed.candidate, helpful)
    if believed.appraisal is own:
        return _as_its_own_reference(own, in_order, believed.dispute)
    return _from_a_reference(case, file, own, believed, in_order, fit)


def _from_a_reference(
    case: Case, file: FileFacts, own: Appraisal, believed: Believed, candidates: tuple[Candidate, ...], fit: LibraryFit
) -> Opinion:
    """The opinion that the file should have the tags of the reference that is believed."""
    theirs, match = believed.appraisal, believed.candidate.match
    assert match
    proposed = _proposal_for(own, theirs, match, case.fields)
    writable, _ = holdable(proposed.changes, file.file_tags.format)
    doubt = _doubt_about(believed, proposed._replace(changes=writable), fit)
    opinion = opinion_with(file, candidates, proposed.changes, doubt)
    if doubt or writable:
        return opinion

    # The file needs nothing. Either both are poorly tagged, or the reference might gain from the file.
    if own.faults and theirs.faults:
        return _unhelped(own, candidates)
    is_on_a_server = match.track < 0  # whose references cannot be corrected from here
    corrections = {} if is_on_a_server else _corrections(own, theirs, case.fields)
    if corrections:
        return replace(opinion, reason=because(Why.BETTER_THAN_REFERENCE), corrections=corrections)
    return opinion


def _proposal_for(own: Appraisal, theirs: Appraisal, match: Match, fields: Sequence[str]) -> Proposal:
    """What the reference's tags would change, allowing for a file that is not quite that recording."""
    proposed = proposal(own, theirs, fields)
    if match.intact:
        return proposed
    if proposed.says == Says.A_VERSION:  # it may well be the version that its title names
        return proposed._replace(changes={name: each for name, each in proposed.changes.items() if name != "title"})
    if proposed.says == Says.ANOTHER_SONG and not proposed.changes and not own.settled:
        insisted = proposal(own, theirs, fields, insist=True)  # so that review has something to show
        return proposed._replace(changes=insisted.changes)
    return proposed


def _doubt_about(believed: Believed, proposed: Proposal, fit: LibraryFit) -> Reason | None:
    """The weightiest reason why a person must look; None if there is none."""
    candidate, theirs = believed.candidate, believed.appraisal.tags
    match = candidate.match
    assert match
    if not match.intact or (proposed.changes and not is_sure_match(candidate)):
        return candidate.reason
    if believed.dispute:
        return believed.dispute
    if match.probed and "title" in proposed.changes and proposed.says in _NAMES_SOMETHING_ELSE:
        return because(Why.ONLY_PARTS_COMPARED)
    if proposed.doubt:
        return proposed.doubt
    if "album" in proposed.changes and is_compilation(theirs) and fit.is_another_album(theirs):
        return because(Why.ONLY_ON_COMPILATION)
    return None


def _as_its_own_reference(own: Appraisal, candidates: tuple[Candidate, ...], dispute: Reason | None) -> Opinion:
    if dispute:
        return Opinion(Claim.SONG, dispute, candidates=candidates)
    if not own.is_worth_learning:
        return _unhelped(own, candidates)
    as_learned = candidates[0].tags
    corrections = differences(as_learned, own.tags) if differences(own.stored, as_learned) else {}
    reason = because(Why.EDITED_SINCE_LEARNED if corrections else Why.OWN_REFERENCE)
    return Opinion(Claim.ITSELF, reason, is_sure=True, candidates=candidates, corrections=corrections)


def _unhelped(own: Appraisal, candidates: tuple[Candidate, ...]) -> Opinion:
    """For a file with poor tags whose references are no better."""
    fault = own.faults[0] if own.faults else because(Why.NO_ARTIST)
    return Opinion(Claim.NOTHING, because(Why.NO_GOOD_COPY, fault), candidates=candidates)


def _corrections(own: Appraisal, reference: Appraisal, fields: Sequence[str]) -> dict[str, Change]:
    """The changes to the reference, where the file's tags are the better. More fields alone do not make them so."""
    if own.faults or not changes_between(own.stored, reference.stored):
        return {}
    is_other_album = "album" in reference.tags and not reference.faults and not same_album(own.tags, reference.tags)
    changes, says, doubt = proposal(reference, own, fields)
    if says != Says.ANOTHER_SONG and (doubt or is_other_album):
        return {}
    return changes if any(change.old for change in changes.values()) else {}


def _for_good(case: Case, file: FileFacts, fix: Opinion, candidates: Sequence[Candidate], fit: LibraryFit) -> Opinion:
    """The fix, made so that it leaves nothing to fix.

    Once it is written, a reference may have more to add, which is added now. Another one that would overturn the
    title or the artist makes it doubtful.
    """
    wanted = {each.field: each.values for each in fix.suggestions}
    others = [each for each in candidates if not is_itself(file, each)] or candidates
    for _ in candidates:  # each reference can add something at most once
        fixed = _as_if_written(file, wanted)
        then = _weighed(case, fixed, others, fit)
        if not (then.is_sure and then.suggestions):
            break
        overturns = any(each.field in ("title", "artist") and each.field in fixed.tags for each in then.suggestions)
        if overturns and len(candidates) > 1:
            doubtful = tuple(replace(each, is_sure=False) for each in fix.suggestions)
            return replace(fix, reason=because(Why.REFERENCES_DISAGREE), is_sure=False, suggestions=doubtful)
        wanted |= {each.field: each.values for each in then.suggestions}
        wanted = {name: change.new for name, change in differences(file.tags, wanted).items()}
    changes = {name: Change(file.tags.get(name, []), values) for name, values in wanted.items()}
    return replace(fix, suggestions=suggestions_of(changes, Source.EAR, fix.reason, is_sure=True))


def _as_if_written(file: FileFacts, values: Tags) -> FileFacts:
    tags = {name: each for name, each in (file.tags | values).items() if each}
    repairs = {name: each for name, each in file.file_tags.repairs.items() if name not in values}
    return replace(file, file_tags=replace(file.file_tags, tags=tags, repairs=repairs))


def _depends_on_album(opinion: Opinion) -> bool:
    """Whether several releases hold the song, or a compilation would become its album."""
    releases = {release_key(each.tags): each.tags for each in _tied_references(opinion)}
    if len(releases.keys() - {""}) > 1:
        return True
    changes_album = any(each.field == "album" for each in opinion.suggestions)
    return changes_album and any(map(is_compilation, releases.values()))


def _tied_references(opinion: Opinion) -> list[Reference]:
    """The references that the file could equally well be."""
    if opinion.is_mix or opinion.claim == Claim.NOTHING:
        return []
    return [each.reference for each in opinion.candidates if each.reference and each.match and each.match.tied]


def _fits_of_albums(case: Case, files: Sequence[FileFacts], opinions: Opinions) -> dict[Path, LibraryFit]:
    """For each file, how its album fits the releases that its songs are on."""
    tied = {file.path: _tied_references(opinions[file.path]) for file in files}
    album_files = []
    for file in files:
        recordings = frozenset(str(reference.id) for reference in tied[file.path])
        album_files.append(AlbumFile(file.path, appraisal_of_file(case, file).tags, file.duration_s, recordings))
    fits: dict[Path, LibraryFit] = {}
    for album in albums_in(album_files):
        fit = LibraryFit.of(album, _releases_holding(case, album, tied))
        fits |= {file.path: fit for file in album.files}
    return fits


def _releases_holding(case: Case, album: Album, tied: dict[Path, list[Reference]]) -> list[Release]:
    on_release: dict[str, dict[int, Reference]] = {}
    for file in album.files:
        for reference in tied[file.path]:
            key = release_key(reference.tags)
            if not key:
                continue
            if key not in on_release:
                on_release[key] = {each.id: each for each in case.knowledge.release(key)}
            on_release[key][reference.id] = reference  # a server's are not in the library
    return [
        Release(key, tuple(Track(each.tags, each.duration_s, str(each.id)) for each in references.values()))
        for key, references in on_release.items()
    ]
