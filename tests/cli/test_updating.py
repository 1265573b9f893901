"""`forestall update`, and the memory that it rests on."""

import json

import pytest

import forestall
from forestall.base import i18n
from forestall.files.readers.containers import unpack
from forestall.files.remembering import looks_like_source
from forestall.study.memory import reading_in
from tests.studies import small

REGISTER = """Risk,Likelihood (1-5),Hit,Control,Cost,Reduction
Fire,2,1000000,Sprinklers,90000,80%
Theft,4,5000,,,
"""
ANSWERS = {"map": {"Hit": "loss"}, "scale": {"likelihood:2": 0.01, "likelihood:4": "1 in 2"}}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """With a study that was made from REGISTER, and a version in which fires cost twice as much."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.csv").write_text(REGISTER)
    (tmp_path / "new.csv").write_text(REGISTER.replace("1000000", "2000000"))
    forestall.save(forestall.load("old.csv", years=10, discount_rate=0, **ANSWERS), "study.json")
    return tmp_path


def edit(folder, table, **cells):
    document = json.loads((folder / "study.json").read_text())
    document[table][0] |= cells
    (folder / "study.json").write_text(json.dumps(document))


def test_an_update_gives_its_changes_and_their_effect_and_leaves_the_study(folder, answer):
    edit(folder, "measures", capital_cost=100_000)
    before = (folder / "study.json").read_bytes()
    result = answer("update", "study.json", "new.csv", "--out", "next.xlsx")
    assert result["changes"] == [
        {"table": "damage", "row": "Fire, assets", "column": "amount", "old": 1e6, "new": 2e6}
    ]
    assert (result["conflicts"], result["before"]["measures"]) == ([], [])
    assert result["after"]["npu"] == pytest.approx(10 * 0.01 * 2e6 * 0.8 - 100_000)
    assert (folder / "study.json").read_bytes() == before
    assert answer("optimize", "next.xlsx")["portfolio"]["measures"] == ["Sprinklers"]


def test_a_conflict_writes_nothing_until_a_side_is_kept(folder, run, answer):
    edit(folder, "damage", amount=5)
    words = ("update", "study.json", "new.csv", "--out", "next.json")
    status, output, errors = run(*words, "--json")
    assert (status, (folder / "next.json").exists()) == (2, False)
    refusal = json.loads(output)
    assert [refusal[key][0]["column"] for key in ("problems", "conflicts")] == ["amount"] * 2
    assert "You changed it to 5" in errors and "--keep mine" in errors
    for keep, amount in (("mine", 5), ("file", 2e6)):
        [conflict] = answer(*words, "--keep", keep)["conflicts"]
        assert [conflict[key] for key in ("old", "mine", "new", "kept")] == [1e6, 5, 2e6, keep]
        assert forestall.load("next.json").damage[0].amount == amount


def test_new_answers_and_settings_join_the_remembered_ones(folder, run):
    (folder / "new.csv").write_text(REGISTER.replace("Theft,4", "Burglary,3"))
    words = ("update", "study.json", "new.csv", "--out", "next.json", "--rename", "Theft=Burglary")
    assert "likelihood:3" in run(*words)[2]
    status, output, _errors = run(*words, "--scale", "likelihood:3=0.1", "--set", "budget=7")
    assert (status, "Theft, Name" in output, "stays the same" in output) == (0, True, True)
    study = forestall.load("next.json")
    assert (study.settings.budget, study.scenarios[1].frequency) == (7, 0.1)
    assert forestall.update(study, "new.csv").changes == ()


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["study.json", "new.csv", "--out", "study.json"], "would change"),
        (["study.json", "new.csv", "--out", "."], "would change"),
        (["study.json", "study.json", "--out", "n.json"], "is a saved study"),
        (["study.json", "new.csv", "--out", "n.json", "--keep", "both"], "mine, file"),
        (["study.json", "new.csv", "--out", "n.json", "--rename", "Fire=Theft"], "no longer has"),
        ([small(), "new.csv", "--out", "n.json"], "remembers no source"),
        ([small(source_memory=[{"packed": "eAG"}]), "new.csv", "--out", "n.json"], "is damaged"),
    ],
)
def test_a_faulty_call_is_refused_with_its_cause(folder, run, words, told):
    status, _output, errors = run("update", *words)
    assert (status, told in errors, (folder / "n.json").exists()) == (2, True, False)


@pytest.mark.parametrize("name", ["s.json", "s.xlsx", "s.zip", "s", "export.xlsx", "export"])
def test_a_memory_of_many_pieces_outlasts_every_container_unseen(tmp_path, name):
    rows = (f"Risk {n * 7919 % 1009},0.0{n + 1},{n * 104_729 % 99_991 + 1}" for n in range(400))
    (tmp_path / "r.csv").write_text("\n".join(["Risk,Frequency,Loss", *rows]))
    study = forestall.load(tmp_path / "r.csv", years=10, discount_rate=0)
    assert len(study.tables["source_memory"]) > 1
    with i18n.using("ru"):
        (forestall.export if "export" in name else forestall.save)(study, tmp_path / name)
    reopened = forestall.load(tmp_path / name)
    assert (reopened.to_dict(), reopened.notices) == (study.to_dict(), ())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (REGISTER + "Storm,5,1,,,", True),
        (REGISTER.replace("Hit", "Blow").replace("5000", "lots"), True),
        (REGISTER.replace("Fire", "Storm").replace("Theft", "Strike"), False),
        ("scenario,component,amount\nFire,assets,1\nTheft,assets,1", False),
    ],
    ids=["a new question", "faults", "other risks", "one table"],
)
def test_a_file_looks_like_the_source_by_its_risks(folder, text, expected):
    earlier = reading_in(forestall.load("study.json").tables["source_memory"])
    assert looks_like_source(earlier, unpack([("any.csv", text.encode())])) is expected
