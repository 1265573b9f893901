"""From a study to a file or a folder."""

import io
import json
import os
import zipfile
from codecs import BOM_UTF8
from collections.abc import Collection, Mapping
from pathlib import Path

from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.base.vocabulary import recognise
from forestall.files.conventions import RECOVERY_COPY, UNFINISHED
from forestall.files.writers.delimited import write_csv
from forestall.files.writers.locking import sole_writer
from forestall.files.writers.replacing import discard, remove_staged, replace_in_order
from forestall.files.writers.tabular import stored_tables
from forestall.study.draft import TABLE_LABELS
from forestall.study.study import Study


def save(study: Study, path: str | os.PathLike[str]) -> None:
    """Write a study as .json, .xlsx, a .zip of CSV files, or a folder of them."""
    target = Path(path)
    if is_folder(target):
        write_folder(target, csv_files(study))
    else:
        write_file(target, study_bytes(study, target.suffix.lower()))


def is_folder(path: Path) -> bool:
    return path.is_dir() or not path.suffix


def study_bytes(study: Study, suffix: str) -> bytes:
    if suffix == ".json":
        return json.dumps(study.to_dict(), ensure_ascii=False, indent=1).encode()
    if suffix == ".zip":
        return zipped(csv_files(study))
    if suffix == ".xlsx":
        from forestall.files.writers.xlsx import study_workbook

        return study_workbook(study)
    raise StudyError(
        _("Cannot write a {suffix} file. Use .xlsx, .json, .zip or a folder.", suffix=suffix)
    )


def csv_files(study: Study) -> dict[str, bytes]:
    return {f"{table.schema.name}.csv": write_csv(table.cells()) for table in stored_tables(study)}


def zipped(files: Mapping[str, bytes]) -> bytes:
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return target.getvalue()


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write a study's tables, and any files beside them, so that two studies never mix.

    No system replaces several files in one step. So the scenarios, without which nothing opens,
    give way to a placeholder first and come back last. If the process ends in between, reading
    meets the placeholder and points to a zip of all the `files`, which was written before it.
    """
    scenarios, copy = folder / "scenarios.csv", folder / RECOVERY_COPY
    contents = {folder / name: data for name, data in files.items()}
    with sole_writer(folder):
        _refuse_other_tables(folder, files)
        remove_staged([copy, *contents])
        replace_in_order(
            {copy: zipped(files)},
            {scenarios: _placeholder()},
            {path: data for path, data in contents.items() if path != scenarios},
            {scenarios: contents[scenarios]},
        )
        discard(copy)


def _placeholder() -> bytes:
    advice = _("The whole study is in {name}. Unpack it into this folder.", name=RECOVERY_COPY)
    return BOM_UTF8 + UNFINISHED + f"\r\n{advice}\r\n".encode()


def _refuse_other_tables(folder: Path, names: Collection[str]) -> None:
    """A table left in the folder would change what it reads as."""
    strays = [
        path.name
        for path in sorted(folder.glob("*.csv"))
        if path.name not in names and recognise(path.stem, TABLE_LABELS, "tables")
    ]
    if strays:
        cause = _(
            "{folder} holds tables of another study ({names}). Remove them or choose another "
            "folder.",
            folder=folder,
            names=", ".join(strays),
        )
        raise StudyError(cause)


def write_file(path: Path, data: bytes) -> None:
    """Replace one file in a single step. Raises StudyError, and leaves it alone, if that fails."""
    replace_in_order({path: data})
