"""What is said of a measure that lacks a price or a known effect, and so has no NPU."""

import numpy as np

from damage.arrays import Floats
from forestall.base.formats import listed, percent, short_money
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.findings import Findings
from forestall.study.schema.contents import Contents
from forestall.study.schema.core import NOT_KNOWN, Measure
from measures.model import Model
from measures.portfolio.changes import Changes
from measures.unknown_effects import share_to_pay, with_unknown_effects_at_best


def in_no_set(model: Model, measure: int, name: str) -> str:
    """Why no set can hold this incomplete measure."""
    if model.effect_unknown[measure]:
        return _("The effect of {name} is not known, so no set can hold it.", name=quoted(name))
    return _("{name} is not priced, so no set can hold it.", name=quoted(name))


def what_is_missing(contents: Contents, model: Model, measure: int) -> str:
    """A short label for an incomplete measure."""
    if not model.effect_unknown[measure]:
        return _("Not priced.")
    if contents.measures[measure].is_priced:
        return _("Effect not known.")
    return _("Not priced, and effect not known.")


def prospects(contents: Contents, model: Model) -> dict[int, str]:
    """By position, what it would take for each incomplete measure to pay. It may be empty."""
    shares, best = share_to_pay(Changes.alone(model)), with_unknown_effects_at_best(model)

    def prospect(index: int) -> str:
        row, currency = contents.measures[index], contents.settings.currency
        if row.is_priced:
            return _share_phrase(shares[index])
        if not model.effect_unknown[index]:
            return _worth_phrase(row, _break_even_price(model)[index], currency)
        worth = _worth_phrase(row, _break_even_price(best)[index], currency)
        return worth and f"{worth} {_('That is if it prevents all of the loss that it acts on.')}"

    return {index: prospect(index) for index in np.flatnonzero(model.incomplete).tolist()}


def _break_even_price(model: Model) -> Floats:
    return model.ledger.break_even_price(model.calendar.empty_plan())


def _share_phrase(share: float) -> str:
    if share >= 1:
        return _(
            "Alone, even preventing 100% of the loss that it acts on would not cover its cost."
        )
    if share == 0:
        return _("Alone, it pays with any share that it prevents.")
    return _(
        "Alone, it pays if it prevents over {share} of the loss that it acts on.",
        share=percent(share),
    )


def _worth_phrase(measure: Measure, worth: float, currency: str) -> str:
    if np.isnan(worth):
        return ""
    if worth <= 0:
        return _("Alone, it would not pay at any price.")
    amount = short_money(worth, currency)
    if measure.annual_cost == NOT_KNOWN:
        return _("Alone, it is worth paying up to {amount}, less its running costs.", amount=amount)
    return _("Alone, it is worth paying up to {amount}.", amount=amount)


def check_incomplete(found: Findings, contents: Contents, model: Model) -> None:
    """Warn of each incomplete measure, and of what is left out or taken as none because of one."""
    rows, names = contents.measures, {}
    for index, prospect in prospects(contents, model).items():
        names[rows[index].id] = quoted(rows[index].shown_name)
        cause = in_no_set(model, index, rows[index].shown_name)
        found.warn("measures", index, None, f"{cause} {prospect}".strip())
    for index, saved in enumerate(contents.alternatives):
        if held := [names[key] for key in saved.measures if key in names]:
            cause = _(
                "this set is not compared until the price and the effect of {names} are known.",
                names=listed(held),
            )
            found.warn("alternatives", index, "measures", cause)
    measure = model.losses.effects.measure
    for index in np.flatnonzero(
        model.losses.effects.unknown & model.calendar.installed[measure]
    ).tolist():
        cause = _(
            "{name} is installed, and this effect is not known, so it counts as none. Today's "
            "loss, and what other measures prevent of it, may be overstated.",
            name=quoted(rows[measure[index]].shown_name),
        )
        found.warn("effects", index, "reduction", cause)
