"""Tell a notebook that a student has worked in from one that was only opened, run or saved."""

import hashlib
import json


def file_checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]


def cells_checksum(content: bytes) -> str:
    """Covers what a person can type or paste, and not outputs, counters or an editor's own metadata."""
    try:
        cells = [
            [cell["cell_type"], source, cell.get("attachments") or {}, cell["metadata"].get("tags") or []]
            for cell in json.loads(content)["cells"]
            # Shift+Enter in the last cell adds an empty one.
            if (source := "".join(cell["source"]).rstrip())
        ]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        # Whatever this is, it matches no edition, and so is left alone.
        return file_checksum(content)
    return file_checksum(json.dumps(cells, sort_keys=True).encode("ascii"))


def checksums(content: bytes) -> set[str]:
    return {file_checksum(content), cells_checksum(content)}
