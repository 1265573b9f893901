"""Replace files atomically: write each beside its place, then rename it over the old one."""

import errno
import glob
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.files.conventions import attempts

T = TypeVar("T")
_OWNER_ONLY, _ANYONE = 0o600, 0o666


def replace_in_order(*steps: Mapping[Path, bytes]) -> None:
    """Give paths new contents. Each step is on the disk before the next begins.

    A link is followed, and a file keeps its permissions. A new file gets none that one of the
    replaced files lacks. If a file cannot be replaced, the earlier ones are put back and
    StudyError names it.
    """
    paths = [path for step in steps for path in step]
    new_mode = _ANYONE
    for path in paths:
        with refusing(path):
            new_mode &= _writable_mode(path)
    with ExitStack() as staging:
        staged = [
            {path: staging.enter_context(_staged(path, step[path], new_mode)) for path in step}
            for step in steps
        ]
        if len(paths) > 1:
            _commit_all(staged)
        else:
            _commit(staged[0][paths[0]], paths[0])


def _commit_all(steps: Iterable[Mapping[Path, Path]]) -> None:
    """Each step gives, for some paths, the staged files that take their places."""
    undo: list[tuple[Path, bytes | None]] = []
    try:
        for step in steps:
            for path, staged in step.items():
                with refusing(path):
                    old = patiently(path.read_bytes) if path.exists() else None
                try:
                    _commit(staged, path)
                finally:
                    # Ctrl+C may come just after the renaming.
                    undo += [] if staged.exists() else [(path, old)]
            for folder in {staged.parent for staged in step.values()}:
                _flush_folder(folder)
    except BaseException:
        _put_back(reversed(undo))
        raise


def _put_back(olds: Iterable[tuple[Path, bytes | None]]) -> None:
    """It stops at the first failure, so that the files are in a state which the steps passed."""
    for path, old in olds:
        try:
            if old is None:
                patiently(followed(path).unlink)
            else:
                replace_in_order({path: old})
        except (OSError, StudyError):
            cause = _(
                "Saving stopped halfway, and {path} could not be put back. Close any program that "
                "has it open, and save again.",
                path=path,
            )
            raise StudyError(cause) from None


def followed(path: Path) -> Path:
    """Where a path leads through any links, whether or not anything is there."""
    return Path(os.path.realpath(path))


def _writable_mode(path: Path) -> int:
    """The permissions of the file at a path, if any. Raises if it must not be replaced."""
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return _ANYONE
    if not stat.S_ISREG(mode):
        raise OSError(errno.EINVAL, _("it is a folder or a device, not a file"))
    if not (mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise StudyError(_("{path} is read-only, so nothing was saved.", path=path))
    return mode


@contextmanager
def _staged(path: Path, data: bytes, new_mode: int) -> Iterator[Path]:
    """A hidden file with the data, beside the file that the path leads to."""
    target = followed(path)
    staged = target.with_name(f"{_staged_prefix(target)}{secrets.token_hex(6)}.part")
    try:
        with refusing(path):
            followed(path.parent).mkdir(parents=True, exist_ok=True)
            is_new = not target.exists()
            opener = partial(os.open, mode=new_mode if is_new else _OWNER_ONLY)
            with open(staged, "xb", opener=opener) as file:
                if not is_new:
                    _copy_access(target, staged)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        yield staged
    finally:
        discard(staged)


def _staged_prefix(target: Path) -> str:
    return f".{target.name[:40]}."


def remove_staged(paths: Iterable[Path]) -> None:
    """Remove what a save to these paths left behind when its process ended."""
    for target in map(followed, paths):
        for leftover in target.parent.glob(f"{glob.escape(_staged_prefix(target))}*.part"):
            discard(leftover)


def discard(path: Path) -> None:
    """Remove a file that does no harm if it has to stay."""
    with suppress(OSError):
        patiently(path.unlink)


def _copy_access(source: Path, target: Path) -> None:
    """Copy the group, owner, mode and access list, as far as this user and this disk allow."""
    if sys.platform != "win32":
        status = source.stat()
        with suppress(OSError):
            os.chown(target, -1, status.st_gid)
            os.chown(target, status.st_uid, -1)
    with suppress(OSError):
        shutil.copystat(source, target)


def _commit(staged: Path, path: Path) -> None:
    with refusing(path):
        patiently(lambda: staged.replace(followed(path)))


def _flush_folder(folder: Path) -> None:
    """Make its renamings outlast a power cut. Windows and some network disks cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def patiently(action: Callable[[], T]) -> T:
    """Virus scanners, indexers and sync clients hold a file for a moment after each change."""
    tries = attempts()
    while True:
        is_last = next(tries)
        try:
            return action()
        except OSError as error:
            if is_last or not _is_in_use(error):
                raise


def _is_in_use(error: OSError) -> bool:
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


@contextmanager
def refusing(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write a path into a StudyError that names it."""
    try:
        yield
    except OSError as error:
        cause = _("Cannot write {path}: {why}.", path=path, why=error.strerror)
        if _is_in_use(error) and os.path.isfile(path):  # noqa: PTH113 (`is_file` may raise)
            cause += " " + _(
                "Close it in Excel or any other program, and try again. Nothing was changed."
            )
        raise StudyError(cause) from None
