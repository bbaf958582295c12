"""Knowing UTF-16 that lacks its byte order mark."""

_HEAD_BYTES = 200  # enough to tell by


def unmarked_utf16(data: bytes) -> str:
    """The codec, if the text has the many zeros of UTF-16; else empty."""
    head = data[:_HEAD_BYTES]
    if head.count(0) <= len(head) // 4:
        return ""
    return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
