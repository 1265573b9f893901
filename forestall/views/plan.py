"""Tables and sentences for a plan over years."""

from collections.abc import Sequence
from dataclasses import dataclass

from forestall.analysis.optimum import Move, Optimum
from forestall.analysis.portfolio import Portfolio
from forestall.analysis.schedule import Scheduled
from forestall.base import formats
from forestall.base.i18n import _
from forestall.study.study import Study
from forestall.views.portfolio import change_phrase
from forestall.views.table import ResultColumn, ResultTable, money_column, text_column


@dataclass(frozen=True)
class _Line:
    name: str
    amounts: Sequence[float | None]
    adds_up: bool = True

    @property
    def total(self) -> float | None:
        return sum(filter(None, self.amounts)) if self.adds_up else None


def request_table(study: Study, portfolio: Portfolio, schedule: Sequence[Scheduled]) -> ResultTable:
    """Measures by years, with totals: ready for a budget request."""
    years = portfolio.years
    lines = [_Line(one.name, [paid or None for paid in one.payments]) for one in schedule]
    lines.append(_Line(_("Total purchases"), [year.spent for year in years]))
    if study.budgets:
        lines.append(_Line(_("Budget"), [year.budget for year in years]))
    if study.budgets and study.settings.carry_over:
        available = [year.available for year in years]
        lines.append(_Line(_("With what is carried over"), available, adds_up=False))
    lines.append(_Line(_("Change in running costs"), [year.running for year in years]))

    def in_year(at: int) -> ResultColumn:
        label = study.year_name(at + 1).capitalize()
        return money_column(f"year {at + 1}", label, study.currency, lambda line: line.amounts[at])

    return ResultTable(
        "plan-by-year",
        _("The plan by year"),
        lines if schedule else [],
        [
            text_column("name", _("Measure"), lambda line: line.name),
            *map(in_year, range(len(years))),
            money_column("total", _("Total"), study.currency, lambda line: line.total),
        ],
        _("Money to be paid, at each year's prices and not discounted. Renewals are included."),
    )


def waiting_table(study: Study, schedule: Sequence[Scheduled]) -> ResultTable:
    return ResultTable(
        "start-years",
        _("When each measure starts, and why"),
        schedule,
        [
            text_column("name", _("Measure"), lambda one: one.name),
            text_column("start", _("Starts"), lambda one: study.year_name(one.start)),
            text_column("works", _("Works from"), lambda one: study.year_name(one.works_from)),
            money_column(
                "delay",
                _("A year's delay loses"),
                study.currency,
                lambda one: one.delay_cost,
                _("The NPU lost if it alone starts a year later."),
            ),
            text_column("why", _("Why it waits"), lambda one: one.why),
        ],
    )


def planning_gain_sentence(study: Study, best: Optimum) -> str:
    """Empty if planning ahead gains nothing."""
    if not best.gain_over_year_by_year:
        return ""
    return _(
        "Planning ahead gains {gain} over buying the best set for each year in turn.",
        gain=formats.short_money(best.gain_over_year_by_year, study.currency),
    )


def _against(study: Study, npu: float, recommended: Portfolio) -> str:
    change = npu - recommended.npu
    figures = {
        "npu": formats.short_money(npu, study.currency),
        "change": formats.short_money(abs(change), study.currency),
    }
    if change > 0:
        return _("NPU would be {npu}, which is {change} more.", **figures)
    return _("NPU would be {npu}, which is {change} less.", **figures)


def move_sentences(study: Study, recommended: Portfolio, move: Move) -> list[str]:
    alone, replanned = move.alone, move.replanned
    sentences = [_against(study, alone.npu, recommended), *alone.warnings]
    if replanned is None:
        return [*sentences, _("No plan that starts it then meets the rules.")]
    if others := change_phrase(study, alone.starts, replanned.starts):
        sentences += [
            _("The best plan found around it also changes: {changes}.", changes=others),
            _against(study, replanned.npu, recommended),
        ]
    return sentences
