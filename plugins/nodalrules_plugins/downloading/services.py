"""ERCOT's two services: the open listing, and the public API, which needs an account."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import partial
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import httpx

from nodalrules.plugin import Problem
from nodalrules_plugins.downloading.reports import Document, Report
from nodalrules_plugins.downloading.web import RateLimit, RequestError, Web, json_of, retried

Value = TypeVar("Value")
Receiver = Callable[[httpx.Response], Value]

LISTING = "https://www.ercot.com/misapp/servlets/IceDocListJsonWS"
OPEN_DOWNLOAD = "https://www.ercot.com/misdownload/servlets/mirDownload"
API = "https://api.ercot.com/api/public-reports"
SIGN_IN = (
    "https://ercotb2c.b2clogin.com/ercotb2c.onmicrosoft.com/B2C_1_PUBAPI-ROPC-FLOW"
    "/oauth2/v2.0/token"
)
# The same for every user of the API.
CLIENT_ID = "fec253ea-0d06-4272-a5e6-b478baeecd70"
CREDENTIALS = ("ERCOT_API_USERNAME", "ERCOT_API_PASSWORD", "ERCOT_PUBLIC_API_SUBSCRIPTION_KEY")
REQUESTS_A_MINUTE = 30
# A token lasts an hour.
TOKEN_SECONDS = 55 * 60
PAGE_SIZE = 1000
MOST_PAGES = 10_000


class NoAccessError(Exception):
    """The API cannot be used at all, so no request is tried again."""

    def __init__(self, code: str, cause: str, fix: str) -> None:
        super().__init__(cause)
        self.problem = Problem(code, cause, fix=fix)


def _clock_time(text: str, zone: ZoneInfo) -> datetime:
    moment = datetime.fromisoformat(text)
    return moment.astimezone(zone).replace(tzinfo=None) if moment.tzinfo else moment


class OpenListing:
    """Needs no account, but keeps most reports for a few days only."""

    name = "open listing"

    def __init__(self, web: Web, zone: ZoneInfo) -> None:
        self.web, self.zone = web, zone

    def documents(self, report: Report) -> list[Document]:
        # The second parameter keeps caches from answering.
        url = f"{LISTING}?reportTypeId={report.type_id}&_{int(time.time())}"
        try:
            return self._get(url, partial(json_of, read=self._listed))
        except RequestError as fault:
            if fault.status == 404:
                return []
            raise

    def download(self, report: Report, document: Document, receive: Receiver[Value]) -> Value:
        return self._get(f"{OPEN_DOWNLOAD}?doclookupId={document.id}", receive)

    def _get(self, url: str, receive: Receiver[Value]) -> Value:
        def attempt() -> Value:
            with self.web.reply("GET", url, follow_redirects=True) as response:
                return receive(response)

        return retried(attempt)

    def _listed(self, body: Mapping[str, Any]) -> list[Document]:
        items = (body["ListDocsByRptTypeRes"] or {}).get("DocumentList") or []
        documents = []
        for item in (each["Document"] for each in items):
            size = str(item.get("ContentSize", ""))
            documents.append(
                Document(
                    int(item["DocID"]),
                    str(item["FriendlyName"]).strip(),
                    _clock_time(item["PublishDate"], self.zone),
                    str(item.get("ConstructedName") or ""),
                    int(size) if size.isdecimal() else None,
                )
            )
        return documents


class PublicApi:
    """Holds years of postings, singly and in monthly bundles. It signs in when first needed."""

    name = "public API"

    def __init__(self, web: Web, zone: ZoneInfo) -> None:
        self.web, self.zone = web, zone
        self.limit = RateLimit(REQUESTS_A_MINUTE, 61)
        self.credentials = {name: os.environ.get(name, "") for name in CREDENTIALS}
        for secret in filter(str.strip, self.credentials.values()):
            web.keep_secret(secret)
            web.keep_secret(secret.strip())
        self.token, self.signed_in = "", 0.0
        self.barred: NoAccessError | None = None

    def postings(self, report: Report, window: tuple[datetime, datetime] | None) -> list[Document]:
        """Those posted from one time up to the other, or all."""
        times = {}
        if window:
            # An end in the past keeps the pages from shifting as postings arrive.
            now = datetime.now(self.zone).replace(tzinfo=None)
            end = min(window[1] - timedelta(seconds=1), now)
            if end < window[0]:
                return []
            times = {
                "postDatetimeFrom": window[0].isoformat(timespec="seconds"),
                "postDatetimeTo": end.isoformat(timespec="seconds"),
            }
        return self._pages("archive", report, times)

    def bundles(self, report: Report) -> list[Document]:
        return self._pages("bundle", report, {})

    def download(self, report: Report, document: Document, receive: Receiver[Value]) -> Value:
        url = _address("bundle" if document.is_bundle else "archive", report)
        return self._send("GET", url, receive, params={"download": document.id})

    def download_many(
        self, report: Report, documents: Sequence[Document], receive: Receiver[Value]
    ) -> Value:
        url = f"{_address('archive', report)}/download"
        return self._send("POST", url, receive, json={"docIds": [each.id for each in documents]})

    def _pages(self, shelf: str, report: Report, times: Mapping[str, str]) -> list[Document]:
        found: dict[int, Document] = {}
        read = partial(json_of, read=partial(self._page, shelf))
        for page in range(1, MOST_PAGES):
            query = {**times, "size": PAGE_SIZE, "page": page}
            try:
                documents, pages = self._send("GET", _address(shelf, report), read, params=query)
            except RequestError as fault:
                if fault.status == 404 and page == 1:
                    break
                raise
            found.update({each.id: each for each in documents})
            if page >= pages or not documents:
                break
        return list(found.values())

    def _page(self, shelf: str, body: Mapping[str, Any]) -> tuple[list[Document], int]:
        pages = int(body["_meta"]["totalPages"])
        documents = [
            Document(
                int(item["docId"]),
                str(item["friendlyName"]).strip(),
                _clock_time(item["postDatetime"], self.zone),
                is_bundle=shelf == "bundle",
            )
            for item in (body[f"{shelf}s"] if pages else ())
        ]
        return documents, pages

    def _send(self, method: str, url: str, receive: Receiver[Value], **options: Any) -> Value:
        def attempt() -> Value:
            with self._reply(method, url, options) as response:
                return receive(response)

        for _ in range(3):
            try:
                return retried(attempt)
            except RequestError as fault:
                if fault.status != 401:
                    raise
                self.token = ""
        message = "ERCOT's public API signed you in, but refuses the requests."
        raise self._bar("sign-in-failed", message, f"Check {CREDENTIALS[2]}.")

    @contextmanager
    def _reply(self, method: str, url: str, options: Mapping[str, Any]) -> Iterator[httpx.Response]:
        if self.barred:
            raise self.barred
        if not self.token or time.monotonic() - self.signed_in > TOKEN_SECONDS:
            self._sign_in()
        self.limit.wait()
        headers = {
            "Authorization": f"Bearer {self.token}",
            "Ocp-Apim-Subscription-Key": self.credentials[CREDENTIALS[2]].strip(),
        }
        with self.web.reply(method, url, headers=headers, **options) as response:
            yield response

    def _sign_in(self) -> None:
        self._check_credentials()
        form = {
            "grant_type": "password",
            "username": self.credentials[CREDENTIALS[0]].strip(),
            "password": self.credentials[CREDENTIALS[1]],
            "response_type": "id_token",
            "client_id": CLIENT_ID,
            "scope": f"openid {CLIENT_ID} offline_access",
        }
        try:
            with self.web.reply("POST", SIGN_IN, data=form) as response:
                self.token = json_of(response, lambda body: str(body.get("id_token") or ""))
        except RequestError as fault:
            # A wrong password is never sent again, since that can lock the account.
            if fault.status not in (400, 401, 403):
                raise
            self.token = ""
        if not (self.token and self.token.isascii()):
            fix = f"Check {CREDENTIALS[0]} and {CREDENTIALS[1]}."
            raise self._bar("sign-in-failed", "ERCOT's public API refused the sign-in.", fix)
        self.web.keep_secret(self.token)
        self.signed_in = time.monotonic()

    def _check_credentials(self) -> None:
        if absent := [name for name, value in self.credentials.items() if not value.strip()]:
            fix = f"Register free at apiexplorer.ercot.com, and set {', '.join(absent)}."
            raise self._bar("no-credentials", "ERCOT's public API needs an account.", fix)
        key = self.credentials[CREDENTIALS[2]].strip()
        if not (key.isascii() and key.isprintable()):
            message = f"{CREDENTIALS[2]} holds characters that no key has."
            raise self._bar("no-credentials", message, "Copy it again.")
        if not self.web.is_private:
            message = "The credentials are not sent over plain http to another machine."
            raise self._bar("no-credentials", message, "Give a base URL with https.")

    def _bar(self, code: str, cause: str, fix: str) -> NoAccessError:
        self.barred = NoAccessError(code, cause, fix)
        return self.barred


def _address(shelf: str, report: Report) -> str:
    return f"{API}/{shelf}/{report.id.lower()}"
