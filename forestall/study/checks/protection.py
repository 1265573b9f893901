"""Checks on the hierarchy of the protection score, and on the judgments that weigh it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from damage.arrays import Floats, Ints
from forestall.base import limits
from forestall.base.columns import Row, Tables, index_of, name_of, positions
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.consistency import repeats
from forestall.study.checks.findings import Findings
from forestall.study.schema.standard import hierarchy_rows
from measures import pairwise


@dataclass(frozen=True, eq=False)
class Judged:
    """One family of siblings and its judgments, as `measures.pairwise` takes them."""

    parent: str | None
    nodes: Ints
    experts: list[str]
    each: Floats

    @cached_property
    def together(self) -> Floats:
        return pairwise.combined(self.each)


def judged_families(tables: Tables) -> list[Judged]:
    rows = hierarchy_rows(tables["hierarchy"])
    index = index_of(rows)
    by_parent: dict[str | None, list[Row]] = {}
    for row in tables["judgments"]:
        by_parent.setdefault(rows[index[row["a"]]].get("parent"), []).append(row)
    families = []
    for parent, judgments in by_parent.items():
        place = positions(row["id"] for row in rows if row.get("parent") == parent)
        experts = positions(dict.fromkeys(row.get("expert", "") for row in judgments))
        limits.COMPARISONS.enforce(len(experts) * math.comb(len(place), 2))
        each = np.full((len(experts), len(place), len(place)), np.nan)
        for row in judgments:
            own, a, b = each[experts[row.get("expert", "")]], place[row["a"]], place[row["b"]]
            own[a, b] = math.log(row["value"])
            own[b, a] = -math.log(row["value"])
        families.append(Judged(parent, np.array([index[n] for n in place]), list(experts), each))
    return sorted(families, key=lambda family: index.get(family.parent or "", -1))


def questions_left(tables: Tables) -> list[str]:
    """For each family whose judgments do not join all siblings, the pair to ask about."""
    names = [quoted(name_of(row)) for row in hierarchy_rows(tables["hierarchy"])]
    return [
        _(
            "the judgments do not connect all siblings, so they cannot replace the weights yet. "
            "Ask how {a} compares with {b}.",
            a=names[family.nodes[pair[0]]],
            b=names[family.nodes[pair[1]]],
        )
        for family in judged_families(tables)
        if (pair := pairwise.pair_to_ask(family.together))
    ]


def check_protection(found: Findings) -> None:
    repeats(found, "weight_sets", "set", "node")
    if not found.is_sound("hierarchy"):
        return
    _judgments(found)
    if found.is_sound("judgments"):
        for question in questions_left(found.tables):
            found.warn("judgments", None, None, question)
        _weights(found)


def _judgments(found: Findings) -> None:
    parents = {row["id"]: row.get("parent") for row in hierarchy_rows(found.tables["hierarchy"])}
    first: dict[tuple[str, ...], int] = {}
    for index, row in found.sound("judgments"):
        earlier = first.setdefault((row.get("expert", ""), *sorted([row["a"], row["b"]])), index)
        if row["a"] == row["b"] or parents[row["a"]] != parents[row["b"]]:
            cause = _(
                "{a} and {b} are not two siblings, so they cannot be compared.",
                a=quoted(row["a"]),
                b=quoted(row["b"]),
            )
            found.fault("judgments", index, "b", cause)
        elif earlier != index:
            cause = _(
                "this expert already compared this pair in row {row}.",
                row=found.number("judgments", earlier),
            )
            found.fault("judgments", index, "b", cause)


def _weights(found: Findings) -> None:
    families: dict[str | None, dict[int, Row]] = {}
    for index, row in enumerate(found.tables["hierarchy"]):
        families.setdefault(row.get("parent"), {})[index] = row
    judged = {
        f.parent for f in judged_families(found.tables) if not pairwise.pair_to_ask(f.together)
    }
    for parent, family in families.items():
        blank = [index for index, row in family.items() if "weight" not in row]
        if parent not in judged and not any(row.get("weight", 1) for row in family.values()):
            cause = _("at least one of these siblings needs a weight above zero.")
            found.fault("hierarchy", min(family), "weight", cause)
        elif parent not in judged and 0 < len(blank) < len(family):
            cause = _("its siblings have weights, and this blank counts as 1.")
            found.warn("hierarchy", blank[0], "weight", cause)
        for index, row in family.items():
            if row["id"] in families and row.get("level"):
                cause = _("a group's level follows from its items, so this one is not used.")
                found.warn("hierarchy", index, "level", cause)
