"""From a downloaded file to one series of prices. `file_reading` ties the steps together.

1. Bytes to rows: `tables`.
2. Rows to one dated table: `dated_blocks` and `sheet_choice`, with `missing_heading`, `numeric_dates` and
   `other_calendars`. Where there is none, `no_prices` says why.
3. One asset's close: `stacked_assets`, `price_column`, `column_evidence` and `shifted_headings`.
4. Cells to values: `dates`, `trading_days`, `numerals` and `kept_rows`.
5. Checks on what was read: `price_warnings`, and with the `neighbours` of the column as evidence,
   `price_jumps`, `currency_changes` and `interest_rates`.
"""
