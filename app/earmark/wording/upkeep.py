"""Words for duplicates, and for the folders that Organise makes."""

from collections.abc import Sequence

from earmark.decide.editing.file_names import StandIns
from earmark.decide.upkeep.best_copy import Copy, Hold
from earmark.model.language import tr, trn

WHY_HELD = {
    Hold.OTHER_ALBUMS: tr("On different albums"),
    Hold.WHOLE_ALBUM: tr("An album needs its own track"),
    Hold.MORE_SOUND: tr("One has sound that the other lacks"),
    Hold.LEFT_ALONE: tr("You asked to keep one as it is"),
    Hold.KEPT: tr("You chose to keep them all"),
}

STAND_INS = StandIns(various_artists=tr("Various Artists"), unknown_artist=tr("Unknown Artist"), singles=tr("Singles"))


def quality_of(copy: Copy) -> str:
    """Its format, its bandwidth, and what is wrong with it."""
    encoding, condition = copy.encoding, copy.condition
    coding = tr("{bits} bit", bits=encoding.bits) if encoding.is_lossless else tr("{rate} kbit/s", rate=copy.kbits)
    facts = [f"{encoding.codec.upper()} {coding}", tr("to {khz:.0f} kHz", khz=condition.bandwidth_hz / 1000)]
    if condition.channels == 1:
        facts.append(tr("mono"))
    if condition.is_damaged:
        facts.append(tr("damaged"))
    if condition.is_cut_short:
        facts.append(tr("cut short"))
    return ", ".join(facts)


def would_lose_track(programs: Sequence[str]) -> str:
    """The warning before files are moved, renamed or trashed; empty if no such program was found."""
    if not programs:
        return ""
    return trn(
        "{names} remembers files by their paths. If these are in its library, it will show them as missing "
        "until you relocate them there.",
        "{names} remember files by their paths. If these are in their libraries, they will show them as missing "
        "until you relocate them there.",
        len(programs),
        names=", ".join(programs),
    )
