"""The working for time and money: discount factors, growth, and each measure's purchases."""

from collections.abc import Callable
from functools import partial

import numpy as np

from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.files.writers.xlsx import Book
from forestall.reports.workbook.damage_sheets import DamageSheets
from forestall.reports.workbook.page import Page
from forestall.views.table import FigureHeading
from forestall.views.terms import money_field
from measures.finance import TIMING_LEAD
from measures.plan import Plan


class MoneySheets:
    def __init__(self, book: Book, damage: DamageSheets, changed: str) -> None:
        """Once the formula `changed` is true, no figure is discounted any more."""
        self._changed, self.measures = changed, damage.measures
        self.inputs, self.model, members = damage.inputs, damage.model, damage.measures.members
        self.last, currency = self.model.finance.years, damage.study.currency
        note = _(
            "Today's worth of one unit paid in each year, and how far amounts have grown by then."
        )
        fields = {
            "year": FigureHeading(_("Year"), Style.WHOLE),
            "rate": FigureHeading(_("Rate"), Style.SHARE),
            "purchase": FigureHeading(_("Factor for a purchase"), Style.NUMBER),
            "flow": FigureHeading(_("Factor for a yearly flow"), Style.NUMBER),
            "damage": FigureHeading(_("Damage growth"), Style.NUMBER),
            "cost": FigureHeading(_("Cost growth"), Style.NUMBER),
            "prevented": money_field(_("Prevented, at stated prices"), currency),
            "running": money_field(_("Running costs, at stated prices"), currency),
            "bought": money_field(_("Purchases"), currency),
        }
        self.years = Page(book, _("Working: years"), note, fields, self.last + 1, shown=False)
        self._fill_years()
        self.purchases = self._purchases(
            book, _("Working: purchases"), members.starts, members.start
        )
        self._alone = self.purchases
        if members.has_years:
            own = self.model.calendar.stated_start
            self._alone = self._purchases(
                book, _("Working: each alone"), own, lambda m: str(own[m])
            )
        self._fill_flows(damage)

    def annuity(self, growth: str, since: int = 1) -> str:
        if since > self.last:
            return "0"
        return f"SUMPRODUCT({self.years.span(growth, since)},{self.years.span('flow', since)})"

    def present(self, *keys: str) -> str:
        return f"SUMPRODUCT({','.join(map(self.years.span, keys))})"

    def pv_purchases(self, measure: int, *, alone: bool) -> str:
        page = self._alone if alone else self.purchases
        own, factors = (page.across(row, 0, self.last) for row in (measure, self.model.count))
        return f"SUMPRODUCT({own},{factors})"

    def _rate(self, year: int) -> str:
        bands = self.inputs.study.discount
        if not bands:
            return self.inputs.setting("discount_rate")
        firsts = (self.inputs.study.plan_year(band.from_year) for band in bands)
        begun = [(first, n) for n, first in enumerate(firsts) if first <= year]
        return self.inputs.cell("discount", max(begun)[1], "rate")

    def _fill_years(self) -> None:
        page, finance, is_set = self.years, self.model.finance, self.inputs.is_set
        lead = f"IF({is_set('timing', 'end', '')},0,NA())"
        for keyword in ("middle", "start"):
            lead = f"IF({is_set('timing', keyword)},{TIMING_LEAD[keyword]},{lead})"
        page.values("year", range(self.last + 1))
        page.formulas("rate", lambda n: self._rate(n) if n else None, [None, *finance.rates])
        page.formulas(
            "purchase",
            lambda n: (
                f"{page.cell('purchase', n - 1)}/(1+{page.cell('rate', n)})"
                if n
                else f"IF({self._changed},NA(),1)"
            ),
            finance.purchase_factors,
        )
        page.formulas(
            "flow",
            lambda n: f"{page.cell('purchase', n)}*(1+{page.cell('rate', n)})^{lead}" if n else "0",
            [0, *finance.flow_factors],
        )
        page.formulas(
            "damage", lambda n: self._grown("damage_growth", n), [0, *finance.damage_profile]
        )
        page.formulas("cost", lambda n: self._grown("cost_growth", n), [0, *finance.cost_profile])

    def _grown(self, key: str, year: int) -> str:
        return f"(1+{self.inputs.setting(key)})^{year - 1}" if year else "0"

    def _fill_flows(self, damage: DamageSheets) -> None:
        """The set's, year by year."""
        page, members, count = self.years, self.measures.members, self.model.count
        losses, calendar, annual = self.model.losses, self.model.calendar, self.model.costs.annual
        stages = self.model.stages(members.plan)
        working = [now for first, until, now in stages for _year in range(first, until)]

        def by_stage(key: str, staged: Callable[[int], str], year: int) -> str:
            return (
                page.cell(key, year - 1) if year > members.stages else staged(year) if year else "0"
            )

        def bought(year: int) -> str:
            paid = self.purchases.span(year, 0, count)
            return f"SUMPRODUCT({members.page.span('in')},{paid})" if count else "0"

        prevented = partial(by_stage, "prevented", damage.prevented_in)
        page.formulas("prevented", prevented, [0, *(losses.prevented(now) for now in working)])
        running = partial(by_stage, "running", self.measures.running)
        page.formulas("running", running, [0, *(calendar.change(annual, now) for now in working)])
        page.formulas("bought", bought, self.model.ledger.dated_payments(members.plan).sum(axis=0))

    def _purchases(self, book: Book, title: str, starts: Plan, start: Callable[[int], str]) -> Page:
        model = self.model
        note = _("Each purchase and renewal. The last year holds the residual value, as a credit.")
        fields: dict[object, FigureHeading] = {"name": FigureHeading(_("Measure"))}
        fields |= {
            n: FigureHeading(_("Year {year}", year=n), Style.MONEY) for n in range(self.last + 1)
        }
        page = Page(book, title, note, fields, model.count + 1, shown=False)
        page.values("name", [*self.inputs.study.names("measures"), _("Factor for a purchase")])
        is_bought = ~model.calendar.installed
        paid = np.vstack(
            [model.ledger.dated_payments(starts * is_bought), model.finance.purchase_factors]
        )
        timings = [self._timing(m, start(m)) if is_bought[m] else None for m in range(model.count)]

        def text(year: int, row: int) -> str | None:
            if row == model.count:
                return self.years.cell("purchase", year)
            return timing(year) if (timing := timings[row]) else None

        for year in range(self.last + 1):
            page.formulas(year, partial(text, year), paid[:, year])
        return page

    def _timing(self, measure: int, start: str) -> Callable[[int], str]:
        """The formula for what a measure is paid at each time."""
        sheet, end = self.measures, self.last
        price, life = (sheet.page.cell(key, measure) for key in ("price", "life"))
        ready = f"({start}+{self.model.calendar.build_years[measure] - 1})"
        ready = "0" if ready == "(1+-1)" else ready.replace("+-", "-")
        growth = f"(1+{self.inputs.setting('cost_growth')})"
        parts = [sheet.part(measure, part) for part in range(sheet.parts)]

        def residual() -> str:
            last = f"({ready}+INT(({end - 1}-{ready})/{life})*{life})"
            first = "+".join(
                f"IF({start}+{n}<={end},{part}*{growth}^({start}+{n}-1),0)"
                for n, part in enumerate(parts)
            )
            paid = f"IF({last}>{ready},{price}*{growth}^{last},{first})"
            wears = f"AND({self.inputs.is_set('residual_value', 'yes')},{life}>0,{ready}<{end})"
            return f"IF({wears},-{paid}*({last}+{life}-{end})/{life},0)"

        def paid(time: int) -> str:
            if time == end:
                return residual()
            due = [
                f"IF({start}={time - n + 1},{part},0)"
                for n, part in enumerate(parts)
                if 0 <= time - n < sheet.members.last_start
            ]
            if time:
                wears = f"AND({life}>0,{time}>{ready})"
                due.append(f"IF({wears},IF(MOD({time}-{ready},{life})=0,{price},0),0)")
            return f"({'+'.join(due)})*{self.years.cell('cost', time + 1)}"

        return paid
