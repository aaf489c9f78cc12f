"""Text whose markup leaves it in doubt, such as a struck-out figure, taken one way or another."""

from rfexempt.documents.model import Cell, Document, Grid, Paragraph
from rfexempt.reading.choices import Choices, slug
from rfexempt.support.questions import Answer, Question

_AS_WRITTEN = "as-written"


def as_answered(document: Document, choices: Choices) -> Document:
    """Doubts with one cause are one question. Those that offer no other reading stay where they are."""
    blocks: list[Paragraph | Grid] = []
    for block in document.blocks:
        if isinstance(block, Paragraph):
            cell = _taken(Cell(block.text, block.place, doubt=block.doubt), choices)
            blocks.append(block._replace(text=cell.text, doubt=cell.doubt) if block.doubt else block)
        else:
            rows = [[_taken(cell, choices) if cell.doubt else cell for cell in row] for row in block.rows]
            blocks.append(block._replace(rows=rows))
    return document._replace(blocks=tuple(blocks))


def _taken(cell: Cell, choices: Choices) -> Cell:
    if cell.doubt is None or not cell.doubt.readings:
        return cell
    texts = [cell.text, *cell.doubt.readings]
    answers = [Answer(_AS_WRITTEN, f'It stands as "{cell.text[:60]}"')]
    for number, text in enumerate(cell.doubt.readings, 1):
        answers.append(Answer(f"reading-{number}", f'It is "{text[:60]}"') if text else Answer("void", "It is void"))
    offered = (*(each.key for each in answers[2:]), answers[1].key * bool(texts[1]))
    name = slug(cell.doubt.cause.removeprefix("is "), *offered)
    asked = f'"{cell.text[:60]}" {cell.doubt.cause}. How is it meant?'
    key = choices.pick(Question(name, cell.place, asked, tuple(answers)))
    text = next((text for text, answer in zip(texts, answers, strict=True) if answer.key == key), cell.text)
    return cell._replace(text=text, shown=cell.shown if text == cell.text else "", doubt=None)
