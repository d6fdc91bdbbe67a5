"""Maximum likelihood for ARMA-GARCH on many windows, compiled with numba.

A model is three replaceable parts: a recursion's way `forward` from returns to shocks and variances, a density, and
the recursion's way `backward` to the gradient. The search calls them through pointers, so it is compiled once.

Read it from the bottom up: memory_layout, vectors, elementary, window_data, arma_terms, the two recursions,
densities, likelihood, constrained_steps, climbing, window_loops.
"""
