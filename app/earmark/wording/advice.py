"""What to tell someone whose files are still unknown, or are no songs."""

from pathlib import Path

from earmark.model.language import tr, trn
from earmark.model.plain_text import readable
from earmark.wording.labels import NOT_SONG_LABELS


def could_not_help(unknown: int) -> str:
    """For a command that asked only the ear."""
    text = trn(
        "Earmark could not help {count} file: it knows no well-tagged copy.",
        "Earmark could not help {count} files: it knows no well-tagged copies.",
        unknown,
    )
    return f"{text} {tr('Try --all, --musicbrainz or --online.')}"


def need_a_name(count: int) -> str:
    return trn("{count} file needs a name.", "{count} files need a name.", count)


def still_wait(count: int) -> str:
    return trn(
        "{count} file is left for now, as Earmark is still listening.",
        "{count} files are left for now, as Earmark is still listening.",
        count,
    )


def holds_no_songs(folder: Path, kind: str) -> str:
    return tr("“{folder}” looks like {kind}, not songs.", folder=readable(folder.name), kind=NOT_SONG_LABELS[kind])
