"""The commands that calculate. Each opens a study, runs one operation and presents it."""

from typing import Annotated

import typer

import forestall
from forestall.analysis.evaluation import Evaluation
from forestall.analysis.optimum import TIME_LIMIT, Optimum
from forestall.analysis.score import Weights
from forestall.analysis.whatif.assurance import assurance_of
from forestall.analysis.whatif.means import advice_at_means
from forestall.base.formats import money
from forestall.base.i18n import _
from forestall.cli.options import Json, Source, With
from forestall.cli.terminal import Parts, present
from forestall.study.study import Study
from forestall.views import appraisal, decision, plan, portfolio, score
from forestall.views.safety.life_safety import verdict_sentences
from forestall.views.terms import term


def evaluate(source: Source, with_: With = None, as_json: Json = False) -> None:
    study = source.open()
    result = forestall.evaluate(study, with_)
    present(study, result, _evaluation(study, result), as_json=as_json)


def _evaluation(study: Study, result: Evaluation) -> Parts:
    total = money(result.baseline.expected_annual_damage, study.currency)
    yield f"{term('expected_annual_damage').label}: {total}"
    yield appraisal.damage_table(study, result.baseline)
    yield appraisal.measures_table(study, result.measures)
    if result.portfolio:
        yield appraisal.sets_table(study, {_("Your set"): result.portfolio})
        yield appraisal.cash_flow_table(result.portfolio, study.currency)
    yield appraisal.basis_caution(study, result.portfolio)


def optimize(
    source: Source,
    budget: Annotated[str | None, typer.Option(help=_("The cap on the sum of the prices."))] = None,
    objective: Annotated[
        str | None,
        typer.Option(metavar="npu|score|safety|cheapest", help=_("What the best set is best at.")),
    ] = None,
    min_score: Annotated[str | None, typer.Option(help=_("The least protection score."))] = None,
    time_limit: Annotated[float, typer.Option(help=_("Seconds to search for."))] = TIME_LIMIT,
    as_json: Json = False,
) -> None:
    study = source.open(budget=budget, objective=objective, min_score=min_score)
    result = forestall.optimize(study, time_limit=time_limit)
    present(study, result, _optimum(study, result), as_json=as_json)


def _optimum(study: Study, best: Optimum) -> Parts:
    yield f"{portfolio.recommendation(study, best)} {portfolio.proof_sentence(study, best)}"
    yield "\n".join(verdict_sentences(best.safety))
    sure = assurance_of(study, best.portfolio.starts)
    yield decision.purchases_table(study, best.portfolio, best.overlap, sure)
    yield appraisal.worth_sentence(best.portfolio, study.currency)
    yield decision.sureness_sentence(best.portfolio, sure, study.currency)
    yield decision.quotes_sentence(study, best)
    yield advice_at_means(study, study.choose(best.portfolio.starts))
    yield appraisal.sets_table(
        study, {_("Recommended"): best.portfolio} if best.portfolio.measures else {}
    )
    if study.is_plan:
        yield plan.request_table(study, best.portfolio, best.schedule)
        yield plan.waiting_table(study, best.schedule)
        yield plan.planning_gain_sentence(study, best)
    yield portfolio.overlap_sentence(best.overlap, study.currency) * bool(best.overlap.overlap)
    yield portfolio.left_out_table(study, best.left_out, {})
    yield appraisal.basis_caution(study, best.portfolio)


def weights(source: Source, with_: With = None, as_json: Json = False) -> None:
    study = source.open()
    result = forestall.weights(study, with_ or ())
    present(study, result, _weights(result), as_json=as_json)


def _weights(result: Weights) -> Parts:
    yield f"{score.score_sentence(result)} {score.gaps_sentence(result)}"
    yield score.score_table(result)
    yield score.consistency_table(result)
