"""XML by the standard keywords and by ours, from the same models as JSON."""

import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.server import Reply

DECLARATION = "<?xml version='1.0' encoding='UTF-8'?>\n"
XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
PATHS = """
paths:
  /shelf:
    put:
      operationId: shelf
      requestBody: &shelf {description: "", content: {application/xml: {schema: ref(Shelf)}}}
      responses: {"200": *shelf}
  /tags:
    put:
      operationId: tags
      requestBody: &tags
        description: ""
        content: {text/xml: {schema: {type: array, xml: {name: all}, items: ref(Tag)}}}
      responses: {"200": *tags}
"""
SCHEMAS = """
Shelf:
  xml: {name: shelf, namespace: "urn:store"}
  properties:
    id: {type: integer, xml: {attribute: true}}
    lang: {type: string, xml: {attribute: true, namespace: "urn:l", prefix: l}}
    label: {type: [string, "null"], xml: {name: title}}
    open: {type: boolean}
    weight: {type: number}
    boxes: {type: array, xml: {wrapped: true}, items: {type: integer, xml: {name: box}}}
    tags: {type: array, items: ref(Tag)}
    grade: {enum: [TOP_SHELF, LOW], x-wirewright-xml-values: {TOP_SHELF: Top shelf}}
    since: {type: integer, x-wirewright-epoch: {unit: milliseconds, as: date}}
    seen: {type: integer, x-wirewright-epoch: {unit: seconds, as: date-time}}
    item: ref(Item)
    note: {type: string, xml: {namespace: "urn:n", prefix: n}}
    counts: {additionalProperties: {type: integer}}
    mark: ref(Mark)
Tag:
  xml: {name: tag}
  properties:
    text: {type: string, x-wirewright-xml-text: true}
    colour: {type: string, xml: {attribute: true}}
Item:
  required: [class]
  properties: {class: {type: string}}
  discriminator: {propertyName: class, mapping: {org.Book: "#/components/schemas/Book"}}
Book: {allOf: [ref(Item), {properties: {pages: {type: integer}}}], x-wirewright-xsi-type: Book}
Mark: {oneOf: [ref(Dot), ref(Line)], discriminator: {propertyName: kind}}
Dot: {properties: {kind: {type: string, xml: {attribute: true}}}}
Line: {properties: {kind: {type: string, xml: {attribute: true}}, length: {type: integer}}}
"""


@pytest.fixture(scope="module")
def sdk(make_sdk):
    return make_sdk(PATHS, schemas=SCHEMAS)


@pytest.fixture
def client(sdk, server):
    server.respond = lambda request: Reply(
        request.content, media_type="application/xml"
    )
    with sdk.Client(base_url=server.url) as client:
        yield client


def shelf(inside, attributes=""):
    return f'<shelf xmlns="urn:store"{attributes}>{inside}</shelf>'


@pytest.mark.parametrize(
    "data, xml",
    [
        ({"id": 1, "open": False}, shelf("<open>false</open>", ' id="1"')),
        (
            {"lang": "sv", "open": True},
            shelf("<open>true</open>", ' xmlns:l="urn:l" l:lang="sv"'),
        ),
        ({"label": " <a&b>\r"}, shelf("<title> &lt;a&amp;b&gt;&#13;</title>")),
        ({"boxes": [1, 2]}, shelf("<boxes><box>1</box><box>2</box></boxes>")),
        ({"boxes": []}, shelf("<boxes/>")),
        (
            {"tags": [{"text": "a", "colour": "red"}]},
            shelf('<tag colour="red">a</tag>'),
        ),
        ({"grade": "TOP_SHELF"}, shelf("<grade>Top shelf</grade>")),
        ({"since": 1230786000000}, shelf("<since>2009-01-01-05:00</since>")),
        ({"since": 1230768000000}, shelf("<since>2009-01-01Z</since>")),
        ({"since": 1230735600000}, shelf("<since>2009-01-01+09:00</since>")),
        ({"seen": 86401}, shelf("<seen>1970-01-02T00:00:01Z</seen>")),
        ({"note": "a"}, shelf('<n:note xmlns:n="urn:n">a</n:note>')),
        ({"counts": {"a": 1}}, shelf("<counts><a>1</a></counts>")),
        (
            {"item": {"class": "org.Book", "pages": 3}},
            shelf(f'<item {XSI} xsi:type="Book"><pages>3</pages></item>'),
        ),
        (
            {"mark": {"kind": "Line", "length": 3}},
            shelf('<mark kind="Line"><length>3</length></mark>'),
        ),
    ],
)
def test_json_and_xml_say_the_same(sdk, client, server, data, xml):
    assert client.shelf(body=data).to_dict() == data
    assert server.last.content.decode() == DECLARATION + xml
    assert sdk.models.Shelf.from_xml(xml, strict=True).to_xml() == DECLARATION + xml


def test_an_epoch_date_is_the_local_day(sdk):
    for count in (1230735600000, 1230768000000, 1230786000000):
        assert sdk.models.Shelf.from_dict({"since": count}).since == dt.date(2009, 1, 1)
    assert sdk.models.Shelf(since=dt.date(1970, 1, 2)).to_dict() == {"since": 86400000}


def test_a_list_may_be_the_root(client, server):
    [tag] = client.tags(body=[{"text": "a"}])
    assert server.last.content.decode() == DECLARATION + "<all><tag>a</tag></all>"
    assert tag.text == "a"


def test_null_is_left_out_and_nil_is_null(sdk):
    assert sdk.models.Shelf(label=None).to_xml().endswith('<shelf xmlns="urn:store"/>')
    nil = shelf(f'<title {XSI} xsi:nil="true"/>')
    assert sdk.models.Shelf.from_xml(nil).to_dict() == {"label": None}


@pytest.mark.parametrize(
    "xml",
    [
        shelf(
            '<open>true</open><new a="1"><b>2</b><b>3</b></new><weight>1.10</weight>'
        ),
        shelf('<new xmlns="urn:other">a</new><open>maybe</open>', ' added="1"'),
        shelf("<grade>Middle</grade>"),
        shelf("<title>a</title><title>b</title>"),
        shelf(f'<item {XSI} xsi:type="Map"><scale>3</scale></item>'),
    ],
)
def test_drifted_xml_goes_back_as_it_came(client, server, xml):
    server.reply(Reply(xml, media_type="application/xml"))
    client.shelf(body=client.shelf())
    assert server.last.content.decode() == DECLARATION + xml


@pytest.mark.parametrize(
    "content, media_type",
    [
        (shelf("<title>é</title>").encode("utf-16"), "application/xml"),
        (shelf("<title>é</title>").encode("latin-1"), "text/xml; charset=iso-8859-1"),
        (
            b'<?xml version="1.0" encoding="latin1"?><shelf><title>\xe9</title></shelf>',
            "application/xml",
        ),
        (
            '\n<s:rack xmlns:s="urn:x"><s:title><!-- c -->é</s:title></s:rack>',
            "text/xml",
        ),
    ],
)
def test_encodings_and_prefixes_do_not_matter(client, server, content, media_type):
    server.reply(Reply(content, media_type=media_type))
    assert client.shelf().label == "é"


@pytest.mark.parametrize(
    "content, reason",
    [
        ('<!-- c --><!DOCTYPE shelf [<!ENTITY e "x">]><shelf>&e;</shelf>', "DOCTYPE"),
        ("<!DOCTYPE shelf><shelf/>".encode("utf-16"), "DOCTYPE"),
        ("<shelf>" + "<a>" * 200 + "</a>" * 200 + "</shelf>", "limit of 200"),
        ("<shelf>" + "<a>" * 100_000, "limit"),
        ("<shelf><title>", "not XML"),
        ("<login><user/></login>", "not <shelf>"),
    ],
    ids=range(6),
)
def test_bad_xml_is_rejected(sdk, client, server, content, reason):
    server.reply(Reply(content, media_type="application/xml"))
    with pytest.raises(sdk.errors.ResponseDecodeError, match=reason):
        client.shelf()


@pytest.mark.parametrize("body", [{"label": "a\0"}, {"counts": {"<a>": 1}}])
def test_what_xml_cannot_carry_is_not_sent(sdk, client, server, body):
    with pytest.raises(sdk.errors.RequestValidationError, match=next(iter(body))):
        client.shelf(body=body)
    assert server.requests == []


TEXT = st.text(
    st.characters(min_codepoint=32, max_codepoint=0xD7FF) | st.sampled_from("\t\r\n")
)


@settings(max_examples=150)
@given(
    st.fixed_dictionaries(
        {},
        optional={
            "id": st.integers(),
            "lang": TEXT,
            "label": TEXT,
            "weight": st.floats(allow_nan=False, allow_infinity=False),
            "boxes": st.lists(st.integers(), max_size=3),
            "since": st.integers(-(10**5), 10**6).map(lambda hours: hours * 3_600_000),
        },
    )
)
def test_any_data_survives_xml(sdk, data):
    xml = sdk.models.Shelf.from_dict(data, strict=True).to_xml()
    assert sdk.models.Shelf.from_xml(xml, strict=True).to_dict() == data


def test_a_subclass_read_by_itself_knows_its_tag(sdk):
    book = sdk.models.Book(pages=3)
    xml = book.to_xml()
    for text in (xml, xml.replace(' xsi:type="Book"', "")):
        read = sdk.models.Book.from_xml(text, strict=True)
        assert read.to_dict() == {"class": "org.Book", "pages": 3}
    with pytest.raises(ValueError, match="class: must be"):
        sdk.models.Book.from_xml(xml.replace('"Book"', '"Map"'), strict=True)


@pytest.mark.parametrize(
    "attributes, colour",
    [
        (f'{XSI} colour="red" xsi:colour="blue"', "red"),
        (f'{XSI} xsi:colour="blue"', None),
        ('xmlns:o="urn:o" colour="red" o:colour="blue"', "red"),
        ('xmlns:o="urn:o" o:colour="blue"', "blue"),
    ],
)
def test_a_namesake_does_not_replace_an_attribute(sdk, attributes, colour):
    assert sdk.models.Tag.from_xml(f"<tag {attributes}>a</tag>").colour == colour


@pytest.mark.parametrize(
    "declared, charset, actual",
    [
        ("ISO-8859-1", "utf-8", "utf-8"),
        ("UTF-8", "iso-8859-1", "latin-1"),
        ("UTF-8", "iso-8859-1", "utf-8"),
        ("ISO-8859-1", "utf-8", "latin-1"),
    ],
)
def test_the_charset_beats_the_declaration_unless_the_bytes_belie_it(
    client, server, declared, charset, actual
):
    text = f'<?xml version="1.0" encoding="{declared}"?>{shelf("<title>Zoë</title>")}'
    media_type = f"application/xml; charset={charset}"
    server.respond = lambda _: Reply(text.encode(actual), media_type=media_type)
    assert client.shelf(body={}).label == "Zoë"


def test_xml_in_another_encoding_than_its_own_is_reported_as_such(sdk):
    with pytest.raises(ValueError, match="encoding"):
        sdk.models.Shelf.from_xml(shelf("<title>Zoë</title>").encode("cp1252"))


def test_a_request_is_in_the_charset_of_its_content_type(make_sdk, server):
    paths = PATHS.replace("application/xml", '"application/xml; charset=ISO-8859-1"')
    sdk = make_sdk(paths, schemas=SCHEMAS)
    server.reply(Reply(shelf(""), media_type="application/xml"))
    with sdk.Client(base_url=server.url) as client:
        client.shelf(body={"label": "Zoë €"})
        with pytest.raises(
            sdk.errors.RequestValidationError, match="cannot be written"
        ):
            client.shelf(body={"counts": {"ж": 1}})
    assert b"<title>Zo\xeb &#8364;</title>" in server.last.content


def test_two_fields_of_one_named_schema_stay_apart(make_sdk):
    schemas = """
    Shelf: {properties: {top: ref(Tag), side: {type: array, items: ref(Tag)}}}
    Tag: {xml: {name: tag}, properties: {id: {type: integer}}}
    """
    Shelf = make_sdk(PATHS, schemas=schemas).models.Shelf
    model = Shelf(top={"id": 1}, side=[{"id": 2}])
    assert "<top><id>1</id></top><side><id>2</id></side>" in model.to_xml()
    assert Shelf.from_xml(model.to_xml()) == model


def test_a_property_with_an_empty_name_is_the_elements_text(make_sdk):
    schemas = """
    Shelf: {properties: {"": {type: string}, id: {type: integer}}}
    Tag: {}
    """
    Shelf = make_sdk(PATHS, schemas=schemas).models.Shelf
    model = Shelf.from_dict({"": "oak", "id": 1})
    assert model.to_xml().endswith("<Shelf>oak<id>1</id></Shelf>")
    assert Shelf.from_xml(model.to_xml()) == model
    assert Shelf.from_xml("<Shelf>\n <id>1</id></Shelf>").to_dict() == {"id": 1}


@pytest.mark.parametrize(
    "inside, depth",
    [
        ("<title>a</title>", 2),
        ("<title><b><i>a</i></b></title>", 4),
        ("<boxes><box>1</box></boxes>", 3),
        ("<counts><a>1</a></counts>", 3),
        ('<mark kind="Line"><length>3</length></mark>', 3),
        (f'<item {XSI} xsi:type="Book"><pages>3</pages></item>', 3),
        ("<new><a><b><c/></b></a></new>", 5),
    ],
)
def test_a_response_may_nest_as_deep_as_the_limit_and_no_deeper(
    sdk, server, inside, depth
):
    server.respond = lambda _: Reply(shelf(inside), media_type="application/xml")
    with sdk.Client(base_url=server.url, limits=sdk.Limits(max_depth=depth)) as client:
        assert client.shelf(body={}) == sdk.models.Shelf.from_xml(shelf(inside))
        shallow = client.with_options(limits=sdk.Limits(max_depth=depth - 1))
        with pytest.raises(
            sdk.errors.ResponseDecodeError, match=f"limit of {depth - 1} levels"
        ):
            shallow.shelf(body={})
