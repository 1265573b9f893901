"""Which of the rules keep every plan out."""

from dataclasses import dataclass

from measures.model import Model
from measures.portfolio.search import UndecidedError, feasible
from measures.rules import Rules


@dataclass(frozen=True)
class RuleConflict:
    """Rules that are proven unable to hold together."""

    rules: Rules
    is_minimal: bool
    """Whether it is also proven that any fewer of them can."""


def minimal_conflict(model: Model, suspects: Rules, deadline: float) -> RuleConflict:
    """An irreducible infeasible subset of `suspects`, which must conflict, by QuickXplain.

    A rule is dropped only on proof that the rest conflict without it. So the result is still a
    conflict if `deadline`, a reading of `time.monotonic`, passes first.
    """
    is_minimal = True

    def is_infeasible(rules: Rules) -> bool:
        nonlocal is_minimal
        try:
            return feasible(model.with_only(rules), deadline) is None
        except UndecidedError:
            is_minimal = False
            return False

    def needed(kept: Rules, candidates: Rules, *, kept_has_grown: bool) -> Rules:
        if kept_has_grown and is_infeasible(kept):
            return ()
        if len(candidates) <= 1:
            return candidates
        front, back = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        from_back = needed(kept + front, back, kept_has_grown=True)
        return needed(kept + from_back, front, kept_has_grown=bool(from_back)) + from_back

    rules = needed((), suspects, kept_has_grown=False)
    return RuleConflict(rules, is_minimal)
