"""Running a class on nbgrader's gradebook. A hand-in goes through `intake`, `notebooks`, `running` and `grading`."""
