"""What must be said beside a set's figures."""

from collections.abc import Iterator

import numpy as np

from damage.lines import People
from forestall.analysis.rule_wording import describe_rule
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.traps import late_renewal
from forestall.study.study import Study
from measures import traps
from measures.appraisal import Appraisals
from measures.model import Model
from measures.plan import Plan


def cautions_on(study: Study, model: Model, plan: Plan, appraisal: Appraisals) -> Iterator[str]:
    """A sentence for each way in which a plan's figures could mislead.

    The plan may break a rule, exceed the cost ceiling, fail to pay only because a renewal gets no
    residual value, or hold measures that each state the same value after. `model` is the study's or
    a what-if variant of it, and `appraisal` has one row: the plan in that model.
    """
    for rule in study.model.broken(plan):
        yield _("This set breaks a rule: {rule}.", rule=describe_rule(study, rule))
    yield from _ceiling_cautions(study, appraisal)
    npu = float(appraisal.npu[0])
    if npu <= 0 and np.count_nonzero(plan) > 1 and traps.renewed(model, plan).any():
        npu_with_residual = float(traps.with_residual_value(model).npu(plan))
        if npu_with_residual > 0:
            yield late_renewal(_("This set"), npu, npu_with_residual, study.currency)
    yield from _stated_twice_cautions(study, model, plan)


def _ceiling_cautions(study: Study, appraisal: Appraisals) -> Iterator[str]:
    ceiling = study.settings.cost_ceiling
    if ceiling is None or not appraisal.exceeds_ceiling(ceiling)[0]:
        return
    if np.isnan(appraisal.capital_share[0]):
        yield _("This set costs capital and prevents no damage, so it is above the cost ceiling.")
        return
    yield _(
        "The capital is {share} of the damage prevented over the period, above the cost ceiling "
        "of {ceiling}.",
        share=formats.percent(appraisal.capital_share[0]),
        ceiling=formats.percent(ceiling),
    )


def _stated_twice_cautions(study: Study, model: Model, plan: Plan) -> Iterator[str]:
    """Where several values after multiply, what they leave beside what the strongest would."""
    if model.losses.effects.absolute.sum() < 2:
        return
    lines, measures, residual, residual_if_strongest = traps.overlapping_after_values(model, plan)
    names = formats.listed([quoted(study.names("measures")[m]) for m in measures], 4)
    cause = _(
        "{names} each state a value after for the same thing. Their effects multiply, so "
        "together they leave less than any of them says.",
        names=names,
    )
    if (is_money := model.losses.lines.is_money[lines]).any():
        yield f"{cause} " + _(
            "That leaves {left} of this damage a year; the strongest alone would leave {most}.",
            left=formats.money(float(residual @ is_money), study.currency),
            most=formats.money(float(residual_if_strongest @ is_money), study.currency),
        )
    if (is_death := model.losses.lines.counts(People.FATALITIES)[lines]).any():
        yield f"{cause} " + _(
            "That leaves {left} of these deaths a year; the strongest alone would leave {most}.",
            left=formats.number(float(residual @ is_death), 3),
            most=formats.number(float(residual_if_strongest @ is_death), 3),
        )
