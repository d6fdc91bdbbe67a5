"""What was written against a release keeps working. tests/record_release.py recorded each promises.json."""

import hashlib
import json
import pkgutil
from pathlib import Path

import pytest

import garchlab as gl
from garchlab.checks import periods, variants
from support import interface

RELEASES = {
    path.parent.name: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*/promises.json"))
}


def promised(section):
    return [
        pytest.param(name, promise, id=f"{release} {name}")
        for release, promises in RELEASES.items()
        for name, promise in promises[section].items()
    ]


@pytest.fixture(params=RELEASES)
def promises(request):
    return RELEASES[request.param]


@pytest.mark.parametrize(("name", "released"), promised("names"))
def test_a_public_name_stays_in_its_place_and_takes_the_same_calls(name, released):
    today = interface.describe(pkgutil.resolve_name(name))
    assert today.get("type") == released.get("type")
    assert interface.breaks_calls(released.get("parameters", []), today.get("parameters", [])) == []
    assert set(released.get("bases", [])) <= set(today.get("bases", []))
    for member, was in released.get("members", {}).items():
        now = today["members"][member]
        assert now == was if "value" in (now, was) else interface.breaks_calls(was, now) == [], member


@pytest.mark.parametrize(
    ("today", "breaks"),
    [
        (["a", "b=1", "c=2 (keyword)"], False),
        (["a", "b=1", "new=0", "c=2 (keyword)", "newer=0 (keyword)"], False),
        (["a", "new=0", "b=1", "c=2 (keyword)"], True),
        (["a", "b=2", "c=2 (keyword)"], True),
        (["x", "b=1", "c=2 (keyword)"], True),
        (["a", "b=1 (keyword)", "c=2 (keyword)"], True),
        (["a", "b=1", "c=2 (keyword)", "new (keyword)"], True),
    ],
)
def test_the_comparison_allows_additions_and_nothing_else(today, breaks):
    assert bool(interface.breaks_calls(["a", "b=1", "c=2 (keyword)"], today)) == breaks


def test_a_fit_and_its_equation_keep_their_attributes(promises):
    fit = gl.Model().fit(gl.log_returns(gl.load("sp500"))[-300:])
    assert set(promises["results"]["fit"]) <= set(dir(fit))
    assert set(promises["results"]["equation"]) <= set(dir(gl.equation(fit)))
    assert type(fit.spec) is gl.Model


@pytest.mark.parametrize(("words", "released"), promised("commands"))
def test_a_command_keeps_its_arguments_and_flags(words, released):
    today = interface.commands()[words]
    kept = len(released["arguments"])
    assert today["arguments"][:kept] == released["arguments"]
    assert today["passes_on"] == released["passes_on"]
    for flag, was in released["options"].items():
        now = today["options"].pop(flag)
        assert set(was["choices"]) <= set(now["choices"]), flag
        assert {**now, "choices": []} == {**was, "choices": []}, flag
    assert not any(new["required"] for new in [*today["arguments"][kept:], *today["options"].values()])


def test_each_exercise_of_a_students_copy_still_has_its_check(promises):
    assert promises["exercises"].items() <= interface.exercises().items()


def test_each_students_draw_stays_the_same(promises):
    checksum = hashlib.sha256(repr(periods.PERIODS).encode()).hexdigest()
    assert promises["periods"] == {"count": variants.COUNT, "checksum": checksum}
    for assignment, draws in promises["draws"].items():
        assert {who: interface.draw(assignment, who) for who in draws} == draws


def test_the_shipped_prices_stay_the_same(promises):
    assert {name: interface.checksum(gl.load(name)) for name in promises["prices"]} == promises["prices"]
