"""Scenarios whose names differ only by a return period, and so look like points of one curve."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from forestall.base.columns import Row, Tables, name_of
from forestall.base.i18n import _
from forestall.base.vocabulary import fold, squeeze
from forestall.study.checks.consistency import stated_frequency
from forestall.study.schema.core import YEARLY

_YEARS = r"[-–\s]*(?:years?|yrs?|y|(?:-?(?:ти|ми|х)[-\s]?)?лет\w*|года?)\b"
_NUMBER = r"\d{1,3}(?:[, ]\d{3})+|\d+"
_PERIOD = re.compile(
    rf"(?:\b(?:1[-\s]*(?:in|из|на|раз в|в|[:/])|once (?:in|every)|раз в|rp|ari|[tqт])[-=\s]*"
    rf"(?P<odds>{_NUMBER})(?:{_YEARS})?|(?P<years>{_NUMBER}){_YEARS}"
    r"|(?P<percent>\d+(?:[.,]\d+)?)\s*%)",
    re.IGNORECASE,
)
_ROUNDING = 0.25
"""A period of 2 years may be stated as a yearly chance of 39%."""


def stem_of(name: str, frequency: float) -> str | None:
    """The name without the words that give its frequency, or None if it has no such words."""
    for match in _PERIOD.finditer(name):
        if match["percent"]:
            agreement = float(match["percent"].replace(",", ".")) / 100 / frequency
        else:
            agreement = float(re.sub(r"\D", "", match["odds"] or match["years"])) * frequency
        if math.isclose(agreement, 1, rel_tol=_ROUNDING):
            rest = re.sub(r"\(\s*\)", "", f"{name[: match.start()]} {name[match.end() :]}")
            return " ".join(rest.split()).strip(" ,:-–_")
    return None


def unjoined_points(rows: Sequence[Row]) -> dict[str, list[int]]:
    """Each such family, from the most frequent down, under a label that no curve has yet."""
    families: dict[str, list[tuple[float, int, str]]] = defaultdict(list)
    for index, row in enumerate(rows):
        frequency = stated_frequency(row)
        if not frequency or "curve" in row or row.get("frequency") == YEARLY:
            continue
        if (stem := stem_of(name_of(row), frequency)) is not None:
            families[squeeze(stem)].append((frequency, index, stem))
    taken = {fold(row["curve"]) for row in rows if "curve" in row}
    found = {}
    for members in families.values():
        frequencies, points, stems = zip(*sorted(members, reverse=True), strict=True)
        if len(set(frequencies)) == len(points) > 1:
            label = stems[0] or _("Curve")
            while fold(label) in taken:
                label += " 2"
            taken.add(fold(label))
            found[label] = list(points)
    return found


def with_curve(tables: Tables, label: str, points: Sequence[int]) -> Tables:
    rows = enumerate(tables["scenarios"])
    return tables | {"scenarios": [r | {"curve": label} if n in points else r for n, r in rows]}
