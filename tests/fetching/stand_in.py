"""A stand-in for ERCOT's two services, on loopback. Everything that it serves is synthetic."""

import io
import json
import threading
import zipfile
from dataclasses import dataclass
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from urllib.parse import parse_qs, urlsplit
from zoneinfo import ZoneInfo

USER, PASSWORD, KEY = "analyst@example.test", "pa ss&w0rd/é", "0123456789abcdef"
TYPE_IDS = {
    "np6-323-cd": 13221,
    "np6-324-cd": 13220,
    "np6-792-er": 13231,
    "np4-190-cd": 12331,
    "np4-197-m": 13045,
    "np4-160-sg": 10008,
    "np3-965-er": 13052,
}
API = "/api/public-reports/"
ERROR_PAGE = b"<!DOCTYPE html><html><body>Request unsuccessful.</body></html>"


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


@dataclass
class Doc:
    id: int
    report: str
    title: str
    posted: datetime
    name: str
    content: bytes
    shelves: tuple


class StandIn(ThreadingHTTPServer):
    """`faults` holds (kind of request, fault) pairs, each used once. `log` has the requests."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.docs, self.log, self.faults, self.tokens = {}, [], [], set()
        self.ids, self.page_size, self.most_ids = count(1000), 1000, 50
        self.hanging, self.release = threading.Event(), threading.Event()

    def post(self, report, title, posted, content=None, shelves=("open",), name=None):
        posted = datetime.fromisoformat(str(posted))
        number = -next(self.ids) if shelves == ("bundle",) else next(self.ids)
        stem = f"cdr.{TYPE_IDS[report]:08}.0000000000000000.{posted:%Y%m%d.%H%M%S}123.{title}"
        content = content or zipped({f"{stem}.csv": f"posting\n{number}\n"})
        self.docs[number] = Doc(
            number, report, title, posted, name or f"{stem}.zip", content, shelves
        )
        return self.docs[number]

    def post_every(self, minutes, report, start, end, **options):
        moment, docs = datetime.fromisoformat(start), []
        while moment < datetime.fromisoformat(end):
            docs.append(self.post(report, "Posting_csv", moment, **options))
            moment += timedelta(minutes=minutes)
        return docs

    def bundle(self, report, month, docs):
        members = {f"{each.id}.{each.name}": each.content for each in docs}
        return self.post(report, f"Bundle_{month}", docs[-1].posted, zipped(members), ("bundle",))

    def kinds(self):
        return [kind for kind, _ in self.log]

    def on_shelf(self, shelf, report):
        docs = [each for each in self.docs.values() if shelf in each.shelves]
        return sorted((each for each in docs if each.report == report), key=lambda d: d.posted)[
            ::-1
        ]

    def handle_error(self, request, client_address):
        """A client that was killed is no fault of the server's."""


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        url = urlsplit(self.path)
        self.route = url.path
        self.query = {key: values[0] for key, values in parse_qs(url.query).items()}
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        kind = self.kind()
        self.server.log.append((kind, self.query))
        fault = next((each for each in self.server.faults if each[0] == kind), None)
        if fault:
            self.server.faults.remove(fault)
        self.fault = fault and fault[1]
        if self.fault == "expired":
            self.server.tokens.clear()
        if isinstance(self.fault, int):
            said = f"Refused {self.body.decode()} {self.headers}"
            self.send(self.fault, {"message": said})
        elif self.fault == "page":
            self.send(200, ERROR_PAGE)
        elif self.route.startswith(API) and not self.is_signed_in():
            self.send(401, {"message": "Unauthorized"})
        else:
            getattr(self, kind.replace("-", "_"))()

    do_POST = do_GET

    def kind(self):
        if not self.route.startswith(API):
            kinds = {"IceDocListJsonWS": "listing", "mirDownload": "open-file", "token": "sign-in"}
            return kinds[self.route.rpartition("/")[2]]
        self.shelf, self.report, *_ = self.route.removeprefix(API).split("/")
        if self.command == "POST":
            return "batch"
        return "api-file" if "download" in self.query else f"{self.shelf}s"

    def is_signed_in(self):
        token = self.headers.get("Authorization", "").removeprefix("Bearer ")
        return token in self.server.tokens and self.headers["Ocp-Apim-Subscription-Key"] == KEY

    def send(self, status, content):
        body = content if isinstance(content, bytes) else json.dumps(content).encode()
        if self.fault == "short":
            body = body[: len(body) // 2]
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if self.fault in ("cut", "hang") else body)
        if self.fault == "hang":
            self.wfile.flush()
            self.server.hanging.set()
            self.server.release.wait(60)

    def sign_in(self):
        form = {key: values[0] for key, values in parse_qs(self.body.decode()).items()}
        if (form["username"], form["password"], form["grant_type"]) != (USER, PASSWORD, "password"):
            return self.send(400, {"error": f"access_denied for {form['password']}"})
        self.server.tokens.add(token := f"token-{next(self.server.ids)}")
        return self.send(200, {"id_token": token})

    def listing(self):
        wanted = int(self.query["reportTypeId"])
        report = next((name for name, number in TYPE_IDS.items() if number == wanted), None)
        documents = [
            {
                "DocID": str(each.id),
                "FriendlyName": each.title,
                "ConstructedName": each.name,
                "PublishDate": each.posted.replace(tzinfo=ZoneInfo("America/Chicago")).isoformat(),
                "ContentSize": str(len(each.content)),
            }
            for each in self.server.on_shelf("open", report)
        ]
        listed = [{"Document": each} for each in documents]
        self.send(200, {"ListDocsByRptTypeRes": {"DocumentList": listed}})

    def open_file(self):
        self.send(200, self.server.docs[int(self.query["doclookupId"])].content)

    def api_file(self):
        self.send(200, self.server.docs[int(self.query["download"])].content)

    def archives(self):
        first = datetime.fromisoformat(self.query.get("postDatetimeFrom", "2000-01-01"))
        last = datetime.fromisoformat(self.query.get("postDatetimeTo", "2100-01-01"))
        shelved = self.server.on_shelf(self.shelf, self.report)
        docs = [each for each in shelved if first <= each.posted <= last]
        size, page = min(int(self.query["size"]), self.server.page_size), int(self.query["page"])
        listed = [
            {
                "docId": each.id,
                "friendlyName": each.title,
                "postDatetime": each.posted.isoformat(timespec="milliseconds"),
                "_links": {"endpoint": {"href": f"{self.server.url}/not-to-be-followed"}},
            }
            for each in docs[(page - 1) * size : page * size]
        ]
        meta = {"totalRecords": len(docs), "totalPages": -(-len(docs) // size), "currentPage": page}
        self.send(200, {"_meta": meta, f"{self.shelf}s": listed})

    bundles = archives

    def batch(self):
        docs = [self.server.docs[each] for each in json.loads(self.body)["docIds"]]
        if len(docs) > self.server.most_ids:
            return self.send(400, {"message": "Too many documents"})
        docs = docs[1:] if self.fault == "one-less" else docs
        return self.send(
            200, zipped({f"{each.id}.{each.name}": each.content for each in docs[::-1]})
        )
