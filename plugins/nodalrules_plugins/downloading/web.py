"""Requests that wait their turn, try again, and never show a secret."""

from __future__ import annotations

import ipaddress
import json
import re
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar
from urllib.parse import quote, quote_plus

import httpx

from nodalrules.plugin import NodalRulesError, Problem

Value = TypeVar("Value")

# Seconds before each further try. Throttling is counted by the minute, so its waits outlast one.
FAULT_WAITS = (1, 2, 4, 8)
THROTTLE_WAITS = (1, 2, 4, 8, 16, 32, 60)
# ERCOT's outages have answered sound requests with 400.
REFUSAL_WAITS = (1, 2)
LONGEST_RETRY_AFTER = 300
LARGEST_JSON = 1 << 28
_TIMEOUT = httpx.Timeout(120, connect=30)


class RequestError(Exception):
    """A request that gave nothing usable. `status` is None where no reply said why."""

    def __init__(self, cause: str, status: int | None = None, retry_after: float = 0) -> None:
        super().__init__(cause)
        self.status, self.retry_after = status, retry_after

    @property
    def waits(self) -> tuple[int, ...]:
        if self.status == 429:
            return THROTTLE_WAITS
        if self.status == 400:
            return REFUSAL_WAITS
        return FAULT_WAITS if self.status in (None, 408) or self.status >= 500 else ()


class RateLimit:
    """Lets at most `most` requests through in any span of `seconds`."""

    def __init__(self, most: int, seconds: float) -> None:
        self.seconds = seconds
        self.sent: deque[float] = deque(maxlen=most)

    def wait(self) -> None:
        if len(self.sent) == self.sent.maxlen:
            time.sleep(max(self.sent[0] + self.seconds - time.monotonic(), 0))
        self.sent.append(time.monotonic())


class Web:
    """The one connection. With a `base_url`, every request goes there, redirects too."""

    def __init__(self, base_url: str | None) -> None:
        self.base = _checked(base_url) if base_url else None
        self.secrets: set[str] = set()
        self.client = httpx.Client(
            timeout=_TIMEOUT,
            event_hooks={"request": [self._readdress]},
            # A proxy would not find this machine's own server.
            trust_env=not self.is_loopback,
        )

    @property
    def is_loopback(self) -> bool:
        if self.base is None:
            return False
        try:
            return ipaddress.ip_address(self.base.host).is_loopback
        except ValueError:
            return self.base.host == "localhost"

    @property
    def is_private(self) -> bool:
        """Whether a password can be sent without others reading it."""
        return self.base is None or self.base.scheme == "https" or self.is_loopback

    def _readdress(self, request: httpx.Request) -> None:
        if base := self.base:
            request.url = request.url.copy_with(scheme=base.scheme, host=base.host, port=base.port)
            request.headers["Host"] = base.netloc.decode()

    def keep_secret(self, secret: str) -> None:
        escaped = repr(secret)[1:-1], json.dumps(secret)[1:-1]
        self.secrets.update([secret, quote(secret, safe=""), quote_plus(secret), *escaped])

    def without_secrets(self, text: str) -> str:
        for secret in sorted(self.secrets, key=len, reverse=True):
            text = text.replace(secret, "...")
        return text

    @contextmanager
    def reply(self, method: str, url: str, **options: Any) -> Iterator[httpx.Response]:
        """One try. Raises RequestError unless the status is 200 and the body arrives whole."""
        try:
            with self.client.stream(method, url, **options) as response:
                if response.status_code != 200:
                    raise self._refusal(response)
                yield response
        except httpx.HTTPError as fault:
            cause = self.without_secrets(str(fault)).rstrip(".") or type(fault).__name__
            raise RequestError(f"the connection failed ({cause})") from None

    def _refusal(self, response: httpx.Response) -> RequestError:
        cause = f"the server answered {response.status_code}"
        try:
            body = json.loads(next(response.iter_bytes(1 << 16), b""))
            said = body.get("message") or body.get("error_message") or body.get("error")
        except (ValueError, AttributeError):
            said = None
        if said:
            words = " ".join(self.without_secrets(str(said)).split())
            cause += f" ({words[:160].rstrip('.')})"
        after = response.headers.get("Retry-After", "")
        seconds = int(after) if re.fullmatch(r"[0-9]{1,9}", after) else 0
        return RequestError(cause, response.status_code, min(seconds, LONGEST_RETRY_AFTER))


def retried(attempt: Callable[[], Value]) -> Value:
    """Each kind of fault has its own count of tries."""
    tries: dict[tuple[int, ...], int] = {}
    while True:
        try:
            return attempt()
        except RequestError as fault:
            done = tries.get(fault.waits, 0)
            if done == len(fault.waits):
                raise
            tries[fault.waits] = done + 1
            time.sleep(max(fault.waits[done], fault.retry_after))


def json_of(response: httpx.Response, read: Callable[[Mapping[str, Any]], Value]) -> Value:
    """What `read` makes of a reply. An error page sent as 200 counts as a fault."""
    body = bytearray()
    for chunk in response.iter_bytes():
        body += chunk
        if len(body) > LARGEST_JSON:
            raise RequestError("the reply is too large to be a listing", 200)
    try:
        return read(json.loads(body))
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError):
        raise RequestError("the reply is not what was asked for, perhaps an error page") from None


def _checked(base_url: str) -> httpx.URL:
    try:
        url = httpx.URL(base_url)
    except httpx.InvalidURL:
        url = httpx.URL()
    has_more = url.raw_path != b"/" or url.userinfo
    if url.scheme not in ("http", "https") or not url.host or has_more:
        message = "The base URL must be a scheme and a host, with at most a port."
        raise NodalRulesError(
            Problem("bad-flag", message, fix="Write it like https://mirror.example:8443.")
        )
    return url
