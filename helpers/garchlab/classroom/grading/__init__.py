"""Scores, records and feedback: `batch` grades a class, and `selfcheck` tries one notebook as `batch` would.

nbgrader's settings name the classes in `preprocessors` and `formgrader`, so those stay where they are.
"""
