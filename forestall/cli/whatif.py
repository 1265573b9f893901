"""The commands for what-if studies, risk and the calculators."""

import re
from typing import Annotated

import typer

import forestall
from forestall.analysis.risk import Risk
from forestall.analysis.whatif import rates, sensitivity, simulation
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.calculators import calculator_named, calculators
from forestall.cli.options import Json, Source, With, pairs
from forestall.cli.terminal import Parts, present, print_json, print_parts, warn
from forestall.study.study import Study
from forestall.views.appraisal import basis_caution
from forestall.views.safety import calculators as calculator_views
from forestall.views.safety import life_safety as risk_views
from forestall.views.whatif import rates as rate_views
from forestall.views.whatif import uncertainty


def sweep(
    source: Source,
    rates_: Annotated[
        str | None, typer.Option("--rates", metavar="0,0.05,10%", help=_("The flat rates to try."))
    ] = None,
    with_: With = None,
    as_json: Json = False,
) -> None:
    study = source.open()
    words = None if rates_ is None else re.split(";" if ";" in rates_ else ",", rates_)
    result = forestall.sweep(study, words, with_)
    present(study, result, _sweep(study, result, with_), as_json=as_json)


def _sweep(study: Study, result: rates.Sweep, with_: str | None) -> Parts:
    yield rate_views.bands_sentence(result.bands, result.starts)
    yield rate_views.bands_table(study, result.bands, result.starts)
    yield rate_views.sweep_table(study, result)
    every = rates.asked_set(study, with_) + rates.each_measure(study)
    curves = rates.npu_curves(study, every, [row.rate for row in result.rates])
    yield rate_views.curves_table(curves, study.currency)
    yield rate_views.swaps_table(result.swaps)
    yield rate_views.cases_table(study, result.cases)
    yield basis_caution(study, None)


def _set_named(study: Study, measures: tuple[str, ...]) -> str:
    return f"{_('This set')}: {listed(study.names_of(measures)) or _('No measures')}"


def simulate(
    source: Source,
    with_: With = None,
    draws: Annotated[int, typer.Option(help=_("The number of draws."))] = simulation.DRAWS,
    seed: Annotated[
        int, typer.Option(help=_("The same seed gives the same result."))
    ] = simulation.SEED,
    swing: Annotated[
        float, typer.Option(help=_("The tornado's swing for inputs without a range."))
    ] = sensitivity.SWING,
    solves: Annotated[
        int,
        typer.Option(help=_("Find the best set again in so many draws, to say what to check.")),
    ] = 0,
    as_json: Json = False,
) -> None:
    study = source.open()
    result = forestall.simulate(study, with_, draws=draws, seed=seed, swing=swing, solves=solves)
    present(study, result, _simulation(study, result), as_json=as_json)


def _simulation(study: Study, result: simulation.Simulation) -> Parts:
    yield _set_named(study, result.portfolio.measures)
    yield uncertainty.simulation_sentence(result, study.currency)
    yield uncertainty.mean_sentence(result, study.currency)
    yield uncertainty.sets_table(result, study.currency)
    yield uncertainty.measures_table(result, study.currency)
    yield uncertainty.drivers_table(result, study.currency)
    if result.solves:
        chances = {
            m.id: m.chance_chosen for m in result.measures if m.id and m.chance_chosen is not None
        }
        yield uncertainty.information_sentence(result, study.currency)
        yield uncertainty.unknowns_table(result, study.currency)
        yield uncertainty.chosen_table(study, result, chances)
    yield uncertainty.tornado_table(result.tornado, study.currency)
    if loss_distribution := result.luck:
        yield uncertainty.luck_table(loss_distribution, study.currency)
    yield basis_caution(study, None)


def risk(source: Source, with_: With = None, as_json: Json = False) -> None:
    study = source.open()
    result = forestall.risk(study, with_)
    present(study, result, _risk(study, result), as_json=as_json)


def _risk(study: Study, result: Risk) -> Parts:
    yield _set_named(study, result.portfolio)
    yield risk_views.deaths_sentence(result)
    yield from risk_views.verdict_sentences(result.safety)
    yield from risk_views.all_tables(study, result)


def calc(
    model: Annotated[
        str | None, typer.Argument(help=_("Without it, the calculators are listed."))
    ] = None,
    values: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME=VALUE...", help=_("Without any, the inputs are listed.")),
    ] = None,
    as_json: Json = False,
) -> None:
    if model is None and as_json:
        models = [
            {"id": name, "inputs": list(one.by_name), "outputs": [o.name for o in one.outputs]}
            for name, one in calculators().items()
        ]
        print_json({"models": models})
    elif model is None:
        print_parts([calculator_views.models_table()])
    elif not values and not as_json:
        calculator = calculator_named(model)
        print_parts([_(calculator.method), calculator_views.inputs_table(calculator)])
    elif as_json:
        print_json(forestall.calculate(model, **pairs(values)).to_dict())
    else:
        calculator = calculator_named(model)
        result = forestall.calculate(model, **pairs(values))
        table = calculator_views.outputs_table(calculator, result)
        print_parts([table, _(calculator.method), calculator_views.screening_caution()])
        warn(result.warnings)
