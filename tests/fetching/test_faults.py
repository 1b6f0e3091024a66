"""A service that misbehaves costs time, never a wrong file or a secret."""

import re
from urllib.parse import quote_plus

import pytest

import nodalrules
from fetching.stand_in import KEY, PASSWORD, USER
from fetching.support import contents, holds, missing, said
from nodalrules_plugins.downloading import services, web
from nodalrules_plugins.downloading.folder import safe_name

PERIOD = ("NP4-190-CD", "2026-03-02", "2026-03-05")


@pytest.fixture
def docs(server):
    old = server.post_every(
        1440, "np4-190-cd", "2026-03-01 12:30", "2026-03-03", shelves=("archive",)
    )
    return old + server.post_every(1440, "np4-190-cd", "2026-03-03 12:30", "2026-03-05")


@pytest.mark.parametrize("fault", [429, 500, "page", "cut", "short"])
@pytest.mark.parametrize("kind", ["listing", "open-file", "sign-in", "archives", "batch"])
def test_a_passing_fault_is_waited_out(server, fetch, docs, clock, kind, fault):
    server.faults = [(kind, fault)] * 3
    result = fetch(*PERIOD)
    assert holds(result, docs)
    assert (result.complete, clock.waits, server.faults) == (True, [1, 2, 4], [])


def test_an_expired_token_is_renewed(server, fetch, docs):
    server.faults = [("batch", "expired")]
    assert holds(fetch(*PERIOD), docs)
    assert server.kinds().count("sign-in") == 2


def test_a_token_is_renewed_before_its_hour_is_up(server, fetch, docs, clock, monkeypatch):
    monkeypatch.setattr(web, "THROTTLE_WAITS", (3400,))
    server.faults = [("batch", 429)]
    assert holds(fetch(*PERIOD), docs)
    assert server.kinds()[-3:] == ["batch", "sign-in", "batch"]


@pytest.mark.parametrize("faults", [[400] * 3, ["one-less"]])
def test_what_a_batch_does_not_bring_is_asked_for_singly(server, fetch, docs, faults):
    server.faults = [("batch", fault) for fault in faults]
    result = fetch(*PERIOD)
    assert holds(result, docs)
    assert "api-file" in server.kinds()


@pytest.mark.parametrize("fault", [500, 404, "page", "cut", "short"])
def test_a_lasting_fault_leaves_no_file_and_names_the_day(server, fetch, docs, fault):
    server.faults = [("open-file", fault)] * (1 if fault == 404 else 5)
    result = fetch(*PERIOD)
    assert holds(result, [*docs[:2], docs[3]])
    assert said(result) == [("error", "download-failed")]
    assert missing(result) == [("2026-03-04", "2026-03-04", "no file")]
    assert holds(fetch(*PERIOD), docs)


def test_a_service_that_is_down_is_not_asked_for_every_file(server, fetch, no_account):
    server.post_every(1440, "np4-190-cd", "2026-03-01 12:30", "2026-03-20")
    server.faults = [("open-file", 503)] * 100
    result = fetch("NP4-190-CD", "2026-03-02", "2026-03-20")
    assert (server.kinds().count("open-file"), result.failed) == (15, True)


def test_a_file_damaged_on_disk_is_fetched_again(fetch, docs):
    for file in fetch(*PERIOD).folder.rglob("*.zip"):
        file.write_bytes(file.read_bytes()[:40])
    assert holds(fetch(*PERIOD), docs)


def test_no_more_than_30_requests_go_to_the_api_in_a_minute(server, fetch, clock):
    server.post_every(
        15, "np6-324-cd", "2026-03-02 00:17", "2026-03-03 00:03", shelves=("archive",)
    )
    server.page_size = 1
    sent = []

    class Log(list):
        def append(self, request):
            if request[0] not in ("listing", "sign-in"):
                sent.append(clock.now)

    server.log = Log()
    assert fetch("NP6-324-CD", "2026-03-02").complete
    assert len(sent) > 90
    assert min(later - earlier for earlier, later in zip(sent, sent[30:], strict=False)) >= 60


@pytest.mark.parametrize("name", services.CREDENTIALS[1:])
def test_wrong_credentials_are_named_and_not_shown(server, fetch, docs, monkeypatch, name):
    monkeypatch.setenv(name, "not-the-secret")
    result = fetch(*PERIOD)
    assert said(result) == [("error", "sign-in-failed")]
    assert name in result.notes[0].fix
    assert "not-the-secret" not in repr(result)
    assert server.kinds().count("sign-in") <= (1 if "PASSWORD" in name else 3)


@pytest.mark.parametrize("kind", ["sign-in", "archives"])
def test_secrets_that_a_server_echoes_are_not_shown(server, fetch, docs, kind):
    server.faults = [(kind, 500)] * 5
    result = fetch(*PERIOD)
    shown = " ".join(map(str, result.notes))
    assert "Refused" in shown
    for secret in (USER, PASSWORD, KEY, *server.tokens):
        assert secret not in shown
        assert quote_plus(secret) not in shown


def test_credentials_never_go_over_plain_http_to_another_machine(server):
    """No request is made: the check comes before the sign-in."""
    connection = web.Web("http://mirror.example")
    with connection.client, pytest.raises(services.NoAccessError, match="plain http"):
        services.PublicApi(connection, None)._check_credentials()


@pytest.mark.parametrize("ending", ["/api", "?a=1"])
def test_a_base_url_is_a_scheme_and_a_host(server, tmp_path, ending):
    with pytest.raises(nodalrules.NodalRulesError, match="bad-flag"):
        nodalrules.fetch(*PERIOD, tmp_path, base_url=server.url + ending)


@pytest.mark.parametrize("shelf", ["open", "archive"])
def test_a_name_cannot_leave_the_folder(server, fetch, tmp_path, shelf):
    name = '..\\../C:con<1>"' + "x" * 300 + ".zip"
    doc = server.post("np4-190-cd", "Posting_csv", "2026-03-01 12:30", None, (shelf,), name)
    fetch("NP4-190-CD", "2026-03-02")
    ((saved, content),) = contents(tmp_path).items()
    assert re.fullmatch(rf"data/NP4-190-CD/{doc.id}\.\w{{1,146}}\.zip", saved)
    assert content == doc.content


def test_safe_names():
    names = ["..\\up/a: b?.zip", "...", ".hidden.", "é\n.csv"]
    assert list(map(safe_name, names)) == ["a_b_.zip", "file", "hidden", "_.csv"]
