"""From a user's file to rows of text, whatever its encoding, separator or workbook format.

Nothing here knows about prices, so rosters are read the same way.
"""

from garchlab._reader.tables.file_kinds import read_tables
from garchlab._reader.tables.table import NumberCell, Table

__all__ = ["NumberCell", "Table", "read_tables"]
