"""The rows of a register, gathered by the risk that they name."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.words import same_name
from forestall.files.registers.find.tables import is_project_list
from forestall.files.registers.rows.entry import RowEntry
from forestall.files.registers.table.meanings import EFFECTS, NAMES, STATES, M
from forestall.files.registers.table.table import RegisterTable


@dataclass
class Group:
    name: str
    rows: list[RowEntry] = field(default_factory=list)
    curve: str = ""
    """The label of the exceedance curve whose points its rows are, if they are."""


def gives_effects(table: RegisterTable) -> bool:
    return bool(table.having(*EFFECTS) or table.having(*STATES, after=True))


def groups_of(table: RegisterTable, entries: Sequence[RowEntry]) -> list[Group]:
    """A row with no name continues the risk above. In a table with no names, options do."""
    if is_project_list(table):
        return _projects(entries)
    has_names = bool(table.having(*NAMES))
    ids_name_risks = any(column.values.are_words for column in table.having(M.ID))
    are_options = bool(table.having(M.CONTROL)) and not gives_effects(table)
    are_options = are_options and (not ids_name_risks or any(e.does_nothing for e in entries))
    groups: dict[object, Group] = {}
    key: object = None
    asset = name = ""
    for entry in entries:
        if entry.text(M.RISK) or entry.text(M.ASSET):
            asset = entry.text(M.ASSET) or asset
            name = ": ".join(filter(None, (asset, entry.text(M.RISK))))
            key = same_name(name)
            _note_spelling(entry, name, groups.get(key))
        elif has_names:
            key = key or entry.number
        elif are_options and not (ids_name_risks and entry.does_nothing):
            key = (entry.text(M.ID) if entry.text(M.ID) in groups else key) or table
        elif entry.today or key is None:
            name = entry.text(M.ID)
            key = name or entry.number
        groups.setdefault(key, Group(name)).rows.append(entry)
    return list(groups.values())


def _note_spelling(entry: RowEntry, name: str, group: Group | None) -> None:
    if group and name != group.name:
        cause = _("{name} is taken for {other}.", name=quoted(name), other=quoted(group.name))
        entry.notice(cause)


def _projects(entries: Sequence[RowEntry]) -> list[Group]:
    """Each project wholly prevents a yearly loss of its own, so none shares its name."""
    names = [entry.text(M.CONTROL) or entry.text(M.RISK) or entry.text(M.ID) for entry in entries]
    uses = Counter(map(same_name, names))
    groups = []
    for entry, name in zip(entries, names, strict=True):
        row = _("row {number}", number=entry.number)
        if not name or uses[same_name(name)] > 1:
            others = (entry.text(M.ASSET), entry.site, entry.text(M.RISK), entry.text(M.ID), row)
            apart = next(text for text in others if text and text != name)
            name = f"{name} ({apart})" if name else apart
        entry.texts[M.CONTROL] = name
        groups.append(Group(_("Loss that {name} prevents", name=name), [entry]))
    return groups
