import base64
import io

import docx
import pytest
from helpers import V06
from PIL import Image

SHEET = {"rules": V06, "rows": [{"frequency": "2402 MHz", "power": "1 mW", "distance": "5 mm"}]}


def upload(name, write):
    write(stream := io.BytesIO())
    return {"name": name, "base64": base64.b64encode(stream.getvalue()).decode()}


def test_a_labs_details_come_back_and_reach_the_exhibit(client):
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "Our stationery"
    lab = {
        "name": "Example Test Lab",
        "address": "1 Example Road\nExample Town",
        "paragraph": "Results relate only to the item tested.",
        "signatories": [{"role": "Approved by", "name": "Your Name"}],
        "letterhead": upload("logo.png", lambda stream: Image.new("RGB", (80, 20)).save(stream, "PNG")),
        "template": upload("stationery.docx", template.save),
    }
    client.post("/api/lab", json=lab)
    saved = client.get("/api/lab").json
    assert saved == lab | {key: lab[key] | {"warnings": []} for key in ("letterhead", "template")} | {
        "version": saved["version"]
    }
    file = client.post("/api/download/exhibit", json={"sheet": SHEET, "format": "docx"}).json
    exhibit = docx.Document(io.BytesIO(base64.b64decode(file["base64"])))
    assert "Our stationery" in [each.text for each in exhibit.sections[0].header.paragraphs]
    assert "Example Town" in " ".join(exhibit.element.itertext())
    assert client.post("/api/lab", json=lab).json["faults"][0]["code"] == "changed-on-disk"


@pytest.mark.parametrize(
    ("lab", "cause"),
    [
        ({"letterhead": {"name": "logo.png", "text": "words"}}, "is not a picture"),
        ({"template": {"name": "ours.docx", "text": "words"}}, "is not a Word document"),
        ({"signatories": [{"name": "Your Name"}]}, "has no role"),
    ],
)
def test_a_fault_is_named_and_nothing_is_saved(client, lab, cause):
    assert cause in client.post("/api/lab", json=lab | {"name": "Lab"}).json["faults"][0]["message"]
    assert client.get("/api/lab").json["name"] == ""
