"""Checks on what users pass in, made once at the door, with errors that name the fix."""
