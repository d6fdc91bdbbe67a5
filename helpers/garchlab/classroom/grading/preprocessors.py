"""The steps of `garchlab class grade`, in the form that nbgrader's own commands take."""

from functools import cached_property
from pathlib import Path
from typing import Any

from nbconvert.exporters import Exporter
from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import NbGraderPreprocessor
from traitlets import default

from garchlab.classroom.grading.feedback import feedback_page
from garchlab.classroom.grading.records import recorded_tests
from garchlab.classroom.grading.scores import marks_of
from garchlab.classroom.grading.submission import working_files
from garchlab.classroom.grading.verdicts import notes_on_run
from garchlab.classroom.notebooks.answered_notebook import choose_notebook
from garchlab.classroom.notebooks.cells import grade_id
from garchlab.classroom.notebooks.template import notebooks_in, put_tests_back, read_notebook
from garchlab.classroom.running.execution import Runner, run_notebook
from garchlab.classroom.running.limits import Limits
from garchlab.classroom.running.sandbox import Sandbox, find_sandbox

Resources = dict[str, Any]
Result = tuple[NotebookNode, Resources]


class _Step(NbGraderPreprocessor):
    @cached_property
    def converter(self) -> Any:
        return self.parent.parent

    @cached_property
    def course(self) -> CourseDirectory:
        return self.converter.coursedir

    def folder(self, step: str, resources: Resources, student: str | None = None) -> Path:
        names = resources["nbgrader"]
        return Path(self.course.format_path(step, student or names["student"], names["assignment"]))

    def warn(self, resources: Resources, notes: list[str]) -> None:
        for note in notes:
            self.log.warning("%s: %s", resources["nbgrader"]["student"], note)


class ListCells(_Step):
    """Name the graded cells in the notebook's metadata, so that `garchlab check` can miss one."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> Result:
        nb.metadata.setdefault("garchlab", {})["cells"] = [grade_id(c) for c in nb.cells if grade_id(c)]
        return nb, resources


class WithholdSourceFiles(_Step):
    """Take back what nbgrader copied from beside the master, except for the folder `data`."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> Result:
        source = self.folder(self.course.source_directory, resources, student=".")
        destination = self.folder(self.converter._output_directory, resources)
        for path in source.rglob("*"):
            relative = path.relative_to(source)
            if path.is_file() and path.suffix != ".ipynb" and relative.parts[0] != "data":
                (destination / relative).unlink(missing_ok=True)
        return nb, resources


class Repair(_Step):
    """Rebuild the hand-in on the assignment's own cells, with the hidden tests put back."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> Result:
        names = resources["nbgrader"]
        released = self.folder(self.course.release_directory, resources, student=".")
        template = read_notebook(released / f"{names['notebook']}.ipynb")
        others = notebooks_in(self.folder(self.course.source_directory, resources, student=".").parent)
        others.pop(names["notebook"], None)
        hand_in = self.folder(self.course.submitted_directory, resources)
        choice = choose_notebook(hand_in, names["notebook"], template, others)
        self.warn(resources, choice.notes)
        with Gradebook(names["db_url"]) as gradebook:
            tests = recorded_tests(gradebook, names["assignment"], names["notebook"])
        put_tests_back(choice.repaired.notebook, tests)
        return choice.repaired.notebook, resources


class RunWithLimits(_Step):
    """Run the notebook in the sandbox, within the class's limits."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> Result:
        names, root = resources["nbgrader"], Path(self.course.root)
        files = working_files(
            self.folder(self.course.submitted_directory, resources),
            self.folder(self.course.release_directory, resources, student="."),
            root / "claims" / names["student"],
        )
        runner = Runner(self._sandbox(root), Limits.of(self.config.Limits))
        run = run_notebook(nb, files, names["student"], names["assignment"], runner)
        self.warn(resources, [*run.stops, *run.remarks, *notes_on_run(nb)])
        return nb, resources

    def _sandbox(self, root: Path) -> Sandbox:
        # The converter lasts for the whole command, and a preprocessor for one notebook.
        if not hasattr(self.converter, "sandbox"):
            self.converter.sandbox = find_sandbox([root, root / self.course.source_directory])
            if self.converter.sandbox.warning:
                self.log.warning("%s", self.converter.sandbox.warning)
        return self.converter.sandbox


class FeedbackExporter(Exporter):
    """Write the feedback page that `garchlab class grade` writes."""

    @default("file_extension")
    def _file_extension_default(self) -> str:
        return ".html"

    def from_notebook_node(self, nb: NotebookNode, resources: Any = None, **options: Any) -> Any:
        nb, resources = super().from_notebook_node(nb, resources, **options)
        names = resources["nbgrader"]
        with Gradebook(names["db_url"]) as gradebook:
            marks = marks_of(
                gradebook.find_submission_notebook(names["notebook"], names["assignment"], names["student"])
            )
        return feedback_page(
            f"Feedback on {names['notebook']} for {names['student']}", nb, marks, []
        ), resources
