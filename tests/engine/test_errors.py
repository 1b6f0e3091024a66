"""Bad input gets a place, a cause and a fix, exit status 2 and no traceback."""

import pytest

from engine.support import TARIFF, hours, refusal
from nodalrules import NodalRulesError

RULES = TARIFF.replace(
    "parameters:",
    "  Mode: {values: [ON, OFF], default: ON}\n  Flow: {grain: meter-hour}\n"
    "  Bare: {}\nparameters:",
)
DATA = "Hour,Energy\n2024-05-15 12:00,2\n"


def formula(text):
    return f"variables:\n  Charge: |\n    {text}"


def table(cells):
    return f"parameters: {{RATE: {{by: [hour_ending], table: {{{cells}}}}}}}"


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        (formula("RATE * Enrgy"), "unknown-name", "Did you mean Energy?"),
        (formula("mx(FEE, 0)"), "unknown-function", "Did you mean max?"),
        (formula("RATE + Energy"), "unit-mismatch", "EUR/MWh"),
        (formula("Energy"), "unit-mismatch", "declared to be in EUR"),
        (formula("FEE * exp(Energy)"), "unit-mismatch", "Divide its unit out"),
        (formula("FEE * Flow"), "grain-mismatch", "sum(Flow)"),
        (formula("FEE * sum(sum(Flow))"), "grain-mismatch", "variable of its own"),
        (formula("RATE * sum(Energy)"), "grain-mismatch", "finer grain"),
        (formula("FEE * sum(Flow, when=Flow > 0)"), "bad-call", "where"),
        (formula("max(FEE)"), "bad-call", "at least 2"),
        (formula("Charge + FEE"), "cycle", "Charge -> Charge"),
        (formula("(FEE + 1"), "unbalanced-bracket", "never closed"),
        (formula("FEE ^ 2"), "bad-syntax", "FEE ** 2"),
        (formula("FEE \N{MINUS SIGN} 2"), "bad-syntax", "FEE - 2"),
        (formula("FEE if Energy = 1 else 0"), "bad-syntax", "=="),
        (formula("FEE if Energy in () else 0"), "bad-syntax", "empty"),
        (formula("__import__('os').getcwd()"), "bad-syntax", "not part of the language"),
        (formula("(lambda: 1)()"), "bad-syntax", "not part of the language"),
        (formula("FEE if Energy else 0"), "type-mismatch", "as a test"),
        (formula("FEE * Mode"), "type-mismatch", "text"),
        (formula("FEE if Mode == -1 else 0"), "type-mismatch", "text"),
        (formula("FEE if Mode == Bare else 0"), "type-mismatch", "text"),
        (formula("FEE if Mode == 'OF' else 0"), "unknown-code", "Did you mean OFF?"),
        (formula("FEE if season() == 'autumn' else 0"), "unknown-code", "fall"),
        ("variables: {W: Mode if Energy > 0 else 1 + 1}", "type-mismatch", "text"),
        ("variables: {W: {type: text, formula: Bare}}", "type-mismatch", "text"),
        ("inputs: {Mode: {default: MAYBE}}", "unknown-code", "ON and OFF"),
        ("variables: {New: previous + 1}", "no-previous", "no earlier definition"),
        ("variables: {New: {unit: EUR}}", "schema", "no definition"),
        ("variables: {New: {from: nowhere}}", "unknown-methodology", "nowhere"),
        ("variables: {New: {from: ordc.VOLL}}", "bad-market", "another market"),
        ("variables: {New: {formula: FEE, grain: hours}}", "unknown-grain", "Did you mean hour?"),
        ("variables: {version: {formula: FEE, result: true}}", "repeated-key", "version"),
        ("variables: {Hour: {formula: FEE, result: true}}", "repeated-key", "Hour"),
        ("parameters: {RATE: Bare}", "grain-mismatch", "under `variables`"),
        ("parameters: {RATE: {value: 1, unit: EUR/}}", "bad-unit", "EUR/"),
        ("parameters: {RATE: 1e-999}", "too-large", "1e-30"),
        ("remove: [FEE]", "removed-in-use", "Charge uses it"),
        ("remove: [FEES]", "unknown-name", "Did you mean FEE?"),
        ("functions: {max: normal_tail}", "bad-call", "part of the language"),
        (table("1-12: 1, 12-24: 2"), "table-overlap", "hour_ending 12"),
        (table("0-23: 1"), "bad-table", "from 1 to 24"),
        (table("1-24: FEE"), "bad-table", "not a number"),
        ("parameters: {New: {by: [month], table: {1-11: 1}}}", "table-gap", "month 12"),
        ("notices: {odd: {when: Bare + 1, message: Odd}}", "type-mismatch", "odd"),
        ("notices: {odd: {when: Energy > 0, by: Energy * 2, message: O}}", "unknown-name", "by"),
    ],
)
def test_a_faulty_draft(world, body, code, words):
    problem = refusal(world.found(RULES).run, hours(Energy=1), with_=world.draft(body))
    assert problem.code == code
    assert words in f"{problem.message} {problem.fix}"
    assert problem.place.file.endswith("draft.yaml")
    assert problem.place.line >= 4
    assert problem.place.column
    assert problem.fix


@pytest.mark.parametrize(
    ("data", "arguments", "words"),
    [
        (
            "Hour,Enrgy,Bare\n2024-05-15 12:00,2,1\n",
            "run tariff",
            ["data.csv", "Energy", "--column"],
        ),
        ("When,Energy\n2024-05-15 12:00,2\n", "run tariff", ["data.csv", "Hour", "--column"]),
        (DATA + "noon,3\n", "run tariff", ["data.csv:3", "noon"]),
        (DATA + "2024-05-15 13:00,lots\n", "run tariff", ["data.csv:3", "Energy", "lots"]),
        (DATA + "2024-03-31 02:00,3\n", "run tariff", ["data.csv:3"]),
        (DATA, "run tarif", ["Did you mean tariff?"]),
        (DATA, "run tariff absent.csv", ["absent.csv"]),
        (DATA, "run tariff --with nope", ["no revision nope", "timeline"]),
        (DATA, "run tariff --show RAET", ["Did you mean RATE?"]),
        (DATA, "run tariff --set RATE", ["NAME=VALUE"]),
        (DATA, "run tariff --set RATE=1 --set RATE=2", ["two values"]),
        (DATA, "run tariff --set Mode=MAYBE", ["--set Mode=MAYBE", "ON and OFF"]),
        (DATA, "run tariff --table day", ["Choose from hour"]),
        (DATA, "run tariff --column Enrgy=x", ["Did you mean Energy?"]),
        (DATA, "run tariff --specs absent", ["absent"]),
        (DATA, "run tariff -o out.doc", ["out.doc", ".csv"]),
        (DATA, "run tariff -o absent/out.csv", ["absent/out.csv", "does not exist"]),
        (DATA, "run tariff --format xml", ["xml"]),
        (DATA, "verify tariff", ["nothing to compare", "Charge"]),
    ],
)
def test_on_the_command_line(world, cli, monkeypatch, data, arguments, words):
    monkeypatch.chdir(world.found(RULES).folder)
    world.file("data.csv", data)
    status, out, err = cli(*arguments.split(), "data.csv", "--specs", "specs")
    assert (status, out) == (2, "")
    assert [word for word in words if word not in err] == []
    assert "Traceback" not in err
    assert "internal-error" not in err


def test_only_debug_lets_the_exception_through(cli):
    assert cli("show", "nothing")[0] == 2
    with pytest.raises(NodalRulesError):
        cli("show", "nothing", "--debug")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("timezone: Europe/Paris", "declared differently"),
        ("grains: {odd: {time: Week}}", "not declared"),
        ("grains: {odd: {time: Hour, labels: [Hour]}}", "taken"),
        ("grains: {odd: {keys: [Meter, Meter]}}", "taken"),
    ],
)
def test_a_faulty_market(world, body, words):
    problem = refusal(world.found().add(more=f"market: alpine\n{body}").run, hours(Energy=1))
    assert (problem.code, words in problem.message) == ("bad-market", True)
    assert (problem.place.file.endswith("more.yaml"), problem.place.line) == (True, 2)
