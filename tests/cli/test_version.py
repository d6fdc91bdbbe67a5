import tomllib

from typer.testing import CliRunner

from garchlab.cli import app
from support.notebooks import ROOT


def test_the_version_is_the_projects():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    done = CliRunner().invoke(app, ["--version"])
    assert (done.exit_code, done.output) == (0, f"garchlab {project['version']}\n")
