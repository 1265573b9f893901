"""Whether the means of the ranges would give other advice than the stated figures."""

import numpy as np

from damage.arrays import Flags
from forestall.analysis.objective import objective_of
from forestall.analysis.optimum import FEW
from forestall.analysis.whatif.information import best_or_none
from forestall.analysis.whatif.ranges import has_ranges, inputs_of
from forestall.base.formats import listed, short_money
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.study import Study
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan

_SECONDS = 1.0
_CHANGES_TRIED = 10


def advice_at_means(study: Study, plan: Plan) -> str:
    """A sentence if the best `plan` would not be best at the ranges' means, or else nothing.

    A large study is not solved again: only adding or dropping one measure is tried.
    """
    if not has_ranges(study):
        return ""
    inputs = inputs_of(study)
    if np.allclose(inputs.means, inputs.stated, rtol=1e-6, atol=0):
        return ""
    model = inputs.realise(study.model, inputs.means).model
    objective = objective_of(study)
    ledger, by_score = objective.ledger(model), objective.puts_score_first
    figures = {
        "stated": short_money(float(study.model.npu(plan)), study.currency),
        "mean": short_money(float(model.npu(plan)), study.currency),
    }
    allowed = model.allows(plan)
    if allowed and not by_score and _is_plainly_best(ledger, plan):
        return ""
    if not allowed:
        return _(
            "The recommended set meets the budgets and limits at the stated figures, with an NPU "
            "of {stated}, but not at their ranges' means, where its NPU is {mean}.",
            **figures,
        )
    if model.count <= FEW:
        best = best_or_none(study, model, _SECONDS)
        other = plan if best is None else best.plan
    else:
        other = plan if by_score else _after_one_change(model, ledger, plan)
    own, rival = float(ledger.net_value(plan)), float(ledger.net_value(other))
    scores_more = by_score and model.score(other) > model.score(plan) + 1e-12
    if rival - own <= 1e-9 * abs(own) and not scores_more:
        return ""
    return _(
        "The recommended set has an NPU of {stated} at the stated figures but {mean} at their "
        "ranges' means, where the advice would be to {change}, for an NPU of {other}.",
        change=_change(study, plan, other),
        other=short_money(float(model.npu(other)), study.currency),
        **figures,
    )


def _is_plainly_best(ledger: Ledger, plan: Plan) -> bool:
    """Each member pays beside all other measures, and no other pays beside the members.

    That is a proof where measures can only take from each other's gains, and start when they must.
    """
    calendar = ledger.calendar
    if calendar.budget_years or not ledger.losses.has_diminishing_returns:
        return False
    members_pay = (ledger.marginal_net_value(calendar.all_candidates_plan())[plan > 0] >= 0).all()
    return bool(members_pay and (ledger.marginal_net_value(plan)[plan == 0] <= 0).all())


def _after_one_change(model: Model, ledger: Ledger, plan: Plan) -> Plan:
    """The plan with the most gainful single addition or removal that the rules allow."""
    gains = np.where(plan > 0, -1, 1) * ledger.marginal_net_value(plan) * ~model.incomplete
    toggled = model.calendar.plan_of(plan == 0)
    for measure in np.argsort(-gains)[: min(_CHANGES_TRIED, int((gains > 0).sum()))]:
        other = np.where(model.calendar.flags_for(measure), toggled, plan)
        if model.allows(other):
            return other
    return plan


def _change(study: Study, plan: Plan, other: Plan) -> str:
    def names(measures: Flags) -> str:
        return listed([quoted(name) for name in study.names_of(study.ids_of(measures))], 3)

    added, dropped = names((other > 0) & (plan == 0)), names((plan > 0) & (other == 0))
    if added and dropped:
        return _("buy {added} in place of {dropped}", added=added, dropped=dropped)
    if added:
        return _("add {names}", names=added)
    if dropped:
        return _("drop {names}", names=dropped)
    return _("start {names} at another time", names=names(plan != other))
