"""What an update from the source changes."""

from forestall.analysis.updating.update import Advice
from forestall.analysis.updating.wording import Wording
from forestall.base.formats import MISSING, listed, short_money
from forestall.base.i18n import _, ngettext
from forestall.study.merging.cells import part_of
from forestall.study.merging.merge import Merge, MergeChange
from forestall.study.schema.tables import TABLES
from forestall.views.table import ResultTable, text_column


def changes_sentence(merged: Merge) -> str:
    if merged.changes:
        count = len(merged.changes)
        return ngettext(
            "The file brings {count} change.", "The file brings {count} changes.", count
        )
    if merged.conflicts:
        return _("Apart from the conflicts, the file changes nothing in the study.")
    return _("The file changes nothing in the study.")


def changes_table(merged: Merge) -> ResultTable:
    wording = Wording(merged.matched)

    def what(change: MergeChange) -> str:
        row = change.after if part_of(change.after, change.cell) else change.before or change.after
        parts = (wording.row(change.table, row), wording.column(change.table, change.cell, row))
        return ", ".join(filter(None, parts))

    def before(change: MergeChange) -> str:
        if not change.before:
            return _("New row")
        return wording.cell(change.table, change.cell, change.before) or MISSING

    def after(change: MergeChange) -> str:
        if not change.after:
            return _("Row deleted")
        return wording.cell(change.table, change.cell, change.after) or MISSING

    columns = [
        text_column("what", _("Figure"), what),
        text_column("table", _("Table"), lambda change: _(TABLES[change.table].label)),
        text_column("before", _("Before the update"), before),
        text_column("after", _("After the update"), after),
    ]
    return ResultTable("changes", _("What changes"), merged.changes, columns)


def settled_sentences(merged: Merge) -> list[str]:
    """Each conflict that was settled, with its answer."""
    wording = Wording(merged.matched)
    return [
        f"{wording.place(one)}. {wording.question(one)}\n→ {wording.options(one)[one.kept]}"
        for one in merged.conflicts
        if one.kept
    ]


def advice_sentence(before: Advice, after: Advice) -> str:
    """What becomes of the recommended set, with the verdict on safety if that matters."""
    is_news = after.is_safe is False or after.safety != before.safety
    return f"{_set_sentence(before, after)} {(is_news and after.safety) or ''}".strip()


def _set_sentence(before: Advice, after: Advice) -> str:
    if after.problem:
        return _("After the update nothing can be recommended. {why}", why=after.problem)
    if not (after.optimal and before.optimal) and not before.problem:
        return _("The best set is not proven, so it may yet differ.")
    was, now = (set(advice.names) for advice in (before, after))
    if not before.problem and was == now:
        return _("The recommended set stays the same.")
    if not now:
        return _("No measure is recommended after the update.")
    return _("The recommended set becomes: {names}.", names=listed(after.names))


def advice_table(before: Advice, after: Advice, currencies: tuple[str, str]) -> ResultTable:
    old, new = _figures(before, currencies[0]), _figures(after, currencies[1])
    columns = [
        text_column("what", _("Figure"), str),
        text_column("before", _("Before the update"), old.__getitem__),
        text_column("after", _("After the update"), new.__getitem__),
    ]
    return ResultTable("advice", _("What that changes"), list(old), columns)


def _figures(advice: Advice, currency: str) -> dict[str, str]:
    def money(amount: float | None) -> str:
        return MISSING if amount is None else short_money(amount, currency)

    return {
        _("Expected annual damage"): money(advice.expected_annual_damage),
        _("Best set"): advice.problem or listed(advice.names, 15) or _("Nothing"),
        _("Capital cost"): money(advice.capital_cost),
        _("NPU"): money(advice.npu),
    }
