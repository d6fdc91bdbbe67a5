"""Keep what a notebook's cells print and draw, up to a limit."""

from nbformat import NotebookNode, v4

from garchlab.classroom.notebooks.cells import is_test
from garchlab.classroom.running.watched_kernel import Message

STOPPED = "Stopped"
_TEXT_A_CELL = 50_000
_OUTPUTS_A_CELL = 300


def stop_output(sentence: str) -> NotebookNode:
    """An error of our own making, so that nbgrader gives an unfinished test no marks."""
    return v4.new_output("error", ename=STOPPED, evalue=sentence, traceback=[sentence])


class Outputs:
    """The outputs of one notebook, which share its allowance of bytes."""

    def __init__(self, allowance: float) -> None:
        self._left = allowance
        self.cut: list[NotebookNode] = []
        self.ended_in_value: list[NotebookNode] = []

    def add(self, cell: NotebookNode, message: Message | None, size: int) -> None:
        if message is None:
            self._cut(cell)
            return
        kind, content = message["msg_type"], message["content"]
        if kind == "clear_output":
            cell.outputs = []
        elif kind == "stream":
            self._add_text(cell, content["name"], content["text"])
        elif kind == "execute_result" and is_test(cell):
            # nbgrader would read a number here as partial credit, whatever the answer.
            self.ended_in_value.append(cell)
        elif kind in ("display_data", "execute_result"):
            data = {form: value for form, value in content["data"].items() if isinstance(value, str)}
            if len(cell.outputs) >= _OUTPUTS_A_CELL or size > self._left:
                self._cut(cell)
                return
            self._left -= size
            cell.outputs.append(v4.new_output("display_data", data=data))

    def add_error(self, cell: NotebookNode, reply: Message) -> None:
        traceback = [str(line)[:2000] for line in reply.get("traceback", [])[-20:]]
        ename, evalue = str(reply.get("ename", "Error")), str(reply.get("evalue", ""))[:2000]
        cell.outputs.append(
            v4.new_output("error", ename=ename, evalue=evalue, traceback=traceback or [ename])
        )

    def _add_text(self, cell: NotebookNode, stream: str, text: str) -> None:
        if any(cell is other for other in self.cut):
            return
        if is_test(cell) and stream == "stderr":
            # nbgrader fails a test that writes here, as any warning does.
            stream = "stdout"
        printed = sum(len(output.get("text", "")) for output in cell.outputs)
        kept = text[: int(max(0, min(_TEXT_A_CELL - printed, self._left)))]
        self._left -= len(kept)
        if cell.outputs and cell.outputs[-1].get("name") == stream:
            cell.outputs[-1].text += kept
        else:
            cell.outputs.append(v4.new_output("stream", name=stream, text=kept))
        if len(kept) < len(text) or len(cell.outputs) > _OUTPUTS_A_CELL:
            self._cut(cell)

    def _cut(self, cell: NotebookNode) -> None:
        if not any(cell is other for other in self.cut):
            self.cut.append(cell)
            cell.outputs.append(
                v4.new_output("stream", name="stdout", text="\n[Further output was left out.]\n")
            )
