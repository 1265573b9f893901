"""Whatever the table, reading ends in a study whose arithmetic adds up, or in a plain message."""

import random
import re

import pytest

from forestall import StudyError
from forestall.base import formats
from tests.files.registers.writing import laid_out, said, yearly_loss

CHANCES = ["0.1", "0.02", "0.5", "5%", "1", "0"]
SUMS = ["1000", "25000", "400000", "7500", "0", "-300"]
NAMES = ["Fire", "Flood", "Leak", "fire."]
COLUMNS = {
    **dict.fromkeys(["Risk", "Scenario", "Asset", "Site", "ID", "Expert", "Project"], NAMES),
    **dict.fromkeys(["Frequency", "Probability", "AEP", "PFD", "Secondary LEF", "EF"], CHANCES),
    **dict.fromkeys(
        ["Residual probability", "Reduction", "% remaining", "Chance in 5 years"], CHANCES
    ),
    **dict.fromkeys(
        ["Loss", "Loss min", "Loss max", "Secondary loss", "ALE", "Total", "Value"], SUMS
    ),
    **dict.fromkeys(
        ["Cost", "Annual cost", "Annual saving", "Residual loss", "RP10", "RP50"], SUMS
    ),
    **dict.fromkeys(
        ["Return period", "Impact", "Fatalities", "Param 1", "Sigma"], ("2", "10", "50")
    ),
    "Control": ["Wall", "Alarm", "Do nothing"],
    "Case": ["low", "base", "high"],
    "Year": ["2023", "2024"],
    "Status": ["Open", "Closed", "Installed"],
    "Currency": ["EUR", "k EUR"],
    "Distribution": ["Lognormal", "Uniform", "Poisson"],
}
ODD = ["", "", "", "n/a", "#REF!", "TBD", "10-20", ">5", "2024-01-02"]


def any_table(rng):
    headers = [*rng.sample(["Risk", "Frequency", "Loss"], rng.choice([1, 3, 3]))]
    headers += rng.sample(list(COLUMNS), rng.randint(1, 5))
    rows = (
        [rng.choice(ODD if rng.random() < 0.04 else COLUMNS[header]) for header in headers]
        for _ in range(rng.randint(1, 6))
    )
    return "\n".join(map(",".join, [headers, *rows]))


def read_with_any_answers(text, rng):
    meanings, where = {}, {}
    for _ in range(4):
        layout = laid_out(text, meanings, where=where)
        choices = [choice for question in layout.questions for choice in question.choices]
        if not choices:
            break
        choice = rng.choice(choices)
        meanings, where = meanings | choice.meanings, where | choice.where
    return layout.study("any")


@pytest.mark.parametrize("seed", range(6))
def test_the_loss_that_is_shown_is_the_loss_that_is_calculated(seed):
    rng, opened = random.Random(seed), 0
    for _ in range(60):
        text = any_table(rng)
        try:
            study = read_with_any_answers(text, rng)
        except StudyError:
            continue
        shown = re.search(r"The expected loss in the file is (\S+)", said(study))
        if shown and not study.model.calendar.installed.any():
            opened += 1
            expected = float(formats.number(yearly_loss(study)).replace(",", ""))
            assert float(shown[1].replace(",", "")) == pytest.approx(expected, rel=1e-3), text
    assert opened > 5
