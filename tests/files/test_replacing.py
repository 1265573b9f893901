"""A save leaves the old study or the new, and leaves a file's other properties alone."""

import os
import shutil
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from forestall import Study, StudyError, export, load, save
from forestall.files.readers.containers import unpack
from forestall.files.writers.locking import sole_writer
from forestall.ui.session import store
from tests.studies import small

OLD = Study.from_dict(small())
NEW = Study.from_dict(small(settings={"years": 20}, measures=[{"id": "m", "capital_cost": 7}]))
EITHER = {OLD.fingerprint, NEW.fingerprint}
TARGETS = [
    ("s.json", "s.json"),
    ("s.xlsx", "s.xlsx"),
    ("s.zip", "s.zip"),
    ("s", "s/scenarios.csv"),
    ("s", "s/measures.csv"),
]
"""What is saved, and a file that this writes."""
posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no modes, and few may make links")


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("forestall.files.conventions.PATIENCE", 0)


def before_each_renaming(monkeypatch, action):
    rename = Path.replace

    def watched(source, target):
        action(Path(target))
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", watched)


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def cut_short(tmp_path, monkeypatch, impatient):
    """Copies of a folder as the end of the process would leave it at each step of a save."""
    folder, copies = tmp_path / "study", []
    save(OLD, folder)
    (folder / "damage.csv").chmod(0o600)
    with monkeypatch.context() as patch:
        before_each_renaming(
            patch, lambda _: copies.append(shutil.copytree(folder, tmp_path / str(len(copies))))
        )
        save(NEW, folder)
    return copies


def test_a_save_that_is_cut_short_leaves_the_old_study_or_says_how_to_recover(cut_short):
    assert [load(folder).fingerprint for folder in cut_short[:2]] == [OLD.fingerprint] * 2
    assert len(cut_short) > 5
    for folder in cut_short[2:]:
        with pytest.raises(StudyError, match=r"cut short.*whole in unfinished-save\.zip"):
            load(folder)
        with pytest.raises(StudyError, match="cut short"):
            unpack([(path.name, path.read_bytes()) for path in folder.glob("*.csv")])
        assert load(folder / "unfinished-save.zip").fingerprint == NEW.fingerprint
        with zipfile.ZipFile(folder / "unfinished-save.zip") as archive:
            archive.extractall(folder)
        assert (load(folder).fingerprint, load(folder).notices) == (NEW.fingerprint, ())


def test_the_next_save_clears_what_an_unfinished_one_left(cut_short, tmp_path):
    save(OLD, cut_short[3])
    assert names_in(cut_short[3]) == names_in(tmp_path / "study")
    assert all(name.endswith(".csv") for name in names_in(cut_short[3]))
    assert load(cut_short[3]).fingerprint == OLD.fingerprint


@posix
def test_the_recovery_copy_is_as_private_as_the_most_private_table(cut_short):
    assert mode_of(cut_short[3] / "unfinished-save.zip") == 0o600


def test_a_table_that_is_edited_by_hand_opens_without_complaint(tmp_path):
    save(NEW, tmp_path)
    (tmp_path / "measures.csv").write_text("id,capital_cost\nm,9\n")
    assert (load(tmp_path).measures[0].capital_cost, load(tmp_path).notices) == (9, ())


def test_saves_at_once_take_turns(tmp_path, monkeypatch):
    renamed = []
    before_each_renaming(monkeypatch, lambda path: renamed.append(path.name))
    save(OLD, tmp_path)
    one_save = list(renamed)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(save, [OLD, NEW] * 2, [tmp_path] * 4))
    assert renamed == one_save * 5
    assert load(tmp_path).fingerprint in EITHER


def test_a_save_that_cannot_get_its_turn_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("forestall.files.writers.locking._LONGEST_WAIT", 0)
    with sole_writer(tmp_path), pytest.raises(StudyError, match="Another save"):
        save(OLD, tmp_path)


def test_a_folder_that_is_saved_while_it_is_read_is_read_again(tmp_path, monkeypatch):
    save(OLD, tmp_path)
    read, waiting = Path.read_bytes, [NEW]

    def overtaken(path):
        if path.name == "settings.csv" and waiting:
            save(waiting.pop(), tmp_path)
        return read(path)

    monkeypatch.setattr(Path, "read_bytes", overtaken)
    assert load(tmp_path).fingerprint == NEW.fingerprint


def test_ctrl_c_puts_the_old_study_back(tmp_path, monkeypatch):
    def interrupt(path):
        if path.name == "measures.csv":
            raise KeyboardInterrupt

    save(OLD, tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    before_each_renaming(monkeypatch, interrupt)
    with pytest.raises(KeyboardInterrupt):
        save(NEW, tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_save_that_cannot_be_undone_says_so_and_does_not_open(tmp_path, monkeypatch, impatient):
    def fail_from_the_fifth(path):
        renamed.append(path)
        if len(renamed) >= 5:
            raise PermissionError(13, "Access is denied")

    renamed = []
    save(OLD, tmp_path)
    before_each_renaming(monkeypatch, fail_from_the_fifth)
    with pytest.raises(StudyError, match="stopped halfway"):
        save(NEW, tmp_path)
    with pytest.raises(StudyError, match="cut short"):
        load(tmp_path)


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
@pytest.mark.parametrize(("target", "file"), TARGETS)
def test_a_link_is_followed_and_the_mode_is_kept(target, file, mode, tmp_path):
    save(OLD, tmp_path / target)
    real = (tmp_path / file).rename(tmp_path / "elsewhere")
    real.chmod(mode)
    (tmp_path / file).symlink_to(real)
    save(NEW, tmp_path / target)
    assert ((tmp_path / file).readlink(), mode_of(real)) == (real, mode)
    assert load(tmp_path / target).fingerprint == NEW.fingerprint


@posix
def test_exports_and_autosaves_keep_their_mode_too(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "user_folder", lambda: tmp_path)
    paths = [tmp_path / "studies/key.json", tmp_path / "out/results/portfolio.csv"]
    for path in paths:
        path.parent.mkdir(parents=True)
        path.touch(0o600)
    store.write("key", store.SavedWork(NEW.to_dict()), None, b"")
    export(NEW, tmp_path / "out")
    assert [(mode_of(path), path.stat().st_size > 0) for path in paths] == [(0o600, True)] * 2


@posix
def test_a_link_to_nothing_makes_its_file_and_one_to_a_pipe_or_itself_is_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, target in {"a.json": "new.json", "b.json": "pipe", "c.json": "c.json"}.items():
        (tmp_path / name).symlink_to(target)
    save(NEW, tmp_path / "a.json")
    assert load(tmp_path / "new.json").fingerprint == NEW.fingerprint
    for name in ("b.json", "c.json"):
        with pytest.raises(StudyError, match=f"Cannot write .*{name}"):
            save(NEW, tmp_path / name)
    assert (tmp_path / "pipe").is_fifo()


@pytest.mark.parametrize(("target", "file"), TARGETS)
def test_a_brief_lock_is_waited_out(target, file, tmp_path, monkeypatch):
    def scanned(path):
        if path == tmp_path / file and refusals:
            raise refusals.pop()

    save(OLD, tmp_path / target)
    refusals = [PermissionError(13, "The file is being used by another process")] * 2
    before_each_renaming(monkeypatch, scanned)
    save(NEW, tmp_path / target)
    assert (load(tmp_path / target).fingerprint, refusals) == (NEW.fingerprint, [])
