"""Open files of every kind, which are told apart by their content."""

import io
import re
from codecs import BOM_UTF8
from collections.abc import Iterable, Sequence
from pathlib import PurePosixPath
from zipfile import ZipFile

from forestall.base import limits
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.files.conventions import RECOVERY_COPY, RESULTS_FOLDER, UNFINISHED, table_named
from forestall.files.readers.decoding import decoded, guess_notices, member_name, refuse_strays
from forestall.files.readers.delimited import filled_rows, read_csv
from forestall.files.readers.grid import Grid, Tally
from forestall.files.readers.json_study import read_json
from forestall.files.readers.web import read_html, read_mhtml
from forestall.files.readers.workbooks.old_xls import COMPOUND
from forestall.study.draft import Draft

_DELIMITED = (".csv", ".tsv", ".txt")
_WHOLE = (".xlsx", ".xlsm", ".xls", ".ods", ".json")
_EXPORTED = (".xlsb", ".xml", ".html", ".htm", ".mht", ".mhtml")
SUFFIXES = (*_WHOLE, *_EXPORTED, ".zip", *_DELIMITED)
_BARE_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")
_MHTML = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:(?:[\w-]+:|[ \t]).*\n){0,20}?MIME-Version:", re.I)
_HTML = re.compile(r"<(?:!doctype html|html|table|body)\b", re.IGNORECASE)
_XML_2003 = "urn:schemas-microsoft-com:office:spreadsheet"
_ENCRYPTED = 1

Content = Grid | Draft


def unpack(files: Sequence[tuple[str, bytes]]) -> list[Grid] | Draft:
    """The grids in some files, or the draft in one JSON file."""
    limits.FILE_SIZE.enforce(sum(len(data) for _name, data in files) / limits.MEGABYTE)
    tally = Tally()
    _expect_rows(files, tally)
    found = [content for name, data in files for content in _opened(name, data, tally)]
    grids = [content for content in found if isinstance(content, Grid)]
    if len(found) == 1 and isinstance(found[0], Draft):
        return found[0]
    if len(grids) < len(found):
        raise StudyError(_("A JSON file holds a whole study. Open it on its own."))
    if not any(grid.rows for grid in grids):
        raise StudyError(_("No table was found: there is nothing in the file or folder to read."))
    return grids


def _expect_rows(files: Sequence[tuple[str, bytes]], tally: Tally) -> None:
    """Counting rows is far quicker than reading them, so too many are refused at once."""
    tables = [data for name, data in files if name.lower().endswith(_DELIMITED)]
    if sum(data.count(b"\n") + data.count(b"\r") for data in tables) > limits.ROWS.most:
        tally.expect(sum(map(filled_rows, tables)))


def wanted(names: Iterable[str]) -> list[str]:
    """The files of a folder or a zip that hold its study.

    Beside CSV tables, a workbook is taken for a copy or a report unless it is named for a table.
    A web page or other export is taken only for a table that nothing else gives.
    """
    paths = {name: PurePosixPath(name.lower()) for name in names}
    paths = {
        name: path
        for name, path in paths.items()
        if path.suffix in _DELIMITED + _WHOLE + _EXPORTED
        and not any(part.startswith((".", "~$", "__macosx")) for part in path.parts)
        and path.parent.name != RESULTS_FOLDER
    }
    has_tables = any(
        path.suffix in _DELIMITED and (path.suffix != ".txt" or table_named(path.stem))
        for path in paths.values()
    )
    exports = [name for name, path in paths.items() if path.suffix in _EXPORTED]
    if has_tables:
        given = {table_named(path.stem) for path in paths.values() if path.suffix not in _EXPORTED}
        return [
            name
            for name, path in paths.items()
            if path.suffix in _DELIMITED
            or table_named(path.stem) not in ({None, *given} if name in exports else {None})
        ]
    return [name for name, path in paths.items() if path.suffix in _WHOLE] or exports or list(paths)


def _opened(name: str, data: bytes, tally: Tally, *, inner: bool = False) -> Sequence[Content]:
    try:
        found = _contents(name, data, tally, inner=inner)
    except StudyError:
        raise
    # What a damaged file raises in zipfile, zlib, expat or xlrd is not limited to any family.
    except Exception as error:
        if "encrypted" in str(error).lower():
            raise _locked(name) from None
        cause = _(
            "Cannot read {path}: it is damaged, or not a workbook, a CSV table or a JSON study. "
            "Save it again as .xlsx or CSV.",
            path=name,
        )
        raise StudyError(cause) from error
    for grid in (content for content in found if isinstance(content, Grid)):
        grid.file = grid.file or name
        grid.report_edits()
    return found


def _locked(name: str) -> StudyError:
    return StudyError(_("{path} is protected by a password. Save a copy without one.", path=name))


def is_placeholder(data: bytes) -> bool:
    """Whether a file only stands in for a table of a folder whose saving has not finished."""
    return data.removeprefix(BOM_UTF8).startswith(UNFINISHED)


def _unfinished() -> StudyError:
    cause = _(
        "Saving this folder was cut short, or is still going on, so its tables may belong to two "
        "studies. The study that was being saved is whole in {name} in the folder. Open that "
        "file, or unpack it into the folder in place of the tables.",
        name=RECOVERY_COPY,
    )
    return StudyError(cause)


def _contents(name: str, data: bytes, tally: Tally, *, inner: bool) -> Sequence[Content]:
    if is_placeholder(data):
        raise _unfinished()
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with ZipFile(io.BytesIO(data)) as archive:
            return _archived(name, archive, tally, inner=inner)
    if data.startswith(COMPOUND) or _BARE_XLS.match(data):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise _locked(name)
        from forestall.files.readers.workbooks.xls import read_xls

        return read_xls(data, tally)
    path = PurePosixPath(name)
    if _MHTML.match(data[:4000]):
        return read_mhtml(path.stem, data, tally)
    text, guess = decoded(data)
    found = _written(name, text, tally)
    for content in found:
        content.notices += guess_notices(guess)
    return found


def _written(name: str, text: str, tally: Tally) -> Sequence[Content]:
    path, start = PurePosixPath(name), text[:4000].lstrip()
    if start.startswith("<") and _XML_2003 in start and re.search(r"<(?:\w+:)?Workbook\b", start):
        from forestall.files.readers.workbooks.xml2003 import read_xml2003

        refuse_strays(name, text)
        return read_xml2003(text, tally)
    if start.startswith("<") and _HTML.search(text):
        refuse_strays(name, text)
        return read_html(path.stem, text, tally)
    if start.startswith("{") or (start and path.suffix.lower() == ".json"):
        refuse_strays(name, text)
        return [read_json(name, text)]
    if start.lower().startswith(("<?xml", "<!doctype", "%pdf")):
        raise ValueError
    return [read_csv(path.stem, text, tally)]


def _archived(name: str, archive: ZipFile, tally: Tally, *, inner: bool) -> Sequence[Content]:
    members = {member_name(member): member for member in archive.infolist()}
    tally.unpacked += sum(member.file_size for member in archive.infolist())
    limits.UNPACKED_SIZE.enforce(tally.unpacked / limits.MEGABYTE)
    if any(member.lower().lstrip("/") == "[content_types].xml" for member in members):
        from forestall.files.readers.workbooks.package import Package
        from forestall.files.readers.workbooks.xlsb import read_xlsb
        from forestall.files.readers.workbooks.xlsx import read_xlsx

        package = Package(archive)
        return (read_xlsb if package.workbook.lower().endswith(".bin") else read_xlsx)(
            package, tally
        )
    if "content.xml" in members:
        manifest = members.get("META-INF/manifest.xml")
        if manifest and b"encryption-data" in archive.read(manifest):
            raise _locked(name)
        from forestall.files.readers.workbooks.ods import read_ods

        return read_ods(archive, tally)
    if "encrypted-package" in members or any(m.flag_bits & _ENCRYPTED for m in members.values()):
        raise _locked(name)
    if inner or len(members) < len(archive.infolist()):
        raise ValueError
    files = [(member, archive.read(members[member])) for member in wanted(members)]
    _expect_rows(files, tally)
    return [content for name, data in files for content in _opened(name, data, tally, inner=True)]
