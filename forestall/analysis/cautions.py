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


def cautions_on(study: Study, model: Model, plan: Plan, together: Appraisals) -> Iterator[str]:
    for rule in study.model.broken(plan):
        yield _("This set breaks a rule: {rule}.", rule=describe_rule(study, rule))
    yield from _ceiling(study, together)
    npu = float(together.npu[0])
    if npu <= 0 and np.count_nonzero(plan) > 1 and traps.renewed(model, plan).any():
        credited = float(traps.with_residual_value(model).npu(plan))
        yield from [late_renewal(_("This set"), npu, credited, study.currency)] * (credited > 0)
    yield from _stated_twice(study, model, plan)


def _ceiling(study: Study, together: Appraisals) -> Iterator[str]:
    ceiling = study.settings.cost_ceiling
    if ceiling is None or not together.exceeds_ceiling(ceiling)[0]:
        return
    if np.isnan(together.capital_share[0]):
        yield _("This set costs capital and prevents no damage, so it is above the cost ceiling.")
        return
    yield _(
        "The capital is {share} of the damage prevented over the period, above the cost ceiling "
        "of {ceiling}.",
        share=formats.percent(together.capital_share[0]),
        ceiling=formats.percent(ceiling),
    )


def _stated_twice(study: Study, model: Model, plan: Plan) -> Iterator[str]:
    if model.losses.effects.absolute.sum() < 2:
        return
    lines, measures, left, at_most = traps.stated_twice(model, plan)
    names = formats.listed([quoted(study.names("measures")[m]) for m in measures], 4)
    cause = _(
        "{names} each state a value after for the same thing. Their effects multiply, so "
        "together they leave less than any of them says.",
        names=names,
    )
    if (money := model.losses.lines.is_money[lines]).any():
        yield f"{cause} " + _(
            "That leaves {left} of this damage a year; the strongest alone would leave {most}.",
            left=formats.money(float(left @ money), study.currency),
            most=formats.money(float(at_most @ money), study.currency),
        )
    if (deaths := model.losses.lines.counts(People.FATALITIES)[lines]).any():
        yield f"{cause} " + _(
            "That leaves {left} of these deaths a year; the strongest alone would leave {most}.",
            left=formats.number(float(left @ deaths), 3),
            most=formats.number(float(at_most @ deaths), 3),
        )
