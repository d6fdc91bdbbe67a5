"""Yields and interest rates, which look like prices. Only their names give them away."""

import re
import unicodedata

import numpy as np

from garchlab._reader.column_kinds import Column
from garchlab._reader.dated_blocks import Block, cell_at
from garchlab._reader.dates import split_date
from garchlab._reader.headings import Role, fold
from garchlab._reader.neighbours import Neighbours
from garchlab._reader.numerals import is_numeric, read_numbers
from garchlab._reader.reader_options import quote

_ADVICE = (
    "A rate is no price, and its log returns mean little. Take a bond fund or a total return index instead."
)
# These name a rate as a heading, whereas a file is called so after its length or its owner.
_HEADINGS = re.compile(
    r"\d\d? ?-?(?:y|yrs?|years?|mo|months?|wk|weeks?)|sonia|rendite|rendement", re.IGNORECASE
)
# Matched in lower case, without accents, and with spaces for underscores.
_WORDS = re.compile(
    r"\b(?:yields?|ytm|yld|(?:interest|policy|bank|repo|swap|deposit|discount|funds|overnight|bill|bond|mortgage"
    r"|lending|prime|financing|treasury|short-term)(?: effective)? rates?|constant maturity|t-?bills?"
    r"|(?:eur|l|sh|t|st|n|c|w|pr|h|j|m)ibor\w*|eonia|sofr|saron|\w*zins(?:satz|satze|en|struktur\w*)?"
    r"|(?:umlauf|anleihen?)s?rendite\w*|taux (?:d.interet|directeur|actuariel|de l.oat)|tipos? de interes"
    r"|tasas? de interes|taxas? de juros?|selic|tass[oi] d.interesse|\w*ranta|rente|rentownosc\w*|faiz\w*"
    r"|\d\d?[- ]?(?:y|yr|year|month) (?:us )?(?:treasury|gilt|bund|jgb|government bond)"
    r"|(?:percent|per cent|%) (?:per annum|p\.? ?a)|pcpa)\b|% p\.a|^rate,? \(?(?:%|in %|percent)"
    r"|€str|利率|利回|金利|到期收益率|[债債].{0,6}收益率"
)
_BOND_AND_RETURN = re.compile(
    r"(?=.*(?:anleihe|obligat|obbligaz|\bbonos?\b|\bbunds?\b|\bbtp\b|\boat\b|облигац|국고채|국채))"
    r"(?=.*(?:rendite|rendement|rendimi?ento|rentabilidad|доходность|수익률))"
)
# FRED's, Yahoo's, Bloomberg's, Reuters' and Stooq's codes.
_CODES = re.compile(
    r"(?<![a-z\d])(?:d?gs\d\d?(?:mo)?|dtb\d(?:wk|yr)?|tb\dms|dfii\d+|dff|effr|fedfunds|dprime|daaa|dbaa|iorb"
    r"|t\d+y(?:\d+[ym]|ie|ff)|mortgage\d\dus|irltlt01\w+|baml\w{5,}|\^(?:tnx|tyx|fvx|irx)|usgg\d+(?:yr|m)"
    r"|gdbr\d+|gukg\d+|[a-z]{2}\d\d?[ym]t=rr|(?:us|de|gb|jp|fr|it|es|ca|au|cn|in) ?\d\d?y|\d\d?y?[a-z]{2}y[. ]b"
    r"|iud[a-z]{4}|estr|sveny\d\d)(?![a-z\d])|^\W?(?:tnx|tyx|irx|fvx)$|금리"
)
_TRADED = re.compile(
    r"high[- ]?yield|dividend|\b(?:etf|etn|fund|fonds|futures?|total return|price index|shares|inc|plc|ltd|corp)\b"
    r"|고금리|期货|先物"
)


def names_a_rate(text: str) -> bool:
    """Whether a heading, title or file name is that of a rate.

    >>> names_a_rate("DGS10"), names_a_rate("10-Year Bond Yield"), names_a_rate("High Yield Bond ETF")
    (True, True, False)
    """
    text = unicodedata.normalize("NFC", fold(text[:300])).replace("_", " ").strip()
    is_named = _WORDS.search(text) or _CODES.search(text) or _BOND_AND_RETURN.match(text)
    return bool(is_named) and not _TRADED.search(text)


def rate_warnings(near: Neighbours, file_name: str, asset: str) -> list[str]:
    """A warning if the numbers are small enough for a rate in percent, and something names them as one."""
    price = near.price
    if np.median(near.numbers(price.position)) >= 50:
        return []
    names = [price.heading, *price.tags, asset]
    # A title or a file name may speak of other columns, and nobody trades a volume of a rate.
    volume = near.headed("volume")
    is_traded = volume and (near.amounts(volume.position) > 0).mean() > 0.5
    if not is_traded and not any(_is_other_rate(column, price) for column in near.columns):
        names += [file_name, near.block.table.sheet, *_titles(near)]
        names += [cell_at(near.block.rows[0], c.position) for c in near.nearby() if c.content == "text"]
    if any(_TRADED.search(fold(name[:300])) for name in (price.heading, asset)):
        return []
    name = next(filter(_HEADINGS.fullmatch, (price.heading, asset)), None)
    name = name or next(filter(names_a_rate, names), None)
    return [f"To judge by {quote(name)}, this is a yield or an interest rate. {_ADVICE}"] if name else []


def check_not_a_rate(block: Block, percentages: Column, otherwise: str) -> None:
    """Of percentages, refuse those that change slowly as rates, before they are refused as returns."""
    cells = [cell.strip("% \u00a0").replace(",", ".") for cell in block.cells(percentages.position)]
    values = read_numbers(cells, ".")
    values = values[np.isfinite(values)]
    if len(values) >= 5 and np.median(np.abs(np.diff(values))) < 0.1 * np.median(np.abs(values)) < 5:
        raise ValueError(
            f"{quote(percentages.name)} changes slowly, like a yield, an interest rate or a cumulative return. "
            f"{_ADVICE}{otherwise}"
        )


def _is_other_rate(column: Column, price: Column) -> bool:
    return column != price and column.role != Role.RANGE and names_a_rate(column.heading)


def _titles(near: Neighbours) -> list[str]:
    """The lines above the table, but not a row of names, or a key figure such as "Yield, 3.2%"."""
    table, first = near.block.table, min(near.block.lines)
    above = [
        [cell for cell in row if cell]
        for row, line in zip(table.rows[:30], table.lines, strict=False)
        if line < first
    ]
    header = [[cell for cell in row if cell] for row in near.block.header[-1:]]
    return [
        " ".join(cells)
        for cells in above
        if len(cells) <= 2
        and cells not in header
        and not any(map(is_numeric, cells))
        and not split_date(cells[-1])
    ]
