"""Write the reference pages from the declarations: `python -m tools.reference`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from forestall.base import limits
from forestall.base.cells import to_typed
from forestall.base.columns import Column, Kind
from forestall.base.formats import number
from forestall.calculators import calculators
from forestall.calculators.declaration import Calculator
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import FORMAT, TABLES
from forestall.views.safety.calculators import allowed, inputs_table, screening_caution

DOCS = Path(__file__).resolve().parents[1] / "docs"
_NOTICE = "<!-- Written by `python -m tools.reference`. Change the declarations, not this file. -->"
_KINDS = {
    Kind.LABEL: "text",
    Kind.WORD: "word",
    Kind.FLAG: "yes or no",
    Kind.WHOLE: "whole number",
    Kind.VARIES: "as its figure",
}

_FORMAT_INTRODUCTION = f"""\
A study is a few named tables, in format {FORMAT}. They come as an `.xlsx` workbook with a sheet
each, as a folder or `.zip` of CSV files, or as one `.json` file:
`{{"format": {FORMAT}, "settings": {{"years": 10}}, "scenarios": [{{"id": "fire"}}]}}`. In JSON the
notes of settings go in `settings_notes`, by key. Every later release opens a study of this format.

- Only `settings` and `scenarios` are needed.
- A row without `name` shows its `id`, and one without `id` takes its name. A reference may give
  either, in any case and spacing. Lists are comma-separated.
- A share is a fraction (`0.35`) or a percentage (`35%`). A bare number beyond -1 to 1 is refused.
- `low` and `high` bound a row's main figure, and never change the point estimate.
- Columns of your own are kept.

[Methods](methods.md) and [hazards](hazards.md) say what the figures mean, and
[files](files.md) how untidy files are read."""


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    escaped = ([cell.replace("|", r"\|").replace("*", r"\*") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in escaped)


def _columns(first: str, columns: Iterable[Column]) -> str:
    def row(column: Column) -> list[str]:
        kind = _KINDS.get(column.kind, column.kind.name.lower())
        if column.refers:
            rows = "list of rows" if column.kind is Kind.REFERENCES else "row"
            kind = f"{rows} of `{column.refers}`"
        default = column.default if column.choices else to_typed(column.default, column).lower()
        values = "" if column.name == "key" else allowed(column)
        return [
            f"`{column.name}`",
            column.help,
            f"{kind}: {values}".rstrip(": "),
            "needed" if column.needed else default or "",
        ]

    return _table([first, "Meaning", "Holds", "Default"], map(row, columns))


def study_format() -> list[str]:
    parts = ["# The study format", _FORMAT_INTRODUCTION]
    for name, table in TABLES.items():
        parts += [f"## {name}", table.help, _columns("Column", table.declared)]
        parts += [_columns("Key", SETTINGS.values())] * (name == "settings")
    every = (limit for limit in vars(limits).values() if isinstance(limit, limits.SizeLimit))
    return [
        *parts,
        "## Limits",
        _table(["At most", "Of"], ([number(n.most), n.what] for n in every)),
    ]


def _calculator(one: Calculator) -> list[str]:
    words = (
        f"{name}={','.join(map(str, value)) if isinstance(value, list | tuple) else value}"
        for name, value in one.example.items()
    )
    inputs = inputs_table(one)
    described = inputs.only("meaning", "default", "range")
    outputs = ([f"`{o.name}`", f"{o.label}, {o.unit}".rstrip(", ")] for o in one.outputs)
    return [
        f"## {one.name}",
        f"{one.summary} {one.method}".replace("*", r"\*")
        + " It can be a scenario's hazard." * bool(one.field),
        f"```console\n$ forestall calc {one.name} {' '.join(words)}\n```",
        _table(
            ["Input", *(field.label for field in described.fields)],
            (
                [f"`{name}`", *cells]
                for name, cells in zip(inputs.values("name"), described.rows, strict=True)
            ),
        ),
        _table(["Output", "Meaning"], outputs),
    ]


def calculator_reference() -> list[str]:
    known = dict(sorted(calculators().items()))
    rules = (
        f"{screening_caution()} That holds for each of them. Input that makes no physical sense is "
        "refused by name, and input outside a method's range is warned of. An output that the "
        "inputs do not give is `null`."
    )
    index = _table(["Calculator", "Gives"], ([f"[{n}](#{n})", c.summary] for n, c in known.items()))
    return [
        "# Calculators",
        rules,
        index,
        *(part for one in known.values() for part in _calculator(one)),
    ]


def pages() -> dict[Path, str]:
    written = {"study-format.md": study_format(), "calculators.md": calculator_reference()}
    return {DOCS / name: "\n\n".join([_NOTICE, *parts]) + "\n" for name, parts in written.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
