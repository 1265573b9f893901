"""Which harm law a cell of the exposure table means, and which applies if it is blank."""

from damage import exposure
from damage.exposure import BUILDINGS, NO_HARM, HarmKind, Law, LawForm
from damage.field import HazardField
from damage.site import SitePlace
from forestall.base.cells import CellError
from forestall.base.columns import Row
from forestall.base.formats import typed
from forestall.base.i18n import _
from forestall.base.parsing import Marks, NumberError, parse_number
from forestall.base.problems import no_such, quoted
from forestall.base.vocabulary import fold, recognise
from forestall.study.checks.consistency import repeats
from forestall.study.checks.findings import Findings
from forestall.study.schema.hazards import NAMED_LAWS, Exposure

LAW_COLUMNS = ("death_law", "injury_law", "loss_law")
_BUILT_IN = {"no_harm": NO_HARM, "buildings": BUILDINGS}
_NAMED = {name: _BUILT_IN.get(name) or Law(LawForm[name.upper()]) for name in NAMED_LAWS}
_NAMES = {law: name for name, law in _NAMED.items()}


def default_law(field: HazardField, column: str, *, indoors: bool) -> str | None:
    """As it would be typed. None where the method gives none, and the user must."""
    law = exposure.default_law(field, HarmKind(LAW_COLUMNS.index(column)), indoors=indoors)
    return None if law is None else _NAMES.get(law, f"{law.share:.0%}")


def law_label(text: str | None) -> str:
    return _(NAMED_LAWS[text]) if text in NAMED_LAWS else text or ""


def laws_in_force(row: Exposure, place: SitePlace, field: HazardField) -> tuple[str | None, ...]:
    """For deaths, injuries and losses, as typed; None where nothing is there to suffer it."""
    return tuple(
        row.laws[outcome] or default_law(field, LAW_COLUMNS[outcome], indoors=place.indoors)
        if place.can_suffer(outcome)
        else None
        for outcome in HarmKind
    )


def law_named(text: str, own: dict[str, Law]) -> Law:
    """Raises CellError."""
    if text in NAMED_LAWS:
        return _NAMED[text]
    if fold(text) in own:
        return own[fold(text)]
    try:
        number = parse_number(text, Marks(None, True))
    except NumberError as error:
        raise CellError(
            str(error) if text[0].isdigit() else no_such(text, [*NAMED_LAWS, *own])
        ) from None
    if number.value < 0 or (number.percent and number.value > 1):
        raise CellError(_("{text} is neither a threshold nor a share.", text=quoted(text)))
    value = float(number.value)
    if 0 < value < 1 and not number.percent:
        raise CellError(
            _(
                "{text} could be a share or a threshold. Type {share} for the share, or put the "
                "threshold in the table of laws.",
                text=quoted(text),
                share=typed(value, as_percent=True),
            )
        )
    return Law(LawForm.SHARE, share=value) if number.percent else Law(LawForm.THRESHOLD, value)


def own_laws(found: Findings) -> dict[str, Law]:
    repeats(found, "laws", "law", "load")
    grouped: dict[str, dict[int, Row]] = {}
    for index, row in found.sound("laws"):
        grouped.setdefault(fold(row["law"]), {})[index] = row
    laws = {}
    for name, rows in grouped.items():
        index, first = next(iter(rows.items()))
        forms = {r.get("form", "curve") for r in rows.values()}
        if recognise(name, NAMED_LAWS):
            found.fault("laws", index, "law", _("a built-in law has this name."))
        elif forms == {"curve"}:
            points = sorted((row["load"], row.get("share", 1.0)) for row in rows.values())
            laws[name] = Law(LawForm.CURVE, points=tuple(points))
        elif len(rows) > 1:
            found.fault("laws", index, "form", _("only a curve can have several rows."))
        elif forms != {"threshold"} and not ("spread" in first and first["load"]):
            found.fault(
                "laws", index, "spread", _("this form needs a spread, and a load above zero.")
            )
        else:
            figures = first["load"], first.get("spread", 0.0), first.get("share", 1.0)
            laws[name] = Law(LawForm[first["form"].upper()], *figures)
    return laws
