"""From a downloaded file to one series of prices.

A file passes through `tables` (bytes to rows), `dated_blocks` and `sheet_choice` (rows to one dated table),
`stacked_assets`, `price_column` and `column_evidence` (one asset's close), `dates` and `numerals` (cells to values),
and then `kept_rows` and `price_warnings` (what to leave out, and what to warn of). `file_reading` ties these together.
"""
