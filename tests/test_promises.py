"""What was released keeps working: saved studies, functions, flags and JSON keys."""

import inspect
import json
from pathlib import Path

import pytest
import typer

import forestall
from forestall.calculators import calculators
from forestall.cli.commands import build_app

SAMPLES = Path(__file__).parent / "samples"
FORMAT_1, FORMAT_2, FORMAT_3 = (SAMPLES / f"format-{number}" for number in (1, 2, 3))
NPU = 654_730.36
"""What the sample gave when it was frozen. Its meaning must not drift, any more than its cells."""
REGISTER_ANSWERS = {"years": 10, "discount_rate": 0.05, "map": {"Hit": "loss"}}


def with_the_laws_of_release_1(study):
    """The default laws of death have been corrected since, and the old ones can still be named."""
    document = study.to_dict()
    for row in document["exposure"]:
        row.setdefault("death_law", "lung" if row["hazard"] == "blast" else "heat")
    return forestall.Study.from_dict(document)


@pytest.mark.parametrize("path", sorted(FORMAT_1.iterdir()), ids=lambda path: path.name)
def test_a_study_of_format_1_opens_whole(path):
    frozen = json.loads((FORMAT_1 / "study.json").read_text("utf-8"))
    study = forestall.load(path)
    assert study.to_dict() | {"format": 1} == frozen
    assert forestall.evaluate(
        with_the_laws_of_release_1(study), "alarm,bund,stock"
    ).portfolio.npu == pytest.approx(NPU)


@pytest.mark.parametrize("path", sorted(FORMAT_2.iterdir()), ids=lambda path: path.name)
def test_a_study_of_format_2_opens_whole(path):
    study = forestall.load(path)
    assert study.to_dict() | {"format": 2} == json.loads(
        (FORMAT_2 / "study.json").read_text("utf-8")
    )
    plan = forestall.evaluate(study, "alarm,bund@2,shutters@2,sea wall,insurance@3").portfolio
    assert plan.npu == pytest.approx(833_272.20)


@pytest.mark.parametrize("path", sorted(FORMAT_3.iterdir()), ids=lambda path: path.name)
def test_a_study_of_format_3_opens_whole_and_remembers_its_source(path, tmp_path):
    study = forestall.load(path)
    assert study.to_dict() | {"format": 3} == json.loads(
        (FORMAT_3 / "study.json").read_text("utf-8")
    )
    source = tmp_path / "risks.csv"
    source.write_text((SAMPLES / "format-3-source.csv").read_text("utf-8").replace("1%", "3%"))
    [change] = forestall.update(study, source).changes
    assert (change.row, change.old, change.new) == ("Warehouse fire", 0.01, 0.03)


def test_fingerprints_are_those_of_release_2():
    saved = forestall.load(FORMAT_2 / "study.json")
    register = forestall.load(SAMPLES / "format-3-source.csv", **REGISTER_ANSWERS)
    assert saved.fingerprint.startswith("2205ecf9d5eec242")
    assert register.fingerprint.startswith("5b9609ac9d7fdec6")
    assert forestall.Study.from_dict(register.to_dict()).to_dict() == register.to_dict()


def keys(value, path):
    if isinstance(value, dict):
        return {key for name, one in value.items() for key in keys(one, f"{path}.{name}")}
    if isinstance(value, list):
        return {key for one in value for key in keys(one, f"{path}[]")}
    return {path}


def surface(sample):
    """One line for each thing that a program may rely on."""
    study = forestall.load(sample / "study.json", objective="npu")
    named = {name: getattr(forestall, name) for name in forestall.__all__}
    named |= {
        f"Study.{name}": getattr(study, name) for name in ("from_dict", "to_dict", "with_settings")
    }
    lines = set(named)
    for name, function in named.items():
        if inspect.isroutine(function):
            parameters = enumerate(inspect.signature(function).parameters.values())
            lines |= {f"{name}({place}: {p.name}, {p.kind.name})" for place, p in parameters}
    for name, command in typer.main.get_command(build_app()).commands.items():
        lines |= {
            f"forestall {name} {flag}"
            for option in command.params
            for flag in option.opts
            if flag.startswith("-")
        }
    results = {
        "evaluate": forestall.evaluate(study, "alarm"),
        "optimize": forestall.optimize(study),
        "weights": forestall.weights(study),
        "sweep": forestall.sweep(study, [0, 0.5]),
        "simulate": forestall.simulate(study, draws=500),
        "risk": forestall.risk(study),
    }
    lines |= {key for name, result in results.items() for key in keys(result.to_dict(), name)}
    for name, one in calculators().items():
        lines |= {f"calc {name} {given}=" for given in one.by_name}
        lines |= {f"calc {name}: {output.name}" for output in one.outputs}
    return lines


@pytest.mark.parametrize(("release", "sample"), [(1, FORMAT_1), (2, FORMAT_2)])
def test_nothing_has_left_the_public_surface(release, sample):
    promised = set((SAMPLES / f"surface-{release}.txt").read_text("utf-8").splitlines())
    assert promised - surface(sample) == set()
