"""Take the bytes of a file or a folder from the disk, while another program may be saving it."""

from pathlib import Path

from forestall.base import limits
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.files.conventions import attempts
from forestall.files.readers.containers import is_placeholder, wanted


def files_at(path: Path) -> list[tuple[str, bytes]]:
    """The name and bytes of a file, or of a folder's tables as they all were at one moment."""
    for is_last in attempts():
        try:
            versions = _versions(path)
            limits.FILE_SIZE.enforce(sum(f.stat().st_size for f in versions) / limits.MEGABYTE)
            files = [(file.name, file.read_bytes()) for file in versions]
            if not path.is_dir():
                return files
            is_being_saved = any(is_placeholder(data) for _name, data in files)
            if versions == _versions(path) and (is_last or not is_being_saved):
                return files
        except OSError as error:
            if is_last or not isinstance(error, PermissionError):
                cause = _("Cannot read {path}: {why}.", path=path, why=error.strerror)
                raise StudyError(cause) from None
    raise StudyError(_("{folder} keeps changing while it is read. Try again.", folder=path))


def _versions(path: Path) -> dict[Path, tuple[int, int, int]]:
    """The files to read, each with figures that change when it is written or replaced."""
    paths = [path]
    if path.is_dir():
        names = sorted(file.name for file in path.iterdir() if file.is_file())
        paths = [path / name for name in wanted(names)]
    statuses = {file: file.stat() for file in paths}
    return {file: (s.st_ino, s.st_mtime_ns, s.st_size) for file, s in statuses.items()}
