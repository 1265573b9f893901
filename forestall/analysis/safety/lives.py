"""The cost of saving lives, and the test that a portfolio leaves no cheap life-saver out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from damage.lines import People
from forestall.analysis.result import figure
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.study import Study
from measures.plan import Plan
from measures.safety.alarp import LifeValues, life_test
from measures.unknown_effects import with_unknown_effects_at_best


@dataclass(frozen=True)
class LifeSaver:
    """One measure under the life test (ALARP), as `measures.safety.alarp` defines it.

    Every figure is None without stated frequencies. `justified_spend` and `called_for` are None if
    people may die and the study gives no value of life. Without a price, the costs and `called_for`
    are None. If an effect of this measure or of one that it requires is not known, all but
    `pv_cost` are.
    """

    id: str
    name: str
    lives_saved_per_year: float | None = None
    pv_cost: float | None = None
    cost_per_life: float | None = None
    """pv_cost / discounted lives saved. None if it saves none."""
    net_cost_per_life: float | None = None
    """net_cost / discounted lives saved."""
    justified_spend: float | None = None
    """The disproportion factor x the present value of the harm to people that it prevents."""
    called_for: bool | None = None
    """Whether it reduces harm, at a net cost of no more than `justified_spend`."""
    net_cost: float | None = None
    """Present costs less the present damage prevented, without the lines that price people."""
    untested: str | None = None
    """Why a measure that may protect people has no verdict: not_priced or effect_not_known."""


def has_lines(study: Study, people: People) -> bool:
    """Whether any line counts more than zero people of this kind, such as the dead."""
    lines = study.model.losses.lines
    return bool((lines.counts(people) & (lines.amount > 0)).any())


def life_values(study: Study) -> LifeValues:
    """The study's terms for the life test. A value of life that is not given counts as zero."""
    settings = study.settings
    return LifeValues(
        settings.value_of_life or 0.0, settings.disproportion, study.components.index("life")
    )


def lacks_value_of_life(study: Study) -> bool:
    """Whether people may die, and the study gives no value of life to test that with."""
    return study.settings.value_of_life is None and has_lines(study, People.FATALITIES)


def life_savers(study: Study, on_top_of: Plan | None = None) -> tuple[LifeSaver, ...]:
    """The life test of each measure on offer, at the stated frequencies, in the study's order.

    Without a plan, each is tested alone. With one, each measure outside it is tested as the change
    that it would make: its prerequisites come in with it, and what they exclude goes out.
    """
    model, ids, names = study.model, study.ids("measures"), study.names("measures")
    bought = model.calendar.empty_plan() if on_top_of is None else on_top_of
    candidates = np.flatnonzero((bought == 0) & ~model.calendar.installed).tolist()
    if not model.losses.scenarios.has_frequencies:
        return tuple(LifeSaver(ids[m], names[m]) for m in candidates)
    test = life_test(model, life_values(study), on_top_of)
    # Injuries have their own prices, so they alone can be tested without a value of life.
    is_testable = study.settings.value_of_life is not None or (
        has_lines(study, People.INJURED) and not has_lines(study, People.FATALITIES)
    )
    cost_per_life, net_cost_per_life = test.cost_per_life, test.net_cost_per_life
    called_for = test.called_for
    may_protect = test.protects
    if test.effect_unknown.any():
        may_protect = life_test(
            with_unknown_effects_at_best(model), life_values(study), on_top_of
        ).protects

    def saver(m: int) -> LifeSaver:
        if test.effect_unknown[m]:
            reason = "effect_not_known" if may_protect[m] else None
            return LifeSaver(ids[m], names[m], pv_cost=figure(test.pv_cost[m]), untested=reason)
        return LifeSaver(
            id=ids[m],
            name=names[m],
            lives_saved_per_year=float(test.lives_per_year[m]),
            pv_cost=figure(test.pv_cost[m]),
            cost_per_life=figure(cost_per_life[m]),
            net_cost_per_life=figure(net_cost_per_life[m]),
            justified_spend=float(test.justified_spend[m]) if is_testable else None,
            called_for=bool(called_for[m])
            if is_testable and np.isfinite(test.pv_cost[m])
            else None,
            net_cost=figure(test.net_cost[m]),
            untested="not_priced" if may_protect[m] and np.isnan(test.pv_cost[m]) else None,
        )

    return tuple(map(saver, candidates))


def called_for_sentence(saver: LifeSaver, currency: str) -> str:
    """Why the life test calls for this measure: its net cost beside the justified spend."""
    figures = {
        "name": quoted(saver.name),
        "spend": formats.short_money(saver.justified_spend, currency),
    }
    if (saver.net_cost or 0) <= 0:
        return _(
            "{name} is called for to protect people. It pays for itself, and the harm that it "
            "prevents would justify a net cost of {spend}.",
            **figures,
        )
    return _(
        "{name} is called for to protect people. Net of the damage that it prevents it costs "
        "{cost}, and the harm that it prevents justifies {spend}.",
        cost=formats.short_money(saver.net_cost, currency),
        **figures,
    )


def untested_cautions(savers: Sequence[LifeSaver], currency: str) -> list[str]:
    """Cautions on the measures that may protect people, and lack a figure for the test."""
    cautions = []
    if names := [quoted(saver.name) for saver in savers if saver.untested == "effect_not_known"]:
        caution = _(
            "These may protect people, but cannot be tested while an effect that they rely on is "
            "not known: {names}.",
            names=formats.listed(names, 5),
        )
        cautions.append(caution)
    for saver in savers:
        if saver.untested == "not_priced":
            caution = _(
                "{name} would protect people, but without a price it cannot be tested.",
                name=quoted(saver.name),
            )
            if saver.justified_spend is not None:
                spend = formats.short_money(saver.justified_spend, currency)
                caution += " " + _(
                    "It is called for if its net cost is up to {spend}.", spend=spend
                )
            cautions.append(caution)
    return cautions
