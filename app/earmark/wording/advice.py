"""What to tell someone whose files are still unknown."""

from earmark.model.language import tr, trn


def could_not_help(unknown: int, *, in_window: bool) -> str:
    if not unknown:
        return ""
    text = trn(
        "Earmark could not help {count} file: it knows no well-tagged copy.",
        "Earmark could not help {count} files: it knows no well-tagged copies.",
        unknown,
    )
    return text if in_window else f"{text} {tr('Try --musicbrainz, --online or --hints.')}"
