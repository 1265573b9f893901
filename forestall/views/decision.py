"""The answer as a manager or a director reads it."""

import math

from forestall.analysis.explanations import LeftOut, Member, Overlap
from forestall.analysis.optimum import Optimum, gap_caution
from forestall.analysis.portfolio import Portfolio
from forestall.analysis.whatif.assurance import Assurance, BreakEven
from forestall.base.formats import chance, how_often, listed, number, percent, short_money
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.incomplete import in_no_set
from forestall.study.study import Study
from forestall.views.appraisal import basis_caution
from forestall.views.table import ResultTable, money_column, text_column
from forestall.views.terms import term_column


def _pays_if(member: Member, found: BreakEven | None) -> str:
    if member.npu_added <= 0 and member.remark:
        return _("It does not pay, but {rule}.", rule=member.remark)
    if found is None:
        return ""
    if member.npu_added <= 0:
        return _("It does not pay in money alone.")
    if found.scenario:
        return _(
            "{name} comes more often than {often} (entered: {stated}).",
            name=quoted(found.scenario),
            often=how_often(found.frequency),
            stated=how_often(found.stated),
        )
    if found.factor <= 0:
        return _("Always, since it saves more than it costs.")
    return _("Accidents come at least {share} as often as entered.", share=percent(found.factor, 2))


def purchases_table(
    study: Study, portfolio: Portfolio, overlap: Overlap, sure: Assurance
) -> ResultTable:
    starts = {start.id: start.year for start in portfolio.starts}
    has_years = study.is_plan or max(starts.values(), default=1) > 1
    return ResultTable(
        "what-to-buy",
        _("What to buy"),
        sorted(overlap.members, key=lambda member: starts[member.id]),
        [
            text_column("name", _("Measure"), lambda member: member.name),
            text_column("when", _("When"), lambda m: study.year_name(starts[m.id]) * has_years),
            term_column("capital_cost", study.currency),
            money_column(
                "added",
                _("NPU added"),
                study.currency,
                lambda member: float(f"{member.npu_added:.3g}"),
                _("What the set would lose without it."),
            ),
            text_column("pays", _("It pays if"), lambda m: _pays_if(m, sure.break_evens.get(m.id))),
        ],
    )


def undermining(study: Study, portfolio: Portfolio, best: Optimum | None) -> list[str]:
    """What must be read before the answer. A missing price or effect is told beside it instead."""
    model, rows = study.model, enumerate(study.measures)
    told = tuple(in_no_set(model, m, row.shown_name) for m, row in rows if model.incomplete[m])
    cautions = [one for one in study.cautions if not (best and one.cause.startswith(told))]
    texts = [
        *map(str, study.doubts),
        basis_caution(study, portfolio if portfolio.measures else None),
        gap_caution(best.gap) if best and not best.optimal else "",
        *portfolio.warnings,
        *map(str, cautions),
    ]
    return [text for text in texts if text]


def sureness_sentence(portfolio: Portfolio, sure: Assurance, currency: str) -> str:
    sentences, factor = [], portfolio.break_even_factor
    if factor and portfolio.npu > 0:
        sentences.append(
            _(
                "The whole set pays unless accidents are over {times} times rarer than entered.",
                times=number(1 / factor, 2 if factor < 0.9 else 4),
            )
        )
    if (spread := sure.spread) and spread.has_spread:
        sentences.append(
            _(
                "It pays on average in {chance} of cases drawn from the ranges given, and in nine "
                "of ten NPU lies between {low} and {high}.",
                chance=chance(spread.portfolio.chance_positive),
                low=short_money(spread.portfolio.p05, currency),
                high=short_money(spread.portfolio.p95, currency),
            )
        )
        if spread.hazards_not_drawn:
            sentences.append(
                _("The hazards' inputs are not drawn, so the spread leaves out their error.")
            )
    if sure.main_accident:
        name, likelihood = sure.main_accident
        sentences.append(
            _(
                "The largest gain is against {name}. Today, the chance that it happens at all in "
                "the period is {chance}.",
                name=quoted(name),
                chance=chance(likelihood),
            )
        )
    return " ".join(sentences)


def more_money_sentence(study: Study, best: Optimum) -> str:
    """Empty if there is no cap, or if money is not what keeps the set from being safe."""
    prices = dict(zip(study.ids("measures"), study.model.costs.capital.tolist(), strict=True))
    waiting = [entry for entry in best.left_out if entry.reason == "over_budget"]
    if gaining := [entry for entry in waiting if (entry.npu_added or 0) > 0]:
        first = max(gaining, key=lambda e: (e.npu_added or 0) / max(prices[e.id], 1e-9))
        return _(
            "With more money, {name} is next: it costs {cost} and would add {added}.",
            name=quoted(first.name),
            cost=short_money(prices[first.id], study.currency),
            added=short_money(first.npu_added, study.currency),
        )
    if waiting:
        names = listed([quoted(entry.name) for entry in waiting], 3)
        return _("With more money, the best set would also hold {names}.", names=names)
    waits = [one for one in best.schedule if one.waits_for_money and one.delay_cost > 0]
    if waits and study.budgets:
        first_late = max(waits, key=lambda one: one.delay_cost)
        return _(
            "Money sooner would help: each year that {name} waits loses about {lost}.",
            name=quoted(first_late.name),
            lost=short_money(first_late.delay_cost, study.currency),
        )
    has_cap = study.budgets or study.settings.budget is not None
    is_settled = best.optimal and (best.safety.ok or best.safety.fatalities_after == 0)
    if (
        has_cap
        and is_settled
        and best.objective != "cheapest"
        and not study.model.effect_unknown.any()
    ):
        return _("More money would buy no other priced measure.")
    return ""


def quotes_sentence(study: Study, best: Optimum) -> str:
    """The prices and effects to find out, and what each must be for its measure to pay."""
    model = study.model
    unpriced = set(study.ids_of(model.incomplete & ~model.effect_unknown))
    unknown = set(study.ids_of(model.effect_unknown))
    texts = (
        _prices_wanted(study, best, [entry for entry in best.left_out if entry.id in unpriced]),
        _effects_wanted(study, best, [entry for entry in best.left_out if entry.id in unknown]),
    )
    return " ".join(filter(None, texts))


def _effects_wanted(study: Study, best: Optimum, entries: list[LeftOut]) -> str:
    if not entries:
        return ""
    rows = {row.id: row for row in study.measures}

    def is_priced(key: str) -> bool:
        own = study.model.calendar.flags_for(study.ids("measures").index(key))
        needed = study.ids_of(study.model.with_prerequisites(own))
        return all(rows[other].is_priced for other in needed)

    def needed(entry: LeftOut) -> str:
        name, share = quoted(entry.name), entry.share_to_add
        if share is not None and share < 1:
            return f"{name} {percent(share)}"
        if is_priced(entry.id):
            return _("{name} (even 100% would not cover its cost)", name=name)
        return _("{name} (a price is needed too)", name=name)

    entries.sort(key=lambda entry: math.inf if entry.share_to_add is None else entry.share_to_add)
    if best.portfolio.measures:
        text = _("Effect not known yet. The least share to prevent, to add to this set: {all}.")
    else:
        text = _("Effect not known yet. The least share that each must prevent to pay: {all}.")
    where = _(
        "Type the share of the loss that each prevents under Reduction: on the Measures page, in "
        "Add or edit, or in your file."
    )
    return f"{text.format(all=listed(list(map(needed, entries)), 5))} {where}"


def _prices_wanted(study: Study, best: Optimum, entries: list[LeftOut]) -> str:
    entries.sort(key=lambda entry: -(entry.worth_adding or 0))
    worth = [
        f"{quoted(entry.name)} {short_money(max(entry.worth_adding or 0, 0), study.currency)}"
        for entry in entries
    ]
    if not worth:
        return ""
    if best.portfolio.measures:
        text = _("No quote yet. On top of this set, the most worth paying, upkeep included: {all}.")
    else:
        text = _("No quote yet. The most worth paying for each alone, upkeep included: {all}.")
    return text.format(all=listed(worth, 5))
