"""Tables and sentences for risk and life safety."""

from collections.abc import Sequence
from typing import NamedTuple

from forestall.analysis.optimum import Optimum
from forestall.analysis.risk import Risk, Share
from forestall.analysis.safety.lives import LifeSaver
from forestall.analysis.safety.verdict import Safety
from forestall.base.formats import number, short_money
from forestall.base.i18n import _
from forestall.study.schema.whatif import PLOTS
from forestall.study.study import Study
from forestall.views.portfolio import change_phrase
from forestall.views.safety.hazards import individual_table, loads_table
from forestall.views.table import (
    ResultTable,
    money_column,
    number_column,
    share_column,
    text_column,
)
from forestall.views.terms import (
    term_column,
)


def deaths_sentence(risk: Risk) -> str:
    if risk.before.expected_fatalities is None:
        return _("Risk needs a stated frequency for every scenario, whatever the basis.")
    if not risk.before.expected_fatalities and not risk.after.expected_fatalities:
        return _("No scenario states any deaths.")
    return _(
        "Expected deaths a year: {before} today, and {after} with these measures.",
        before=number(risk.before.expected_fatalities, 3),
        after=number(risk.after.expected_fatalities, 3),
    )


def verdict_sentences(safety: Safety, most: int = 6) -> list[str]:
    """The verdict, then its first few reasons."""
    findings = list(safety.findings)
    if len(findings) > most + 1:
        findings[most:] = [_("And {count} more.", count=len(findings) - most)]
    return [safety.verdict, *findings]


def safe_set_sentence(study: Study, best: Optimum, safest: Optimum) -> str:
    """The best set under the safety objective, against the one that is recommended."""
    ours, theirs = best.portfolio, safest.portfolio
    figures = {
        "change": change_phrase(study, ours.starts, theirs.starts) or _("The same"),
        "capital": short_money(theirs.capital_cost, study.currency),
        "more": short_money(theirs.capital_cost - ours.capital_cost, study.currency),
        "npu": short_money(theirs.npu, study.currency),
    }
    if safest.safety.ok:
        opening = _("The safe set: {change}.", **figures)
    else:
        opening = _(
            "With lives weighed, the best set is still not safe enough: {change}.", **figures
        )
    if theirs.capital_cost > ours.capital_cost:
        return f"{opening} " + _(
            "It costs {capital}, or {more} more, and its NPU is {npu}.", **figures
        )
    return f"{opening} " + _("It costs {capital}, and its NPU is {npu}.", **figures)


class _CurvePoint(NamedTuple):
    state: str
    size: float
    frequency: float


def curve_table(risk: Risk, plot: str, currency: str) -> ResultTable:
    points = [
        _CurvePoint(state, size, frequency)
        for state, profile in ((_("Before"), risk.before), (_("After"), risk.after))
        for size, frequency in profile.points(plot)
    ]
    columns = [
        text_column("state", _("State"), lambda point: point.state),
        number_column("size", _("Fatalities"), lambda point: point.size)
        if plot == "fn"
        else money_column("size", _("Damage"), currency, lambda point: point.size),
        number_column(
            "frequency", _("Events a year, this or worse"), lambda point: point.frequency
        ),
    ]
    averages = plot == "fn" and any(point.size % 1 for point in points)
    note = _("Fractions of a death are averages. Below one, it is one death that much less often.")
    return ResultTable(plot, _(PLOTS[plot]), points, columns, note if averages else "")


def criteria_table(risk: Risk) -> ResultTable:
    return ResultTable(
        "criteria-met",
        _("Against the criteria"),
        [line for line in risk.criteria if risk.before.points(line.plot)],
        [
            text_column(
                "name",
                _("Criterion"),
                lambda line: f"{line.name}: {number(line.constant)} / N^{number(line.slope)}",
            ),
            number_column("before", _("Before"), lambda line: line.worst_ratio(risk.before)),
            number_column("after", _("After"), lambda line: line.worst_ratio(risk.after)),
        ],
        _("The curve's highest point as a multiple of the line. Above 1, it crosses the line."),
    )


class _Pair(NamedTuple):
    before: Share
    after: Share


def shares_table(risk: Risk) -> ResultTable:
    pairs = zip(risk.before.scenarios or (), risk.after.scenarios or (), strict=True)
    deadly = [
        _Pair(before, after)
        for before, after in pairs
        if before.expected_fatalities or after.expected_fatalities
    ]
    return ResultTable(
        "deaths-by-scenario",
        _("Expected deaths a year"),
        sorted(deadly, key=lambda pair: -pair.before.expected_fatalities),
        [
            text_column("name", _("Scenario"), lambda pair: pair.before.name),
            number_column("before", _("Before"), lambda pair: pair.before.expected_fatalities),
            share_column("share_before", _("Share before"), lambda pair: pair.before.share),
            number_column("after", _("After"), lambda pair: pair.after.expected_fatalities),
            share_column("share_after", _("Share after"), lambda pair: pair.after.share),
        ],
        _("A branch counts with the deaths of the scenarios that lead to it."),
    )


def _verdict(saver: LifeSaver) -> str:
    if saver.untested == "effect_not_known":
        return _("Effect not known")
    if saver.pv_cost is None:
        return _("Not priced")
    return {True: _("Called for"), False: _("Not called for"), None: ""}[saver.called_for]


def lives_table(savers: Sequence[LifeSaver], currency: str, *, on_top: bool = False) -> ResultTable:
    saving = sorted(
        (s for s in savers if s.lives_saved_per_year or s.justified_spend or s.untested),
        key=lambda s: (s.cost_per_life is None, s.cost_per_life or 0),
    )
    return ResultTable(
        "life-safety-test" if on_top else "cost-per-life",
        _("Left out, on top of the set") if on_top else _("Cost per life saved"),
        saving,
        [
            text_column("name", _("Measure"), lambda saver: saver.name),
            number_column(
                "lives", _("Lives saved a year"), lambda saver: saver.lives_saved_per_year
            ),
            money_column(
                "cost_per_life",
                _("Cost per life"),
                currency,
                lambda saver: saver.cost_per_life,
                _("Costs over lives saved, both discounted."),
            ),
            money_column(
                "net_cost_per_life",
                _("Net cost per life"),
                currency,
                lambda saver: saver.net_cost_per_life,
                _("Less the damage prevented, without the lines that price people."),
            ),
            term_column("pv_cost", currency),
            money_column(
                "net_cost",
                _("Net cost"),
                currency,
                lambda saver: saver.net_cost,
                _("Less the damage prevented, without the lines that price people."),
            ),
            money_column(
                "justified",
                _("Justified spend"),
                currency,
                lambda saver: saver.justified_spend,
                _("The present harm prevented, injuries included, × the disproportion factor."),
            ),
            text_column("test", _("Test"), _verdict),
        ],
        _("A measure comes in with those that it requires, and those that it excludes go out.")
        if on_top
        else _("Each measure alone, at the stated frequencies."),
    )


def all_tables(study: Study, risk: Risk) -> list[ResultTable]:
    return [
        lives_table(risk.measures, study.currency),
        lives_table(risk.left_out, study.currency, on_top=True),
        individual_table(risk.places),
        loads_table(risk.loads),
        criteria_table(risk),
        shares_table(risk),
        *(curve_table(risk, plot, study.currency) for plot in PLOTS),
    ]
