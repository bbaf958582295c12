"""Sizes beyond which a tag is refused, so that a damaged or hostile file costs little time and memory."""

MIB = 1 << 20

MAX_TAG_BYTES = 64 * MIB
MAX_COVER_BYTES = 32 * MIB  # still fits in a tag once Ogg has made base64 of it
MAX_TEXT_BYTES = MIB  # one field's values together
MAX_ENTRIES = 100_000  # frames, comments, chunks or atoms in one list
MAX_STACKED_TAGS = 32  # at either end of a file
MAX_JUNK_BYTES = MIB  # searched for the start of the audio


class TagError(Exception):
    """Why a file cannot be read or written, in plain words. The public functions add the file's name."""


def check_tag_size(size: int) -> None:
    if size > MAX_TAG_BYTES:
        raise TagError(f"the tag is larger than the limit of {MAX_TAG_BYTES // MIB} MiB")


def check_entry_count(count: int) -> None:
    if count > MAX_ENTRIES:
        raise TagError(f"the file has more than {MAX_ENTRIES:,} tag entries or sections")
