"""What one column's header says that it is. Its values only choose among the header's senses."""

import re

from forestall.files.layout.blocks import STAGES
from forestall.files.layout.words import component_in, spaced
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import ControlState, M, Meaning

OFTEN = ("frequency", "probability", "return_period")
_FROM_SOMETHING = re.compile(r"\b(?:from|от) (?:\d|[^\W\d]{4})")
"""As in "Loss from fire" or "from 0 to 10", where the word marks no end of a range."""
_LEAST = re.compile(r"min|low|мин|нижн", re.IGNORECASE)
_SCORE_RANGE = re.compile(r"\b[01] ?(?:-|–|to|\.\.+|до) ?(?:[3-9]|10)\b")


def read_header(column: RegisterColumn) -> None:
    """Set its stage, its end of a range and its meaning."""
    has = column.words.has
    column.stage = max(
        (ControlState[name.upper()] for name in STAGES if has(name)), default=ControlState.PLAIN
    )
    column.bound = next((end for end in ("low", "high") if has(end)), "")
    if _FROM_SOMETHING.search(spaced(column.header).lower()):
        column.bound = "high" if has("high") else "low" if _LEAST.search(column.header) else ""
    # "Percentage" is said of fractions too, so it is a unit only over figures that are none.
    column.in_percent = "percentage" in column.header.lower() and 1 < column.values.largest <= 100
    column.meaning = _meaning(column) if column.values.texts else M.OWN


def _meaning(column: RegisterColumn) -> Meaning | None:
    has, values = column.words.has, column.values
    about_figures = has(*OFTEN, "loss", "cost", "fatalities", "injured", "pfd")
    if has("id") and not about_figures:
        return M.ID
    has_own_unit = has("other_unit") and not (has("cost", "lifetime", *OFTEN) or column.is_money)
    if has("aside", "coordinate") or has_own_unit or (has("dimension") and not about_figures):
        return M.OWN
    if values.are_words and has("note"):
        return M.NOTE
    if values.are_words and (named := _of_words(column)):
        return named
    if has("lifetime"):
        return M.LIFETIME
    if has("rrf"):
        return None
    if has("pfd"):
        return M.CHANCE
    is_sum = values.largest > (1 if has("yearly") and not column.is_percent else 100)
    if has("benefit") and (column.is_money or is_sum):
        return M.BENEFIT if _is_yearly(column) else None
    if has("reduction") and not has("cost") and column.stage <= ControlState.CURRENT:
        return _reduction(column)
    if _is_share_that_remains(column):
        return M.REMAINING
    if has("fatalities", "injured") and not (has("cost", *OFTEN) or column.is_money):
        return M.FATALITIES if has("fatalities") else M.INJURED
    if has("return_period") and not (has("frequency", "probability") and 0 < values.largest < 1):
        return M.RETURN_PERIOD
    if has("share") or (has("loss") and not has(*OFTEN) and column.is_percent):
        return M.SHARE
    if has("conditional") and not has("frequency", "loss", "cost"):
        return M.OWN if values.are_scores() and not column.is_percent else M.CHANCE
    if has(*OFTEN) and not (has("expected") and has("loss", "cost")) and not column.names_currency:
        return M.LIKELIHOOD if _is_likelihood_class(column) else M.FREQUENCY
    return _amount(column)


def _of_words(column: RegisterColumn) -> Meaning | None:
    """The meaning of a column of words. Which of several is the name is settled later."""
    has, values = column.words.has, column.values
    if has("requires", "excludes"):
        return M.REQUIRES if has("requires") else M.EXCLUDES
    if has("cost") and not has("loss", "description", "name"):
        return None
    if has(*OFTEN, "loss") and not has("name", "description", "reduction"):
        if values.are_classes:
            return M.LIKELIHOOD if has(*OFTEN) else M.IMPACT
        if has("type"):
            return M.COMPONENT if has("loss") else M.OWN
        if max(map(len, values.texts)) < 30:
            return None
    if column.words.concepts == {"target"}:
        return M.TARGET
    if values.are_class_words and not has("control", "asset"):
        return M.OWN
    if has("control") and not has("type", "score"):
        is_there = has("current") or values.are_class_words
        return M.OWN if is_there else M.CONTROL
    if has("type", "score", "loss", *OFTEN):
        return M.OWN
    if has("risk", "name", "description"):
        return M.ASSET if has("asset") and not has("risk") else M.RISK
    return M.ASSET if has("asset") else M.OWN


def _is_yearly(column: RegisterColumn) -> bool:
    return column.words.has("yearly", "expected") or column.money_scale.yearly > 1


def _reduction(column: RegisterColumn) -> Meaning | None:
    has, values = column.words.has, column.values
    if column.is_money or values.largest > 100:
        return M.BENEFIT if _is_yearly(column) else None
    is_score = values.are_scores(5) and values.largest > 1 and not column.is_percent
    if is_score or has("score") or (has("factor") and not values.has_percent):
        return None
    return M.FREQUENCY_REDUCTION if has(*OFTEN) else M.REDUCTION


def _is_share_that_remains(column: RegisterColumn) -> bool:
    """Such as "% remaining". A "residual probability" is a figure of its own, and no share."""
    has = column.words.has
    is_share = column.is_percent or (has("factor", "share") and column.values.are_shares)
    is_of_something = has(*OFTEN, "conditional", "applied") or (has("loss") and not has("remains"))
    is_left = has("remains") or (column.stage is ControlState.RESIDUAL and has("factor", "risk"))
    return is_share and is_left and not is_of_something


def _is_scored(column: RegisterColumn) -> bool:
    scored = column.words.has("score", "type") or _SCORE_RANGE.search(column.header)
    return bool(scored) and column.values.are_bare and column.values.largest >= 1


def _is_likelihood_class(column: RegisterColumn) -> bool:
    has, values = column.words.has, column.values
    if values.are_words or _is_scored(column):
        return True
    if column.is_percent or not values.are_bare:
        return False
    if has("probability") and not has("frequency"):
        return values.are_scores() or 1 < values.largest <= 10
    scale = has("yearly") or re.search(r"per |/| в |10", column.header.lower())
    return values.are_scores() and not scale


def _amount(column: RegisterColumn) -> Meaning | None:
    has, values = column.words.has, column.values
    if has("cost", "running") and not has("loss", "per_event"):
        if has("expected") and not has("control", "capital", "running"):
            return M.YEARLY_LOSS
        recurs = has("running", "yearly") or column.money_scale.yearly > 1
        return M.ANNUAL_COST if recurs else M.COST
    is_score = values.are_scores() and values.largest > 0 and not column.has_money_unit
    monthly = column.money_scale.yearly > 1 and not has("per_time")
    if has("loss", "cost") and (has("expected", "yearly") or monthly) and not has("per_event"):
        return M.OWN if values.are_scores(25) and not column.has_money_unit else M.YEARLY_LOSS
    if has("loss", "cost"):
        return M.IMPACT if values.are_words or is_score or _is_scored(column) else M.LOSS
    if has("score") or not values.are_figures:
        return M.OWN
    if has("control") and column.is_percent:
        return M.REDUCTION
    if component_in(column.header) and not has("value"):
        return M.IMPACT if is_score else M.LOSS
    return M.TOTAL if has("total") and not has("risk", "exposure") else None
