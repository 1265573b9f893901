"""The sections of an export on rates, uncertainty and risk."""

from functools import partial

from forestall import charts
from forestall.analysis.optimum import FEW, Progress
from forestall.analysis.risk import risk
from forestall.analysis.whatif import rates, simulation
from forestall.analysis.whatif.cases import compare_cases, compare_schedules
from forestall.analysis.whatif.loss_distribution import frequencies_needed
from forestall.analysis.whatif.sensitivity import tornado
from forestall.base.i18n import _
from forestall.reports.results import ExportResults
from forestall.reports.section import PrintedTable, Section
from forestall.views.safety import life_safety as risk_views
from forestall.views.whatif import rates as rate_views
from forestall.views.whatif import uncertainty

_PRINTED_BARS = 10
_BANDS = 0.7
"""Their share of the time that the section on rates takes."""
_BEHIND_THE_VERDICT = ("life-safety-test", "individual-risk", "criteria-met")
# The columns that the printed report has room for.
_OF_SCHEDULES = ("name", "set_npu", "best_npu", "best")
_OF_SPREADS = ("name", "mean", "pays", "best", "p05", "p50", "p95")


def rate_section(results: ExportResults, progress: Progress, *, everything: bool) -> Section:
    study, measures, currency = results.study, results.starts, results.study.currency
    span = rates.usual_span(study)
    usual, every = rates.spaced(*span, 11), rates.beside_each_measure(study, measures)
    curves = rates.npu_curves(study, every, rates.with_study_rate(study, usual))
    printed_rates = rates.with_study_rate(study, [usual[tenths] for tenths in (0, 1, 4, 7)])
    of_curves = ("name", "irr", *map(rate_views.npu_at, printed_rates))
    by_rate = PrintedTable(rate_views.curves_table(curves, currency), of_curves, rows=6, brief=True)
    grid = rates.rate_by_period(study, measures, usual)
    texts, parts = [], []
    if results.best and (everything or study.model.count <= FEW):
        bands = rates.rate_bands(study, *span, lambda share: progress(share * _BANDS))
        texts.append(rate_views.bands_sentence(bands, measures))
        parts.append(PrintedTable(rate_views.bands_table(study, bands, measures), rows=12))
    if not everything:
        return Section(_("Other discount rates"), texts, [], [by_rate])
    texts.append(rate_views.grid_sentence(grid))
    cases = compare_cases(study, measures, lambda _share: progress(_BANDS))
    schedules = compare_schedules(
        study, measures, lambda share: progress(_BANDS + share * (1 - _BANDS))
    )
    parts += [
        PrintedTable(rate_views.cases_table(study, cases)),
        PrintedTable(rate_views.cases_table(study, schedules, schedules=True), _OF_SCHEDULES),
        PrintedTable(rate_views.swaps_table(curves.swaps), rows=6),
        by_rate,
        PrintedTable(rate_views.grid_table(grid, currency), None),
    ]
    return Section(
        _("Other discount rates"), texts, [lambda: charts.rates.heat_map(grid, currency)], parts
    )


def uncertainty_section(
    results: ExportResults, _progress: Progress, *, everything: bool
) -> Section:
    currency = results.study.currency
    if not everything:
        bars = tornado(results.study, results.starts)
        table = PrintedTable(uncertainty.tornado_table(bars, currency), rows=6, brief=True)
        return Section(_("How sure it is"), [uncertainty.tornado_sentence(bars)], [], [table])
    found = simulation.simulate(
        results.study, results.starts, draws=simulation.usual_draws(results.study)
    )
    texts = [uncertainty.tornado_sentence(found.tornado)]
    drawn = [lambda: charts.uncertainty.tornado(found.tornado, currency, _PRINTED_BARS)]
    parts = [PrintedTable(uncertainty.tornado_table(found.tornado, currency), rows=_PRINTED_BARS)]
    if found.ranges:
        texts += [
            uncertainty.simulation_sentence(found, currency),
            uncertainty.mean_sentence(found, currency),
        ]
        parts += [
            PrintedTable(uncertainty.sets_table(found, currency), _OF_SPREADS),
            PrintedTable(uncertainty.measures_table(found, currency), _OF_SPREADS, rows=12),
            PrintedTable(uncertainty.drivers_table(found, currency), rows=5),
        ]
    if loss_distribution := found.luck:
        texts.append(uncertainty.luck_sentence(loss_distribution, currency))
        parts.append(PrintedTable(uncertainty.luck_table(loss_distribution, currency)))
    return Section(_("How sure it is"), texts, drawn if found.tornado.bars else [], parts)


def risk_section(results: ExportResults) -> Section:
    study, found = results.study, risk(results.study, results.starts)
    texts = [
        risk_views.deaths_sentence(found),
        " ".join(risk_views.verdict_sentences(found.safety, 30)),
    ]
    if study.model.losses.scenarios.yearly:
        texts.append(frequencies_needed(study))
    plots = [plot for plot in ("fn", "fg") if found.before.points(plot)]
    parts = [
        PrintedTable(t, None if t.key in plots else (), rows=12, brief=t.key in _BEHIND_THE_VERDICT)
        for t in risk_views.all_tables(study, found)
    ]

    def curves(plot: str) -> charts.Chart:
        return charts.risk_curves.risk_curves(found, plot, study.currency)

    drawn = [partial(curves, plot) for plot in plots]
    return Section(_("Risk and life safety"), texts, drawn * results.is_full, parts)
