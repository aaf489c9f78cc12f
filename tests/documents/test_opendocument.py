import pytest
from documents.office_files import grids, outline, read, readings, refusal, zipped

SPACES = " ".join(
    f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
    for each in ("office", "table", "text", "style", "number", "fo", "draw", "dc", "form", "xlink", "calcext")
)
STYLES = """
<number:number-style style:name="small"><number:number number:decimal-places="0"/>
  <number:text> mW</number:text></number:number-style>
<number:number-style style:name="power"><number:number number:decimal-places="1" number:display-factor="1000"/>
  <number:text> W</number:text><style:map style:condition="value()&lt;1000" style:apply-style-name="small"/>
</number:number-style>
<style:style style:name="unit" style:family="table-cell" style:data-style-name="power"/>
<style:style style:name="old" style:family="table-cell">
  <style:text-properties style:text-line-through-style="solid"/></style:style>
<style:style style:name="maybe" style:family="table-cell">
  <style:map style:condition="cell-content()&gt;5" style:apply-style-name="old"/></style:style>
<style:style style:name="up" style:family="text"><style:text-properties style:text-position="super 58%"/></style:style>
<style:style style:name="unseen" style:family="text"><style:text-properties text:display="none"/></style:style>
<text:list-style style:name="notes">
  <text:list-level-style-number text:level="1" style:num-format="a" style:num-suffix=")"/></text:list-style>
"""


def file(kind, body, others=None):
    inner = f"<office:automatic-styles>{STYLES}</office:automatic-styles>"
    inner += f"<office:body><office:{kind}>{body}</office:{kind}></office:body>"
    content = f"<office:document-content {SPACES}>{inner}</office:document-content>"
    return zipped({"mimetype": f"application/vnd.oasis.opendocument.{kind}", "content.xml": content, **(others or {})})


def table(*rows, repeats=1):
    lines = (f'<table:table-row table:number-rows-repeated="{repeats}">{each}</table:table-row>' for each in rows)
    return f'<table:table table:name="Power">{"".join(lines)}</table:table>'


def number(value, more="", kind="float"):
    return f'<table:table-cell office:value-type="{kind}" office:value="{value}" {more}/>'


def words(text, more="", beside=""):
    return f"<table:table-cell {more}>{beside}<text:p>{text}</text:p></table:table-cell>"


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (number(100, 'table:style-name="unit"'), ["100 mW"]),
        (number(1550, 'table:style-name="unit"'), ["1.55 W"]),
        (number(0.1, kind="percentage"), ["10 %"]),
        (number(5, 'table:style-name="old"'), ["5", ""]),
        (number(5, 'table:style-name="maybe"'), ["5"]),
        (number(6, 'table:style-name="maybe"'), ["6", ""]),
        (number(0, 'table:formula="of:=15+1.5"'), ["0", None]),
        ('<table:table-cell table:formula="of:=15+1.5"/>', ["=", None]),
        (words("1 Aug", 'office:value-type="date"'), ["1 Aug", None]),
        (words("#REF!", 'calcext:value-type="error"'), ["#REF!", None]),
        (words('10<text:span text:style-name="up">3</text:span><text:s/>mW'), ["10³ mW"]),
        (words("2<text:novelty/>0"), ["2 0", None]),
    ],
)
def test_a_spreadsheet_cell_reads_as_it_is_seen(cell, expected):
    assert readings(grids(file("spreadsheet", table(cell)))[0].rows[0][0]) == expected


MERGED = (
    words("BLE", 'table:number-rows-spanned="2"') + words("5", 'table:number-columns-repeated="2"'),
    "<table:covered-table-cell/>" + words("8") + words("9"),
)


@pytest.mark.parametrize("kind", ["spreadsheet", "text"])
def test_merged_and_repeated_cells(kind):
    data = file(kind, table(*MERGED))
    assert outline(data) == [[["BLE", "5", "5"], ["BLE", "8", "9"]]]
    assert grids(data)[0].rows[1][0].continued


def test_empty_repeats_cost_nothing_and_filled_ones_meet_the_limit():
    empty = '<table:table-cell table:style-name="old" table:number-columns-repeated="16384"/>'
    assert outline(file("spreadsheet", table(empty, repeats=1_000_000))) == []
    filled = number(1, 'table:number-columns-repeated="16384"')
    assert "limit of 2,000,000 cells" in refusal(file("spreadsheet", table(filled, repeats=1_000_000)))


@pytest.mark.parametrize("kind", ["spreadsheet", "text"])
def test_a_comment_names_its_cell(kind):
    comment = "<office:annotation><dc:creator>A 7</dc:creator><text:p>add 3 dB</text:p></office:annotation>"
    cell = words("8", beside=comment) if kind == "spreadsheet" else words(f"8{comment}")
    grid, note = read(file(kind, table(cell))).blocks
    assert (grid.rows[0][0].text, note.text, note.about) == ("8", "add 3 dB", grid.rows[0][0].place)


def test_a_text_has_headings_lists_footnotes_and_accepted_changes():
    body = """<text:tracked-changes><text:changed-region text:id="c"><text:deletion><text:p>-3</text:p></text:deletion>
        </text:changed-region></text:tracked-changes><text:h>WLAN</text:h>
        <text:p><text:change text:change-id="c"/>20<text:span text:style-name="unseen">0</text:span><text:note
        text:note-class="footnote"><text:note-citation>1</text:note-citation><text:note-body><text:p>±3 dB</text:p>
        </text:note-body></text:note> dBm</text:p>
        <text:list text:style-name="notes"><text:list-item><text:p>Peak</text:p></text:list-item></text:list>"""
    assert outline(file("text", body)) == ["WLAN", "20 dBm", "±3 dB", "a) Peak"]


def test_a_spreadsheet_embedded_in_a_text_is_read():
    inner = (
        f"<office:x {SPACES}><office:body><office:spreadsheet>{table(number(20))}</office:spreadsheet></office:body>"
    )
    entry = '<file-entry full-path="Object 1/" media-type="application/vnd.oasis.opendocument.spreadsheet"/>'
    others = {"Object 1/content.xml": f"{inner}</office:x>", "META-INF/manifest.xml": f"<manifest>{entry}</manifest>"}
    body = '<text:p><draw:frame><draw:object xlink:href="./Object 1"/><draw:image/></draw:frame></text:p>'
    assert outline(file("text", body, others)) == [[["20"]]]
