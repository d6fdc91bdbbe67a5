"""`python -m garchlab.rolling.warm` fills the cache of compiled code, so that no lesson waits for it."""

from garchlab._refitting.kernel_cache import load_kernel

if __name__ == "__main__":
    load_kernel()
