import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from wirewright.samples.xml import BadXml, read_xml, write_xml

PATHS = """
paths:
  /a:
    get:
      responses:
        "200":
          description: ""
          content: {application/xml: {schema: ref(Shelf)}}
"""
SCHEMAS = """
Shelf:
  xml: {name: shelf, namespace: "urn:shop"}
  properties:
    id: {type: integer, xml: {attribute: true}}
    lang: {type: string, xml: {attribute: true, prefix: m, namespace: "urn:meta"}}
    title: {type: string, xml: {name: heading}}
    state: {type: string, enum: [IN_USE], x-wirewright-xml-values: {IN_USE: In use}}
    since: {type: integer, x-wirewright-epoch: {unit: milliseconds, as: date}}
    tags: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: tag}}}
    item: {type: array, items: ref(Item)}
Item:
  required: [kind]
  properties: {kind: {type: string}}
  discriminator: {propertyName: kind, mapping: {a.book: "#/components/schemas/Book"}}
Book:
  x-wirewright-xsi-type: Book
  allOf:
    - ref(Item)
    - properties:
        signed: {type: boolean, xml: {attribute: true}}
        price: {type: number, x-wirewright-xml-text: true}
"""
DATA = {
    "id": 7,
    "lang": 'e"n',
    "title": "R&D <1>",
    "state": "IN_USE",
    "since": 1705294800000,
    "tags": ["a", "b"],
    "item": [{"kind": "a.book", "signed": True, "price": 9.5}],
}
TEXT = """\
<shelf xmlns="urn:shop" xmlns:m="urn:meta" id="7" m:lang="e&quot;n">
 <heading>R&amp;D &lt;1&gt;</heading>
 <state>In use</state>
 <since>2024-01-15-05:00</since>
 <tags>
  <tag>a</tag>
  <tag>b</tag>
 </tags>
 <item xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="Book"\
 signed="true">9.5</item>
</shelf>"""


@pytest.fixture
def shelf(described):
    _, api = described(PATHS, schemas=SCHEMAS)
    return api.operations[0].results[0], api.definitions


def test_data_is_written_as_the_document_says(shelf):
    assert write_xml(DATA, *shelf, indent=" ") == TEXT


def test_xml_is_read_as_the_data_that_json_would_carry(shelf):
    assert read_xml(TEXT, *shelf) == DATA


def test_what_is_unknown_or_mistyped_is_kept_for_a_checker(shelf):
    text = (
        '<shelf xmlns="urn:shop" id="x" new="1"><colour>red</colour>'
        '<title>t</title><state xmlns="urn:other">In use</state></shelf>'
    )
    assert read_xml(text, *shelf) == {
        "id": "x",
        "@new": "1",
        "colour": "red",
        "{urn:shop}title": "t",
        "{urn:other}state": "In use",
    }


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('<!DOCTYPE shelf [<!ENTITY a "b">]><shelf xmlns="urn:shop"/>', "DOCTYPE"),
        ("<shelf/>", "root element must be <{urn:shop}shelf>"),
        ("<shelf", "not well-formed"),
        (b'<?xml version="1.0" encoding="nonsense"?><a/>', "not well-formed"),
        (
            '<shelf xmlns="urn:shop">' + "<a>" * 2000 + "</a>" * 2000 + "</shelf>",
            "deep",
        ),
    ],
    ids=["doctype", "root", "syntax", "encoding", "depth"],
)
def test_bad_xml_is_rejected(shelf, text, reason):
    with pytest.raises(BadXml, match=reason):
        read_xml(text, *shelf)


texts = st.text(st.sampled_from("a <>&\"'\t\r\né]"))


@settings(
    max_examples=50,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(texts, st.lists(texts, max_size=3))
def test_any_text_survives(shelf, text, tags):
    data = {"lang": text, "title": text, "tags": tags}
    assert read_xml(write_xml(data, *shelf, indent="  "), *shelf) == data
