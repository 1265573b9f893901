"""Write a study with its results."""

import os
from pathlib import Path

from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.files.conventions import RESULTS_FOLDER
from forestall.files.writers import saving
from forestall.files.writers.delimited import write_csv
from forestall.reports.results import ExportResults
from forestall.study.selection import Selection
from forestall.study.study import Study


def export(
    study: Study,
    path: str | os.PathLike[str],
    measures: Selection | None = None,
    *,
    full: bool = False,
) -> tuple[str, ...]:
    """Write results for `measures`, or for the best set, and return the warnings on them.

    .xlsx is a workbook with live formulas and .pdf a report. A .zip or a folder holds the study's
    CSV tables, with the results below them. .json is the study alone. `full` prints every
    section of the report, and hides no sheet of the workbook.
    """
    target = Path(path)
    suffix = "" if saving.is_folder(target) else target.suffix.lower()
    if suffix == ".json":
        saving.save(study, target)
        return tuple(map(str, study.warnings))
    if suffix not in ("", ".xlsx", ".pdf", ".zip"):
        raise StudyError(
            _(
                "Cannot export a {suffix} file. Use .xlsx, .pdf, .json, .zip or a folder.",
                suffix=suffix,
            )
        )
    results = ExportResults.of(study, measures, full=full)
    if suffix == ".pdf":
        from forestall.reports.pdf import report

        printed = report(results)
        saving.write_file(target, printed.pdf)
        return (*printed.warnings, *results.warnings)
    if suffix:
        saving.write_file(target, export_bytes(results, suffix))
    else:
        saving.write_folder(target, _csv_files(results))
    return results.warnings


# Charts, typesetting and the workbook are slow to import, and most commands need none of them.
def export_bytes(results: ExportResults, suffix: str) -> bytes:
    if suffix == ".xlsx":
        from forestall.reports.workbook import live_workbook

        return live_workbook(results)
    if suffix == ".pdf":
        from forestall.reports.pdf import report

        return report(results).pdf
    return saving.zipped(_csv_files(results))


def _csv_files(results: ExportResults) -> dict[str, bytes]:
    from forestall.reports.contents import tables

    files = {f"{RESULTS_FOLDER}/{t.key}.csv": write_csv(t.cells()) for t in tables(results)}
    return saving.csv_files(results.study) | files
