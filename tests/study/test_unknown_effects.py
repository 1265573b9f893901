"""A reduction of TBD. At 0% over ten years, the one fire costs 1,000 in all."""

import json

import pytest
from pypdf import PdfReader

import forestall
from forestall import Study, StudyError
from forestall.analysis.portfolio import appraise_measures
from forestall.base import i18n
from forestall.base.problems import InfeasibleError
from forestall.files.writers.saving import save
from forestall.study.edits.typed_tables import typed_rows, with_typed_rows
from forestall.study.study import study_of
from forestall.views.appraisal import measures_table
from forestall.views.decision import quotes_sentence, undermining
from forestall.views.portfolio import recommendation
from forestall.views.safety.life_safety import lives_table
from tests.reports.test_workbook import assert_stored_values_are_recomputed, exported
from tests.studies import small

DEADLY = [{"id": "fire", "frequency": 0.1, "fatalities": 1}]


def effect(reduction="TBD", measure="m", target="damage", scenario="fire", **cells):
    where = {"measure": measure, "scenario": scenario, "target": target}
    return where | {"reduction": reduction} | cells


def study_with(*effects, others=(), scenarios=None, settings=(), **cells):
    given = small(
        settings={"discount_rate": 0, **dict(settings)},
        measures=[{"id": "m", "capital_cost": 250} | cells, *others],
        effects=list(effects) or [effect()],
    )
    return Study.from_dict(given | ({"scenarios": scenarios} if scenarios else {}))


def beside_a_known_half(**cells):
    return study_with(
        effect(), effect(0.5, "half"), others=[{"id": "half", "capital_cost": 100}], **cells
    )


def remark(study):
    return measures_table(study, appraise_measures(study)).values("remarks")[-1]


@pytest.mark.parametrize("word", ["TBD", "?", "n/a", "Not known", "неизвестно"])
def test_an_unknown_effect_leaves_the_costs_and_no_figure_that_needs_it(word):
    (found,) = forestall.evaluate(study_with(effect(word))).to_dict()["measures"]
    lacking = ("npu", "pv_prevented", "prevented_per_year", "bcr", "irr", "payback_year")
    lacking += ("break_even_factor", "worth_paying", "npu_with_required")
    assert {found[key] for key in lacking} == {None}
    assert (found["pv_cost"], found["irr_reason"]) == (250, "effect_not_known")


@pytest.mark.parametrize(
    ("effects", "cells", "share", "said"),
    [
        ([effect()], {}, 250 / 1000, "over 25%"),
        ([effect(scenario="*")], {"annual_cost": 10}, 350 / 1000, "over 35%"),
        ([effect()], {"reliability": 0.5}, 250 / 500, "over 50%"),
        ([effect(), effect(target="frequency")], {}, 250 / 1000, "over 25%"),
        ([effect(), effect(0.2, target="frequency")], {}, 50 / 800, "over 6.25%"),
        ([effect(), effect(0.3, target="frequency")], {}, 0, "with any share"),
        ([effect()], {"capital_cost": 1500}, 1.5, "even preventing 100%"),
        ([effect(target="rescue")], {}, None, "even preventing 100%"),
        ([effect()], {"capital_cost": "?", "annual_cost": 10}, None, "up to 900. That is if"),
    ],
)
def test_the_share_to_pay_is_the_cost_left_over_the_loss_within_reach(effects, cells, share, said):
    study = study_with(*effects, **cells)
    assert appraise_measures(study)[0].share_to_pay == pytest.approx(share)
    assert said in remark(study)
    assert not any("no effect on damage" in str(warning) for warning in study.warnings)


def test_at_the_share_to_pay_npu_is_zero_for_a_physical_measure_that_may_fail():
    given = forestall.example("floating-plant-physics").to_dict()
    key = given["changes"][0]["measure"]
    place = [row["id"] for row in given["measures"]].index(key)
    given["measures"][place] = {"id": key, "reliability": 0.6}

    def appraised(reduction):
        effects = [*given.get("effects", ()), effect(reduction, key, "money", "*")]
        return appraise_measures(Study.from_dict(given | {"effects": effects}))[place]

    given["measures"][place]["capital_cost"] = appraised(0.4).worth_paying
    assert appraised("TBD").share_to_pay == pytest.approx(0.4)


def test_on_top_of_a_set_the_share_is_of_what_the_set_leaves():
    study = beside_a_known_half()
    best = forestall.optimize(study)
    (entry,) = best.left_out
    assert (best.portfolio.measures, entry.reason) == (("half",), "effect_not_known")
    assert (entry.share_to_add, entry.npu_added, entry.worth_adding) == (250 / 500, None, None)
    assert '"m" 50%. Type the share' in quotes_sentence(study, best)
    assert not undermining(study, best.portfolio, best)


@pytest.mark.parametrize("objective", ["npu", "score", "safety"])
def test_no_set_holds_it_or_what_requires_it_even_if_its_known_effects_pay(objective):
    study = study_with(
        effect(),
        effect(0.9, target="frequency"),
        effect(0.9, "needs"),
        others=[{"id": "needs", "capital_cost": 1, "requires": "m"}],
        settings={"objective": objective},
    )
    best = forestall.optimize(study)
    assert best.portfolio.measures == ()
    assert [entry.reason for entry in best.left_out] == ["effect_not_known"] * 2


def test_it_cannot_be_required_named_or_picked():
    with pytest.raises(StudyError, match="not known, so it cannot be required"):
        study_with(status="required")
    with pytest.raises(StudyError, match="is not known, so no set can hold it"):
        forestall.evaluate(study_with(), "m")
    assert not study_with(picked=True).picks.any()


@pytest.mark.parametrize(
    ("scenarios", "settings"),
    [(None, {}), (None, {"budget": 1}), (DEADLY, {}), (DEADLY, {"value_of_life": 1e6})],
)
def test_the_headline_asks_for_the_effect_and_does_not_say_that_nothing_pays(scenarios, settings):
    study = study_with(scenarios=scenarios, settings=settings)
    headline = recommendation(study, forestall.optimize(study))
    assert headline == "Nothing can be recommended yet: give the effects that are not known."


def test_no_what_if_gives_it_an_npu():
    study = beside_a_known_half()
    sweep, drawn = forestall.sweep(study, [0.05]), forestall.simulate(study, draws=20, solves=2)
    assert sweep.rates[0].measures[0].npu is drawn.measures[0].mean is None
    for result in (sweep, drawn, forestall.risk(study), forestall.optimize(study)):
        assert "is not known" in json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize(("target", "ok"), [("damage", None), ("frequency", None), ("money", True)])
def test_there_is_no_all_clear_while_an_unknown_effect_reaches_people(target, ok):
    study = study_with(
        effect(target=target), scenarios=DEADLY, settings={"value_of_life": 1}, capital_cost=1e9
    )
    risk = forestall.risk(study)
    assert risk.safety.ok is ok
    assert (risk.left_out[0].called_for, risk.left_out[0].lives_saved_per_year) == (None, None)
    assert list(lives_table(risk.left_out, "").values("test")) == ["Effect not known"] * (not ok)


def test_a_life_saver_that_needs_an_unknown_effect_is_not_dismissed():
    study = study_with(
        effect(target="money"),
        effect(0.5, "needs"),
        others=[{"id": "needs", "capital_cost": 600, "requires": "m"}],
        scenarios=DEADLY,
        settings={"value_of_life": 1},
    )
    risk = forestall.risk(study)
    assert [saver.untested for saver in risk.left_out] == [None, "effect_not_known"]
    assert risk.safety.ok is None
    assert risk.safety.findings[0].endswith('is not known: "needs".')


def test_a_limit_that_cannot_be_met_says_what_was_not_considered():
    given = study_with(scenarios=DEADLY, settings={"value_of_life": 1, "objective": "safety"})
    line = {"name": "Own", "plot": "fn", "constant": 1e-3, "slope": 1}
    with pytest.raises(InfeasibleError, match="effect is not known were not considered"):
        forestall.optimize(Study.from_dict(given.to_dict() | {"criteria": [line]}))


def test_an_installed_measure_counts_as_having_none_with_a_warning():
    study = beside_a_known_half(status="installed")
    found = forestall.evaluate(study)
    assert (found.baseline.expected_annual_damage, found.measures[1].npu) == (100, 400)
    assert found.measures[0].share_to_pay is None
    assert ["counts as none" in caution.cause for caution in study.cautions] == [True]


@pytest.mark.parametrize(("excludes", "ok"), [("half", None), (None, True)])
def test_replacing_an_unknown_protection_gets_no_all_clear(excludes, ok):
    study = beside_a_known_half(
        status="installed", excludes=excludes, scenarios=DEADLY, settings={"value_of_life": 1}
    )
    best = forestall.optimize(study)
    assert (best.portfolio.measures, best.safety.ok) == (("half",), ok)


@pytest.mark.parametrize("version", [{"format": 1}, {"format": 2}, {}])
@pytest.mark.parametrize("blank", ["n/a", "н/д", "-"])
@pytest.mark.parametrize(
    ("cells", "prevented"),
    [
        ({"after": 400}, 60),
        ({"after": 400, "low": 300, "high": 500}, 60),
        ({"low": 0.2, "high": 0.4}, 30),
    ],
)
def test_a_blank_word_beside_another_figure_stays_a_blank(version, blank, cells, prevented):
    study = Study.from_dict(small(effects=[effect(blank, **cells)]) | version)
    assert appraise_measures(study)[0].prevented_per_year == pytest.approx(prevented)


@pytest.mark.parametrize(
    "row", [effect("-"), effect(after=400), effect(low=0.2, high=0.4)], ids=str
)
def test_a_dash_alone_and_tbd_beside_a_figure_are_refused(row):
    with pytest.raises(StudyError, match=r"either a reduction|no figure for this range"):
        study_with(row)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_it_survives_every_container_and_the_editor(language, tmp_path):
    study = beside_a_known_half()
    with i18n.using(language):
        for name in ("a.json", "a.xlsx", "a.zip", "folder"):
            save(study, tmp_path / name)
            assert forestall.load(tmp_path / name).effects[0].reduction == "TBD"
        edited = study_of(*with_typed_rows(study, "effects", typed_rows(study, "effects")))
    assert edited.fingerprint == study.fingerprint


def test_the_workbook_recomputes_and_refuses_it_as_a_member(tmp_path):
    book = exported(beside_a_known_half(), tmp_path)
    assert_stored_values_are_recomputed(book)
    shown = [book.value("Measures compared", 4, column) for column in (1, 2, 3)]
    assert shown == ["m (effect not known)", "Not known", 250]
    book.engine.set_user_input(book.stored.sheetnames.index("Portfolio"), 4, 2, "1")
    assert book.npu == "#N/A"


def test_the_report_asks_for_the_share(tmp_path):
    forestall.export(study_with(), tmp_path / "out.pdf")
    pages = PdfReader(tmp_path / "out.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "must prevent to pay" in text
    assert "not pay" not in text
