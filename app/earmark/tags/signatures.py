"""Telling what a file is from its first bytes."""

import re

HEAD_BYTES = 400


def _any_of(**patterns: bytes) -> re.Pattern[bytes]:
    return re.compile(b"|".join(b"(?P<%s>%s)" % (name.encode(), each) for name, each in patterns.items()), re.DOTALL)


MPEG_FRAME = rb"\xff(?:[\xe2-\xe7\xf2-\xf7\xfa-\xfd\xff][\x00-\xef]|[\xf0\xf1\xf8\xf9].)"  # or ADTS

_CONTAINERS = _any_of(
    mpeg=MPEG_FRAME + rb"|TTA[12]",  # True Audio is tagged like MP3
    flac=rb"fLaC",
    ogg=rb"OggS",
    mp4=rb"....(?:ftyp|moov)|\0...(?:mdat|free|skip|wide)",
    wave=rb"(?:RIFF|RIFX|RF64|BW64)....WAVE",
    aiff=rb"FORM....AIF[FC]",
    asf=rb"\x30\x26\xb2\x75\x8e\x66\xcf\x11",
    dsf=rb"DSD \x1c\0\0\0",
    ape=rb"MAC [^A-Za-z]|wvpk|MPCK|MP\+[^ -~]|tBaK|OFR [^A-Za-z]",
    untaggable=rb"\x1a\x45\xdf\xa3|caff|\.snd|\.RMF|\.ra\xfd|#!AMR|FRM8|FORM|RIFF....(?!WEBP)|riff\x2e\x91|FLV\x01"
    rb"|\x0b\x77|\x7f\xfe\x80\x01|\xfe\x7f\x01\x80|\xff\x1f\x00\xe8|\0\0\x01\xba|\x47.{187}\x47.{187}\x47[^ -~]|ADIF"
    rb"|\x56[\xe0-\xff]|ajkg|MThd|Creative Voice|NIST_1A|Extended Module|IMPM|....\xf8\x72\x6f",
)
_OTHER_CONTENT = {
    "a web page": rb"(?i)(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|script|meta|title|!--)",
    "a picture": rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|RIFF....WEBP|BM....\0\0\0\0|II\*\0|MM\0\*",
    "a PDF document": rb"%PDF-",
    "an archive": rb"PK\x03\x04|Rar!\x1a|7z\xbc\xaf|\x1f\x8b\x08",
    "a program": rb"\x7fELF|MZ[\x90P]\0",
    "a playlist": rb"(\xef\xbb\xbf)?(#EXTM3U|\[playlist\])",
}
_TEXT = re.compile(rb"[^\0-\x08\x0e-\x1f\xff]+|\xff\xfe([^\0]\0)+")


def container_of(head: bytes) -> str | None:
    match = _CONTAINERS.match(head)
    return match.lastgroup if match else None


def describe_other_content(head: bytes) -> str | None:
    return next((kind for kind, pattern in _OTHER_CONTENT.items() if re.match(pattern, head, re.DOTALL)), None)


def why_not_audio(head: bytes) -> str:
    if not head:
        return "the file is empty"
    if kind := describe_other_content(head) or ("text" if _TEXT.fullmatch(head) else None):
        return f"this is {kind}, not audio"
    if not any(head):
        return "the file holds zeros instead of audio, like an unfinished download"
    return "this is not a known kind of audio file"
