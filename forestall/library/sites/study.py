"""From the answers about a site to an ordinary study."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from forestall.base.cells import CellError, read_cell
from forestall.base.columns import Column, Row
from forestall.base.i18n import _
from forestall.base.parsing import currency_named
from forestall.base.problems import Problem, StudyError, no_such
from forestall.library.figures import cells_from, figures
from forestall.library.sites import accidents
from forestall.library.sites.notes import joined
from forestall.library.sites.questions import ABOUT_A_MEASURE, SITES, SiteKind
from forestall.study.schema.core import NOT_KNOWN
from forestall.study.study import Study, study_of

_YEARS, _RATE, _DISPROPORTION = 25, 0.07, 3


def sample_site(kind: str) -> Study:
    if kind not in SITES:
        raise StudyError(no_such(kind, SITES))
    name = _("{kind} (invented answers)", kind=_(SITES[kind].label))
    return site_study(kind, SITES[kind].sample).with_settings(name=name)


def site_study(kind: str, answers: Mapping[str, Any]) -> Study:
    """Raises StudyError, with each faulty answer's key as its problem's column."""
    site = SITES[kind]
    given = _read(site, answers)
    own = (
        accidents.in_a_tank_farm(given)
        if "tanks" in given
        else accidents.in_a_building(kind, given)
    )
    flood = accidents.by_flood(kind, given)
    tables = {name: rows + flood.get(name, []) for name, rows in own.items()}
    tables["measures"] = [_priced(site, row, given) for row in tables["measures"]]
    if given["next_budget"] is not None:
        amounts = enumerate((given["budget"], given["next_budget"]), 1)
        tables["budgets"] = [{"year": year, "budget": amount} for year, amount in amounts]
    return study_of(tables | {"settings": list(_settings(site, given))})


def _read(site: SiteKind, answers: Mapping[str, Any]) -> Row:
    columns: list[Column] = list(site.questions)
    columns += [
        replace(c, name=f"{key} {c.name}") for key in site.measures for c in ABOUT_A_MEASURE
    ]
    given, faults = {}, {}
    for column in columns:
        try:
            value = read_cell(answers.get(column.name), column)
        except CellError as error:
            faults[column.name] = str(error)
            continue
        given[column.name] = column.default if value is None else value
        faults |= {column.name: _("this is needed.")} if value is None and column.needed else {}
    if given.get("next_budget") is not None and given.get("budget", 0) is None:
        faults["budget"] = _("First give this year's budget, or 0 if there is none.")
    for key in (key for key in site.measures if given.get(f"{key} upkeep") is not None):
        if given.get(f"{key} price", 0) is None and not given[f"{key} installed"]:
            faults[f"{key} price"] = _("Give its price too, or 0 if it has only upkeep.")
    if faults:
        raise StudyError(*(Problem(cause, column=name) for name, cause in faults.items()))
    return given


def _priced(site: SiteKind, row: Row, given: Row) -> Row:
    installed, price, upkeep = (given[f"{row['id']} {column.name}"] for column in ABOUT_A_MEASURE)
    if installed:
        cells = {"status": "installed", "annual_cost": upkeep}
    elif price is None:
        cells = {"capital_cost": NOT_KNOWN, "annual_cost": NOT_KNOWN}
    else:
        note = _("Your quote, with no upkeep given.") if upkeep is None else _("Your quote.")
        cells = {"capital_cost": price, "annual_cost": upkeep, "note": note}
    return joined({"name": _(site.measures[row["id"]])}, cells, row)


def _settings(site: SiteKind, given: Row) -> Iterator[Row]:
    usual = _("Assumption: change it to your organisation's own.")
    yield {"key": "name", "value": _(site.label)}
    yield {"key": "currency", "value": given["currency"]}
    yield {"key": "years", "value": _YEARS, "note": usual}
    yield {"key": "discount_rate", "value": _RATE, "note": usual}
    yield {"key": "residual_value", "value": True}
    if given["next_budget"] is not None:
        yield {"key": "carry_over", "value": False, "note": usual}
    else:
        yield {"key": "budget", "value": given["budget"]}
    code = currency_named(given["currency"])
    lives = (one for one in figures(fills="value_of_life") if currency_named(one.unit) == code)
    if code and (life := next(lives, None)):
        yield {"key": "value_of_life", "value": life.value, "note": cells_from(life)["note"]}
    yield {"key": "disproportion", "value": _DISPROPORTION, "note": usual}
