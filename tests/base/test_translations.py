"""Every catalogue is complete, and Russian files, reports and commands work as English ones do."""

import re
from collections import Counter
from string import Formatter

import openpyxl
import pytest
from pypdf import PdfReader

from forestall import Study, example, export, load, save
from forestall.base import formats, i18n
from forestall.base.i18n import _, ngettext
from forestall.base.resources import read_toml
from forestall.base.vocabulary import recognise
from forestall.calculators import calculators
from forestall.files.opening import EXAMPLES
from forestall.reports.template import template
from forestall.study.schema.headings import HeadingFit, heading_of
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import TABLES
from tests import oracle
from tests.reports.test_workbook import assert_stored_values_are_recomputed, exported
from tests.studies import random_study, small
from tools import messages

every_catalogue = pytest.mark.parametrize("code", i18n.LANGUAGES[1:])
every_example = pytest.mark.parametrize("name", EXAMPLES)

CODE = re.compile(r"\w+_\w+|\.\w+|--[\w-]+|\b[0-9a-f]{64}\b|\b\w+\(")
"""Names to be typed, file suffixes, options, a fingerprint and functions in formulas."""
KEPT = {"forestall", "json", "pert", "swtp", "icaf", "fema", "pmax", "excel", "ctrl", "null"}


def words_in(text):
    return {word.lower() for word in re.findall("[A-Za-z]{4,}", text)}


def own_texts(value):
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return [text for one in value for text in own_texts(one)]
    return [value] if isinstance(value, str) else []


def english_in(text, study=None):
    """English words other than the study's own, which a line break may have cut in two."""
    own = " ".join(own_texts(study.to_dict())).lower() if study else ""
    return {word for word in words_in(CODE.sub(" ", text)) - KEPT if word not in own}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return {field[1:] for field in Formatter().parse(text) if field[1] is not None}


@pytest.fixture
def russian():
    with i18n.using("ru"):
        yield


def test_messages_are_found_in_f_strings_and_declarations():
    source = """A = N_("a"); f"{_('b')}: {ngettext('c', 'cs', 2)}"; _(name); other("d")"""
    assert list(messages.in_source(source)) == ["a", "b", ("c", "cs")]


@every_catalogue
def test_no_message_is_untranslated_or_stale(code):
    stored = messages.read(code)
    current = messages.updated(stored)
    advice = f"Run `python -m tools.messages {code}`, then fill in data/locale/{code}.po."
    assert messages.untranslated(current) == [], advice
    assert [entry.id for entry in stored if entry.id and entry.id not in current] == [], advice
    assert not stored.obsolete, advice


@every_catalogue
def test_an_update_keeps_every_translation_and_settles(code, tmp_path, monkeypatch):
    stored = messages.read(code)
    (tmp_path / f"{code}.po").write_text(messages.text_of(stored), encoding="utf-8")
    monkeypatch.setattr(messages, "LOCALES", tmp_path)
    messages.main([])
    once = messages.read(code)
    assert all(e.string == stored[e.id].string for e in once if e.id and e.id in stored)
    assert messages.text_of(messages.updated(once)) == (tmp_path / f"{code}.po").read_text("utf-8")


@every_catalogue
def test_a_translation_has_the_placeholders_of_its_message(code):
    wrong = [
        text
        for entry in messages.read(code)
        for text in forms(entry.string)
        if entry.id and text and placeholders(text) != placeholders(forms(entry.id)[-1])
    ]
    assert wrong == []


def test_russian_texts_hold_no_english_and_no_straight_quotation_marks():
    texts = [text for entry in messages.read("ru") if entry.id for text in forms(entry.string)]
    assert [t for t in texts if english_in(re.sub(r"{\w+}", "", t)) or '"' in t] == []


@every_catalogue
def test_a_table_label_is_a_sheet_name_that_leads_back_to_its_table(code):
    labels = {name: table.label for name, table in TABLES.items()}
    with i18n.using(code):
        for name, label in labels.items():
            assert re.fullmatch(r"[^][:*?/\\']{1,31}", _(label))
            assert recognise(_(label), labels, "tables") == name


@every_catalogue
def test_the_label_of_a_column_leads_back_to_it(code):
    with i18n.using(code):
        for table in TABLES.values():
            for column in table.declared:
                found = heading_of(_(column.label), table)
                assert (found.column.name, found.fit, found.unit) == (
                    column.name,
                    HeadingFit.EXACT,
                    None,
                )


def lists_of_choices():
    """Each list of labels by name, with its section of the synonyms."""
    yield {name: table.label for name, table in TABLES.items()}, "tables"
    yield {key: column.label for key, column in SETTINGS.items()}, "keywords"
    columns = [*SETTINGS.values(), *(one for c in calculators().values() for one in c.inputs)]
    for table in TABLES.values():
        yield {column.name: column.label for column in table.declared}, "columns"
        columns += table.declared
    yield from ((column.choices, "keywords") for column in columns)


@every_catalogue
def test_no_label_hides_another_or_a_synonym_in_its_list(code):
    synonyms = read_toml("synonyms.toml")
    with i18n.using(code):
        for labels, scope in lists_of_choices():
            assert [recognise(_(label), labels, scope) for label in labels.values()] == [*labels]
            for name, label in labels.items():
                # A word may be a synonym of several names, and then the label settles it.
                meant = [n for n in labels if _(label).lower() in synonyms[scope].get(n, ())]
                assert name in meant or not meant, label


@every_catalogue
def test_a_calculator_labels_each_input_and_output_apart(code):
    with i18n.using(code):
        for one in calculators().values():
            for labels in ([i.title for i in one.inputs], [_(o.label) for o in one.outputs]):
                assert [label for label, uses in Counter(labels).items() if uses > 1] == []


@every_example
def test_an_example_written_in_russian_reopens_as_itself_in_either_language(name, tmp_path):
    with i18n.using("ru"):
        study = example(name)
        for suffix in (".xlsx", ".zip"):
            save(study, tmp_path / f"saved{suffix}")
        export(study, tmp_path / "exported.zip")
        (tmp_path / "template.xlsx").write_bytes(template(study))
        assert_stored_values_are_recomputed(exported(study, tmp_path))
    for path in tmp_path.iterdir():
        for code in ("en", "ru"):
            with i18n.using(code):
                reopened = load(path)
            assert reopened.fingerprint == study.fingerprint, (path.name, code)
            assert reopened.notices == (), (path.name, code)
    sheets = openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames
    assert [sheet for sheet in sheets if english_in(sheet) or sheet[-1].isdigit()] == []


def test_the_russian_workbook_follows_a_changed_input(russian, tmp_path):
    document, chosen = random_study(1), ["m0", "m2"]
    book = exported(Study.from_dict(document), tmp_path, chosen)
    document["measures"][0]["capital_cost"] = 12_345
    book.type("Мероприятия", 0, "Капитальные затраты", 12_345)
    book.engine.evaluate()
    assert book.value("Сводка", 7, 2) == pytest.approx(oracle.npu(document, chosen), rel=1e-9)


def test_numbers_and_lists_are_written_the_russian_way(russian):
    assert formats.number(1234567.8) == "1\N{NO-BREAK SPACE}234\N{NO-BREAK SPACE}568"
    assert (formats.number(0.012346), formats.number(3.5e-7)) == ("0,01235", "3,5e-7")
    assert formats.percent(0.0643) == "6,43%"
    assert formats.short_money(476_755_723, "руб.") == "476,8\N{NO-BREAK SPACE}млн руб."
    assert formats.typed(12500000.5) == "12 500 000,5"
    assert formats.listed(["а", "б", "в", "г"], 2) == "а, б и ещё 2"


def test_an_abbreviation_at_the_end_of_a_sentence_keeps_one_full_stop(russian):
    assert _("The budget is {amount}.", amount="5 руб.") == "Бюджет — 5 руб."


def test_a_count_takes_the_right_one_of_three_forms(russian):
    years = [ngettext("{count} year", "{count} years", n) for n in (1, 2, 5, 11, 21, 104, 112)]
    assert years == ["1 год", "2 года", "5 лет", "11 лет", "21 год", "104 года", "112 лет"]


@pytest.mark.parametrize("name", ["site", "fuel-depot", "floating-plant"])
def test_the_russian_report_holds_no_english(name, russian, tmp_path):
    export(example(name), tmp_path / "out.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages)
    assert "Чистый предотвращённый ущерб" in " ".join(text.split())
    assert english_in(text, example(name)) == set()


@pytest.mark.parametrize("name", ["site", "fuel-depot"])
@pytest.mark.parametrize(
    "words",
    [
        ["evaluate"],
        ["optimize"],
        ["weights"],
        ["sweep", "--rates", "0,0.1"],
        ["simulate", "--draws", "200"],
        ["risk"],
        ["check"],
    ],
    ids=lambda words: words[0],
)
def test_a_command_on_a_study_speaks_russian(words, name, run):
    status, output, errors = run(words[0], EXAMPLES[name], *words[1:], "--lang", "ru")
    assert status == 0
    assert english_in(output + errors, example(name)) <= TABLES.keys()


def test_writing_a_study_and_refusing_one_speak_russian(run, tmp_path):
    path = tmp_path / "а.json"
    assert run("new", path, "--lang", "ru")[1] == f"Записано: {path}.\n"
    assert run("export", path, tmp_path / "б", "--lang", "ru")[1].startswith("Записано")
    status, _output, errors = run("check", small(settings={"years": "много"}), "--lang", "ru")
    assert (status, "не число" in errors) == (2, True)


@pytest.mark.parametrize("name", calculators())
def test_a_calculator_speaks_russian(name, run):
    calculator = calculators()[name]
    given = [
        f"{key}={'; '.join(map(str, value)) if isinstance(value, list | tuple) else value}"
        for key, value in calculator.example.items()
    ]
    keywords = [word for one in calculator.inputs for word in (one.name, *one.choices)]
    to_type = words_in(" ".join([*keywords, *(one.name for one in calculator.outputs)]))
    for words in ([], given):
        status, output, errors = run("calc", name, *words, "--lang", "ru")
        assert status == 0, errors
        assert english_in(output + errors) <= to_type
