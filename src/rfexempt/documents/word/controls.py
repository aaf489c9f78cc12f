"""Content controls whose stored text is no entry: it is a prompt, or Word replaces it with a value kept elsewhere."""

import re
from functools import cached_property
from xml.etree.ElementTree import Element, SubElement

from rfexempt.documents.markup.package import Package, is_on, setting

IS_PROMPT = "is prompt"  # an attribute that is set on a run. No attribute in a file can have this name
_PROPERTY_STORES = ("core-properties", "extended-properties", "extendedProperties")
_NOT_TEXT = ("date", "picture", "repeatingSection")
_STEP = re.compile(r"(@?)(?:[\w.-]+:)?([\w.-]+)(?:\[(\d+)\])?")


class Controls:
    """A control may wrap a run, a paragraph, a cell or a row, so all are settled in the tree before it is read."""

    def __init__(self, package: Package, main_part: str) -> None:
        self.package, self.main_part = package, main_part

    def settled(self, root: Element) -> Element:
        for control in list(root.iter("sdt")):
            content = control.find("sdtContent")
            if content is None:
                continue
            value = self._bound_value(control)
            if value:
                _show(content, value)
            elif value == "" or is_on(setting(control, "sdtPr", "showingPlcHdr")):
                _mark_as_prompt(content)
        return root

    def _bound_value(self, control: Element) -> str | None:
        """What Word puts into a data-bound control on opening the file. None if the stored text stays."""
        binding = control.find("sdtPr/dataBinding")
        if binding is None or any(control.find(f"sdtPr/{kind}") is not None for kind in _NOT_TEXT):
            return None
        own = self._stores.get(binding.get("storeItemID", "").upper())
        values = (_value_at(store, binding.get("xpath", "")) for store in ([own] if own else self._stores.values()))
        value = next((each for each in values if each is not None), None)
        if value is None or value.lstrip().startswith("<"):  # the value of a rich-text control is a whole document
            return None
        if control.find("sdtPr/checkbox") is not None:
            return "☒" if value in ("true", "1") else "☐"
        choices = {each.get("value"): each.get("displayText") for each in control.iterfind("sdtPr/*/listItem")}
        return choices.get(value) or value

    @cached_property
    def _stores(self) -> dict[str, list[Element]]:
        """The custom XML parts by their ids, and the document's properties. Each is its root, as a list of one."""
        package, stores = self.package, {}
        for part in (each for each in package.linked(self.main_part, "customXml") if each in package):
            stores[package.linked_tree(part, "customXmlProps").get("itemID", part).upper()] = [package.tree(part)]
        return stores | {kind: [package.linked_tree("", kind)] for kind in _PROPERTY_STORES}


def _value_at(store: list[Element], path: str) -> str | None:
    """Word writes only paths such as /ns0:report[1]/ns0:power[2]/@unit. Raises ValueError for any other."""
    children, element = store, Element("")
    for step in path.strip("/").split("/"):
        if not (parts := _STEP.fullmatch(step)):
            raise ValueError(f'a content control is bound to "{path[:60]}", which cannot be followed')
        is_attribute, name, number = parts.groups()
        if is_attribute:
            return element.get(name)
        found = [each for each in children if each.tag == name][int(number or 1) - 1 :]
        if not found:
            return None
        element, children = found[0], list(found[0])
    return "".join(element.itertext())


def _show(content: Element, value: str) -> None:
    texts = list(content.iter("t"))
    if "".join(each.text or "" for each in texts).split() == value.split():
        return
    for each in texts:
        each.text = ""
    shown = texts[0] if texts else SubElement(SubElement(next(content.iter("p"), content), "r"), "t")
    shown.text = value


def _mark_as_prompt(content: Element) -> None:
    """A prompt is no entry. One with a figure looks like an entry, so it is kept, in doubt."""
    texts = list(content.iter("t"))
    if any(character.isdigit() for each in texts for character in each.text or ""):
        for run in content.iter("r"):
            run.set(IS_PROMPT, "1")
        return
    for each in texts:
        each.text = each.text if each.text in ("☐", "☒") else ""
