"""What python-docx has no interface for: Word's own equations and shapes, which stay editable."""

from html import escape

from rfexempt.reports.exhibit.drawing import LABEL_SIZE, Dot, Drawing, Label, Line, Shape
from rfexempt.reports.words.maths import Math
from rfexempt.support.errors import printable

_OFFICE, _WORD = "http://schemas.openxmlformats.org", "http://schemas.microsoft.com/office/word/2010"
NAMESPACES = (
    f'xmlns:w="{_OFFICE}/wordprocessingml/2006/main" xmlns:m="{_OFFICE}/officeDocument/2006/math" '
    f'xmlns:a="{_OFFICE}/drawingml/2006/main" xmlns:wp="{_OFFICE}/drawingml/2006/wordprocessingDrawing" '
    f'xmlns:wpg="{_WORD}/wordprocessingGroup" xmlns:wps="{_WORD}/wordprocessingShape"'
)
_MATH = {
    "fraction": "<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>",
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{}</m:e></m:rad>',
    "power": "<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>",
    "index": "<m:sSub><m:e>{}</m:e><m:sub>{}</m:sub></m:sSub>",
    "brackets": "<m:d><m:e>{}</m:e></m:d>",
}
_EMU = 12700  # in a point
_FIRST_ID = 9000  # clear of a letterhead's own pictures


def run_xml(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(printable(text))}</w:t></w:r>'


def math_xml(math: Math) -> str:
    if not math.parts:
        is_text = math.kind == "word" and not math.text.replace(".", "", 1).isdigit()
        upright = "<m:rPr><m:nor/></m:rPr>" if is_text or math.text == ":" else ""
        font = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
        return f'<m:r>{upright}{font}<m:t xml:space="preserve">{escape(printable(math.text))}</m:t></m:r>'
    parts = [math_xml(part) for part in math.parts]
    return "".join(parts) if math.kind == "row" else _MATH[math.kind].format(*parts)


def drawing_xml(drawing: Drawing, points: float) -> str:
    """A run that holds the drawing as a group of shapes, no wider than `points`."""
    scale = min(1, points / drawing.width) * _EMU
    size = f'cx="{round(drawing.width * scale)}" cy="{round(drawing.height * scale)}"'
    frame = Line([(0, 0), (drawing.width, 0), (drawing.width, drawing.height), (0, drawing.height)], "#ffffff", 0.1)
    shapes = "".join(
        f'<wps:wsp><wps:cNvPr id="{number}" name="Shape {number}"/>{_shape(shape, scale)}</wps:wsp>'
        for number, shape in enumerate((frame, *drawing.shapes), _FIRST_ID + 1)
    )
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/>'
        f'<wp:docPr id="{_FIRST_ID}" name="Chart" descr="{escape(drawing.title)}"/>'
        f'<a:graphic><a:graphicData uri="{_WORD}/wordprocessingGroup"><wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr>'
        f'<a:xfrm><a:off x="0" y="0"/><a:ext {size}/><a:chOff x="0" y="0"/><a:chExt {size}/></a:xfrm></wpg:grpSpPr>'
        f"{shapes}</wpg:wgp></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def _shape(shape: Shape, scale: float) -> str:
    def box(left: float, top: float, width: float, height: float) -> str:
        x, y, across, down = (round(each * scale) for each in (left, top, width, height))
        return f'<a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{max(across, 1)}" cy="{max(down, 1)}"/></a:xfrm>'

    if isinstance(shape, Label):
        width = {"start": 180, "middle": 28 if len(shape.text) < 6 else 120, "end": 46}[shape.anchor]
        shift, side = {"start": (0, "left"), "middle": (0.5, "center"), "end": (1, "right")}[shape.anchor]
        words = run_xml(shape.text, f'<w:sz w:val="{2 * LABEL_SIZE - 2}"/>')
        return (
            f'<wps:cNvSpPr txBox="1"/><wps:spPr>{box(shape.x - shift * width, shape.y - LABEL_SIZE, width, 13)}'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom><a:noFill/><a:ln><a:noFill/></a:ln></wps:spPr>'
            '<wps:txbx><w:txbxContent><w:p><w:pPr><w:spacing w:before="0" w:after="0" w:line="240" w:lineRule="auto"/>'
            f'<w:jc w:val="{side}"/></w:pPr>{words}</w:p></w:txbxContent></wps:txbx>'
            '<wps:bodyPr lIns="0" tIns="0" rIns="0" bIns="0"/>'
        )
    fill = f'<a:solidFill><a:srgbClr val="{shape.colour[1:].upper()}"/></a:solidFill>'
    if isinstance(shape, Dot):
        body = box(shape.x - shape.radius, shape.y - shape.radius, 2 * shape.radius, 2 * shape.radius)
        body += f'<a:prstGeom prst="ellipse"><a:avLst/></a:prstGeom>{fill}<a:ln><a:noFill/></a:ln>'
    else:
        xs, ys = zip(*shape.points, strict=True)
        left, top, across, down = min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)
        first, *rest = (
            f'<a:pt x="{round((x - left) * scale)}" y="{round((y - top) * scale)}"/>' for x, y in shape.points
        )
        path = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{point}</a:lnTo>" for point in rest)
        body = (
            f'{box(left, top, across, down)}<a:custGeom><a:pathLst><a:path w="{max(round(across * scale), 1)}" '
            f'h="{max(round(down * scale), 1)}" fill="none">{path}</a:path></a:pathLst></a:custGeom>'
            f'<a:noFill/><a:ln w="{round(shape.width * _EMU)}">{fill}</a:ln>'
        )
    return f"<wps:cNvSpPr/><wps:spPr>{body}</wps:spPr><wps:bodyPr/>"
