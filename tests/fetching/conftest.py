import threading
from types import SimpleNamespace

import pytest

import nodalrules
from fetching.stand_in import KEY, PASSWORD, USER, StandIn
from nodalrules_plugins.downloading import services, web


@pytest.fixture
def server(monkeypatch):
    for name, value in zip(services.CREDENTIALS, (USER, PASSWORD, KEY), strict=True):
        monkeypatch.setenv(name, value)
    with StandIn() as stand_in:
        threading.Thread(target=stand_in.serve_forever, args=(0.01,), daemon=True).start()
        yield stand_in
        stand_in.release.set()
        stand_in.shutdown()


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """The client's clock, on which waiting takes no time."""
    fake = SimpleNamespace(now=0.0, waits=[], time=lambda: 0)

    def sleep(seconds):
        fake.waits.append(seconds)
        fake.now += seconds

    fake.sleep, fake.monotonic = sleep, lambda: fake.now
    monkeypatch.setattr(web, "time", fake)
    monkeypatch.setattr(services, "time", fake)
    return fake


@pytest.fixture
def fetch(server, tmp_path):
    def fetched(subject, first, last=None, **options):
        folder = tmp_path / "data"
        return nodalrules.fetch(
            subject, first, last or first, folder, base_url=server.url, **options
        )

    return fetched


@pytest.fixture
def no_account(server, monkeypatch):
    for name in services.CREDENTIALS:
        monkeypatch.delenv(name)
