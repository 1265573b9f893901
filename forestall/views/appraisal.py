"""Tables and sentences for damage, measures and a portfolio."""

from collections.abc import Mapping, Sequence

from forestall.analysis.evaluation import Baseline, Change, components_used
from forestall.analysis.portfolio import MeasureAppraisal, Portfolio
from forestall.analysis.result import Assumptions
from forestall.base import formats
from forestall.base.formats import Style
from forestall.base.i18n import _, ngettext
from forestall.base.problems import quoted
from forestall.study.checks.incomplete import prospects, what_is_missing
from forestall.study.schema.settings import BASES, TIMINGS
from forestall.study.study import Study
from forestall.views.table import (
    FigureHeading,
    ResultColumn,
    ResultTable,
    indented,
    money_column,
    number_column,
    share_column,
    text_column,
)
from forestall.views.terms import (
    APPRAISAL,
    IRR_REASONS,
    component_label,
    rate_text,
    term,
    term_column,
)


def rate_phrase(assumed: Assumptions) -> str:
    if len(assumed.discount) == 1:
        return rate_text(assumed.discount[0].rate, 6)
    return ", ".join(
        _("{rate} from year {year}", rate=rate_text(band.rate, 6), year=band.from_year)
        for band in assumed.discount
    )


def assumptions_sentence(assumed: Assumptions) -> str:
    return _(
        "Period: {period}. Discount rate: {rate}. Basis: {basis}. Timing: {timing}.",
        period=ngettext("{count} year", "{count} years", assumed.years),
        rate=rate_phrase(assumed),
        basis=_(BASES[assumed.basis]).lower(),
        timing=_(TIMINGS[assumed.timing]).lower(),
    )


def basis_caution(study: Study, portfolio: Portfolio | None) -> str:
    """Empty on the frequency basis."""
    if study.model.losses.period is None:
        return ""
    caution = _("These figures take each accident as certain to happen once in the period.")
    if portfolio is None or portfolio.npu_by_frequency is None:
        return caution
    npu = formats.short_money(portfolio.npu_by_frequency, study.currency)
    return caution + " " + _("At the stated frequencies, NPU would be {npu}.", npu=npu)


def worth_sentence(portfolio: Portfolio, currency: str) -> str:
    if not portfolio.measures:
        return ""
    return _(
        "On average this prevents {prevented} of damage a year. After all costs, that is worth "
        "{npu} in today's money: its net prevented damage (NPU).",
        prevented=formats.short_money(portfolio.prevented_per_year, currency),
        npu=formats.short_money(portfolio.npu, currency),
    )


def headline_figures(portfolio: Portfolio, currency: str) -> dict[str, tuple[FigureHeading, str]]:
    year = portfolio.payback_year
    shown = {
        name: formats.short_money(getattr(portfolio, name), currency)
        for name in ("npu", "capital_cost", "prevented_per_year")
    } | {"payback_year": _("Not in the period") if year is None else str(year)}
    return {name: (term(name), text) for name, text in shown.items()}


def ranked(measures: Sequence[MeasureAppraisal]) -> list[MeasureAppraisal]:
    """The candidates from the highest NPU down, with what they require; then those with none."""
    candidates = (measure for measure in measures if not measure.installed)
    return sorted(
        candidates, key=lambda m: (m.npu_with_required is None, -(m.npu_with_required or 0))
    )


def ranking_sentence(priced: Sequence[MeasureAppraisal], currency: str) -> str:
    """`priced` is ranked."""
    if not priced:
        return _("No measure has both a price and a known effect yet.")
    return _(
        "Measures that pay on their own: {paying} of {total}. The best is {name}, with NPU {npu}.",
        paying=sum((measure.npu_with_required or 0) > 0 for measure in priced),
        total=len(priced),
        name=quoted(priced[0].name),
        npu=formats.short_money(priced[0].npu_with_required, currency),
    )


def _events_column() -> ResultColumn:
    return number_column(
        "events",
        _("Events a year"),
        lambda s: s.frequency,
        _("For a point on a curve, its weight."),
    )


def _year_column() -> ResultColumn:
    return ResultColumn("year", FigureHeading(_("Year"), Style.WHOLE), lambda flow: flow.year)


def component_column(component: str) -> ResultColumn:
    field = FigureHeading(component_label(component), Style.MONEY)
    return ResultColumn(f"component {component}", field, lambda s: s.components.get(component))


def damage_table(study: Study, baseline: Baseline) -> ResultTable:
    return ResultTable(
        "damage-by-component",
        _("Damage by component"),
        baseline.ranked,
        [
            text_column("name", _("Scenario"), lambda s: s.name),
            term_column("expected_annual_damage", study.currency),
            _events_column(),
            money_column("damage", _("Damage per event"), study.currency, lambda s: s.damage),
            *map(component_column, components_used(study, baseline)),
        ],
        _("Components are for one event. A branch's damage comes on top of its parent's."),
    )


def _remark(study: Study, measure: MeasureAppraisal, incomplete: Mapping[str, str]) -> str:
    """`incomplete` holds, by id, what is said of the measures that have no NPU."""
    remarks = []
    if measure.requires:
        needs = formats.listed(study.names_of(measure.requires))
        whole = formats.short_money(measure.npu_with_required, study.currency)
        remarks.append(_("Requires {names}; together, NPU is {npu}.", names=needs, npu=whole))
    if measure.id in incomplete:
        remarks.append(incomplete[measure.id])
    elif measure.irr_reason:
        remarks.append(_(IRR_REASONS[measure.irr_reason]))
    return " ".join(remarks)


def measures_table(study: Study, measures: Sequence[MeasureAppraisal]) -> ResultTable:
    note = _("Each measure alone. Where measures overlap, their figures cannot be added up.")
    model, ids = study.model, study.ids("measures")
    incomplete = {
        ids[m]: f"{what_is_missing(study, model, m)} {prospect}".strip()
        for m, prospect in prospects(study, model).items()
    }
    if any(measure.pv_cost is None for measure in measures):
        note += " " + _("A dash for a cost means that it is not known.")
    if installed := [quoted(measure.name) for measure in measures if measure.installed]:
        names = formats.listed(installed)
        note += " " + _("Gains are on top of what is already installed: {names}.", names=names)
    return ResultTable(
        "measures-compared",
        _("Measures compared"),
        ranked(measures),
        [
            text_column("name", _("Measure"), lambda measure: measure.name),
            *(term_column(name, study.currency) for name in APPRAISAL),
            text_column("remarks", _("Remarks"), lambda m: _remark(study, m, incomplete)),
        ],
        note,
    )


def sets_table(study: Study, sets: Mapping[str, Portfolio]) -> ResultTable:
    def figure(name: str) -> ResultColumn:
        column = term_column(name, study.currency)
        return ResultColumn(name, column.field, lambda label: column.value(sets[label]))

    def members(label: str) -> str:
        return "; ".join(study.described(sets[label].starts))

    return ResultTable(
        "sets-compared",
        _("Sets compared"),
        list(sets),
        [
            text_column("name", _("Set"), lambda label: label),
            *map(figure, APPRAISAL),
            figure("protection_score"),
            text_column("measures", _("Measures"), members),
        ],
    )


def cash_flow_table(portfolio: Portfolio, currency: str) -> ResultTable:
    return ResultTable(
        "cash-flow",
        _("Cash flow by year"),
        portfolio.cash_flow,
        [
            _year_column(),
            money_column("prevented", _("Prevented"), currency, lambda flow: flow.prevented),
            money_column("cost", _("Cost"), currency, lambda flow: flow.cost),
            money_column("discounted", _("Discounted net"), currency, lambda flow: flow.discounted),
            money_column("cumulative", _("Cumulative NPU"), currency, lambda flow: flow.cumulative),
        ],
    )


def budget_table(portfolio: Portfolio, currency: str) -> ResultTable:
    return ResultTable(
        "budget-by-year",
        _("Budget by year"),
        portfolio.cash_flow,
        [
            _year_column(),
            money_column("bought", _("Purchases"), currency, lambda flow: flow.bought),
            money_column("running", _("Running costs"), currency, lambda flow: flow.running),
            money_column("spend", _("Total"), currency, lambda flow: flow.spend),
        ],
        _("Money to be paid, not discounted. Year 0 is the start."),
    )


def change_table(changes: Sequence[Change], currency: str) -> ResultTable:
    return ResultTable(
        "before-and-after",
        _("Expected annual damage, before and after"),
        changes,
        [
            text_column("name", _("Scenario"), lambda change: change.name),
            money_column("before", _("Before"), currency, lambda change: change.before),
            money_column("after", _("After"), currency, lambda change: change.after),
            money_column("prevented", _("Prevented"), currency, lambda change: change.prevented),
        ],
    )


def event_tree_table(study: Study, baseline: Baseline) -> ResultTable:
    tree, currency = study.model.losses.scenarios.tree, study.currency
    depth = {scenario.id: tree.depth[n] for n, scenario in enumerate(study.scenarios)}
    probability = {scenario.id: scenario.probability for scenario in study.scenarios}
    return ResultTable(
        "event-tree",
        _("Event tree"),
        [baseline.scenarios[node] for node in tree.outline],
        [
            text_column("name", _("Scenario"), lambda s: indented(s.name, depth[s.id])),
            share_column("probability", _("Probability"), lambda s: probability[s.id]),
            _events_column(),
            money_column("own", _("Own damage"), currency, lambda s: s.damage),
            money_column(
                "with_parents", _("With its parents"), currency, lambda s: s.damage_with_parents
            ),
        ],
        _("To add a branch, give a scenario a parent and a probability instead of a frequency."),
    )
