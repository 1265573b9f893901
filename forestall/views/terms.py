"""The figures of an appraisal: each one's label, style and one-line explanation."""

from forestall.base.formats import Style, percent
from forestall.base.i18n import N_, _
from forestall.study.schema.core import COMPONENTS
from forestall.views.table import FigureHeading, ResultColumn, Value, in_currency, share_column

_TERMS = {
    "npu": (
        N_("NPU"),
        Style.MONEY,
        N_("Net prevented damage: the damage prevented less all costs, in today's money."),
    ),
    "capital_cost": (N_("Capital cost"), Style.MONEY, N_("Paid at the start.")),
    "annual_cost": (N_("Annual cost"), Style.MONEY, N_("The running cost in the first year.")),
    "prevented_per_year": (
        N_("Prevented a year"),
        Style.MONEY,
        N_("The fall in expected annual damage."),
    ),
    "pv_prevented": (
        N_("Prevented, present value"),
        Style.MONEY,
        N_("All the damage prevented over the period, in today's money."),
    ),
    "pv_cost": (
        N_("Costs, present value"),
        Style.MONEY,
        N_("Capital, running costs and renewals, less any residual value, in today's money."),
    ),
    "bcr": (
        N_("Benefit-cost ratio"),
        Style.NUMBER,
        N_("Damage prevented for each unit of cost, both in today's money. Above 1 it pays."),
    ),
    "irr": (N_("IRR"), Style.SHARE, N_("The discount rate above which it no longer pays.")),
    "payback_year": (
        N_("Payback year"),
        Style.WHOLE,
        N_("The year from which the discounted running total stays at or above zero."),
    ),
    "break_even_factor": (
        N_("Break-even factor"),
        Style.NUMBER,
        N_("What all frequencies would have to be multiplied by for NPU to be zero."),
    ),
    "protection_score": (
        N_("Protection score"),
        Style.SHARE,
        N_("How far the items of the protection hierarchy are in place, weighted, up to 100%."),
    ),
    "expected_annual_damage": (
        N_("Expected annual damage"),
        Style.MONEY,
        N_("Frequency times damage: the long-run average loss in a year."),
    ),
}
APPRAISAL = (
    "npu",
    "capital_cost",
    "annual_cost",
    "prevented_per_year",
    "pv_prevented",
    "pv_cost",
    "bcr",
    "irr",
    "payback_year",
    "break_even_factor",
)
_RATE_NOISE = 1e-9
"""A rate is found by search or by steps, so nearer to zero than this it is rounding error."""

IRR_REASONS = {
    "never_pays": N_("No IRR: it does not pay at any rate."),
    "always_pays": N_("No IRR: it pays at every rate."),
    "rises_with_rate": N_("No IRR: it gains from a higher rate."),
    "several": N_("No IRR: NPU turns negative at several rates."),
    "installed": N_("Already installed."),
}


def term(name: str, currency: str = "") -> FigureHeading:
    label, style, explanation = _TERMS[name]
    if style is Style.MONEY:
        return money_field(_(label), currency, _(explanation))
    return FigureHeading(_(label), style, _(explanation))


def term_column(name: str, currency: str = "") -> ResultColumn:
    """For items that hold the figure under the term's name."""

    def value(item: object) -> float | None:
        figure: float | None = getattr(item, name)
        return _without_noise(figure) if name == "irr" else figure

    return ResultColumn(name, term(name, currency), value)


def _without_noise(rate: float | None) -> float | None:
    return 0.0 if rate is not None and abs(rate) < _RATE_NOISE else rate


def rate_text(rate: float | None, digits: int = 3) -> str:
    """A discount rate or an IRR. A chance, which may really be tiny, is not shown this way.

    >>> rate_text(5.26e-18), rate_text(0.0525)
    ('0%', '5.25%')
    """
    return percent(_without_noise(rate), digits)


def rate_column(name: str, label: str, value: Value) -> ResultColumn:
    return share_column(name, label, lambda item: _without_noise(value(item)))


def money_field(label: str, currency: str, explanation: str = "") -> FigureHeading:
    return FigureHeading(in_currency(label, currency), Style.MONEY, explanation)


def component_label(component: str) -> str:
    return _(COMPONENTS[component]) if component in COMPONENTS else component
