"""Running a notebook: the sandbox, the kernel and its limits."""
