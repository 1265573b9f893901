"""A room's inputs as its branches read them, so that those left unread can be named."""

from typing import Any

from forestall.base import formats
from forestall.base.i18n import _
from forestall.calculators.declaration import Input, InputError, Values, Warn
from forestall.calculators.models.room.inputs import INPUTS
from forestall.calculators.models.room.substances import tabled

DECLARED: dict[str, Input] = {one.name: one for one in INPUTS}


class Given:
    """The user's inputs, backed by the substance's tabled properties. It notes which are read."""

    def __init__(self, values: Values, warn: Warn) -> None:
        self.warn = warn
        self.table: Values = tabled(values["substance"])
        self._values = values
        self._read = {"substance"}

    def __getitem__(self, name: str) -> Any:
        """The input, or else the table's figure, or else None."""
        self._read.add(name)
        return self.table.get(name) if self._values[name] is None else self._values[name]

    def needed(self, name: str) -> Any:
        """The input, or else the table's figure. Raises InputError if there is neither."""
        if (value := self[name]) is None:
            raise InputError(name, _("this is needed."))
        return value

    def has(self, *names: str) -> bool:
        """Whether the user gave any of these, other than its default. Asking is not reading."""
        return any(self._values[name] not in (None, DECLARED[name].default) for name in names)

    def warn_of_unused(self) -> None:
        """Warn, in one message, of the inputs that the user gave and no branch has read."""
        unused = [name for name in DECLARED if name not in self._read and self.has(name)]
        if unused:
            names = formats.listed([f"{_(DECLARED[name].label)} ({name})" for name in unused], 99)
            self.warn(_("These inputs play no part here: {names}.", names=names))
