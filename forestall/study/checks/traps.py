"""Warnings, with both figures, where a measure's NPU is easy to misread."""

import numpy as np

from forestall.base.formats import short_money
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.findings import Findings
from forestall.study.schema.contents import Contents
from measures.model import Model
from measures.traps import renewed, with_residual_value


def late_renewal(subject: str, npu: float, credited: float, currency: str) -> str:
    return _(
        "{subject} has an NPU of {npu} only because a renewal is charged in full while its unused "
        "life counts for nothing. With the setting Residual value on, NPU is {credited}.",
        subject=subject,
        npu=short_money(npu, currency),
        credited=short_money(credited, currency),
    )


def check_traps(found: Findings, contents: Contents, model: Model) -> None:
    currency, names = contents.settings.currency, [m.shown_name for m in contents.measures]
    starts = model.calendar.plan_of(~model.incomplete)
    renews = renewed(model, starts) & (not model.finance.residual_value)
    saves = (starts > 0) & (model.costs.annual < 0)
    if not (renews | saves).any():
        return
    prevented, cost = model.ledger.marginal_values(model.calendar.empty_plan())
    npu, credited = (
        prevented - cost,
        with_residual_value(model).ledger.marginal_net_value(model.calendar.empty_plan()),
    )
    for index in np.flatnonzero(renews & (npu <= 0) & (credited > 0)).tolist():
        cause = late_renewal(quoted(names[index]), npu[index], credited[index], currency)
        found.warn("measures", index, "lifetime", cause)
    for index in np.flatnonzero(saves & (prevented > 0)).tolist():
        cause = _(
            "{name} both saves money each year and prevents damage. If the saving is on insurance "
            "premiums, enter only the uninsured part of the loss. NPU is {npu} as entered, and "
            "{insured} if the insurer bears the whole loss.",
            name=quoted(names[index]),
            npu=short_money(npu[index], currency),
            insured=short_money(-cost[index], currency),
        )
        found.warn("measures", index, "annual_cost", cause)
