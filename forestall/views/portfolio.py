"""Tables and sentences for the best set, the reasons for it, and the budget frontier."""

from collections.abc import Mapping, Sequence

from forestall.analysis.explanations import LeftOut, Overlap
from forestall.analysis.objective import objective_of
from forestall.analysis.optimum import Forced, Optimum, Point
from forestall.analysis.portfolio import Portfolio
from forestall.base import formats
from forestall.base.i18n import _, ngettext
from forestall.study.selection import Starts
from forestall.study.study import Study
from forestall.views.table import (
    ResultColumn,
    ResultTable,
    money_column,
    share_column,
    text_column,
)
from forestall.views.terms import (
    term_column,
)
from measures.objective import HighestScore


def purchase_phrase(study: Study, portfolio: Portfolio) -> str:
    cost = formats.short_money(portfolio.capital_cost, study.currency)
    count = len(portfolio.measures)
    if not portfolio.capital_cost:
        return ngettext(
            "{count} measure at no capital cost", "{count} measures at no capital cost", count
        )
    return ngettext("{count} measure for {cost}", "{count} measures for {cost}", count, cost=cost)


def recommendation(study: Study, best: Optimum) -> str:
    """It goes with a table of the measures."""
    names = purchase_phrase(study, best.portfolio) if best.portfolio.measures else ""
    is_unsafe, by_safety = best.safety.ok is False, best.objective == "safety"
    if best.objective == "cheapest":
        return _cheapest_recommendation(best, names)
    if names and is_unsafe:
        if by_safety:
            return _("Best within the rules, but not safe enough: {names}.", names=names)
        return _(
            "Best before lives are weighed, and not safe as it stands: {names}.",
            names=names,
        )
    if names:
        return _("Buy {names}.", names=names)
    if best.timed_out:
        return _("No set that pays was found in the time allowed.")
    if not best.optimal:
        return _("No set that pays was found.")
    if wanted := _figures_wanted(study):
        if is_unsafe:
            return _("Doing nothing is not safe.") + " " + wanted
        return wanted
    if is_unsafe and by_safety:
        return _("Doing nothing is not safe, and the rules allow nothing that would mend it.")
    if is_unsafe:
        return _("No measure within the rules pays in money, but doing nothing is not safe.")
    if best.safety.ok is None and best.safety.fatalities_after != 0:
        return _("No measure within the rules pays in money. Safety may still call for one.")
    if any(entry.reason == "over_budget" for entry in best.left_out):
        return _("Buy nothing: no measure that pays fits the budget.")
    if any(entry.reason == "rule" and (entry.npu_added or 0) > 0 for entry in best.left_out):
        return _("Buy nothing: the measures that pay are ruled out.")
    if by_safety and any((entry.npu_added or 0) > 0 for entry in best.left_out):
        return _("Buy nothing: the measures that pay in money would add to the harm to people.")
    return _("Buy nothing: no measure on offer prevents more damage than it costs.")


def _cheapest_recommendation(best: Optimum, purchase: str) -> str:
    if purchase and best.safety.ok is False:
        return _(
            "This meets the targets and limits, but is not safe enough: {names}.", names=purchase
        )
    if purchase:
        return _("To meet the targets and limits, buy {names}.", names=purchase)
    if best.safety.ok is False:
        return _("No target or limit calls for a measure, but doing nothing is not safe.")
    if best.safety.ok is None and best.safety.fatalities_after != 0:
        return _("No target or limit calls for a measure. Safety may still call for one.")
    return _("Buy nothing: no target or limit calls for a measure.")


def _figures_wanted(study: Study) -> str:
    """While a measure on offer has no NPU, nobody can say that nothing pays. Else empty."""
    on_offer = [m for m, row in enumerate(study.measures) if row.status != "rejected"]
    lacks_price = not all(study.measures[m].is_priced for m in on_offer)
    lacks_effect = study.model.effect_unknown[on_offer].any()
    if lacks_price and lacks_effect:
        return _("Nothing can be recommended yet: give the prices and effects that are not known.")
    if lacks_effect:
        return _("Nothing can be recommended yet: give the effects that are not known.")
    if lacks_price:
        return _("Nothing can be recommended yet: get prices for the measures that have none.")
    return ""


def proof_sentence(study: Study, best: Optimum) -> str:
    budget = study.settings.budget
    if best.timed_out:
        return _("It is the best set found in the time allowed, and is not proven to be the best.")
    if not best.optimal:
        return _("It is the best set found, but the solver could not prove it to be the best.")
    claim = {
        "npu": _("No other set within the rules has a higher NPU."),
        "score": _("No other set within the rules has a higher protection score."),
        "safety": _("No other set within the rules and risk limits is worth more, lives included."),
        "cheapest": _("No other set within the rules and risk limits has a lower capital cost."),
    }[best.objective]
    if study.model.effect_unknown.any():
        claim += " " + _("Measures whose effect is not known were not considered.")
    if not all(measure.is_priced for measure in study.measures):
        claim += " " + _("Measures that are not priced were not considered.")
    if budget is None and study.budgets:
        return claim
    if budget is None:
        return claim + " " + _("No budget is set.")
    return claim + " " + _("The budget is {amount}.", amount=formats.money(budget, study.currency))


def overlap_sentence(overlap: Overlap, currency: str) -> str:
    if not overlap.overlap:
        return _("These measures do not overlap: their own NPUs add up to the set's.")
    figures = {
        "sum": formats.short_money(overlap.simple_sum, currency),
        "overlap": formats.short_money(abs(overlap.overlap), currency),
    }
    if overlap.overlap < 0:
        return _("Their own NPUs add up to {sum}; together they gain {overlap} more.", **figures)
    return _(
        "Their own NPUs add up to {sum}. Overlap takes {overlap} off that, since damage can only "
        "be prevented once.",
        **figures,
    )


def members_table(overlap: Overlap, currency: str) -> ResultTable:
    return ResultTable(
        "portfolio",
        _("What each measure adds"),
        overlap.members,
        [
            text_column("name", _("Measure"), lambda member: member.name),
            term_column("capital_cost", currency),
            money_column(
                "alone",
                _("NPU alone"),
                currency,
                lambda member: member.npu_alone,
                _("Without the others, starting when it does here."),
            ),
            money_column(
                "added",
                _("NPU added"),
                currency,
                lambda member: member.npu_added,
                _("What the set would lose without it."),
            ),
            text_column("remarks", _("Remarks"), lambda member: member.remark),
        ],
        overlap_sentence(overlap, currency),
    )


def _displaced(study: Study, forced: Forced | None) -> str:
    if forced is None:
        return ""
    if forced.npu_lost is None:
        return _("No set with it meets the rules.")
    unproven = "" if forced.optimal else " " + _("(not proven)")
    return formats.listed(study.names_of(forced.displaces)) + unproven


def _forcing_column(study: Study, forced: Mapping[str, Forced]) -> ResultColumn:
    """Forcing costs what the objective makes highest."""
    if isinstance(objective_of(study), HighestScore):
        return share_column(
            "forcing",
            _("Score lost by forcing it in"),
            lambda entry: forced[entry.id].score_lost if entry.id in forced else None,
        )
    return money_column(
        "forcing",
        _("Cost of forcing it in"),
        study.currency,
        lambda entry: forced[entry.id].npu_lost if entry.id in forced else None,
        _("The NPU lost if it is made required and the best set is found again."),
    )


def left_out_table(
    study: Study, entries: Sequence[LeftOut], forced: Mapping[str, Forced]
) -> ResultTable:
    columns = [
        text_column("name", _("Measure"), lambda entry: entry.name),
        text_column("why", _("Why it is out"), lambda entry: entry.explanation),
        money_column(
            "added",
            _("NPU added"),
            study.currency,
            lambda entry: entry.npu_added,
            _("As a change to the set, if no budget applied."),
        ),
    ]
    if forced:
        columns += [
            _forcing_column(study, forced),
            text_column(
                "displaces",
                _("It would displace"),
                lambda entry: _displaced(study, forced.get(entry.id)),
            ),
        ]
    note = _("A measure comes in with those that it requires, and those that it excludes go out.")
    return ResultTable("left-out", _("Why the others are out"), entries, columns, note)


def frontier_sentence(points: Sequence[Point], currency: str) -> str:
    sentence = _(
        "With no cap on capital, the best set costs {amount} and has an NPU of {npu}.",
        amount=formats.short_money(points[-1].capital_cost, currency),
        npu=formats.short_money(points[-1].npu, currency),
    )
    proven = all(point.optimal for point in points)
    return sentence if proven else sentence + " " + _("Some of these sets are not proven best.")


def frontier_table(study: Study, points: Sequence[Point]) -> ResultTable:
    figures = ("capital_cost", "npu", "protection_score")
    return ResultTable(
        "budget-frontier",
        _("The best set for each budget"),
        points,
        [
            *(term_column(name, study.currency) for name in figures),
            text_column("measures", _("Measures"), lambda point: set_phrase(study, point)),
        ],
        _("Each row is the best set for its cost. Other best sets may lie between two rows.")
        + (
            " " + _("All the money is taken to be there in the first year.")
            if study.budgets
            else ""
        ),
    )


def set_phrase(study: Study, point: Point) -> str:
    names = "; ".join(study.described(point.starts)) or _("Nothing")
    return names if point.optimal else _("(not proven)") + " " + names


def change_phrase(study: Study, before: Starts, after: Starts) -> str:
    """Empty if the two plans are the same."""
    if before and not after:
        return _("Nothing")
    was, now = ({start.id: start.year for start in starts} for starts in (before, after))
    added = study.described(tuple(start for start in after if start.id not in was))
    dropped = study.names_of([key for key in was if key not in now])
    moved = [key for key in now if was.get(key, now[key]) != now[key]]
    return "; ".join(
        [
            *(f"+ {name}" for name in added),
            *(f"− {name}" for name in dropped),
            *(
                f"{name} → {study.year_name(now[key])}"
                for key, name in zip(moved, study.names_of(moved), strict=True)
            ),
        ]
    )
