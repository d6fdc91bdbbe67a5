"""`python -m garchlab.rolling.warm` compiles the fast refits of every model, so that no lesson waits for it."""

from garchlab._compiling import has_numba
from garchlab._estimation.specification import Specification

if __name__ == "__main__" and has_numba():
    from garchlab._estimation.in_mean import compiled_recursion
    from garchlab._refitting.kernel_cache import load_kernel

    # What the first lessons need comes first.
    for vol, dist in [("garch", "normal"), ("garch", "t"), ("garch", "skew-t"), ("egarch", "ged")]:
        load_kernel(Specification(vol=vol, dist=dist))
    compiled_recursion()
