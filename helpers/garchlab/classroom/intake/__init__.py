"""Taking in hand-ins: reading an upload, finding whose it is, and storing it."""
