"""Brings documents into a report's folder, and keeps the record of what became of each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from nodalrules.plugin import DownloadedFile, DownloadRequest, Place, Problem, warning
from nodalrules_plugins.downloading.folder import Folder
from nodalrules_plugins.downloading.reports import Document, Report, Rhythm
from nodalrules_plugins.downloading.services import OpenListing, PublicApi
from nodalrules_plugins.downloading.web import RequestError

Service = OpenListing | PublicApi
# After so many documents in a row have failed, the service is taken to be down.
MOST_FAILURES = 3
# Large files are asked for singly, so that a cut costs one of them.
LARGEST_BATCH = {Rhythm.DAILY: 5}


class Transfers:
    """A dry run records what it would get, and touches neither the files nor the folder."""

    def __init__(self, request: DownloadRequest, report: Report) -> None:
        self.request, self.report = request, report
        self.folder = Folder(request.folder / report.id)
        self.files: dict[int, DownloadedFile] = {}
        self.problems: list[Problem] = []
        self.failures = 0
        if not request.dry_run:
            self.folder.clear_unfinished()

    def get(self, service: Service, document: Document) -> Path | None:
        """The file, or None if it failed or this is a dry run that has not got it."""
        is_workbook = self.report.rhythm is Rhythm.YEARLY
        name = self.folder.name_for(document, by_title=is_workbook)
        file, outcome = self.folder.find(document), "present"
        if file is None and self.request.dry_run:
            self._record(service, document, self.folder.path / name, "would get")
            return None
        if file is None:
            outcome = "replaced" if (self.folder.path / name).exists() else "saved"
            file = self._download(service, document, name)
        if file is None:
            self._record(service, document, self.folder.path / name, "failed")
            return None
        if is_workbook and not self.request.dry_run:
            if self.folder.remove_earlier(file):
                outcome = "replaced"
            for larger in self.folder.earlier(file).values():
                message = f"It is smaller than the earlier posting {larger.name}, which is kept."
                fix = "The earlier one may have days that are listed as missing."
                self.problems.append(warning("workbook-shrank", message, Place(str(file)), fix))
        self._record(service, document, file, outcome)
        return file

    def get_all(self, service: Service, documents: Sequence[Document]) -> list[Document]:
        """Returns those that are at hand afterwards, or in a dry run would be."""
        ordered = sorted(documents, key=lambda each: (each.posted, each.id))
        size = min(self.report.per_download, LARGEST_BATCH.get(self.report.rhythm, 1000))
        task = f"{self.report.id}, from the {service.name}"
        for start in range(0, len(ordered), size):
            batch = ordered[start : start + size]
            if isinstance(service, PublicApi) and not self.request.dry_run:
                self._get_together(service, batch)
            for done, document in enumerate(batch, start + 1):
                if not self._is_settled(document):
                    self.get(service, document)
                self.request.progress(task, done, len(ordered))
        return [each for each in ordered if self._is_settled(each)]

    def _is_settled(self, document: Document) -> bool:
        return document.id in self.files and self.files[document.id].outcome != "failed"

    def _get_together(self, api: PublicApi, batch: Sequence[Document]) -> None:
        """Whatever this leaves out is then asked for singly, which says why it fails."""
        wanted = {each.id: each for each in batch if self.folder.find(each) is None}
        if not wanted or self.failures >= MOST_FAILURES:
            return
        try:
            api.download_many(self.report, [*wanted.values()], partial(self.folder.unpack, wanted))
        except RequestError:
            return
        for document in wanted.values():
            if file := self.folder.find(document):
                self._record(api, document, file, "saved")

    def _download(self, service: Service, document: Document, name: str) -> Path | None:
        if self.failures >= MOST_FAILURES:
            return None
        save: Callable[..., Path] = partial(self.folder.save, document, name)
        try:
            file = service.download(self.report, document, save)
        except RequestError as fault:
            self.failures += 1
            message = f"{document.title} could not be got from ERCOT's {service.name}: {fault}."
            if self.failures == MOST_FAILURES:
                message += f" No more of {self.report.id} was tried there."
            fix = "Run the command again later; it skips what it has."
            place = Place(str(self.folder.path / name))
            subject = (self.report.id, str(document.id))
            self.problems.append(Problem("download-failed", message, place, fix, subject=subject))
            return None
        self.failures = 0
        return file

    def _record(self, service: Service, document: Document, file: Path, outcome: str) -> None:
        kind = "bundle" if document.is_bundle else "posting"
        if self.report.rhythm is Rhythm.YEARLY:
            kind = "workbook"
        size = file.stat().st_size if outcome not in ("would get", "failed") else document.size
        self.files[document.id] = DownloadedFile(
            self.report.id, file, kind, service.name, outcome, document.posted, size
        )
