"""Windows reads "Latin-1" as its code page 1252, which has signs where Latin-1 has control characters."""

_SIGNS = {byte: sign for byte in range(0x80, 0xA0) if (sign := bytes([byte]).decode("cp1252", "ignore"))}
_BYTES = {ord(sign): byte for byte, sign in _SIGNS.items()}


def with_windows_signs(text: str) -> str:
    """The text with those apostrophes, dashes and letters in place of the control characters."""
    return text if text.isascii() else text.translate(_SIGNS)


def windows_bytes(text: str) -> bytes:
    """The bytes that either reading came from. Raises UnicodeEncodeError for any other text."""
    return text.translate(_BYTES).encode("latin-1")
