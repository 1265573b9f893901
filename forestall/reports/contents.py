"""What an export says, section by section, before any format has decided how it looks."""

from collections.abc import Callable
from functools import partial

from forestall import charts
from forestall.analysis import optimum
from forestall.analysis.evaluation import change_by_scenario
from forestall.analysis.hazards import loads, tolls
from forestall.base.i18n import _
from forestall.base.version import VERSION
from forestall.reports import whatif
from forestall.reports.results import ExportResults
from forestall.reports.section import PrintedTable, Section
from forestall.reports.side_by_side import side_by_side
from forestall.views import appraisal, assumptions, decision, plan, portfolio, score
from forestall.views.safety import hazards
from forestall.views.table import ResultTable

_BEFORE_WRITING = 0.7
"""The share of an export's progress that goes on working its sections out."""
# The columns that the printed report has room for.
_OF_MEASURES = ("name", "npu", "capital_cost", "prevented_per_year", "bcr", "irr", "payback_year")
_OF_SETS = ("name", "npu", "capital_cost", "protection_score", "measures")
_OF_DAMAGE = ("name", "expected_annual_damage", "events", "damage")


def recommendation(results: ExportResults) -> list[str]:
    """The recommendation, then what it is worth."""
    study, best = results.study, results.best
    phrase = portfolio.purchase_phrase(study, results.portfolio)
    by_hand = _("The set chosen by hand: {names}.", names=phrase)
    texts = [
        portfolio.recommendation(study, best) if best else by_hand,
        appraisal.worth_sentence(results.portfolio, study.currency),
    ]
    return [text for text in texts if text]


def purchases(results: ExportResults) -> ResultTable:
    study = results.study
    return decision.purchases_table(study, results.portfolio, results.overlap, results.assurance)


def grounds(results: ExportResults) -> dict[str, str]:
    """What a director would ask next, by heading."""
    study, best = results.study, results.best
    following = (decision.more_money_sentence, decision.quotes_sentence)
    basis = appraisal.assumptions_sentence(results.evaluation.assumptions)
    texts = {
        _("How sure."): decision.sureness_sentence(
            results.portfolio, results.assurance, study.currency
        ),
        _("What next."): " ".join(say(study, best) for say in following) if best else "",
        _("What it rests on."): f"{basis} {portfolio.proof_sentence(study, best) if best else ''}",
    }
    return {heading: text.strip() for heading, text in texts.items() if text.strip()}


def provenance(results: ExportResults) -> str:
    return _(
        "Forestall {version}. Fingerprint of the inputs (SHA-256): {fingerprint}",
        version=VERSION,
        fingerprint=results.study.fingerprint,
    )


def sections(results: ExportResults, *, everything: bool) -> list[Section]:
    """Without `everything`, what takes many more solves or draws is not worked out."""
    slow: list[Callable[..., Section]] = [_alternatives]
    if results.study.model.count:
        slow += [whatif.rate_section, whatif.uncertainty_section]
    jobs = [partial(make, results, everything=everything) for make in slow]
    return [
        _the_set(results),
        *side_by_side(jobs, lambda share: results.progress(share * _BEFORE_WRITING)),
        whatif.risk_section(results),
        _score(results),
        _assumptions(results),
        Section(_("Method"), _method()),
    ]


def tables(results: ExportResults) -> list[ResultTable]:
    parts = (part for section in sections(results, everything=True) for part in section.parts)
    return [part.table for part in parts if part.table.rows]


def _the_set(results: ExportResults) -> Section:
    study, currency = results.study, results.study.currency
    changes = change_by_scenario(study, results.plan)
    by_year = {_("This set"): results.portfolio.running_total}
    drawn = [lambda: charts.appraisal.before_and_after(changes, currency)] if changes else []
    if changes and results.starts:
        drawn.append(lambda: charts.appraisal.cumulative_npu(by_year, currency))
    if study.is_plan and results.starts:
        drawn.insert(0, lambda: charts.plan.timeline(study, results.portfolio, results.schedule))
    return Section(
        _("What it buys"),
        [plan.planning_gain_sentence(study, results.best)] if results.best else [],
        drawn if results.is_full else [] if study.is_plan else drawn[:1],
        [
            PrintedTable(
                plan.request_table(study, results.portfolio, results.schedule),
                () if study.is_plan else None,
                brief=True,
            ),
            PrintedTable(
                plan.waiting_table(study, results.schedule if study.is_plan else ()),
                rows=15,
                brief=True,
            ),
            PrintedTable(portfolio.members_table(results.overlap, currency)),
            PrintedTable(appraisal.budget_table(results.portfolio, currency)),
            PrintedTable(appraisal.cash_flow_table(results.portfolio, currency), None),
            PrintedTable(appraisal.change_table(changes, currency), None),
        ],
    )


def _alternatives(
    results: ExportResults, progress: optimum.Progress, *, everything: bool
) -> Section:
    study, best, sets = results.study, results.best, results.sets
    parts = [
        PrintedTable(
            appraisal.measures_table(study, results.evaluation.measures),
            _OF_MEASURES,
            rows=15,
            brief=True,
        ),
        PrintedTable(appraisal.sets_table(study, sets), _OF_SETS if len(sets) > 1 else None),
    ]
    if best:
        parts.insert(
            0, PrintedTable(portfolio.left_out_table(study, best.left_out, {}), rows=15, brief=True)
        )
    if best is None or not study.model.count or not everything:
        return Section(_("Alternatives"), [], [], parts)
    points = optimum.budget_frontier(study, progress, coarse=results.is_coarse)
    return Section(
        _("Alternatives"),
        [portfolio.frontier_sentence(points, study.currency)],
        [lambda: charts.portfolio.frontier(study, points, score=False)],
        [
            *parts,
            PrintedTable(portfolio.frontier_table(study, points), None),
        ],
    )


def _score(results: ExportResults) -> Section:
    found = results.score
    texts = [score.score_sentence(found), score.gaps_sentence(found), score.weights_sentence(found)]
    parts = [
        PrintedTable(score.score_table(found), None),
        PrintedTable(score.consistency_table(found)),
    ]
    return Section(_("Protection score"), [" ".join(filter(None, texts))], [], parts)


def _assumptions(results: ExportResults) -> Section:
    study = results.study
    parts = [
        PrintedTable(assumptions.settings_table(study), brief=True),
        PrintedTable(
            appraisal.damage_table(study, results.evaluation.baseline),
            _OF_DAMAGE,
            rows=20,
            brief=True,
        ),
        PrintedTable(assumptions.effects_table(study), rows=15, brief=True),
        PrintedTable(hazards.tolls_table(tolls(study, results.plan), study.currency)),
        PrintedTable(hazards.laws_table(loads(study, results.plan))),
        PrintedTable(assumptions.notes_table(study), rows=300),
        PrintedTable(
            assumptions.sources_table(study), None if results.is_full else (), rows=25, brief=True
        ),
    ]
    return Section(_("Assumptions"), [], [], parts)


def _method() -> list[str]:
    return [
        _(
            "Expected annual damage is the sum, over every line of the estimate, of its scenario's "
            "events a year times its amount. A measure leaves a share of the lines that it "
            "reaches. Across measures these shares multiply, so no damage is prevented twice. "
            "That takes the measures to work, and to fail, independently of each other."
        ),
        _(
            "Net prevented damage (NPU) is the fall in expected annual damage, discounted over the "
            "period, less capital, running costs and renewals, plus any residual value. It is a "
            "long-run average: in any one period the accidents may or may not happen."
        ),
        _(
            "The best set comes from an exact integer program over all sets that meet the rules. "
            "It is only as good as the frequencies, amounts and effects that were entered."
        ),
    ]
