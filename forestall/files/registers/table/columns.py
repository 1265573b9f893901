"""One column of a register: its header, its values, what it is read as, and why."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from forestall.base import formats
from forestall.base.columns import Kind
from forestall.base.i18n import _
from forestall.files.layout.figures import Scale, scale_of
from forestall.files.layout.words import ParsedWords, component_in
from forestall.files.readers.grid import letters
from forestall.files.registers.table.meanings import (
    CHOOSABLE,
    HOW_MUCH,
    HOW_OFTEN,
    KINDS,
    PRICES,
    TIMED,
    ControlState,
    M,
    Meaning,
)
from forestall.files.registers.table.values import Values


@dataclass(eq=False)
class RegisterColumn:
    place: int
    header: str
    words: ParsedWords
    values: Values
    title_power: int = 0
    """The multiple of money that the table's title gives."""

    meaning: Meaning | None = None
    """None while it is unknown; it is then kept as the user's own."""
    stage: ControlState = ControlState.PLAIN
    after: bool = False
    """Whether it gives a figure for after the row's control, and not for today."""
    bound: str = ""
    """`low` or `high`, for the end of a range."""
    on_curve: bool = False
    point: float = 0.0
    """The frequency in its header, for a point of a curve."""
    year: int = 0
    """The year in its header, for a payment."""

    in_percent: bool = False
    multiple: float = 1.0
    """What the user said that its figures are to be multiplied by."""
    quantity: "RegisterColumn | None" = None
    """The column that multiplies it, if it gives a figure for each unit or hour."""
    unit: "RegisterColumn | None" = None
    """The column that gives each row's unit for it."""
    distribution: "RegisterColumn | str | None" = None
    """The name of its figures' distribution, or the column that names each row's."""
    parameters: list["RegisterColumn"] = field(default_factory=list)
    """The columns that hold that distribution's parameters, in order."""

    chosen: str = ""
    """What the user said that it means."""
    proven: bool = False
    """Whether the file's own arithmetic bears its meaning out."""
    evidence: str = ""
    """For people: why it has its meaning, or has none, where the header alone does not say."""
    selects: bool = False
    """Whether the user chose the rows that count by it."""
    accounted_for: bool = False
    """Whether it is known to add nothing, though it is not read."""

    @property
    def key(self) -> str:
        """Names it in `Answers.meanings`, even if another column has the same header."""
        return f"{self.header} [{letters(self.place)}]"

    @property
    def kind(self) -> Kind:
        return KINDS.get(self.meaning or M.OWN, Kind.NUMBER)

    @property
    def subject(self) -> tuple[object, ...]:
        """What the columns of one range have in common."""
        return self.meaning, self.after, self.meaning is M.LOSS and component_in(self.header)

    @cached_property
    def money_scale(self) -> Scale:
        return scale_of(self.header, Kind.MONEY)

    @property
    def names_currency(self) -> bool:
        return bool(self.money_scale.currency or self.values.has_currency)

    @property
    def is_money(self) -> bool:
        """Whether its header or its cells name a currency or a multiple."""
        return self.names_currency or bool(self.money_scale.power)

    @property
    def has_money_unit(self) -> bool:
        """Whether anything in the file or from the user says what its amounts are counted in."""
        return self.is_money or bool(self.title_power or self.unit) or self.multiple != 1

    @property
    def is_percent(self) -> bool:
        return (
            self.in_percent or self.values.has_percent or scale_of(self.header, Kind.SHARE).percent
        )

    @property
    def scale(self) -> Scale:
        """The unit of its figures, as what it is read as."""
        if self.meaning is M.MATRIX:
            return Scale(percent=self.in_percent or "%" in self.header)
        is_amount = self.meaning not in KINDS and self.is_money and not self.is_percent
        stated = self.money_scale if is_amount else scale_of(self.header, self.kind)
        if self.kind is Kind.MONEY and not self.is_money:
            stated = replace(stated, power=self.title_power)
        if self.meaning in (*PRICES, M.YEARLY_LOSS, M.BENEFIT):
            stated = replace(stated, takes_period=True)
        yearly = stated.yearly if self.meaning in TIMED and not self.chance_span else 1.0
        return replace(stated, percent=stated.percent or self.in_percent, yearly=yearly)

    @property
    def is_reduction_factor(self) -> bool:
        """Whether it gives a share as the number of times by which a risk is divided."""
        return self.kind is Kind.SHARE and self.words.has("rrf") and not self.is_percent

    @property
    def chance_span(self) -> float:
        """For the chance of at least one event in several years, those years; otherwise 0."""
        return self._years_of_a_chance if self.meaning is M.FREQUENCY else 0.0

    @cached_property
    def _years_of_a_chance(self) -> float:
        is_chance = self.words.has("probability") and not self.words.has("frequency")
        years = 1 / scale_of(self.header, Kind.FREQUENCY).yearly
        return years if is_chance and years > 1 else 0.0

    @property
    def choice(self) -> str:
        """The entry of CHOOSABLE that says what it is read as, or else its meaning's own key."""
        if self.after and self.meaning is M.YEARLY_LOSS:
            return "yearly_loss_after"
        if self.after and self.meaning in (*HOW_OFTEN, *HOW_MUCH) and self.meaning is not M.TOTAL:
            return "frequency_after" if self.meaning in HOW_OFTEN else "loss_after"
        if self.on_curve:
            return "curve"
        if self.bound and self.meaning is M.LOSS:
            return f"loss_{self.bound}"
        return (self.meaning or M.OWN).key

    @property
    def label(self) -> str:
        return _(CHOOSABLE.get(self.choice) or (self.meaning or M.OWN).value)

    @property
    def reading(self) -> str:
        """Its label, with whatever its figures are multiplied by."""
        if self.meaning not in KINDS:
            return self.label
        if self.chance_span:
            return _("Chance in {years} years", years=formats.number(self.chance_span))
        factor = 10.0**self.scale.power * self.scale.yearly * self.multiple
        label = self.label if factor == 1 else f"{self.label} × {formats.number(factor)}"
        label = f"{label} × {self.quantity.header}" if self.quantity else label
        return f"{label}, %" if self.in_percent else label

    def set_aside(self, evidence: str = "") -> None:
        """Keep it as the user's own. With evidence that it adds nothing, it is accounted for."""
        self.meaning, self.after = M.OWN, False
        if evidence:
            self.evidence, self.accounted_for = evidence, True
