"""Helpers for the garchlab course: from daily prices to a backtested Value-at-Risk.

There is one file a topic, in the order of the course: prices, returns, diagnostics, models, forecasts, risk,
rolling, backtests, plots and widgets. Those hold the formulas. Names that start with _ hold the machinery.

The examples assume `import garchlab as gl`, `import numpy as np` and `import pandas as pd`.
"""

import lazy_loader

# The public names are listed in __init__.pyi. Each loads on first use, so that commands start at once.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
