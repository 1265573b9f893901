"""What .xlsx and .xlsb workbooks share: a zip of linked parts, and numbered styles."""

import posixpath
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS

from forestall.files.readers.typography import PLAIN, Font

_LOCAL_DATES = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy")
# These show the currency of the computer that opens them, whichever that is.
_LOCAL_MONEY = dict.fromkeys([5, 6, 7, 8, 42, 44], "#,##0")
FORMATS: Mapping[int, str] = BUILTIN_FORMATS | _LOCAL_DATES | _LOCAL_MONEY


class CellStyle(NamedTuple):
    number_format: str = ""
    font: Font = PLAIN


class Package:
    """Parts are found in any case, and with either kind of slash."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._members = {_key(name): name for name in archive.namelist()}

    @property
    def workbook(self) -> str:
        return next(iter(self.parts("", "officeDocument").values()))

    def parts(self, owner: str, kind: str) -> dict[str, str]:
        """The names of the parts of one kind that a part refers to, by their ids."""
        folder, name = posixpath.split(_key(owner))
        links = self._members[posixpath.join(folder, "_rels", f"{name}.rels")]
        paths = {}
        for link in fromstring(self.archive.read(links)):
            path = _key(posixpath.join(folder, link.attrib["Target"].replace("\\", "/")))
            # Some programs list strings or styles that they never write. A missing sheet is damage.
            if link.attrib["Type"].endswith(f"/{kind}") and (
                path in self._members or kind == "worksheet"
            ):
                paths[link.attrib["Id"]] = self._members[path]
        return paths


def _key(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/").lower() if name else ""
