"""Which columns of words name the risk and the control, and say whether the risk is open."""

from forestall.files.layout.words import cell_says
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import NAMES, PRICES, STATES, ControlState, M
from forestall.files.registers.table.table import RegisterTable


def settle_names(table: RegisterTable) -> None:
    """One column names the risk and one the control. Their rivals are the user's own."""
    _control_without_header(table)
    for meaning in (M.RISK, M.CONTROL, M.ASSET, M.NOTE, M.ID):
        rivals = table.having(meaning)
        if meaning is M.ID:
            rivals.sort(key=lambda column: not column.words.has("risk"))
        else:
            rivals.sort(key=_merit, reverse=True)
        for column in rivals[1:]:
            column.meaning = M.OWN
    if not table.having(*NAMES) and (nameless := _unnamed_words(table, "place", "type")):
        # A code such as R1 may stand before the name.
        worded = (c for c in nameless if not all(text[-1].isdigit() for text in c.values.texts))
        column = next(worded, nameless[0]) if not table.block.heads else nameless[0]
        column.meaning = M.ASSET if table.having(M.POINT) else M.RISK
    _risk_status(table)


def _merit(column: RegisterColumn) -> tuple[bool, ...]:
    has, texts = column.words.has, column.values.texts
    # "Response" may hold only "Avoid" or "Accept", beside a column of real actions.
    is_specific = not all(cell_says(text, "strategy", "nothing") for text in texts)
    plain = not has("description") or has("name")
    is_serial = len({text.rstrip("0123456789") for text in texts}) == 1 < len(set(texts))
    return (
        bool(column.chosen),
        is_specific,
        has("name"),
        not is_serial,
        has("risk", "control"),
        plain,
    )


def _unnamed_words(table: RegisterTable, *concepts: str) -> list[RegisterColumn]:
    """Columns of words whose headers say nothing, or only these things."""
    own = (c for c in table.having(M.OWN) if c.values.are_words and not c.values.are_dates)
    return [c for c in own if c.words.concepts <= {*concepts} and not c.chosen]


def _control_without_header(table: RegisterTable) -> None:
    """A priced table names its measures somehow: by an option's id, or as a list's only name."""
    if table.having(M.CONTROL) or not table.having(*PRICES, M.PAYMENT):
        return
    ids = [c for c in table.having(M.ID) if c.words.has("control") and c.values.are_words]
    is_list = not any(column.stage < ControlState.RESIDUAL for column in table.having(*STATES))
    if is_list:
        names = [c for c in table.having(M.RISK) if not c.words.has("risk") and not c.chosen]
        projects = [c for c in (*names, *table.having(M.OWN)) if c.words.has("project")]
        candidates = [c for c in projects if c.values.are_words] or names
        candidates = candidates or (_unnamed_words(table) if table.having(M.BENEFIT) else [])
    else:
        cases = [c for c in table.having(M.OWN) if c.words.has("variant") and c.values.are_words]
        candidates = [
            c for c in (*ids, *cases) if any(cell_says(t, "nothing") for t in c.values.texts)
        ]
    for column in candidates[:1]:
        column.meaning = M.CONTROL


def _risk_status(table: RegisterTable) -> None:
    """A status that may be the control's is not the risk's."""
    for column in table.having(M.OWN, M.RISK):
        has = column.words.has
        if not has("status") or has("control") or column.chosen:
            continue
        controls = [c.place for c in table.columns if c.words.has("control") and c.values.texts]
        is_the_risks = has("risk") or all(column.place < place for place in controls)
        closes = any(cell_says(table.text(number, column), "closed") for number in table.rows)
        if is_the_risks and closes and not column.words.unknown:
            column.meaning = M.RISK_STATUS
            return
