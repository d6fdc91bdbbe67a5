import tomllib

import yaml

from support.notebooks import ROOT

CONDA_NAMES = {"arch": "arch-py"}


def test_conda_environment_repeats_the_projects_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))[
        "dependencies"
    ]
    wanted = {f"python{project['requires-python']}", "pip", "-e ."}
    for requirement in project["dependencies"]:
        name, _, bounds = requirement.partition(">=")
        assert ",<" in bounds, f"{name} needs an upper bound"
        wanted.add(f"{CONDA_NAMES.get(name, name)}>={bounds}")
    assert {*from_conda, *from_pip["pip"]} == wanted
