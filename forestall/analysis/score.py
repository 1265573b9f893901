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
from measures.tolerances import ROUNDING


@dataclass(frozen=True)
class Node:
    """A group or an item of the protection hierarchy. Weights and levels run from 0 to 1."""

    id: str
    name: str
    parent: str | None
    depth: int
    is_item: bool
    local: float
    """Its weight among its siblings."""
    global_: float
    """Its weight in the whole score: the product of the local weights on its path."""
    level: float | None
    """How far it is in place today. For a group, the weighted mean; None if it weighs nothing."""
    level_after: float | None
    gap: float
    """What the score would still gain, after the measures, if the node were fully in place."""


@dataclass(frozen=True)
class Expert:
    """One expert's consistency ratio, on one family of siblings."""

    name: str
    ratio: float | None
    """None if this expert's judgments alone do not connect the siblings."""


@dataclass(frozen=True)
class Consistency:
    """How well the pairwise judgments on one family of siblings agree with each other."""

    parent: str | None
    name: str
    ratio: float | None
    """Saaty's consistency ratio of the combined judgments. None beyond 15 siblings."""
    reconsider: tuple[str, str] | None
    """Where the ratio is too high, the pair most at odds with the rest."""
    advice: str
    experts: tuple[Expert, ...]
    agreement: float | None
    """Kendall's W of the experts' rankings: 1 if all rank alike. None with only one ranking."""


@dataclass(frozen=True)
class Weights(Result):
    """What `weights` gives. The score is the sum of global weight x level over the items."""

    nodes: tuple[Node, ...]
    """In outline order."""
    consistency: tuple[Consistency, ...]
    protection_score: float
    protection_score_after: float
    equal: bool
    """Whether every item weighs the same."""

    @property
    def largest_gaps(self) -> list[Node]:
        """The items that could still raise the score, from the largest gain down."""
        return sorted((n for n in self.nodes if n.is_item and n.gap > 0), key=lambda n: -n.gap)


def weights(study: Study, measures: Selection = ()) -> Weights:
    """The weights, and the score today and with `measures` in place.

    Raises StudyError, naming the pair to ask about, if judgments do not connect their siblings.
    """
    if questions := questions_left(study.tables):
        raise StudyError(*(Problem(question, "judgments") for question in questions))
    return score_of(study, measures)


def score_of(study: Study, measures: Selection) -> Weights:
    """As `weights`, but a family whose judgments do not connect it is no error.

    Such a family is left out of `consistency`.
    """
    protection, rows = study.model.protection, hierarchy_rows(study.tables["hierarchy"])
    tree = protection.tree
    names = distinct_names(rows)
    calendar = study.model.calendar
    today, in_service = calendar.installed, calendar.in_service(study.choose(measures))
    before, after = protection.levels(today), protection.levels(in_service)
    gaps = protection.gaps(in_service)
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
    connected = (f for f in judged_families(study.tables) if not pairwise.pair_to_ask(f.together))
    consistency = tuple(_consistency(family, labels) for family in connected)
    return Weights(
        warnings=warnings_of(study, *(family.advice for family in consistency)),
        nodes=nodes,
        consistency=consistency,
        protection_score=protection.score(today),
        protection_score_after=protection.score(in_service),
        equal=bool(np.ptp(protection.overall[tree.is_leaf]) < ROUNDING),
    )


def _consistency(family: Judged, labels: dict[str, str]) -> Consistency:
    combined, ids = pairwise.priorities(family.together), list(labels)
    each = (
        None if pairwise.pair_to_ask(judgments) else pairwise.priorities(judgments)
        for judgments in family.each
    )
    by_expert = [combined] if len(family.experts) == 1 else list(each)
    ratio, (a, b) = combined.consistency_ratio, combined.most_at_odds
    # Judgments are logarithms. Name first the sibling that was judged the more important.
    if family.together[a, b] < 0:
        a, b = b, a
    pair = ids[family.nodes[a]], ids[family.nodes[b]]
    is_inconsistent = ratio is not None and ratio > pairwise.CONSISTENT_UP_TO
    advice = _(
        "The judgments contradict each other (consistency ratio {ratio}, above 0.1). Reconsider "
        "{a} against {b}: it is judged {stated} to 1, while the weights stand at {implied} to 1.",
        ratio=formats.number(ratio, 2),
        a=quoted(labels[pair[0]]),
        b=quoted(labels[pair[1]]),
        stated=formats.number(math.exp(family.together[a, b]), 2),
        implied=formats.number(combined.weights[a] / combined.weights[b], 2),
    )
    return Consistency(
        parent=family.parent,
        name=_("Top level") if family.parent is None else labels[family.parent],
        ratio=ratio,
        reconsider=pair if is_inconsistent else None,
        advice=advice if is_inconsistent else "",
        experts=tuple(
            Expert(name, priorities.consistency_ratio if priorities else None)
            for name, priorities in zip(family.experts, by_expert, strict=True)
        ),
        agreement=pairwise.agreement(
            np.array([priorities.weights for priorities in by_expert if priorities])
        ),
    )
