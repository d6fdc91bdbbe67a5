import warnings

import pytest

import garchlab as gl
from garchlab.checks import Blank, KnownMistake, Malformed, marking


def run(source, **notebook):
    notebook["marking"] = marking
    exec(source, notebook)
    return notebook


def test_a_missing_variable_is_a_blank_unless_it_has_a_default():
    with pytest.raises(Blank, match="`x` does not exist"):
        run("@marking.test\ndef check(x): pass")
    assert run("@marking.test\ndef check(seen, x=3): seen.append(x)", seen=[])["seen"] == [3]


def test_a_noisy_answer_leaves_no_output(capsys, recwarn):
    def noisy():
        print("working")
        warnings.warn("careful", stacklevel=1)
        return 1.0

    run("@marking.test\ndef check(f): checks.number(checks.call(f, 'f'), 'f', 1.0)", f=noisy)
    assert capsys.readouterr() == ("", "") and not recwarn


def test_a_test_that_breaks_tells_the_marker_and_shows_no_code(monkeypatch, capsys):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    with pytest.raises(Malformed) as caught:
        run("@marking.test\ndef check_1a(): secret = 1 / 0")
    assert capsys.readouterr().out.startswith("Note for the marker: check_1a stopped with ZeroDivisionError")
    assert "secret" not in "".join(caught.value._render_traceback_())


def test_a_library_call_is_seen_through_a_second_function_and_a_handler():
    def inner(prices):
        return gl.log_returns(prices)

    def outer(prices):
        try:
            return inner(prices)
        except Exception:
            return 0.0

    with pytest.raises(KnownMistake, match="by hand"):
        marking.by_hand(outer, "outer", gl.load("vix"))
    assert len(marking.by_hand(outer, "outer", gl.load("vix"), banned=["garchlab:roll", "arch"])) == 1258


def test_a_function_that_reads_the_notebooks_data_is_told():
    source = "def f(x): return (lambda: returns.std())()\ndef g(x): return x.std() * days"
    notebook = run(source, returns=gl.load("vix"), std=gl.load("vix"), days=2)
    with pytest.raises(Malformed, match="reads the notebook's `returns`"):
        marking.by_hand(notebook["f"], "f", gl.load("vix"))
    assert marking.by_hand(notebook["g"], "g", gl.load("vix")) == 2 * gl.load("vix").std()


def test_only_a_working_function_is_carried_forward():
    assert marking.carried(lambda x: -x, 2.0) == [-2.0]
    for function in (None, lambda x: ..., lambda x: 1 / 0, lambda x: [x, x], lambda x: 5.0):
        assert marking.carried(function, 2.0) == []


def test_the_graders_own_hooks_do_not_count_as_a_library():
    hook = run("def hook(): return 1.0", __name__="garchlab.classroom.running.kernel_start")["hook"]
    assert marking.by_hand(lambda: hook(), "f") == 1.0


@pytest.mark.parametrize(
    ("model", "wanted", "words"),
    [
        (gl.Model(vol="constant"), {}, "constant variance"),
        (gl.Model(), {"vol": ["gjr", "egarch"]}, "a GJR or EGARCH model, and is GARCH"),
        (gl.Model(), {"dist": "t"}, "t errors"),
    ],
)
def test_the_wrong_kind_of_model_is_named(model, wanted, words):
    prices = gl.load("vix")
    with pytest.raises(Malformed, match=words):
        marking.fitted(model.fit(gl.log_returns(prices)), "fit", prices, **wanted)
