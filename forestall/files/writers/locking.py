"""Let one save at a time into a folder. The system frees the lock if its process ends."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.files.conventions import attempts
from forestall.files.writers.replacing import followed, patiently, refusing

_LONGEST_WAIT = 30.0
"""In seconds."""


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """Make the folder if need be, and wait until no other thread or process is saving into it."""
    path = folder / ".forestall-lock"
    with refusing(folder):
        followed(folder).mkdir(parents=True, exist_ok=True)
        file = _acquired(path)
    with file:
        try:
            yield
        finally:
            # Where an open file can be removed, it must go while it is still locked.
            with suppress(OSError):
                if sys.platform == "win32":
                    file.close()
                path.unlink()


def _acquired(path: Path) -> BinaryIO:
    for _is_last in attempts(_LONGEST_WAIT):
        file = patiently(lambda: path.open("ab"))
        with suppress(FileNotFoundError):
            # The save before this one may have removed the file since it was opened.
            if _lock(file) and os.path.samestat(os.fstat(file.fileno()), path.stat()):
                return file
        file.close()
    raise StudyError(
        _("Another save into {folder} is still going on. Try again later.", folder=path.parent)
    )


def _lock(file: BinaryIO) -> bool:
    """Lock a file without waiting. False if another has locked it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        pass  # Some network disks have no locks, and must still be saved to.
    return True
