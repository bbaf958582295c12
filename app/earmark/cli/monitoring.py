"""`tracklist`, `watch` and `listen`."""

import io
import sys
from pathlib import Path

import click

from earmark.cli.identify import print_verdict
from earmark.cli.session import PATH, Session, server_option, with_session
from earmark.model.language import clock
from earmark.model.tags import name_of
from earmark.wording.reasons import in_words


@click.command()
@click.argument("file", type=PATH)
@click.option("--cue", "cue_file", metavar="FILE", type=PATH, help="Also save a cue sheet.")
@click.option("--csv", "csv_file", metavar="FILE", type=PATH, help="Also save a table.")
@server_option
@with_session
def tracklist(session: Session, file: Path, cue_file: Path | None, csv_file: Path | None, server: str | None) -> None:
    """List the known tracks in a mix or a radio show. FILE - is standard input, which may be a live stream."""
    from earmark.model.reference import Reference
    from earmark.workflows.files.discover import absolute
    from earmark.workflows.files.exporting import check_target
    from earmark.workflows.files.json_records import candidate_record
    from earmark.workflows.monitor import tracklist as workflow

    output, is_live, slots = session.output, str(file) == "-", []
    for target in filter(None, (cue_file, csv_file)):
        check_target(target)

    def announce(reference: Reference) -> None:
        if is_live and not output.as_json:
            output.note(f"Now playing: {name_of(reference.tags)}")

    # Unbuffered, so that the decoder gets what has arrived instead of waiting for a full block.
    source = io.FileIO(sys.stdin.fileno(), closefd=False) if is_live else absolute(file)
    try:
        for slot in workflow.tracklist(session.workspace, source, output, announce, server):
            slots += [slot] if cue_file or csv_file else []
            found = slot.candidate
            record = {
                "start": round(slot.start_s, 2),
                "end": round(slot.end_s, 2),
                "match": found and candidate_record(found),
            }
            name = f"{name_of(found.tags)}: {in_words(found.reason)}" if found else "Unknown"
            output.row(record, f"{clock(slot.start_s):>8} – {clock(slot.end_s):<8} {name}")
    finally:
        if cue_file and slots:
            workflow.save_cue(cue_file, slots, Path("stream") if is_live else absolute(file))
        if csv_file and slots:
            workflow.save_csv(csv_file, slots)


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
@server_option
@with_session
def watch(session: Session, folder: Path, server: str | None) -> None:
    """Identify files as they arrive in a folder, until interrupted. Writes no music file."""
    from earmark.workflows.files.discover import absolute
    from earmark.workflows.identify.examining import ScanOptions
    from earmark.workflows.identify.scan import scan
    from earmark.workflows.monitor.watching import arrivals

    folder, output = absolute(folder), session.output
    for paths in arrivals(folder, output, lambda: output.note(f"Watching {folder}. Press Ctrl+C to stop.")):
        for verdict in scan(session.workspace, paths, ScanOptions(server=server), output):
            print_verdict(session, verdict)


@click.command()
@with_session
def listen(session: Session) -> None:
    """What is playing? Listens through the microphone until it is sure."""
    from earmark.workflows.files.json_records import candidate_record
    from earmark.workflows.monitor import listening

    found, heard_s = listening.listen(session.workspace, session.output)
    record = {"match": found and candidate_record(found), "seconds": round(heard_s, 1)}
    session.output.row(
        record, f"{name_of(found.tags)}, {in_words(found.reason)}" if found else "Nothing was recognised."
    )


COMMANDS = (tracklist, watch, listen)
