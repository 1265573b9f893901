"""Every result that an export holds, worked out once."""

from dataclasses import dataclass
from functools import cached_property

from forestall.analysis import evaluation, optimum
from forestall.analysis.explanations import Overlap, overlap_of
from forestall.analysis.portfolio import Portfolio, appraise_portfolio, beside_user_sets
from forestall.analysis.safety.lives import life_savers
from forestall.analysis.safety.verdict import Safety, safety_of
from forestall.analysis.schedule import Scheduled, schedule_of
from forestall.analysis.score import Weights, score_of
from forestall.analysis.whatif.assurance import Assurance, assurance_of
from forestall.analysis.whatif.means import advice_at_means
from forestall.base.i18n import _
from forestall.study.selection import Selection, Starts
from forestall.study.study import Study
from forestall.views.decision import undermining
from measures.plan import Plan

_FIRST_CAUTIONS = 4
_MANY_MEASURES = 200


@dataclass(frozen=True, eq=False)
class ExportResults:
    study: Study
    best: optimum.Optimum | None
    """None if the set was chosen by hand."""
    starts: Starts
    is_full: bool = False
    """Whether everything is printed and in view."""
    progress: optimum.Progress = optimum.unobserved

    @classmethod
    def of(
        cls, study: Study, measures: Selection | None = None, *, full: bool = False
    ) -> "ExportResults":
        """About these measures, or about the best set if none are named."""
        if measures is not None:
            return cls(study, None, study.starts_of(study.choose(measures)), full)
        best = optimum.optimize(study)
        return cls(study, best, best.portfolio.starts, full)

    @property
    def is_coarse(self) -> bool:
        """Whether the frontier has fewer points, since each takes a solve."""
        return not self.is_full and self.study.model.count > _MANY_MEASURES

    @cached_property
    def plan(self) -> Plan:
        return self.study.choose(self.starts)

    @cached_property
    def evaluation(self) -> evaluation.Evaluation:
        return evaluation.evaluate(self.study)

    @cached_property
    def portfolio(self) -> Portfolio:
        return appraise_portfolio(self.study, self.plan)

    @cached_property
    def schedule(self) -> tuple[Scheduled, ...]:
        return self.best.schedule if self.best else schedule_of(self.study, self.plan)

    @cached_property
    def overlap(self) -> Overlap:
        return self.best.overlap if self.best else overlap_of(self.study, self.plan)

    @cached_property
    def assurance(self) -> Assurance:
        return assurance_of(self.study, self.starts)

    @cached_property
    def safety(self) -> Safety:
        if self.best:
            return self.best.safety
        return safety_of(self.study, self.plan, life_savers(self.study, self.plan))

    @cached_property
    def score(self) -> Weights:
        return score_of(self.study, self.starts)

    @property
    def warnings(self) -> tuple[str, ...]:
        own = self.best.warnings if self.best else self.portfolio.warnings
        return tuple(dict.fromkeys([*own, *self.safety.findings, *self.score.warnings]))

    @property
    def cautions(self) -> list[str]:
        """The warnings without the notices about reading a file, which concern no later reader."""
        notices = set(map(str, self.study.notices)) - set(map(str, self.study.doubts))
        return [warning for warning in self.warnings if warning not in notices]

    @property
    def first_cautions(self) -> list[str]:
        """Those that a first page has room for, beside the safety verdict's own."""
        at_means = advice_at_means(self.study, self.plan) if self.best else ""
        texts = [at_means] * bool(at_means) + undermining(self.study, self.portfolio, self.best)
        texts += [family.advice for family in self.score.consistency if family.advice]
        if (more := len(texts) - _FIRST_CAUTIONS) > 1:
            texts[_FIRST_CAUTIONS:] = [
                _("And {count} more; the workbook lists them all.", count=more)
            ]
        return texts

    @property
    def sets(self) -> dict[str, Portfolio]:
        """This set beside the user's picks and saved alternatives."""
        name = _("Recommended") if self.best else _("This set")
        return beside_user_sets(self.study, {name: self.portfolio})
