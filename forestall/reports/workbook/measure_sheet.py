"""The sheet on which measures are ticked, and the working for when each is in service."""

from functools import partial

import numpy as np

from damage.arrays import Flags
from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.files.writers.xlsx import Book
from forestall.reports.workbook.addresses import Inputs
from forestall.reports.workbook.page import FIXED, TOP, Page
from forestall.views.table import FigureHeading
from forestall.views.terms import term
from measures.plan import NEVER, Plan

_TO_TYPE = {"bg_color": "#FFF6E0"}


class Members:
    """Which measures are in the set, and when they start. The reader may change both."""

    def __init__(self, book: Book, inputs: Inputs, plan: Plan) -> None:
        self.study, self.plan = inputs.study, plan
        model, currency = self.study.model, self.study.currency
        calendar = model.calendar
        self.starts = np.where(plan > 0, plan, calendar.stated_start)
        self.has_years = self.study.is_plan or bool((self.starts > 1).any())
        latest = max(calendar.budget_years, int(self.starts.max(initial=1)))
        self.last_start = latest + 1 if self.has_years else 1
        self.stages = min(
            self.last_start + int(calendar.build_years.max(initial=0)), model.finance.years
        )
        """After so many years nothing more comes into service, whichever starts are typed."""
        self.pinned = (
            model.calendar.flags_for(*model.losses.physical) | model.incomplete | calendar.installed
        )
        """The measures whose part in the set the formulas cannot change."""
        note = _(
            "Type 1 or 0 to try another set. The workbook neither searches for the best set nor "
            "checks the rules."
        )
        fields = {
            "name": FigureHeading(_("Measure")),
            "in": FigureHeading(_("In the set"), Style.WHOLE),
        }
        if self.has_years:
            fields["start"] = FigureHeading(_("Start year"), Style.WHOLE)
            note += " " + _(
                "Start years run from 1, which is {first}, to {last}.",
                first=self.study.year_name(1) if self.study.first_year else _("now"),
                last=self.last_start,
            )
        fields |= {
            name: term(name, currency) for name in ("capital_cost", "annual_cost", "pv_cost")
        }
        self.page = page = Page(book, _("Portfolio"), note, fields, model.count)
        names = zip(self.study.names("measures"), calendar.installed, strict=True)
        page.values("name", (_("{name} (installed)", name=n) if has else n for n, has in names))
        self._to_type("in", (plan > 0) * 1, [1, 0])
        if self.has_years:
            self._to_type("start", self.starts, list(range(1, min(self.last_start, 60) + 1)))

    def _to_type(self, key: str, values: Plan, choices: list[int]) -> None:
        page, place = self.page, self.page.place(key)
        page.values(key, np.where(self.pinned, np.nan, values), **_TO_TYPE)
        page.values(key, np.where(self.pinned, values, np.nan), **FIXED)
        listed = {"validate": "list", "source": choices}
        page.sheet.data_validation(TOP, place, TOP + page.height, place, listed)

    def start(self, measure: int) -> str:
        return self.page.cell("start", measure) if self.has_years else "1"


class MeasureSheet:
    def __init__(self, book: Book, inputs: Inputs, members: Members) -> None:
        self.inputs, self.members = inputs, members
        self.study, self.model = inputs.study, inputs.study.model
        self.parts = self.model.costs.parts.shape[1]
        self._payments: dict[str, dict[int, str]] = {}
        for row, paid in enumerate(self.study.payments):
            cell = inputs.cell("payments", row, "amount")
            self._payments.setdefault(paid.measure, {})[paid.year] = cell
        currency = self.study.currency
        fields: dict[object, FigureHeading] = {
            "name": FigureHeading(_("Measure")),
            "price": term("capital_cost", currency),
            "annual": term("annual_cost", currency),
            "life": FigureHeading(_("Lifetime"), Style.WHOLE),
            "reliability": FigureHeading(_("Reliability"), Style.SHARE),
            "works": FigureHeading(_("Works from"), Style.WHOLE),
            "item": FigureHeading(_("Row of the score that it raises"), Style.WHOLE),
            "rise": FigureHeading(_("Progress"), Style.SHARE),
            "today": FigureHeading(_("In service today"), Style.WHOLE),
        }
        for year in range(1, members.stages + 1):
            fields[year] = FigureHeading(_("In service in year {year}", year=year), Style.WHOLE)
        for part in range(self.parts if self.parts > 1 else 0):
            label = _("Paid in its year {year}", year=part + 1)
            fields["part", part] = FigureHeading(label, Style.MONEY)
        note = _("Each measure's price, and the years in which it is in service.")
        self.page = Page(book, _("Working: measures"), note, fields, self.model.count, shown=False)
        self._fill()

    def working(self, year: int) -> Flags:
        return self.model.calendar.works_from(self.members.plan) <= year

    def replaced_by(self, measure: int) -> list[int]:
        new, old = self.model.calendar.replaces.T
        return old[new == measure].tolist()

    def part(self, measure: int, part: int) -> str:
        return self.page.cell(("part", part) if self.parts > 1 else "price", measure)

    def with_failures(self, share: str, measure: int) -> str:
        """The mean share that a measure leaves, from the `share` that it leaves when it works."""
        return f"(1-{self.page.cell('reliability', measure)}*(1-{share}))"

    def running(self, year: int) -> str:
        """The change in running costs against today."""
        annual, span = self.page.span("annual"), self.page.span
        return f"SUMPRODUCT({annual},{span(year)})-SUMPRODUCT({annual},{span('today')})"

    def _fill(self) -> None:
        page, model, plan = self.page, self.model, self.members.plan
        calendar, costs, inside = model.calendar, model.costs, self.members.page.cell
        page.values("name", self.study.names("measures"))
        page.formulas("price", self._price, costs.capital)
        page.formulas("annual", partial(self._cost, "annual_cost"), costs.annual)
        page.formulas(
            "life", lambda m: f"N({self.inputs.cell('measures', m, 'lifetime')})", costs.lifetime
        )
        page.formulas("reliability", self._reliability, model.losses.reliability)
        page.formulas(
            "works",
            lambda m: (
                f"IF({inside('in', m)}=1,{self.members.start(m)}+{calendar.build_years[m]},{NEVER})"
            ),
            calendar.works_from(plan),
        )
        rows = np.append(model.protection.tree.position + 1, 0)
        page.values("item", rows[model.protection.category], **FIXED)
        page.formulas(
            "rise",
            lambda m: f"{model.protection.progress[m]}*{self._serves(NEVER - 1, m)}",
            model.protection.progress * calendar.in_service(plan),
        )
        page.values("today", calendar.installed * 1, **FIXED)
        for year in range(1, self.members.stages + 1):
            page.formulas(
                year, partial(self._serves, year), calendar.in_service(self.working(year))
            )
        for part in range(self.parts if self.parts > 1 else 0):
            paid = costs.capital * costs.parts[:, part]
            page.formulas(("part", part), partial(self._part, part), paid)

    def _cost(self, name: str, measure: int) -> str | None:
        if isinstance(getattr(self.study.measures[measure], name), str):
            return None
        return f"N({self.inputs.figure('measures', measure, name)})"

    def _reliability(self, measure: int) -> str | None:
        """That of a physical measure went into its hazard's figures, so it must stay."""
        if measure in self.model.losses.physical:
            return None
        return self.inputs.or_else("measures", measure, "reliability", 1)

    def _price(self, measure: int) -> str | None:
        paid = self._payments.get(self.study.measures[measure].id)
        return "+".join(paid.values()) if paid else self._cost("capital_cost", measure)

    def _part(self, part: int, measure: int) -> str | None:
        if paid := self._payments.get(self.study.measures[measure].id):
            return paid.get(part + 1)
        count = np.count_nonzero(self.model.costs.parts[measure])
        return f"{self.page.cell('price', measure)}/{count}" if part < count else None

    def _serves(self, year: int, measure: int) -> str:
        calendar = self.model.calendar
        if not calendar.installed[measure]:
            return f"IF({self.page.cell('works', measure)}<={year},1,0)"
        new, old = calendar.replaces.T
        successors = ",".join(self.page.cell("works", other) for other in new[old == measure])
        return f"IF(MIN({successors})>{year},1,0)" if successors else "1"
