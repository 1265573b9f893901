"""One register in many wordings: a fire of 1,000,000 once in 50 years, and a wall halving it."""

from pathlib import Path

import pytest

from tests.files.registers.writing import npus, read, yearly_loss

WORDINGS = Path(__file__).with_name("wordings.txt").read_text("utf-8")


@pytest.mark.parametrize("text", WORDINGS.strip().split("\n\n"), ids=lambda text: text[:70])
def test_every_wording_gives_the_same_loss_and_the_same_measure(text):
    study = read(text)
    assert yearly_loss(study) == pytest.approx(20_000)
    [(name, npu)] = npus(study).items()
    assert (name.removeprefix("Fire: "), npu) == ("Wall", 70_000)
    assert study.names("scenarios") in (["Fire"], ["register, row 2"])
    assert not study.cautions
