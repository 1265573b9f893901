"""The working for how often each scenario counts."""

import numpy as np

from damage.arrays import NONE, Floats, Ints, product_by, ratio
from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.files.writers.xlsx import Book
from forestall.reports.workbook.addresses import Inputs
from forestall.reports.workbook.effect_sheet import EffectSheet
from forestall.reports.workbook.page import FIXED, LongProducts, Page
from forestall.views.table import FigureHeading
from measures.effects import Target


class ScenarioSheet:
    def __init__(self, book: Book, inputs: Inputs) -> None:
        self.inputs, self.model = inputs, inputs.study.model
        self._curve, self._rank = self.model.losses.scenarios.curve_and_rank
        losses, effects = self.model.losses, self.model.losses.effects
        self._is_branch = losses.scenarios.tree.parent != NONE
        self._on_branches = np.flatnonzero(
            (effects.target == Target.FREQUENCY)
            & np.append(self._is_branch, False)[effects.scenario]
        )
        rises = np.maximum(losses.remaining[self._on_branches], 1)
        self.highest = losses.scenarios.likelihood * product_by(
            rises, effects.scenario[self._on_branches], len(losses.scenarios)
        )
        """For a branch, its probability under every effect that makes it likelier."""
        fields = {
            "name": FigureHeading(_("Scenario")),
            "weight": FigureHeading(_("Events a year, as stated"), Style.NUMBER),
            "today": FigureHeading(_("Share of them that happen today"), Style.SHARE),
        }
        if self.model.losses.lines.split:
            fields["commoner"] = FigureHeading(_("Share no larger than this point"), Style.SHARE)
        if self._is_branch.any():
            fields["parent"] = FigureHeading(_("Parent's number"), Style.WHOLE)
            fields["probability"] = FigureHeading(_("Probability"), Style.SHARE)
            fields["highest"] = FigureHeading(_("Probability, if measures raise it"), Style.SHARE)
        note = _("For a point on a curve, its weight.")
        count = len(self.model.losses.scenarios)
        self.page = Page(book, _("Working: scenarios"), note, fields, count, shown=False)

    def fill(self, shares: EffectSheet, products: LongProducts) -> None:
        page, model, effects = self.page, self.model, self.model.losses.effects
        parent, installed = model.losses.scenarios.tree.parent, model.calendar.installed
        acting = np.flatnonzero(installed[effects.measure] & (effects.target == Target.FREQUENCY))
        on, reached = model.losses.switched_on(installed), effects.scenario[acting]

        def today(scenario: int) -> str:
            is_top = parent[scenario] == NONE
            own = (reached == scenario) | ((reached == NONE) & is_top)
            above = "1" if is_top else page.cell("today", parent[scenario])
            left = map(shares.on_average, acting[own].tolist())
            return "*".join([above, *left]) if on[scenario] else "0"

        page.values("name", self.inputs.study.names("scenarios"))
        page.formulas("weight", self._weight, model.losses.weights)
        happening = ratio(
            model.losses.today_by_event()[0], model.losses.weights, model.losses.weights > 0
        )
        page.formulas("today", today, np.nan_to_num(happening, nan=1.0))
        if model.losses.lines.split:
            page.formulas("commoner", self._commoner, model.losses.scenarios.commoner_share)
        if self._is_branch.any():
            self._fill_branches(shares, products)

    def _fill_branches(self, shares: EffectSheet, products: LongProducts) -> None:
        page, losses = self.page, self.model.losses
        raised = losses.effects.scenario[self._on_branches]

        def highest(branch: int) -> str:
            effects = self._on_branches[raised == branch]
            terms = [f"MAX(1,{shares.when_working(effect)})" for effect in effects.tolist()]
            rise = products.of(terms, np.maximum(losses.remaining[effects], 1))
            return f"{page.cell('probability', branch)}*{rise or 1}"

        def of_branches(values: Floats | Ints) -> list[float | None]:
            pairs = zip(values.tolist(), self._is_branch, strict=True)
            return [value if is_branch else None for value, is_branch in pairs]

        page.values("parent", of_branches(losses.scenarios.tree.parent + 1), **FIXED)
        stated = of_branches(losses.scenarios.likelihood)
        page.formulas("probability", self.inputs.likelihood, stated, sparse=True)
        page.formulas("highest", highest, of_branches(self.highest), sparse=True)

    def _neighbours(self, point: int) -> tuple[str, str, str]:
        """For a point on a curve: the frequency before it, its own, and its weight."""
        points, at = self.model.losses.scenarios.curves[self._curve[point]], self._rank[point]
        higher, own, lower = (
            self.inputs.likelihood(points[np.clip(at + step, 0, len(points) - 1)])
            for step in (-1, 0, 1)
        )
        rarer = f"+{own}" if point == points[-1] else ""
        return higher, own, f"(({higher}-{lower})/2{rarer})"

    def _weight(self, scenario: int) -> str:
        scenarios, stated, years = (
            self.model.losses.scenarios,
            self.inputs.likelihood,
            self.model.losses.period,
        )
        if (parent := scenarios.tree.parent[scenario]) != NONE:
            return f"{self.page.cell('weight', parent)}*{stated(scenario)}"
        if (curve := self._curve[scenario]) != NONE:
            weight = self._neighbours(scenario)[2]
            return f"{weight}/{stated(scenarios.curves[curve][0])}/{years}" if years else weight
        return f"1/{years}" if years and scenario not in scenarios.yearly else stated(scenario)

    def _commoner(self, scenario: int) -> str:
        root = self.model.losses.scenarios.tree.root[scenario]
        if self._curve[root] == NONE:
            return "0"
        higher, own, weight = self._neighbours(root)
        return f"({higher}-{own})/2/{weight}"
