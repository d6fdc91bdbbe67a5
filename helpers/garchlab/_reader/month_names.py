"""The names of months and weekdays, from the Unicode locale data in Babel."""

from functools import cache, lru_cache

from garchlab._reader.headings import words

_LANGUAGES = (
    *("en", "de", "de_AT", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "fi", "is", "ca", "el", "tr"),
    *("pl", "cs", "sk", "hu", "ro", "ru", "uk", "bg", "hr", "sl", "sr", "sr_Latn", "lt", "lv", "et", "id"),
)
# Spellings that spreadsheets use and the locale data lacks.
_EXTRA = {"de": {"mrz": 3, "maerz": 3}, "es": {"setiembre": 9}}
_FILLERS = {"de", "del", "d", "of", "st", "nd", "rd", "th", "er", "o", "r", "m", "g", "г", "р", "года"}
_FILLERS |= set(words("日 일 月 火 水 木 金 土 z utc gmt"))


@cache
def _months(language: str) -> dict[str, int]:
    from babel import Locale

    names = dict(_EXTRA.get(language, {}))
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated"):
            for number, name in Locale.parse(language).months[context][width].items():
                names[max(words(name), key=len)] = number
    return names


@cache
def _weekdays(language: str) -> set[str]:
    from babel import Locale

    days = Locale.parse(language).days["format"]
    return {
        word for width in ("wide", "abbreviated") for name in days[width].values() for word in words(name)
    }


def _month(word: str, language: str) -> int | None:
    names = _months(language)
    if word in names:
        return names[word]
    numbers = {number for name, number in names.items() if len(word) >= 3 and name.startswith(word)}
    return numbers.pop() if len(numbers) == 1 else None


@lru_cache(maxsize=1024)
def is_month(word: str) -> bool:
    return any(_month(word, language) for language in _LANGUAGES)


@lru_cache(maxsize=1024)
def is_padding(word: str) -> bool:
    """Whether a date can hold this word and mean the same without it, as with a weekday."""
    return word in _FILLERS or any(
        len(word) >= 2 and day.startswith(word) for language in _LANGUAGES for day in _weekdays(language)
    )


def month_numbers(names: set[str]) -> dict[str, int]:
    """The months in one language that knows all the names: "listopad" differs in Polish and Croatian.

    >>> month_numbers({"janv", "aout"}) == {"janv": 1, "aout": 8}
    True
    """
    if all(_month(name, "en") for name in names):
        return {name: _month(name, "en") or 0 for name in names}
    readings = [{name: _month(name, language) for name in names} for language in _LANGUAGES]
    # A spreadsheet that converted only some cells leaves two languages, and no complete reading.
    readings = [reading for reading in readings if all(reading.values())] or readings
    numbers = {}
    for name in sorted(names):
        meanings = {number for reading in readings if (number := reading[name])}
        if len(meanings) != 1:
            raise ValueError(
                f"The month {name!r} differs between languages. "
                "Download a longer period, or write the dates as 2024-12-31."
            )
        numbers[name] = meanings.pop()
    return numbers
