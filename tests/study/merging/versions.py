"""Registers, the studies made from them, and edits as the app makes them."""

from forestall.analysis.updating.update import updated_study
from forestall.files.layout.answers import Answers
from forestall.files.readers.containers import unpack
from forestall.files.remembering import read_again, remembering
from forestall.files.source import lay_out
from forestall.study.edits.rows import with_new_id, without
from forestall.study.merging.merge import Side, merge
from forestall.study.study import study_of

HEADER = "Risk,Frequency,Loss,Control,Cost,Reduction"
FIRE = "Fire,0.01,3000000,Sprinklers,120000,80%"
FLOOD = "Flood,0.04,250000,Barrier,30000,90%"
THEFT = "Theft,0.2,15000,,,"


def grids(rows, header, name="risks.csv"):
    return unpack([(name, "\n".join([header, *rows]).encode())])


def opened(*rows, header=HEADER, meanings=None):
    answers = Answers(meanings or {}, settings={"years": 10, "discount_rate": 0})
    return remembering(lay_out(grids(rows, header), answers).study("risks"), answers)


def updated(study, *rows, header=HEADER, keep=None, rename=None):
    """The updated study, and the merge."""
    reading, _opened = read_again(study, grids(rows, header, "later.csv"), Answers())
    merged = merge(study.tables, reading, lambda _key: keep and Side(keep), rename or {})
    return updated_study(study, merged), merged


def edited(study, table, key, **cells):
    """`key` is an id, or for a line its scenario."""
    tables = study.stored()
    rows = [r | cells if r.get("id", r.get("scenario")) == key else r for r in tables[table]]
    return study_of(tables | {table: rows})


def added(study, table, **row):
    tables = study.stored()
    return study_of(tables | {table: [*tables[table], row]})


def deleted(study, table, key):
    return study_of(without(study.stored(), table, {key}))


def renamed(study, table, old, new):
    tables = with_new_id(study.stored(), table, old, new)
    rows = [row | {"id": new, "name": new} if row["id"] == old else row for row in tables[table]]
    return study_of(tables | {table: rows})


def figures(study):
    """Each risk's frequency and loss."""
    return {
        risk.name: (
            risk.frequency,
            sum(line.amount for line in study.damage if line.scenario == risk.id),
        )
        for risk in study.scenarios
    }


def disputes(merged):
    return [(conflict.table, *conflict.cell[:1]) for conflict in merged.conflicts]
