"""The working for the share that each effect leaves, whether of money or only of people."""

from collections.abc import Callable

from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.files.writers.xlsx import Book
from forestall.reports.workbook.measure_sheet import MeasureSheet
from forestall.reports.workbook.page import Page
from forestall.views.table import FigureHeading


class EffectSheet:
    def __init__(self, book: Book, measures: MeasureSheet) -> None:
        self._measures, self._inputs = measures, measures.inputs
        self._study, self._losses = measures.study, measures.model.losses
        fields = {
            "name": FigureHeading(_("Measure")),
            "row": FigureHeading(_("Row"), Style.WHOLE),
            "share": FigureHeading(_("Share left"), Style.SHARE),
        }
        note = _("What each row of the effects table leaves when its measure works.")
        count = len(self._study.effects)
        self.page = Page(book, _("Working: stated effects"), note, fields, count, shown=False)

    def fill(self, before: Callable[[int], str]) -> None:
        """`before` gives the figure that an effect's `after` replaces, or "" if none is stated."""
        names, page = self._study.names("measures"), self.page
        page.values("name", (names[measure] for measure in self._losses.effects.measure))
        page.values("row", range(2, page.height + 2))

        def share(effect: int) -> str | None:
            if self._losses.effects.unknown[effect]:
                return None
            if self._study.effects[effect].after is None:
                return f"1-{self._inputs.figure('effects', effect, 'reduction')}"
            after, stated = self._inputs.cell("effects", effect, "after"), before(effect)
            if not stated:
                return f"IF({after}=0,0,NA())"
            return f"IF({stated}>0,{after}/{stated},IF({after}=0,1,NA()))"

        page.formulas("share", share, self._losses.remaining)

    def when_working(self, effect: int) -> str:
        """The share that an effect leaves when its measure works."""
        return self.page.cell("share", effect)

    def on_average(self, effect: int) -> str:
        """The share that an effect leaves, allowing for its measure's failures."""
        measure = int(self._losses.effects.measure[effect])
        return self._measures.with_failures(self.when_working(effect), measure)
