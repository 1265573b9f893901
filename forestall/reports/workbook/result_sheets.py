"""The sheets of results whose figures follow the inputs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from damage.arrays import NONE, Floats
from forestall.analysis.evaluation import components_used
from forestall.base.formats import MISSING, Style
from forestall.base.i18n import _
from forestall.files.writers.xlsx import Book
from forestall.reports.results import ExportResults
from forestall.reports.workbook.damage_sheets import DamageSheets
from forestall.reports.workbook.measure_sheet import Members
from forestall.reports.workbook.money_sheets import MoneySheets
from forestall.reports.workbook.page import FIXED, NUMBER_FORMATS, Page, constant, formula
from forestall.study.schema.core import COSTS
from forestall.views import appraisal, score
from forestall.views.table import FigureHeading, ResultColumn, ResultTable
from forestall.views.terms import APPRAISAL, money_field, term
from measures.rules import Unpriced


class ResultSheets:
    """The sheets are laid out first and filled later, as they and the working point both ways."""

    def __init__(self, book: Book, results: ExportResults, members: Members) -> None:
        self.members = members.page
        self.results, self.study = results, results.study
        study, currency, count = self.study, self.study.currency, self.study.model.count
        self._unpriced = study.model.having_rule(Unpriced)
        self.replaces = ["budget-by-year"]
        """The keys of the plain tables that these sheets stand for."""

        def like(table: ResultTable, note: str = "", *, shown: bool = False) -> Page:
            self.replaces.append(table.key)
            fields = {column.name: column.field for column in table.columns}
            note = f"{table.note} {note}".strip()
            return Page(book, table.title, note, fields, len(table.rows), shown=shown)

        # Formulas find a scenario or a measure by its number, so rows keep the study's order.
        baseline, measures = results.evaluation.baseline, results.evaluation.measures
        self._damage = replace(appraisal.damage_table(study, baseline), items=baseline.scenarios)
        self._measures = replace(
            appraisal.measures_table(study, []).only("name", *APPRAISAL), items=measures
        )
        self._cash = appraisal.cash_flow_table(results.portfolio, currency)
        self._score = score.score_table(results.score)
        depth = ResultColumn(
            "depth", FigureHeading(_("Depth"), Style.WHOLE), lambda node: node.depth
        )
        self._score = replace(self._score, columns=[*self._score.columns, depth])

        fixed = _("Grey figures stay as exported.")
        self.measures = like(self._measures, fixed, shown=True)
        self.scenarios = like(self._damage, shown=not study.is_plan)
        years = len(results.portfolio.cash_flow)
        self.cash = like(self._cash, shown=True)
        planned = appraisal.budget_table(results.portfolio, currency)
        by_year = {n: money_field(_("Year {year}", year=n), currency) for n in range(years)}
        self.budget = Page(
            book,
            planned.title,
            planned.note,
            {"name": FigureHeading(_("Measure")), **by_year},
            count + 1,
            shown=not study.is_plan,
        )
        self.score = like(self._score, fixed)

    def fill(self, damage: DamageSheets, money: MoneySheets) -> None:
        self._fill_scenarios(damage)
        self._fill_measures(damage, money)
        self._fill_members(money)
        self._fill_cash(money)
        self._fill_budget(money)
        self._fill_score(money.measures.page)

    def _fill_scenarios(self, damage: DamageSheets) -> None:
        page, table, working = self.scenarios, self._damage, damage.scenarios.page
        has_installed = self.study.model.calendar.installed.any()

        def per_event(component: int, scenario: int) -> str:
            stated, events = (
                damage.total("amount", scenario, component),
                page.cell("events", scenario),
            )
            if not has_installed:
                return stated
            return f"IF({events}>0,{damage.total('before', scenario, component)}/{events},{stated})"

        texts: dict[str, Callable[[int], str]] = {
            "events": partial(working.product, ("weight", "today")),
            "damage": partial(per_event, NONE),
            "expected_annual_damage": partial(damage.total, "before"),
        }
        page.values("name", table.values("name"))
        for name, text in texts.items():
            page.formulas(name, text, table.values(name))
        for component in components_used(self.study, self.results.evaluation.baseline):
            name = appraisal.component_column(component).name
            page.formulas(
                name,
                partial(per_event, self.study.components.index(component)),
                table.values(name),
                sparse=True,
            )

    def _fill_measures(self, damage: DamageSheets, money: MoneySheets) -> None:
        page, rows, at = self.measures, self.results.evaluation.measures, self.measures.cell
        model, working = self.study.model, money.measures
        works_from = model.calendar.works_from(model.calendar.all_candidates_plan()).tolist()

        def if_it_works(text: Callable[[int], str], measure: int) -> str:
            return text(measure) if works_from[measure] <= money.last else "0"

        def running(measure: int) -> str:
            return "-".join(
                working.page.cell("annual", m) for m in (measure, *working.replaced_by(measure))
            )

        def present(name: str, growth: str, measure: int) -> str:
            return f"{at(name, measure)}*{money.annuity(growth, works_from[measure])}"

        texts: dict[str, Callable[[int], str]] = {
            "capital_cost": lambda m: "0" if rows[m].installed else working.page.cell("price", m),
            "annual_cost": partial(if_it_works, running),
            "prevented_per_year": partial(if_it_works, damage.prevented),
            "pv_prevented": partial(present, "prevented_per_year", "damage"),
            "pv_cost": lambda m: (
                f"{money.pv_purchases(m, alone=True)}+{present('annual_cost', 'cost', m)}"
            ),
            "npu": lambda m: f"{at('pv_prevented', m)}-{at('pv_cost', m)}",
            "bcr": lambda m: benefit_cost(at("pv_prevented", m), at("pv_cost", m)),
            "break_even_factor": lambda m: _break_even(at("pv_prevented", m), at("pv_cost", m)),
        }

        def title(measure: int) -> str:
            """A chart draws a word as zero, so the name must say that it is none."""
            name = rows[measure].name
            if model.effect_unknown[measure]:
                return _("{name} (effect not known)", name=name)
            return _("{name} (not priced)", name=name) if model.incomplete[measure] else name

        page.values("name", map(title, range(model.count)))

        def text(name: str, measure: int) -> str | None:
            unknown = rows[measure].npu is None and getattr(rows[measure], name) is None
            return None if unknown or name not in texts else texts[name](measure)

        for name in APPRAISAL:
            values = self._measures.values(name)
            if name in ("npu", *COSTS):
                lacks_effect = model.effect_unknown & (name == "npu")
                words = (_("Not known") if lacks else _("Not priced") for lacks in lacks_effect)
                values = [w if v is None else v for v, w in zip(values, words, strict=True)]
            page.formulas(name, partial(text, name), values)

    def _fill_members(self, money: MoneySheets) -> None:
        page, model, plan = self.members, self.study.model, self.results.plan
        working, costs, years = money.measures.page.cell, model.costs, money.years.span

        def running(m: int) -> str:
            works = f"({years('year')}>={working('works', m)})"
            return f"{working('annual', m)}*SUMPRODUCT({works}*{years('cost')}*{years('flow')})"

        figures: dict[str, tuple[Callable[[int], str], Floats]] = {
            "capital_cost": (partial(working, "price"), costs.capital),
            "annual_cost": (partial(working, "annual"), costs.annual),
            "pv_cost": (
                lambda m: f"({money.pv_purchases(m, alone=False)}+{running(m)})",
                model.ledger.pv_cost_by_measure(plan) * (plan > 0),
            ),
        }

        def own(text: Callable[[int], str], m: int) -> str | None:
            return None if self._unpriced[m] else f"{page.cell('in', m)}*{text(m)}"

        for name, (text, values) in figures.items():
            pairs = zip(self._unpriced, values * (plan > 0), strict=True)
            shown = (_("Not priced") if unpriced else value for unpriced, value in pairs)
            page.formulas(name, partial(own, text), shown)
        label = term("npu", self.study.currency).label
        page.book.put(page.sheet, 0, 1, label, bold=True, align="right")
        npu, look = self.cash.cell("cumulative", money.last), NUMBER_FORMATS[Style.MONEY]
        formula(
            page.book, page.sheet, 0, 2, npu, self.results.portfolio.npu, bold=True, num_format=look
        )

    def _fill_cash(self, money: MoneySheets) -> None:
        page, at, years = self.cash, self.cash.cell, money.years.cell

        def running(year: int) -> str:
            return money.years.product(("running", "cost"), year)

        texts: dict[str, Callable[[int], str]] = {
            "prevented": partial(money.years.product, ("prevented", "damage")),
            "cost": lambda n: f"{years('bought', n)}+{running(n)}",
            "discounted": lambda n: (
                f"({at('prevented', n)}-{running(n)})*{years('flow', n)}"
                f"-{years('bought', n)}*{years('purchase', n)}"
            ),
            "cumulative": lambda n: f"SUM({page.span('discounted', 0, n + 1)})",
        }
        page.values("year", self._cash.values("year"))
        for name, text in texts.items():
            page.formulas(name, text, self._cash.values(name))

    def _fill_budget(self, money: MoneySheets) -> None:
        page, model, plan = self.budget, self.study.model, self.results.plan
        order, calendar = np.argsort(plan == 0, kind="stable").tolist(), model.calendar
        bought, working = model.ledger.dated_payments(plan), money.measures.page.cell

        def text(year: int, row: int) -> str | None:
            if row == 0:
                return f"SUM({page.span(year, 1)})"
            if self._unpriced[m := order[row - 1]]:
                return None
            parts = []
            if year:
                serves = working(min(year, money.measures.members.stages), m)
                serves = f"({serves}-1)" if calendar.installed[m] else serves
                parts.append(f"{serves}*{working('annual', m)}*{money.years.cell('cost', year)}")
            if year < money.last:
                parts.append(f"{self.members.cell('in', m)}*{money.purchases.cell(year, m)}")
            return "+".join(parts)

        page.values("name", [_("Total"), *(self.study.names("measures")[m] for m in order)])
        for year, growth in enumerate([0, *model.finance.cost_profile]):
            change = calendar.in_service(money.measures.working(year)) * 1.0 - calendar.installed
            spend = model.costs.annual * change * growth + bought[:, year] * (year < money.last)
            each = np.where(self._unpriced, np.nan, spend)[order]
            page.formulas(year, partial(text, year), [spend.sum(), *each])

    def _fill_score(self, working: Page) -> None:
        page, nodes, at = self.score, self.results.score.nodes, self.score.cell
        protection = self.study.model.protection
        stated, size = (
            one[protection.tree.outline] for one in (protection.level, protection.tree.size)
        )

        def after(n: int) -> str | None:
            if not nodes[n].is_item:
                return f"1-{at('gap', n)}/{at('global', n)}" if nodes[n].global_ else None
            rise = f"SUMIF({working.span('item')},{n + 1},{working.span('rise')})"
            return f"MIN(1,{constant(stated[n])}+{rise})"

        def gap(n: int) -> str:
            if nodes[n].is_item:
                return f"{at('global', n)}*(1-{at('after', n)})"
            return self._gaps(nodes[n].depth + 1, n + 1, n + size[n])

        page.values("name", self._score.values("name"))
        for name in ("local", "global", "level", "depth"):
            page.values(name, self._score.values(name), **FIXED)
        page.formulas("after", after, self._score.values("after"))
        page.formulas("gap", gap, self._score.values("gap"))

    def _gaps(self, depth: int, start: int = 0, stop: int | None = None) -> str:
        depths, gaps = (self.score.span(key, start, stop) for key in ("depth", "gap"))
        return f"SUMIF({depths},{depth},{gaps})"

    def score_formula(self) -> str:
        return f"1-{self._gaps(0)}"


def benefit_cost(prevented: str, cost: str) -> str:
    return f'IF({cost}>0,{prevented}/{cost},"{MISSING}")'


def _break_even(prevented: str, cost: str) -> str:
    return f'IF(AND({prevented}<>0,{cost}*{prevented}>=0),{cost}/{prevented},"{MISSING}")'
