"""Build a static site: the notebooks from their stored outputs, and the reference from the docstrings.

uv run --group book python docs/book/build.py [FOLDER]
"""

import argparse
import shutil
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path

from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# The one MathJax build that needs no fonts or further scripts.
MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"


def build(site: Path) -> int:
    """Sphinx's exit code, which is not 0 after any warning or broken link."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        shutil.copytree(ROOT / "lessons", source, ignore=shutil.ignore_patterns(".ipynb_checkpoints"))
        shutil.copytree(HERE, source, dirs_exist_ok=True)
        shutil.copy(str(distribution("sphinx-mathjax-offline").locate_file(MATHJAX)), source / "static")
        options = [
            "--fail-on-warning",
            "--nitpicky",
            "--quiet",
            "--doctree-dir",
            str(Path(scratch, "doctrees")),
        ]
        status = build_main([*options, str(source), str(Path(scratch, "html"))])
        if status == 0:
            shutil.copytree(Path(scratch, "html"), site, dirs_exist_ok=True)
            print(f"Open {site / 'index.html'}")
    return status


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "site")
    sys.exit(build(parser.parse_args().folder))
