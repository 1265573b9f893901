"""The report prints all of its text, and outlives the program that draws its charts."""

import io
import re
import sys

import pytest
from PIL import Image
from pypdf import PdfReader

from forestall import Study, charts, export
from forestall.charts import images
from tests.reports.test_export import text_of
from tests.studies import small

STUDY = Study.from_dict(small())


def words_on_the_paper(path):
    """Text below a page's edge is in the file too, so each piece is taken by where it stands."""
    words = []

    def take(text, matrix, text_matrix, _font, _size):
        if matrix[5] + matrix[3] * text_matrix[5] > 0:
            words.extend(re.findall(r"[nt]\d+x", text))

    for page in PdfReader(path).pages:
        page.extract_text(visitor_text=take)
    return words


def test_a_long_note_and_one_of_many_lines_are_printed_whole(tmp_path, monkeypatch):
    monkeypatch.setattr("forestall.reports.pdf.as_pdfs", lambda drawn: [None] * len(drawn))
    prose, lines = [f"n{n}x" for n in range(1500)], [f"t{n}x" for n in range(120)]
    document = small(settings_notes={"years": {"note": "\n".join(lines)}})
    document["scenarios"][0]["note"] = " ".join(prose)
    export(Study.from_dict(document), tmp_path / "out.pdf")
    assert words_on_the_paper(tmp_path / "out.pdf") == lines + prose


def test_a_chart_is_drawn_into_the_report(tmp_path):
    warnings = export(STUDY, tmp_path / "out.pdf")
    assert "Expected annual damage, before and after" in " ".join(text_of(tmp_path / "out.pdf"))
    assert "is left out" not in " ".join([*warnings, *text_of(tmp_path / "out.pdf")])


@pytest.fixture
def failing_renderer(tmp_path, monkeypatch):
    """The real renderer under a limit on memory; elsewhere than on Linux, one that just ends."""
    script = tmp_path / "limited.py"
    limited = f"""
import resource, runpy
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
runpy.run_path({str(images._RENDERER)!r}, run_name="__main__")"""
    script.write_text(limited if sys.platform == "linux" else "raise SystemExit(1)")
    monkeypatch.setattr(images, "_RENDERER", script)


def test_the_report_is_written_without_a_chart_that_cannot_be_drawn(tmp_path, failing_renderer):
    warnings = export(STUDY, tmp_path / "out.pdf")
    assert warnings[0].startswith("Charts are left out of the report.")
    text = " ".join(text_of(tmp_path / "out.pdf"))
    assert re.search("The chart .Expected annual damage, before and after. is left out", text)
    assert "Method" in text


def test_a_png_that_cannot_be_drawn_is_a_strip_of_text_instead(request):
    chart = charts.appraisal.cumulative_npu({"This set": (-100.0, -50.0, 0.0)}, "")
    drawn = Image.open(io.BytesIO(images.as_png(chart)))
    request.getfixturevalue("failing_renderer")
    notice = Image.open(io.BytesIO(images.as_png(chart)))
    assert drawn.height > 500 > notice.height
