"""Reading, repairing, releasing and showing notebooks."""
