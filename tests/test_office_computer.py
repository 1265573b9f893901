"""Windows with Excel open, by its documented rules; and a working folder full of other things."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import start
from forestall import Study, StudyError, load, save
from tests.studies import small

ROOT = Path(__file__).parents[1]
OLD = Study.from_dict(small())
NEW = Study.from_dict(small(settings={"years": 20}, measures=[{"id": "m", "capital_cost": 7}]))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def python(*words, cwd, **variables):
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | variables
    done = subprocess.run([sys.executable, *words], cwd=cwd, env=environment, capture_output=True)
    assert not done.returncode, done.stderr
    return done.stdout.decode()


@pytest.mark.parametrize("locked", ["settings.csv", "measures.csv", "effects.csv"])
def test_a_folder_with_a_file_open_in_excel_is_left_as_it_was(locked, tmp_path, monkeypatch):
    save(OLD, tmp_path)
    before, move = contents(tmp_path), Path.replace

    def as_on_windows(source, target):
        if locked in (source.name, Path(target).name):
            raise PermissionError(13, "The file is being used by another process")
        return move(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        patch.setattr("forestall.files.conventions.PATIENCE", 0)
        with pytest.raises(StudyError, match=f"{locked}.*Close it in Excel"):
            save(NEW, tmp_path)
    assert contents(tmp_path) == before
    save(NEW, tmp_path)
    assert (load(tmp_path).to_dict(), contents(tmp_path).keys()) == (NEW.to_dict(), before.keys())


@pytest.mark.parametrize(("target", "protected"), [("", "effects.csv"), ("s.json", "s.json")])
def test_a_read_only_file_is_respected(target, protected, tmp_path):
    save(OLD, tmp_path / target)
    (tmp_path / protected).chmod(0o444)
    before = contents(tmp_path)
    with pytest.raises(StudyError, match=f"{protected} is read-only"):
        save(NEW, tmp_path / target)
    assert contents(tmp_path) == before


def test_a_pipe_gets_every_letter_whatever_the_code_page(tmp_path):
    save(OLD.with_settings(name="Склад ≥ 5"), tmp_path / "s.json")
    printed = python(
        "-m", "forestall", "evaluate", "s.json", cwd=tmp_path, PYTHONIOENCODING="cp1252"
    )
    assert "Склад ≥ 5" in printed


def test_a_users_own_measures_and_damage_modules_stay_theirs(tmp_path):
    for name in ("measures", "damage"):
        (tmp_path / f"{name}.py").write_text("MINE = 7")
    script = """
import measures, forestall, forestall.cli.commands, forestall.ui.main
forestall.export(forestall.example("fuel-depot"), "out.xlsx")
import damage
print(measures.MINE + damage.MINE)"""
    assert python("-c", script, cwd=tmp_path).strip() == "14"
    assert "fireball" in python("-m", "forestall", "calc", cwd=tmp_path)


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """What start.py does, on a machine where `state` says what works."""
    state = {"python": True, "pins": True, "wheels": True, "done": []}

    def create(folder, **options):
        assert options["symlinks"] is (os.name != "nt")
        for stamp in folder.glob("*"):
            stamp.unlink()
        folder.mkdir(exist_ok=True)
        state["python"] = True
        state["done"].append("created")

    def succeeds(*words, quiet=True):
        if "install" not in words:
            return state["python"] and start.ENVIRONMENT.exists()
        state["done"].append("pinned" if "-r" in words else "unpinned")
        return state["pins" if "-r" in words else "wheels"]

    def place(name):
        (tmp_path / name).mkdir()
        for file in ("pyproject.toml", "requirements.txt"):
            (tmp_path / name / file).write_text("")
        monkeypatch.setattr(start, "ROOT", tmp_path / name)

    def install():
        state["done"] = []
        start.install("")
        return state["done"]

    place("here")
    monkeypatch.setattr(start, "ENVIRONMENT", tmp_path / ".venv")
    monkeypatch.setattr(start, "succeeds", succeeds)
    monkeypatch.setattr(start.venv, "create", create)
    return state, place, install


def test_start_mends_a_moved_or_broken_environment(machine):
    state, place, install = machine
    assert (install(), install()) == (["created", "pinned"], [])
    place("elsewhere")
    assert install() == ["created", "pinned"]
    state["python"] = False
    assert install() == ["created", "pinned"]


def test_start_takes_newer_packages_on_a_newer_python_or_says_what_to_do(machine):
    state, place, install = machine
    state["pins"] = False
    assert install() == ["created", "pinned", "unpinned"]
    place("elsewhere")
    state["wheels"] = False
    with pytest.raises(SystemExit, match="install Python 3"):
        install()
