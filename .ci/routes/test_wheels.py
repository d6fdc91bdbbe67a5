"""A laptop needs no compiler: everything that it installs has a wheel."""

import pytest

from support import installs

LAPTOPS = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin", "x86_64-manylinux_2_28"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return installs.copy_of_project(tmp_path_factory.mktemp("project"))


@pytest.fixture(scope="module")
def frozen(project):
    return installs.freeze(project)


def from_wheels(requirements, platform, python="3.12"):
    options = ["--python-platform", platform, "--python-version", python, "--only-binary", ":all:"]
    pins = installs.run(installs.UV, "pip", "compile", requirements, "--no-header", "--no-annotate", *options)
    return dict(line.split("==") for line in pins.split())


@pytest.mark.parametrize("platform", LAPTOPS)
def test_the_ranges_resolve_from_wheels(project, platform):
    assert {"arch", "numba", "jupyterlab"} <= set(from_wheels(project / "pyproject.toml", platform))


@pytest.mark.parametrize("platform", LAPTOPS)
def test_the_versions_that_uv_run_chooses_have_wheels_too(frozen, platform):
    """uv and pip take the newest release, and would compile it even where an older one has a wheel."""
    assert {"arch", "numba", "jupyterlab"} <= set(from_wheels(frozen, platform))


def test_the_intel_macs_older_releases_hold_no_other_system_back(project, frozen):
    newest = from_wheels(project / "pyproject.toml", "aarch64-apple-darwin")
    assert from_wheels(frozen, "aarch64-apple-darwin")["numba"] == newest["numba"]


def test_an_intel_mac_with_python_3_14_does_without_numba(frozen):
    chosen = from_wheels(frozen, "x86_64-apple-darwin", "3.14")
    assert "arch" in chosen and "numba" not in chosen


def test_a_terms_constraints_name_no_address_and_no_developers_tool(frozen):
    text = frozen.read_text(encoding="utf-8")
    names = {line.partition("==")[0] for line in text.splitlines()}
    assert "://" not in text and "arch" in names and not names & {"pytest", "ruff", "mypy", "playwright"}
