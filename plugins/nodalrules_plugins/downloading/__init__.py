"""Downloads ERCOT's reports. This is the only code that uses the network."""

from __future__ import annotations

from nodalrules.plugin import Downloader, DownloadRequest, Downloads, hookimpl


def _download(request: DownloadRequest) -> Downloads:
    from nodalrules_plugins.downloading.client import download

    return download(request)


@hookimpl
def nodalrules_downloaders() -> list[Downloader]:
    return [Downloader("ercot", _download, "ERCOT's open listing service and public API.")]
