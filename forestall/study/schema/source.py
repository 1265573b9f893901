"""The table in which a study remembers its source. Forestall writes it, and nobody edits it."""

from dataclasses import dataclass

from forestall.base.columns import Kind
from forestall.base.i18n import N_
from forestall.study.schema.records import Record, column

MEMORY = "source_memory"


@dataclass(frozen=True, kw_only=True)
class MemoryRow(Record):
    """A piece of what was read, a doubt about it, or a row whose id has changed since."""

    packed: str | None = column(
        Kind.TEXT,
        N_("Packed"),
        N_("A piece of what was read from the source, with the answers to its questions."),
        since=3,
    )
    doubt: str | None = column(
        Kind.TEXT,
        N_("Doubt"),
        N_("What reading could not account for. Every result names it until it is dismissed."),
        since=3,
    )
    renamed_in: str | None = column(
        Kind.TEXT, N_("Renamed in"), N_("The table of a row that was renamed since."), since=3
    )
    renamed_from: str | None = column(
        Kind.TEXT, N_("Renamed from"), N_("That row's id as it was read."), since=3
    )
    renamed_to: str | None = column(
        Kind.TEXT, N_("Renamed to"), N_("That row's id in the study."), since=3
    )


SOURCE_MEMORY = MemoryRow.table(
    MEMORY,
    N_("Source memory"),
    N_(
        "What the study was made from, so that a changed file can update it. Forestall writes "
        "this table, and no figure depends on it."
    ),
    since=3,
)
