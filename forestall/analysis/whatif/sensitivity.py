"""The tornado: which inputs move a set's NPU most, and the value of each at which it is zero."""

from dataclasses import dataclass, replace

from forestall.analysis.result import figure
from forestall.analysis.whatif.ranges import entries_of, inputs_of
from forestall.base.columns import Kind
from forestall.base.i18n import _
from forestall.study.build.assembly import is_computable
from forestall.study.schema.settings import LONGEST_PERIOD
from forestall.study.selection import Selection
from forestall.study.study import Study
from measures.model import Model
from measures.plan import Plan
from measures.whatif import sensitivity
from measures.whatif.rates import over_years

SWING = 0.2
"""The share of its stated value by which an input without a range is moved each way."""


@dataclass(frozen=True)
class Bar:
    """One input, moved alone to `low` and `high`, with the set's NPU at each.

    The input's values are in the unit in which it was stated.
    """

    name: str
    table: str
    index: int | None
    """The row's position in its table, from 0."""
    column: str
    is_share: bool
    has_range: bool
    stated: float
    low: float
    high: float
    npu_low: float
    npu_high: float
    switching_value: float | None
    """The value at which NPU is zero, if there is one.

    For the period, it is the nearest whole number of years over which NPU has the other sign.
    """

    @property
    def changes_sign(self) -> bool:
        """Whether the set pays at one end of the bar and loses at the other."""
        return self.npu_low * self.npu_high < 0


@dataclass(frozen=True)
class Tornado:
    """A set's NPU at the stated figures, and a bar for each input that moves it."""

    npu: float
    swing: float
    bars: tuple[Bar, ...]
    """From the widest down."""


def tornado(study: Study, measures: Selection, swing: float = SWING) -> Tornado:
    """One-at-a-time sensitivity of a set's NPU, with each input's switching value.

    An input moves to the ends of its range or, without one, by the share `swing` of its stated
    value. The discount rate and the period always have a bar, but an empty set has none at all.
    """
    model = study.model
    plan = study.choose(measures)
    inputs = inputs_of(study)
    entries = entries_of(study)
    swings = sensitivity.tornado(model, inputs, plan, swing)
    bars = [_rate_bar(model, plan, swing), _period_bar(model, plan, swing)]
    ranged = set(inputs.ranged.tolist())
    for bar_index, entry_index in enumerate(swings.entry.tolist()):
        entry = entries[entry_index]
        bars.append(
            Bar(
                name=entry.name,
                table=entry.table,
                index=entry.index,
                column=entry.column.name,
                is_share=entry.column.kind is Kind.SHARE,
                has_range=entry_index in ranged,
                stated=float(inputs.stated[entry_index]),
                low=float(swings.low[bar_index]),
                high=float(swings.high[bar_index]),
                npu_low=float(swings.npu_low[bar_index]),
                npu_high=float(swings.npu_high[bar_index]),
                switching_value=figure(swings.switching[bar_index]),
            )
        )
    widest_first = sorted(
        bars if plan.any() else [], key=lambda bar: -abs(bar.npu_high - bar.npu_low)
    )
    return Tornado(float(model.npu(plan)), swing, tuple(widest_first))


def _rate_bar(model: Model, plan: Plan, swing: float) -> Bar:
    """The discount rate's bar. A schedule moves as a whole, and is shown by its first rate."""
    schedule = model.finance.schedule
    rates, npus = [], []
    for factor in (1 - swing, 1 + swing):
        # A rate may fall at most halfway to -100%, where discounting has no meaning.
        scaled = tuple((year, max(rate * factor, (rate - 1) / 2)) for year, rate in schedule)
        finance = replace(model.finance, schedule=scaled)
        finance = finance if is_computable(finance) else model.finance
        rates.append(finance.schedule[0][1])
        npus.append(float(replace(model, finance=finance).npu(plan)))
    name = (
        _("Discount rate")
        if len(schedule) == 1
        else _("Discount schedule (switches at a flat rate)")
    )
    return Bar(
        name=name,
        table="settings",
        index=None,
        column="discount_rate",
        is_share=True,
        has_range=False,
        stated=schedule[0][1],
        low=rates[0],
        high=rates[1],
        npu_low=npus[0],
        npu_high=npus[1],
        switching_value=sensitivity.switching_rate(model, plan),
    )


def _period_bar(model: Model, plan: Plan, swing: float) -> Bar:
    """The period's bar. It moves by whole years, and by at least one where there is room."""
    years = model.finance.years
    longest = next(
        n for n in range(LONGEST_PERIOD, 0, -1) if is_computable(over_years(model, n).finance)
    )
    step = max(round(years * swing), 1)
    low, high = max(years - step, 1), min(years + step, longest)
    npu_low, npu_high = (float(over_years(model, n).npu(plan)) for n in (low, high))
    return Bar(
        name=_("Period, years"),
        table="settings",
        index=None,
        column="years",
        is_share=False,
        has_range=False,
        stated=years,
        low=low,
        high=high,
        npu_low=npu_low,
        npu_high=npu_high,
        switching_value=sensitivity.switching_period(model, plan, longest),
    )
