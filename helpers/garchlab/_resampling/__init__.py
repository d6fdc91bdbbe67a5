"""The p-values that are simulated, because the usual approximations miss their size."""
