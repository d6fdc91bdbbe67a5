"""A team's written report: `show` labels a figure or table in the notebook, and `report_files` writes the files."""

from garchlab.classroom.report.labels import show

__all__ = ["show"]
