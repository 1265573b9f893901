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
from measures.portfolio.goals import Goal
from measures.tolerances import ROUNDING

_SOLVE_SECONDS = 1.0
_CHANGES_TRIED = 10
_NEGLIGIBLE_SKEW = 1e-6
"""A mean within this share of its stated figure is the same figure."""
_NEGLIGIBLE_GAIN = 1e-9
"""A rival plan must gain more than this share of the plan's value to change the advice."""


def advice_at_means(study: Study, plan: Plan) -> str:
    """A sentence if the best `plan` would not be best at the ranges' means, or else "".

    A skewed range has a mean other than its stated figure. A small study is solved again at the
    means; in a large one, only adding or dropping one measure is tried.
    """
    if not has_ranges(study):
        return ""
    inputs = inputs_of(study)
    if np.allclose(inputs.means, inputs.stated, rtol=_NEGLIGIBLE_SKEW, atol=0):
        return ""
    objective = objective_of(study)
    mean_model = inputs.realise(objective.constrained(study.model), inputs.means).model
    ledger, first_goal = objective.ledger(mean_model), objective.first_goal
    figures = {
        "stated": short_money(float(study.model.npu(plan)), study.currency),
        "mean": short_money(float(mean_model.npu(plan)), study.currency),
    }
    allowed = mean_model.allows(plan)
    if allowed and not first_goal and _is_provably_best(ledger, plan):
        return ""
    if not allowed:
        return _(
            "The recommended set meets the budgets and limits at the stated figures, with an NPU "
            "of {stated}, but not at their ranges' means, where its NPU is {mean}.",
            **figures,
        )
    if mean_model.count <= FEW:
        best = best_or_none(study, mean_model, _SOLVE_SECONDS)
        rival_plan = plan if best is None else best.plan
    else:
        rival_plan = plan if first_goal else _after_one_change(mean_model, ledger, plan)
    plan_value, rival_value = float(ledger.net_value(plan)), float(ledger.net_value(rival_plan))
    gains_value = rival_value - plan_value > _NEGLIGIBLE_GAIN * abs(plan_value)
    if not gains_value and not (first_goal and _is_ahead(first_goal, mean_model, rival_plan, plan)):
        return ""
    return _(
        "The recommended set has an NPU of {stated} at the stated figures but {mean} at their "
        "ranges' means, where the advice would be to {change}, for an NPU of {other}.",
        change=_change_phrase(study, plan, rival_plan),
        other=short_money(float(mean_model.npu(rival_plan)), study.currency),
        **figures,
    )


def _is_ahead(goal: Goal, model: Model, rival_plan: Plan, plan: Plan) -> bool:
    value = goal.of(model, plan)
    return goal.of(model, rival_plan) - value > ROUNDING * max(abs(value), 1)


def _is_provably_best(ledger: Ledger, plan: Plan) -> bool:
    """Whether each member pays beside all other measures, and no other pays beside the members.

    That proves the plan best if returns diminish (submodularity) and starting years are fixed.
    """
    calendar = ledger.calendar
    if calendar.budget_years or not ledger.losses.has_diminishing_returns:
        return False
    beside_all_others = ledger.marginal_net_value(calendar.all_candidates_plan())
    if not (beside_all_others[plan > 0] >= 0).all():
        return False
    return bool((ledger.marginal_net_value(plan)[plan == 0] <= 0).all())


def _after_one_change(model: Model, ledger: Ledger, plan: Plan) -> Plan:
    """The plan with the most gainful single addition or removal that the rules allow."""
    direction = np.where(plan > 0, -1, 1)  # Dropping a member loses its marginal value.
    gains = direction * ledger.marginal_net_value(plan) * ~model.incomplete
    toggled = model.calendar.plan_of(plan == 0)
    tries = min(_CHANGES_TRIED, int((gains > 0).sum()))
    for measure in np.argsort(-gains)[:tries]:
        rival_plan = np.where(model.calendar.flags_for(measure), toggled, plan)
        if model.allows(rival_plan):
            return rival_plan
    return plan


def _change_phrase(study: Study, plan: Plan, rival_plan: Plan) -> str:
    """What to buy, drop or move to turn the plan into its rival, as the end of a sentence."""

    def names(measures: Flags) -> str:
        return listed([quoted(name) for name in study.names_of(study.ids_of(measures))], 3)

    to_buy, to_drop = names((rival_plan > 0) & (plan == 0)), names((plan > 0) & (rival_plan == 0))
    if to_buy and to_drop:
        return _("buy {added} in place of {dropped}", added=to_buy, dropped=to_drop)
    if to_buy:
        return _("add {names}", names=to_buy)
    if to_drop:
        return _("drop {names}", names=to_drop)
    return _("start {names} at another time", names=names(plan != rival_plan))
