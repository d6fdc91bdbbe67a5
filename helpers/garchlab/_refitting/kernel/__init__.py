"""Maximum likelihood for ARMA-GARCH on many windows, compiled with numba.

Read it from the bottom up: memory_layout, vectors, recursions, densities, likelihood, constrained_steps,
climbing, window_loops. `garchlab._refitting.kernel_cache` compiles the whole and keeps it on disk.
"""
