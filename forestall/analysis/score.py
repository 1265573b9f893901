"""The protection score, its weights, and the consistency of the judgments behind them."""

import math
from dataclasses import dataclass

import numpy as np

from forestall.analysis.result import Result, figure, warnings_of
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, quoted
from forestall.study.checks.protection import Judged, judged_families, questions_left
from forestall.study.schema.standard import hierarchy_rows
from forestall.study.selection import Selection
from forestall.study.study import Study, distinct_names
from measures import pairwise


@dataclass(frozen=True)
class Node:
    id: str
    name: str
    parent: str | None
    depth: int
    is_item: bool
    local: float
    global_: float
    level: float | None
    level_after: float | None
    gap: float
    """What the score would still gain, after the measures, if the node were fully in place."""


@dataclass(frozen=True)
class Expert:
    name: str
    ratio: float | None
    """None if this expert's judgments alone do not connect the siblings."""


@dataclass(frozen=True)
class Consistency:
    parent: str | None
    name: str
    ratio: float | None
    reconsider: tuple[str, str] | None
    """Where the ratio is too high, the pair most at odds with the rest."""
    advice: str
    experts: tuple[Expert, ...]
    agreement: float | None
    """Kendall's W."""


@dataclass(frozen=True)
class Weights(Result):
    nodes: tuple[Node, ...]
    """In outline order."""
    consistency: tuple[Consistency, ...]
    protection_score: float
    protection_score_after: float
    equal: bool
    """Whether every item weighs the same."""

    @property
    def largest_gaps(self) -> list[Node]:
        return sorted((n for n in self.nodes if n.is_item and n.gap > 0), key=lambda n: -n.gap)


def weights(study: Study, measures: Selection = ()) -> Weights:
    """The weights, and the score today and with `measures` in place.

    Raises StudyError, naming the pair to ask about, if judgments do not connect their siblings.
    """
    if questions := questions_left(study.tables):
        raise StudyError(*(Problem(question, "judgments") for question in questions))
    return score_of(study, measures)


def score_of(study: Study, measures: Selection) -> Weights:
    protection, rows = study.model.protection, hierarchy_rows(study.tables["hierarchy"])
    tree = protection.tree
    names = distinct_names(rows)
    calendar = study.model.calendar
    today, serving = calendar.installed, calendar.in_service(study.choose(measures))
    before, after = protection.levels(today), protection.levels(serving)
    gaps = protection.gaps(serving)
    nodes = tuple(
        Node(
            id=rows[n]["id"],
            name=names[n],
            parent=rows[n].get("parent"),
            depth=int(tree.depth[n]),
            is_item=bool(tree.is_leaf[n]),
            local=float(protection.local[n]),
            global_=float(protection.overall[n]),
            level=figure(before[n]),
            level_after=figure(after[n]),
            gap=float(gaps[n]),
        )
        for n in tree.outline
    )
    labels = {row["id"]: name for row, name in zip(rows, names, strict=True)}
    joined = (f for f in judged_families(study.tables) if not pairwise.pair_to_ask(f.together))
    consistency = tuple(_consistency(family, labels) for family in joined)
    return Weights(
        warnings=warnings_of(study, *(family.advice for family in consistency)),
        nodes=nodes,
        consistency=consistency,
        protection_score=protection.score(today),
        protection_score_after=protection.score(serving),
        equal=bool(np.ptp(protection.overall[tree.is_leaf]) < 1e-12),
    )


def _consistency(family: Judged, labels: dict[str, str]) -> Consistency:
    together, ids = pairwise.priorities(family.together), list(labels)
    each = (None if pairwise.pair_to_ask(one) else pairwise.priorities(one) for one in family.each)
    own = [together] if len(family.experts) == 1 else list(each)
    ratio, (a, b) = together.consistency_ratio, together.most_at_odds
    if family.together[a, b] < 0:
        a, b = b, a
    pair = ids[family.nodes[a]], ids[family.nodes[b]]
    at_odds = ratio is not None and ratio > pairwise.CONSISTENT_UP_TO
    advice = _(
        "The judgments contradict each other (consistency ratio {ratio}, above 0.1). Reconsider "
        "{a} against {b}: it is judged {stated} to 1, while the weights stand at {implied} to 1.",
        ratio=formats.number(ratio, 2),
        a=quoted(labels[pair[0]]),
        b=quoted(labels[pair[1]]),
        stated=formats.number(math.exp(family.together[a, b]), 2),
        implied=formats.number(together.weights[a] / together.weights[b], 2),
    )
    return Consistency(
        parent=family.parent,
        name=_("Top level") if family.parent is None else labels[family.parent],
        ratio=ratio,
        reconsider=pair if at_odds else None,
        advice=advice if at_odds else "",
        experts=tuple(
            Expert(name, one.consistency_ratio if one else None)
            for name, one in zip(family.experts, own, strict=True)
        ),
        agreement=pairwise.agreement(np.array([one.weights for one in own if one])),
    )
