"""What a column's heading says that the column holds."""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache

from garchlab._reader.heading_words import WORDS

_UNSPACED_SCRIPT = "\u1100-\u11ff\u3040-\u9fff"  # Korean once decomposed, Japanese and Chinese
_PLAIN_LETTERS = str.maketrans({"ı": "i", "ł": "l", "ø": "o", "æ": "ae", "đ": "d"})
_LONGEST_PHRASE = 3


class Role(IntEnum):
    """From VALUE on, a column can stand for the close, and the higher the better."""

    UNKNOWN = 0
    DATE = 1
    NAME = 2
    AMOUNT = 3
    CHANGE = 4
    RANGE = 5  # open, high or low
    QUOTE = 6  # bid, ask, average or previous close
    VALUE = 7
    UNADJUSTED = 8
    PRICE = 9
    LAST = 10
    CLOSE = 11
    SPLIT_ADJUSTED = 12  # but not for dividends
    ADJUSTED = 13


@dataclass(frozen=True)
class Heading:
    role: Role
    rest: tuple[str, ...]  # the words outside the vocabulary: often an asset's name or a currency
    is_plain: bool  # one kind of word and no other: "Trade date", but not "Settlement date"
    kinds: frozenset[str]  # the kinds of word in it, as in WORDS


# The first kind of word present decides: "Previous close" is a quote, and "Adj. volume" an amount.
_NOT_A_CLOSE = ("change", "amount", "range", "quote", "date")
_CLOSES = ("unadjusted", "split_adjusted", "adjusted", "close", "last", "price")
_PRECEDENCE = (*_NOT_A_CLOSE, *_CLOSES, "name", "value")
_WIDER_KIND = {"open": "range", "high": "range", "low": "range", "volume": "amount"}


def fold(text: str) -> str:
    """Lower case without accents.

    >>> fold("Şimdi, Açılış")
    'simdi, acilis'
    """
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).translate(
        _PLAIN_LETTERS
    )


def words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W\d_]+|\d+", fold(text[:300])))


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """The role of a column with this heading.

    >>> read_heading("Schlusskurs").role.name, read_heading("PrevClose").role.name
    ('CLOSE', 'QUOTE')
    >>> read_heading("AAPL.Adjusted").rest
    ('aapl',)
    """
    found, rest = _look_up(text)
    kinds = {_WIDER_KIND.get(kind, kind) for kind in found}
    if re.search(r"%|\+/?-|±|Δ", text):
        kinds.add("change")
    if "variant" in kinds and not rest:
        kinds.add("change")
    if kinds & {"split", "payout"} and not ("adjusted" in kinds and kinds & {"close", "price"}):
        kinds.add("amount")
    kind = next((kind for kind in _PRECEDENCE if kind in kinds), "unknown")
    if kind == "adjusted" and "split" in kinds and "payout" not in kinds:
        kind = "split_adjusted"
    is_plain = kinds - {"filler"} == {kind} and not rest
    return Heading(Role[kind.upper()], rest, is_plain, frozenset(found))


def familiarity(text: str) -> int:
    """How many letters of known words with accents a text has, which shows the right code page."""
    # Thai vowels are marks, and no letters.
    accented = {word for word in re.findall(r"(?:[^\W\d_]|[\u0e31-\u0e4e])+", text) if not word.isascii()}
    known = [word for word in accented if read_heading(word).kinds - {"filler"}]
    # Any code page turns out a short word now and then, if its accents do not count.
    known = [
        w
        for w in known
        if (len(w) >= 4 and not read_heading(w).rest)
        or w.lower() in _spellings()
        or re.match("[\u3040-\ud7af]", w)
    ]
    # Accents are ignored in reading, so only the spelling tells "zamknięcia" from "zamkniêcia".
    return sum(len(word) + (word.lower() in _spellings()) for word in known)


@cache
def _spellings() -> set[str]:
    return set(" ".join(WORDS.values()).split())


@cache
def _kinds() -> dict[str, str]:
    return {"".join(words(word)): kind for kind, text in WORDS.items() for word in text.split()}


@cache
def _unspaced_words() -> re.Pattern[str]:
    known = [word for word in _kinds() if re.match(f"[{_UNSPACED_SCRIPT}]", word)]
    return re.compile("|".join(sorted(known, key=len, reverse=True)))


def _look_up(text: str) -> tuple[set[str], tuple[str, ...]]:
    # Parts "adjClose", and drops the numbering of "4. close".
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|^\d\d?[a-z]?\. ", " ", text[:300])
    tokens = list(words(_unspaced_words().sub(r" \g<0> ", fold(spaced))))
    kinds, rest = set(), []
    while tokens:
        for length in range(min(_LONGEST_PHRASE, len(tokens)), 0, -1):
            if kind := _kinds().get("".join(tokens[:length])):
                kinds.add(kind)
                break
        else:
            parts = _split_compound(tokens[0]) if len(tokens[0]) <= 30 else None
            kinds.update(parts or ())
            if not parts:
                rest.append(tokens[0])
        del tokens[:length]
    return kinds, tuple(rest)


def _split_compound(word: str) -> list[str] | None:
    """The kinds of the known words that make up all of this one, with a linking s allowed."""
    if word in _kinds():
        return [_kinds()[word]] if len(word) >= 3 else None
    for cut in range(len(word) - 3, 2, -1):
        kind = _kinds().get(word[:cut]) or _kinds().get(word[:cut].removesuffix("s"))
        if kind and (others := _split_compound(word[cut:])):
            return [kind, *others]
    return None
