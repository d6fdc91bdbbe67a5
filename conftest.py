"""What the docstrings' examples may take for granted."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import garchlab as gl


@pytest.fixture(autouse=True)
def _examples(request, doctest_namespace):
    if not isinstance(request.node, pytest.DoctestItem):
        yield
        return
    doctest_namespace.update(gl=gl, np=np, pd=pd)
    request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
    import ipykernel  # noqa: F401  (the examples show what a notebook prints)

    yield
    plt.close("all")
