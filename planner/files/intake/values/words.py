"""Text and keywords."""

import contextlib
import json
import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

Meaning = TypeVar("Meaning")

_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b\ufeff\ud800-\udfff]")
_BLANKS = {"-", "--", "–", "—", "?", "n/a", "na", "n.a.", "#n/a", "null", "none", "unknown"}


class Numeral(str):
    """A cell that its file holds as a number. Its point is a decimal one, whatever others use."""


def tidy(text: str) -> str:
    """Without what nobody sees: outer spaces, control codes, odd forms of the same letter."""
    if isinstance(text, Numeral):
        return text
    if not (text.isascii() and text.isprintable()):
        text = _INVISIBLE.sub("", _COLOUR_CODES.sub("", text)).replace("\xa0", " ")
        text = unicodedata.normalize("NFC", text)
    return text.strip()


def as_text(value: object) -> str:
    """Any JSON value, as a cell would hold it."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else Numeral(json.dumps(value))
    if value is None or value == []:
        return ""
    return tidy(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))


def plain(text: str) -> str:
    """For parsing: full-width signs and typographic dashes become the ordinary ones."""
    if not text.isascii():
        text = re.sub("[\u2010-\u2015−]", "-", unicodedata.normalize("NFKC", text))
    return text.strip()


def words(text: str) -> list[str]:
    """In lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text[:1000].casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def key(text: str) -> str:
    if text.isascii() and (text.isalnum() or not text):  # Most cells, and far quicker.
        return text[:1000].lower()
    return "".join(words(text))


def parse_list(text: str) -> list[str]:
    """Words with commas or semicolons between them, or a list in JSON."""
    listed = re.split(r"[,;|\n]", text)
    if text.startswith("["):
        with contextlib.suppress(ValueError, RecursionError):
            listed = json.loads(text)
    return [word for word in map(as_text, listed) if not says_nothing(word)]


def says_nothing(text: str) -> bool:
    return not text or text.casefold() in _BLANKS


def quoted(text: object) -> str:
    shown = " ".join(tidy(str(text)[:200]).split())
    return f'"{shown}"' if len(shown) <= 60 else f'"{shown[:60]}…"'


def vocabulary(synonyms: Mapping[Meaning, str]) -> dict[str, Meaning]:
    """Turns {meaning: "word word"} into {word: meaning}."""
    return {word: meaning for meaning, listed in synonyms.items() for word in listed.split()}


def choice(text: str, known: Mapping[str, Meaning], wanted: str) -> Meaning:
    word = key(text)
    for form in (word, word.removesuffix("s")):
        if form in known:
            return known[form]
    raise ValueError(f"{quoted(text)} is not understood. Write {wanted}.")


_YES = vocabulary(
    {
        True: "true yes y 1 10 x si sim ja oui wahr verdadero vrai",
        False: "false no n 0 00 nao nein nee non falsch falso faux",
    }
)


def parse_flag(text: str) -> bool:
    return choice(text, _YES, "yes or no")
