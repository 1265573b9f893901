"""The working from the inputs to each line's damage, and to what each measure leaves of it."""

from functools import partial
from itertools import pairwise

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints
from damage.lines import Part, People
from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.files.writers.xlsx import Book
from forestall.reports.workbook.effect_sheet import EffectSheet
from forestall.reports.workbook.measure_sheet import MeasureSheet
from forestall.reports.workbook.page import FIXED, LongProducts, Page, constant
from forestall.reports.workbook.scenario_sheet import ScenarioSheet
from forestall.study.schema.core import PEOPLE
from forestall.views.table import FigureHeading
from forestall.views.terms import component_label, money_field
from measures.consequences import line_factors


def _runs(keys: Ints, count: int) -> list[tuple[int, int]]:
    """Where each key's rows start and stop, in rows sorted by key."""
    edges = np.searchsorted(keys, np.arange(count + 1)).tolist()
    return list(pairwise(edges))


class DamageSheets:
    """Lines are listed by scenario and component, and links by line, so that sums are ranges.

    Each state of the measures has a column on both sheets: today, and each year of the plan.
    """

    def __init__(self, book: Book, measures: MeasureSheet) -> None:
        self.measures, self.inputs = measures, measures.inputs
        self.study, self.model = measures.study, measures.model
        model, currency = self.model, self.study.currency
        lines, reach, calendar = model.losses.lines, model.losses.reach, model.calendar
        order = np.lexsort((lines.component, lines.scenario))
        self.order = order[lines.is_money[order]]
        self._row = np.full(len(lines), NONE)
        self._row[self.order] = np.arange(len(self.order))
        links = np.argsort(self._row[reach.line], kind="stable")
        self._links = links[lines.is_money[reach.line[links]]]
        self._scenario_runs = _runs(lines.scenario[self.order], len(model.losses.scenarios))
        self._line_runs = _runs(self._row[reach.line[self._links]], len(self.order))
        years = range(1, measures.members.stages + 1)
        self._states: dict[object, Flags] = {year: measures.working(year) for year in years}
        labels: dict[object, str] = {n: _("Share left in year {year}", year=n) for n in years}
        self._stake = "before"
        if calendar.installed.any() or model.losses.consequences:
            self._states["today"], self._stake = model.calendar.flags_for(), "stake"
            labels = {"today": _("Share left today"), **labels}
        states = {key: FigureHeading(label, Style.SHARE) for key, label in labels.items()}
        self._apart = sorted({*model.losses.physical, *calendar.replacing})
        """The measures that do not just multiply what is left today."""
        self.effects = EffectSheet(book, measures)
        self.scenarios = ScenarioSheet(book, self.inputs)
        note = _("One row for each line of damage in each scenario.")
        if model.losses.consequences:
            note += " " + _("Figures that come from a hazard model stay as exported.")
        fields = {
            "scenario": FigureHeading(_("Scenario")),
            "component": FigureHeading(_("Component")),
            "amount": money_field(_("Damage per event"), currency),
            self._stake: money_field(_("Most in a year"), currency),
            "before": money_field(_("Before"), currency),
            **self._modelled_fields(),
            **states,
        }
        self.lines = Page(book, _("Working: lines"), note, fields, len(self.order), shown=False)
        fields = {
            "name": FigureHeading(_("Measure")),
            "line": FigureHeading(_("Line of damage")),
            "measure": FigureHeading(_("Measure number"), Style.WHOLE),
            "share": FigureHeading(_("Share left"), Style.SHARE),
            "alone": money_field(_("Prevented alone"), currency),
            **states,
        }
        note = _("One row for each measure and line of damage that it reaches.")
        self.links = Page(book, _("Working: effects"), note, fields, len(self._links), shown=False)
        self.effects.fill(self._before)
        products = LongProducts(book)
        self.scenarios.fill(self.effects, products)
        self._fill_lines()
        self._fill_links(products)

    def _modelled_fields(self) -> dict[object, FigureHeading]:
        names, fields = self.study.names("measures"), dict[object, FigureHeading]()
        if self.model.losses.consequences:
            fields["most"] = money_field(_("Most in one event, modelled"), self.study.currency)
            fields["event"] = FigureHeading(_("Modelled share of one event"), Style.SHARE)
        for m in self._apart:
            fields["with", m] = FigureHeading(
                _("Share left with {name}", name=names[m]), Style.SHARE
            )
        return fields

    def prevented(self, measure: int) -> str:
        """By a measure alone."""
        if self.model.calendar.installed[measure]:
            return "0"
        if measure in self._apart:
            return self.prevented_in(("with", measure))
        return f"SUMIF({self.links.span('measure')},{measure + 1},{self.links.span('alone')})"

    def prevented_in(self, state: object) -> str:
        span = self.lines.span
        return f"SUM({span('before')})-SUMPRODUCT({span(self._stake)},{span(state)})"

    def total(self, key: str, scenario: int, component: int = NONE) -> str:
        """The sum of a column over a scenario's lines, or over one component's."""
        start, stop = self._scenario_runs[scenario]
        if component != NONE:
            own = self.model.losses.lines.component[self.order[start:stop]]
            start, stop = start + np.searchsorted(own, [component, component + 1])
        return f"SUM({self.lines.span(key, start, stop)})" if stop > start else "0"

    def _fill_lines(self) -> None:
        model, page, order = self.model, self.lines, self.order
        scenario, names = model.losses.lines.scenario[order], self.study.names("scenarios")
        page.values("scenario", (names[s] for s in scenario))
        page.values("component", map(self._component, order))
        most = "most" if model.losses.consequences else "amount"
        page.formulas(most, self._amount, model.losses.lines.amount[order])
        if model.losses.consequences:
            event = line_factors(
                model.losses.consequences,
                model.calendar.flags_for(),
                len(model.losses.lines),
                per_event=True,
            )
            page.values("event", event[order], **FIXED)
            amounts = model.losses.stated_amounts[order]
            page.formulas("amount", partial(page.product, ("most", "event")), amounts)
        page.formulas(
            self._stake,
            lambda n: f"{self.scenarios.page.cell('weight', scenario[n])}*{page.cell(most, n)}",
            model.losses.stakes[order],
        )
        if "today" in self._states:
            today = model.losses.expected(model.calendar.empty_plan())[order]
            page.formulas("before", partial(page.product, ("stake", "today")), today)
        states = self._states | {("with", m): model.calendar.flags_for(m) for m in self._apart}
        for state, working in states.items():
            serving, modelled = (
                model.calendar.in_service(working),
                model.losses.fraction_by_physics(working)[order],
            )
            left = partial(self._left, state, serving, modelled)
            page.formulas(state, left, model.losses.residual_fraction(working)[order])

    def _left(self, state: object, serving: Flags, modelled: Floats, row: int) -> str:
        start, stop = self._line_runs[row]
        factors = [] if modelled[row] == 1 else [constant(modelled[row])]
        if state not in self._states:
            links = np.flatnonzero(
                serving[self.model.losses.reach.measure[self._links[start:stop]]]
            )
            factors += [self.links.cell("share", start + link) for link in links.tolist()]
        elif stop > start:
            factors.append(f"PRODUCT({self.links.span(state, start, stop)})")
        return "*".join(factors) or "1"

    def _component(self, line: int) -> str:
        return component_label(self.study.components[self.model.losses.lines.component[line]])

    def _amount(self, place: int) -> str:
        lines, line = self.model.losses.lines, self.order[place]
        number, scenario = int(lines.row[line]), int(lines.scenario[line])
        if number == NONE:
            factors = [constant(lines.whole_amount[line])]
        else:
            stated = self.study.damage[number]
            names = ("amount", "quantity", "unit_cost")
            given = (name for name in names if getattr(stated, name) is not None)
            factors = [self.inputs.figure("damage", number, name) for name in given]
            factors.append(self.inputs.or_else("damage", number, "share", 1))
            factors += [self._count(scenario, stated.per, lines.amount)] if stated.per else []
        if lines.split and (part := lines.split.part[line]) != Part.WHOLE:
            commoner = self.scenarios.page.cell("commoner", scenario)
            factors.append(commoner if part == Part.COMMONER else f"(1-{commoner})")
        return "*".join(factors)

    def _count(self, scenario: int, people: str, amounts: Floats) -> str:
        """A modelled count is a number, taken from `amounts`."""
        lines = self.model.losses.lines
        if any(scenario in harm.scenarios for harm in self.model.losses.consequences):
            counted = lines.counts(People[people.upper()]) & (lines.scenario == scenario)
            return constant(amounts[counted].sum())
        listed = people in self.inputs.tables["scenarios"].headers
        return self.inputs.cell("scenarios", scenario, people) if listed else "0"

    def _before(self, effect: int) -> str:
        """The stated figure that an effect changes; empty for a frequency that is not stated."""
        target, effects = self.study.effects[effect].target, self.model.losses.effects
        scenario = int(effects.scenario[effect])
        if target == "frequency":
            return self.inputs.likelihood(scenario)
        if target in PEOPLE:
            return self._count(scenario, target, self.model.losses.stated_amounts)
        return self.total("amount", scenario, int(effects.component[effect]))

    def _fill_links(self, products: LongProducts) -> None:
        model, page, links, reach = self.model, self.links, self._links, self.model.losses.reach
        names, scenarios = self.study.names("measures"), self.study.names("scenarios")
        measure, line, shares = reach.measure[links], reach.line[links], model.losses.shares[links]
        runs, rows = _runs(reach.link, len(reach.line)), self._row[line]
        titles = [
            f"{scenarios[model.losses.lines.scenario[n]]}: {self._component(n)}" for n in self.order
        ]
        page.values("name", (names[m] for m in measure))
        page.values("line", (titles[row] for row in rows))
        page.values("measure", measure + 1)

        def share(link: int) -> str:
            effects = reach.effect[slice(*runs[links[link]])]
            terms = list(map(self.effects.when_working, effects.tolist()))
            return self.measures.with_failures(
                products.of(terms, model.losses.remaining[effects]), measure[link]
            )

        page.formulas("share", share, shares)
        page.formulas(
            "alone",
            lambda n: f"{self.lines.cell('before', rows[n])}*(1-{page.cell('share', n)})",
            model.losses.expected(model.calendar.empty_plan())[line] * (1 - shares),
        )

        def applied(state: object, link: int) -> str:
            serves = self.measures.page.cell(state, measure[link])
            return f"IF({serves}=1,{page.cell('share', link)},1)"

        for state, working in self._states.items():
            serving = model.calendar.in_service(working)[measure]
            page.formulas(state, partial(applied, state), np.where(serving, shares, 1.0))
