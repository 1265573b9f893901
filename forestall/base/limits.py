"""The sizes beyond which an input is refused at once."""

from dataclasses import dataclass

from forestall.base.formats import number
from forestall.base.i18n import N_, _
from forestall.base.problems import StudyError


@dataclass(frozen=True)
class SizeLimit:
    most: int
    what: str

    def enforce(self, found: float) -> None:
        if found > self.most:
            most = number(self.most)
            raise StudyError(_("Over the limit of {most} {what}.", most=most, what=_(self.what)))


MEGABYTE = 1024 * 1024
SCENARIOS = SizeLimit(20_000, N_("scenarios"))
MEASURES = SizeLimit(5_000, N_("measures"))
ROWS = SizeLimit(500_000, N_("rows"))
COLUMNS = SizeLimit(200, N_("columns in a table"))
FILE_SIZE = SizeLimit(50, N_("MB of file"))
UNPACKED_SIZE = SizeLimit(500, N_("MB unpacked"))
DEPTH = SizeLimit(50, N_("levels of depth in a tree"))
DRAWS = SizeLimit(1_000_000, N_("draws"))
LINES = SizeLimit(5_000_000, N_("damage lines, counting each * row once for every scenario"))
PAIRS = SizeLimit(30_000_000, N_("pairs of an effect and a damage line"))
COMPARISONS = SizeLimit(4_000_000, N_("pairs of siblings to compare, counted once for each expert"))
FORMULAS = SizeLimit(1_000_000, N_("rows and cells of working in a workbook with formulas"))
CELLS = SizeLimit(10_000_000, N_("filled cells"))
RATES = SizeLimit(1_000, N_("rates in a sweep"))
PHYSICAL_MEASURES = SizeLimit(10, N_("measures that change the hazards of one event tree"))
