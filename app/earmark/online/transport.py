"""HTTP with a rate limit, retries, a deadline, a size cap, and Stop."""

import threading
import time
import zlib
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from typing import NamedTuple

import httpx
from filelock import FileLock

from earmark.model.errors import BusyError, ServiceError
from earmark.model.language import size, tr
from earmark.model.progress import Progress

TIMEOUT_S = 30.0  # for a whole reply
RETRY_WAITS_S = (2.0, 4.0, 8.0, 16.0)
_LONGEST_WAIT_S = 120  # a service that asks for more is taken to have refused
_BUSY = frozenset({429, 500, 502, 503, 504})
_MOST_REDIRECTS = 5
_CONNECT_S = 5.0
_CONNECTION_TRIES = 3  # someone who is offline should not wait half a minute to hear so
_MOST_FAILURES = 2  # requests in a row that waiting did not help
_UNREACHABLE = (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError)
_BAD_ADDRESS = (httpx.InvalidURL, httpx.UnsupportedProtocol, UnicodeError, OverflowError)

Headers = dict[str, str] | dict[bytes, bytes]


class Reply(NamedTuple):
    status: int
    body: bytes
    headers: httpx.Headers
    was_redirected: bool = False


@dataclass
class RateLimit:
    """Shared by every thread of the process, and through the `record` file by other processes."""

    interval_s: float
    record: Path | None = None
    _last: float = float("-inf")
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def wait_for_turn(self, progress: Progress) -> None:
        while True:
            with self._lock:
                left_s = self._last + self.interval_s - time.monotonic()
                if left_s <= 0 and (left_s := self._claim()) <= 0:
                    self._last = time.monotonic()
                    return
            _sleep(left_s, progress)

    def _claim(self) -> float:
        """How long another process's request still holds this one back."""
        with suppress(OSError):
            if self.record:
                with FileLock(self.record.with_suffix(".lock"), timeout=5):
                    with suppress(FileNotFoundError, ValueError):
                        if 0 <= (since_s := time.time() - float(self.record.read_bytes())) < self.interval_s:
                            return self.interval_s - since_s
                    self.record.write_bytes(b"%f" % time.time())
        return 0


@dataclass
class Service:
    name: str
    url: str
    client: httpx.Client
    progress: Progress
    rate: RateLimit
    most_bytes: int = 16_000_000
    other_domain: str = ""  # to which it may redirect
    retries: bool = True
    waits_while_busy: bool = True  # if not, each refusal is a BusyError, and the caller says when to ask again
    says_busy: Callable[[Reply], bool] = lambda _reply: False
    _failures: int = 0
    _given_up: str = ""

    @property
    def is_given_up(self) -> bool:
        return bool(self._given_up)

    def request(self, path: str, body: bytes | None = None, headers: Headers | None = None) -> Reply:
        """GET, or POST with a body. Raises ServiceError when waiting does not help, and at once if that goes on."""
        if self._given_up:
            raise ServiceError(self._given_up)
        for tries, wait_s in enumerate((*RETRY_WAITS_S, None) if self.retries else (None,), 1):
            asked_s = 0.0
            try:
                reply = self._following_redirects(httpx.URL(self.url.rstrip("/") + path), body, headers)
            except (*_BAD_ADDRESS, *_UNREACHABLE) as error:
                problem = tr("{name} cannot be reached: {cause}.", name=self.name, cause=error)
                if isinstance(error, _BAD_ADDRESS) or tries >= _CONNECTION_TRIES:
                    break
            except (httpx.HTTPError, zlib.error):
                problem = tr("{name} does not answer properly. Try again later.", name=self.name)
            else:
                if reply.status not in _BUSY and not self.says_busy(reply):
                    self._failures = 0
                    return reply
                asked_s = _retry_after(reply)
                problem = tr("{name} is busy (HTTP {status}). Try again later.", name=self.name, status=reply.status)
                if not self.waits_while_busy and asked_s <= _LONGEST_WAIT_S:
                    self._failures = 0
                    _sleep(asked_s, self.progress)
                    raise BusyError(problem)
            if asked_s > _LONGEST_WAIT_S:
                raise self.give_up(problem)
            if wait_s is not None:
                _sleep(max(wait_s, asked_s), self.progress)
        self._failures += 1
        raise self.give_up(problem) if self._failures >= _MOST_FAILURES else ServiceError(problem)

    def rest(self, turns: int) -> None:
        """Waits for as long as so many requests would take."""
        _sleep(turns * self.rate.interval_s, self.progress)

    def give_up(self, problem: str) -> ServiceError:
        self._given_up = problem
        return ServiceError(problem)

    def refusal(self, reply: Reply) -> ServiceError:
        return ServiceError(tr("{name} refused the request (HTTP {status}).", name=self.name, status=reply.status))

    def garbled(self) -> ServiceError:
        return ServiceError(tr("{name} sent a reply that Earmark cannot read.", name=self.name))

    def _following_redirects(self, url: httpx.URL, body: bytes | None, headers: Headers | None) -> Reply:
        for redirects in range(_MOST_REDIRECTS + 1):
            self.rate.wait_for_turn(self.progress)
            reply = self._stoppable(url, body, headers)
            if body is not None or reply.status not in (301, 302, 303, 307, 308):
                return reply._replace(was_redirected=redirects > 0)
            if not self._may_visit(url := url.join(reply.headers.get("location", ""))):
                break
        raise ServiceError(tr("{name} sent Earmark to an address that it does not trust.", name=self.name))

    def _may_visit(self, url: httpx.URL) -> bool:
        home = httpx.URL(self.url)
        if url.host == home.host:
            return url.scheme in ("https", home.scheme)
        return url.scheme == "https" and bool(self.other_domain) and f".{url.host}".endswith(f".{self.other_domain}")

    def _stoppable(self, url: httpx.URL, body: bytes | None, headers: Headers | None) -> Reply:
        """A blocked socket cannot be interrupted, so it waits in a thread that can be left behind."""
        outcome: Future[Reply] = Future()
        deadline = time.monotonic() + TIMEOUT_S

        def exchange() -> None:
            try:
                method = "GET" if body is None else "POST"
                timeout = httpx.Timeout(TIMEOUT_S, connect=_CONNECT_S)
                with self.client.stream(method, url, content=body, headers=headers, timeout=timeout) as response:
                    content = read_capped(response, self.most_bytes, deadline, self.name)
                outcome.set_result(Reply(response.status_code, content, response.headers))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=exchange, daemon=True).start()
        while not wait([outcome], 0.05).done:
            self.progress.check()
            if time.monotonic() > deadline:
                raise httpx.ReadTimeout(self.name)
        return outcome.result()


def read_capped(response: httpx.Response, most_bytes: int, deadline: float, name: str) -> bytes:
    """Unpacks by itself, as httpx would unpack a chunk to any size."""
    unpacker = zlib.decompressobj(31) if response.headers.get("content-encoding") == "gzip" else None
    body = bytearray()
    for chunk in response.iter_raw():
        body += unpacker.decompress(chunk, most_bytes + 1 - len(body)) if unpacker else chunk
        if max(len(body), response.num_bytes_downloaded) > most_bytes:
            raise ServiceError(tr("{name} sent more than the limit of {size}.", name=name, size=size(most_bytes)))
        if time.monotonic() > deadline:
            raise httpx.ReadTimeout(name)
    return bytes(body)


def _retry_after(reply: Reply) -> float:
    text = reply.headers.get("retry-after", "").strip()
    if text.isascii() and text.isdigit():
        return float(text)
    with suppress(ValueError, OverflowError):
        if date := parsedate_tz(text):
            return mktime_tz(date) - time.time()
    return 0.0


def _sleep(seconds: float, progress: Progress) -> None:
    end = time.monotonic() + seconds
    while (left_s := end - time.monotonic()) > 0:
        progress.check()
        time.sleep(min(left_s, 0.05))
