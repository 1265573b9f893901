"""What the words of a header or a cell say, by the vocabulary in data/registers.toml."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache

from forestall.base.parsing import CURRENCY, SCALE
from forestall.base.resources import read_toml
from forestall.base.vocabulary import fold

_JOINS = re.compile(r"(?<=[a-zа-я])(?=[A-ZА-Я])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|_")
_RUN_TOGETHER = {"PoF": "pof", "CoF": "cof", "CapEx": "capex", "OpEx": "opex"}
_UNIT_WORD = re.compile(rf"\d+|(?:{SCALE})?(?:{CURRENCY})?(?:{SCALE})?|s|pct|percent|процент\w*")

Phrase = tuple[str, ...]


@dataclass(frozen=True)
class ParsedWords:
    concepts: frozenset[str]
    unknown: int
    """How many of the words are in no phrase, and are no unit or number either."""

    def has(self, *concepts: str) -> bool:
        return not self.concepts.isdisjoint(concepts)

    def __or__(self, other: "ParsedWords") -> "ParsedWords":
        return ParsedWords(self.concepts | other.concepts, self.unknown + other.unknown)


def spaced(text: str) -> str:
    """A header with the words that it runs together set apart.

    >>> spaced("LossEUR"), spaced("cost_max_k"), spaced("PoF")
    ('Loss EUR', 'cost max k', 'pof')
    """
    text = re.sub("|".join(_RUN_TOGETHER), lambda word: _RUN_TOGETHER[word[0]], text[:200])
    return " ".join(_JOINS.sub(" ", text).split())


def same_name(name: str) -> str:
    """The form in which names are one, if they differ only in case, width or a closing stop.

    >>> same_name("Ｆire.") == same_name("fire")
    True
    """
    widths = (
        unicodedata.normalize("NFKC", c) if unicodedata.east_asian_width(c) in "FH" else c
        for c in name
    )
    return fold(name if name.isascii() else "".join(widths)).rstrip(".。 ")


def _words(text: str) -> list[str]:
    signs = fold(spaced(text)).replace("№", " no ").replace("#", " no ").replace("×", " x ")
    return re.findall(r"[^\W\d]+|\d+", signs)


@cache
def _phrases(section: str) -> dict[str, list[tuple[Phrase, frozenset[str]]]]:
    """Each phrase with its concepts, under its first letter: the longest and most exact first."""
    concepts: dict[Phrase, set[str]] = defaultdict(set)
    for concept, listed in read_toml("registers.toml")[section].items():
        for phrase in listed.split(","):
            concepts[tuple(phrase.split())].add(concept)
    index = defaultdict(list)
    for phrase in sorted(concepts, key=lambda words: (-len(words), -len(words[-1].rstrip("*")))):
        index[phrase[0][0]].append((phrase, frozenset(concepts[phrase])))
    return dict(index)


def _starts(words: list[str], phrase: Phrase) -> bool:
    return len(words) >= len(phrase) and all(
        word.startswith(known[:-1]) if known.endswith("*") else word == known
        for word, known in zip(words, phrase, strict=False)
    )


@lru_cache(maxsize=16_384)
def wording(text: str, section: str = "concepts") -> ParsedWords:
    """The concepts that a text expresses.

    >>> sorted(wording("Annual cost of safeguard").concepts)
    ['control', 'cost', 'yearly']
    """
    words, found, unknown = _words(text), set[str](), 0
    while words:
        options = _phrases(section).get(words[0][0], ())
        phrase, concepts = next((o for o in options if _starts(words, o[0])), ((), frozenset()))
        unknown += not phrase and not _UNIT_WORD.fullmatch(words[0])
        found |= concepts
        words = words[len(phrase) or 1 :]
    return ParsedWords(frozenset(found - {"filler"}), unknown)


def cell_says(text: str, *concepts: str) -> bool:
    """Whether a cell holds only a word for a `class`, a `strategy`, or doing `nothing`."""
    said = wording(text, "cells") if len(text) < 40 else None
    return bool(said and said.has(*concepts) and not said.unknown)


def component_in(text: str) -> str | None:
    """The component of damage that a header names. "Equipment downtime" is downtime."""
    named = wording(text, "components").concepts
    return min(named, key=lambda name: (name in ("assets", "other"), name), default=None)


def times_a_year(word: str) -> float | None:
    """How many of a period, such as "month" or "monthly", there are in a year."""
    said = wording(word, "periods")
    return float(min(said.concepts)) if len(said.concepts) == 1 and not said.unknown else None


_RETURN_PERIOD = re.compile(
    r"(?:\b1 ?(?:in|[:/]|раз в|из) ?|\b(?:rp|ari|t|q) ?)(?P<years>\d[\d ,]*)"
    r"|(?P<span>\d[\d,]*)[ -]?(?:y\b|yr|year|лет|год)|(?P<percent>\d+(?:[.,]\d+)?) ?%"
)


def frequency_in(header: str) -> float | None:
    """The yearly frequency that heads one column of an exceedance curve.

    >>> [frequency_in(text) for text in ("1 in 20", "Damage RP100", "0.5% AEP", "2026 year")]
    [0.05, 0.01, 0.005, None]
    """
    match = _RETURN_PERIOD.search(fold(spaced(header)))
    if not match:
        return None
    if match["percent"]:
        return float(match["percent"].replace(",", ".")) / 100 or None
    years = int(re.sub(r"\D", "", match["years"] or match["span"]))
    return 1 / years if years and not 2000 < years < 2200 else None
