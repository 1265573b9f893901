"""Files as people save them read as the clean study does, or are refused with the cause."""

import csv
import io
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter
from babel.numbers import format_decimal

from forestall import Study, StudyError, example, load
from forestall.files.conventions import RESULT_MARK
from forestall.files.layout.answers import Answers
from forestall.files.opening import EXAMPLES
from forestall.files.readers.containers import unpack
from forestall.files.source import lay_out
from forestall.files.writers.saving import study_bytes, zipped
from forestall.files.writers.tabular import stored_tables
from tests.studies import read_draft, small

SAMPLES = Path(__file__).parents[1] / "samples"
CLEAN = {
    "settings": "key,value\nyears,10\ndiscount_rate,0",
    "scenarios": "name,frequency\nFire,1/10\nLeak,1/5",
    "damage": "scenario,component,amount\nFire,assets,1000",
    "measures": "name,capital_cost\nWall,100",
}


def files(**tables):
    return [(f"{name}.csv", text.encode()) for name, text in (CLEAN | tables).items() if text]


def read(**tables):
    return Study(lay_out(unpack(files(**tables))).draft)


def column(study, table, name):
    return [row.get(name) for row in study.tables[table]]


def said(study):
    return "\n".join(map(str, study.notices))


def with_damage_sheet(fill):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet("Damage")
        sheet.write_row("A1", ["Scenario", "Component", "Amount", "Share, %"])
        sheet.write_row("A2", ["Fire", "Assets", 1000])
        fill(sheet, lambda code="General": book.add_format({"num_format": code}))
        book.add_worksheet("Measures").write_row("A1", [f"{RESULT_MARK} Measures", "=1/0"])
    return Study(lay_out(unpack([*files(damage=""), ("book.xlsx", target.getvalue())])).draft)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize(
    ("encoding", "delimiter", "locale", "top"),
    [
        ("utf-8", ",", "en", ""),
        ("utf-8-sig", ";", "ru", "Отчёт, 2027\r\n\r\n"),
        ("utf-16", "\t", "de", ""),
        ("utf-16-be", "\t", "fr", ""),
        ("cp1252", ";", "de", "sep=;\r\n"),
    ],
)
def test_an_example_saved_another_way_is_the_same_study(name, encoding, delimiter, locale, top):
    members = {"__MACOSX/._damage.csv": b"\x00\x05", "study/readme.txt": b'See "this'}
    members["study/results/settings-used.csv"] = CLEAN["settings"].encode()
    for table in stored_tables(example(name)):
        text = io.StringIO()
        header, *rows = table.cells()
        writer = csv.writer(text, delimiter=delimiter)
        for row in [[word.upper().replace("_", " ") for word in header], [], *rows]:
            cells = [
                format_decimal(c, locale=locale, decimal_quantization=False)
                if isinstance(c, float)
                else c
                for c in row
            ]
            writer.writerow(["", *(reversed(cells) if len(header) > 3 else cells)])
        members[f"study/{table.title.upper()}.CSV"] = (top + text.getvalue()).encode(encoding)
    assert Study(read_draft("study", zipped(members))).fingerprint == example(name).fingerprint


def test_a_clean_file_reads_without_a_word():
    assert read().notices == ()


@pytest.mark.parametrize("page", ["cp866", "cp1251", "utf-8"])
def test_a_zip_from_russian_windows_keeps_its_names_and_text(page):
    name = "Мероприятия.csv".encode(page)
    members = dict(files(measures="")) | {"x" * len(name): "Название\nСтена".encode("cp1251")}
    study = Study(read_draft("a.zip", zipped(members).replace(b"x" * len(name), name)))
    assert study.ids("measures") == ["Стена"]


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("Наименование;Капитальные затраты, тыс. руб.\nСтена;1,5", 1500),
        ("Name;Capital cost ($M)\nWall;1.5", 1_500_000),
        ("Name;Capex £'000\nWall;2", 2000),
        ("Name;Capital cost, kEUR\nWall;3 млн", 3_000_000),
        ("Name;Capital cost\n;тыс. руб.\nWall;2", 2000),
        ("Measures, in thousands\nName;Capital cost\nWall;2", 2000),
        ("Budget: 5 млн руб.\nName;Capital cost\nWall;2", 2),
        ("Name;Capital cost;Unit\nWall;2;млн руб.", 2_000_000),
        ("Name;Capital cost;Annual cost\nWall;1,234;0,5", 1.234),
        ("Name;Capital cost;Annual cost\nWall;1.234;0,5", 1234),
        ("Name;Capital cost;Annual cost\nWall;1,234;0.5", 1234),
    ],
)
def test_units_and_decimal_marks_come_from_the_file(text, cost):
    assert column(read(measures=text), "measures", "capital_cost") == [cost]


@pytest.mark.parametrize(
    "text",
    [
        "Срок, лет;10\nСтавка, %;7,5\nBudget ($M);2",
        "Inputs\nWhat;How much;\nYears;10;years\nRate;7.5;%\nBudget;2000;тыс. руб.",
        "Параметр;Ед. изм.;Значение\nСрок;лет;10\nСтавка;%;7,5\nБюджет;млн руб.;2",
    ],
)
def test_settings_need_no_header_and_may_carry_units(text):
    assert column(read(settings=text), "settings", "value") == [10, 0.075, 2_000_000]


def test_totals_are_skipped_but_not_names_that_look_like_them():
    study = read(
        scenarios="name,frequency\nFire,0.1\nLeak,0.2\nTotal loss,0.01\nИтого,0.31",
        damage="scenario,component,amount\nLeak,Total,5\nFire,assets,10\nFire,other,20\n"
        "Fire,Subtotal,30\nTotal,,35\n\nPrepared by the safety office,,",
        measures="name,capital_cost\nWall,100\nTotal flooding system,100\nTotal,7\nTotal cost,207",
        effects="measure,scenario,target,reduction\nTotal,Fire,damage,0.5",
    )
    assert study.ids("scenarios") == ["Fire", "Leak", "Total loss"]
    assert column(study, "damage", "amount") == [5, 10, 20]
    assert study.ids("measures") == ["Wall", "Total flooding system", "Total"]
    assert said(study).count("skipped as a total") == 4


def test_a_table_is_known_by_its_headers():
    study = read(damage="", Sheet7=CLEAN["damage"], Contacts="Name,Phone\nAnn,5")
    assert column(study, "damage", "amount") == [1000]
    assert "Contacts.csv: skipped" in said(study)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"more": CLEAN["damage"]}, "both"),
        ({"measures": "name,capital_cost,Capex\nWall,1,2"}, "columns B and C both"),
        ({"measures": 'name,capital_cost\nWall,"1,234"'}, "two ways"),
        ({"measures": "name;capital_cost\nWall;850.000"}, "two ways"),
        ({"measures": "name,capital_cost\nWall,850,000"}, "more cells"),
        ({"measures": 'name,capital_cost\n"Wall,1\nDoor,2'}, "row 2: a quotation mark"),
        ({"measures": "name,capital_cost\nWall,#REF!"}, "B2 holds the error"),
        ({"measures": "name,capital_cost\nWall,01.май"}, "B2 holds a date"),
        ({"measures": "name,capital_cost\nWall,$5\nDoor,€5"}, "row 3.*one currency"),
        ({"measures": "name,Capex ($k)\nWall,$5000"}, "heading a multiple"),
        ({"measures": "name,Annual cost per month\nWall,5"}, "not a known unit"),
        ({"measures": "name,Cost\nWall,5"}, 'no "capital_cost" column'),
        ({"measures": "Wall,100"}, "no header row"),
        ({"scenarios": "name,Frequency (per 1000 years)\nFire,5"}, "not a known unit"),
        ({"scenarios": "name,Frequency (years)\nFire,50"}, "not a known unit"),
        ({"settings": "Budgte,5\nyears,10\nrate,0"}, 'Did you mean "budget"'),
        ({"settings": CLEAN["settings"] + "\nformat,4"}, "newer"),
        ({"scenarios": "id\n" + "s\n" * 50_000}, "20,000 scenarios"),
    ],
)
def test_what_could_be_misread_is_refused(tables, words):
    with pytest.raises(StudyError, match=words):
        read(**tables)


def test_a_per_cent_format_and_a_per_cent_header_count_once():
    def fill(sheet, style):
        sheet.write("D2", 0.625, style("0.0%"))
        sheet.write_row("A3", ["Fire", "Other", 1, 62.5])
        sheet.write_row("A4", ["Fire", "Life", 1])
        sheet.write("D4", 62.5, style('0.0"%"'))

    study = with_damage_sheet(fill)
    assert (column(study, "damage", "share"), study.notices) == ([0.625] * 3, ())


@pytest.mark.parametrize(
    ("fill", "words"),
    [
        (lambda s, style: s.write_formula("C2", "=1/0", None, "#DIV/0!"), "C2 holds the error"),
        (lambda s, style: s.write_formula("C2", "=2*3"), "C2 holds a formula"),
        (lambda s, style: s.write_formula("C2", "=2*3", None, ""), "C2 holds a formula"),
        (lambda s, style: s.write("C2", date(2027, 5, 1), style("d-mmm")), "C2 holds a date"),
        (
            lambda s, style: (
                s.write_row("A3", ["Leak", "Life"]),
                s.merge_range("C2:C3", 9, style()),
            ),
            "row 3, amount: the figure in C2 is merged",
        ),
    ],
)
def test_a_cell_without_a_value_of_its_own_is_refused_by_address(fill, words):
    with pytest.raises(StudyError, match=words):
        with_damage_sheet(fill)


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_other_workbooks_have_the_same_rules(suffix):
    study = load(SAMPLES / f"minimal{suffix}")
    assert column(study, "settings", "value") == [10, 0.05]
    assert column(study, "damage", "scenario") == ["Fire", "Fire"]
    assert column(study, "damage", "amount") == [1_500_000, 500_000]
    assert column(study, "measures", "annual_cost") == [2000]
    assert column(study, "effects", "reduction") == [0.6]
    assert "sheet is hidden" in said(study)
    assert "hidden, and read all the same: row 3" in said(study)
    with pytest.raises(StudyError, match=r"(?s)B2 holds a date.*C2 holds the error"):
        load(SAMPLES / f"faulty{suffix}")


def test_a_mapping_and_corrections_keep_the_units_of_the_header():
    given = unpack(files(measures="name;Outlay, $k\nWall;lots", settings="rate, %;x"))
    draft = lay_out(given, Answers(columns={(3, "measures", 1): "capital_cost"})).draft
    typed = {
        ("measures", 2, "capital_cost"): "2",
        ("settings", 1, "discount_rate"): "5",
        ("settings", None, "years"): "10",
    }
    study = Study(draft.corrected(typed))
    assert column(study, "measures", "capital_cost") == [2000]
    assert column(study, "settings", "value") == [0.05, 10]


@pytest.mark.parametrize("suffix", [".xlsx", ".zip"])
@pytest.mark.parametrize("name", ["-", "Total", "Итого", "(x)", "#1", "name", "1.0", "01.05.2027"])
def test_no_row_of_our_own_file_is_taken_for_anything_else(suffix, name):
    measures = [{"name": name}, {"id": "m", "capital_cost": 5, "note": "a", "Source": "b"}]
    study = Study.from_dict(small(measures=measures, settings={"name": name}))
    assert Study(read_draft("study", study_bytes(study, suffix))).to_dict() == study.to_dict()


@pytest.mark.parametrize("amount", ["1\n000", "700\r\n500"])
def test_figures_on_two_lines_of_a_cell_are_refused_by_address(amount):
    with pytest.raises(StudyError, match="cell C2 holds figures on several lines"):
        read(damage=f'scenario,component,amount\nFire,assets,"{amount}"\n')


def test_column_numbers_and_spare_rows_are_skipped_only_where_they_cannot_be_data():
    study = read(
        scenarios="id,name,frequency\n1,2,3\nFire,Fire,0.1\nNone,None,0.5\n,,0\n,-,0.00\n",
        judgments="a,b,value\n1,2,3\n",
    )
    assert study.ids("scenarios") == ["Fire", "None"]
    assert study.to_dict()["judgments"] == [{"a": "1", "b": "2", "value": 3}]
