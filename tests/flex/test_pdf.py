import io

from pypdf import PdfReader

from flex import pdf

LETTERS = "Conceição Łódź Győr Țară İğ Čř Ærø ß Ελλάδα България € − º «»"


def pages(*flowables):
    content = pdf.render_pdf("Contrato", flowables)
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]


def test_european_letters_and_markup_come_out_as_typed():
    markup = '<b>A & B</b> <img src="x"/>'
    [page] = pages(pdf.paragraph(LETTERS), pdf.facts([("Nome", markup)]))
    assert LETTERS in page
    assert markup in page


def test_every_page_has_the_heading_the_operator_and_its_number(settings):
    settings.FOLGA_OPERATOR_NAME = "Rede Sintética"
    found = pages(pdf.table([("Unidade", "Valor"), *((f"U{n}.", n) for n in range(100))]))
    assert len(found) == 3
    for number, page in enumerate(found, 1):
        assert all(text in page for text in ("Unidade", "Rede Sintética", f"Page {number} of 3"))
    assert all("".join(found).count(f"U{n}.") == 1 for n in range(100))


def test_a_cell_longer_than_a_page_runs_on():
    assert "".join(pages(pdf.facts([("Motivo", "palavra " * 1500)]))).count("palavra") == 1500


def test_the_same_content_gives_the_same_bytes():
    assert pdf.render_pdf("A", [pdf.heading("B")]) == pdf.render_pdf("A", [pdf.heading("B")])
