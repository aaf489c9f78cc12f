"""An OpenDocument text."""

from rfexempt.documents.markup.draft import Block
from rfexempt.documents.markup.flow import blocks_of, running_blocks
from rfexempt.documents.markup.package import Package
from rfexempt.documents.opendocument.content import Content
from rfexempt.documents.opendocument.styles import PLAIN


def odt_blocks(package: Package) -> list[Block]:
    root, draft = package.tree("content.xml"), package.draft
    # Deleted text is kept apart from the body, so the body is the text with its tracked changes accepted.
    deleted = {each.get("id") for each in root.iter("changed-region") if each.find("deletion") is not None}
    if any(each.get("change-id") in deleted for each in root.iter("change-start")):
        raise draft.refusal("keeps tracked deletions within its text", "accept the changes, or save it as DOCX")
    content = Content(package, root)
    blocks = blocks_of([item for body in root.iterfind("body/text") for item in content.items(body, PLAIN)], draft)
    for items in content.margins():
        blocks += running_blocks(items, draft, draft.numbered("page margin"))
    return blocks
