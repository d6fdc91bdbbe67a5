"""Where the lessons and datasets are: inside the package in a wheel, beside `helpers/` in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_COURSE = _PACKAGE / "course" if (_PACKAGE / "course").is_dir() else _PACKAGE.parents[1]

LESSONS = _COURSE / "lessons"
DATASETS = _COURSE / "datasets"
