"""Invented CTRP persons, the same on every run, as JSON and as XML."""

import json
from random import Random
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

COUNT = 10_000
Person = dict[str, Any]
_GIVEN = ["Marisol", "Tobias", "Inés", "Kwame", "Yuki", "Anneliese", "Ravi", "Zoë"]
_STARTS = ["Quill", "Thorn", "Ash", "Winter", "Marsh", "Copper", "Fern", "Lark"]
_ENDS = ["feather", "bury", "combe", "hollow", "wick", "gate", "mere", "stead"]
_PLACES = [("Lansing", "MI"), ("Tucson", "AZ"), ("Salem", "OR"), ("Durham", "NC")]


def invent(count: int = COUNT) -> list[Person]:
    random = Random(0)
    return [_person(41_000 + number, random) for number in range(count)]


def drifted(persons: list[Person], **change: str) -> list[Person]:
    """The same, with a change to the one in the middle."""
    middle = len(persons) // 2
    return [*persons[:middle], persons[middle] | change, *persons[middle + 1 :]]


def as_json(persons: list[Person]) -> bytes:
    text = json.dumps({"person": persons}, ensure_ascii=False, separators=(",", ":"))
    return text.encode("utf-8")


def as_xml(persons: list[Person]) -> bytes:
    def add(parent: Element, name: str, value: Any) -> None:
        if name == "contact":
            for each in value:
                SubElement(parent, name, type=each["type"]).text = each["value"]
        elif isinstance(value, dict):
            element = SubElement(parent, name)
            for key, inner in value.items():
                add(element, key, inner)
        elif value is not None:
            SubElement(parent, name).text = str(value)

    root = Element("personList", xmlns="gov.nih.nci.po.webservices.types")
    for person in persons:
        add(root, "person", person)
    return tostring(root, encoding="unicode").encode("utf-8")


def _person(number: int, random: Random) -> Person:
    pick, between = random.choice, random.randint
    family = pick(_STARTS) + pick(_ENDS)
    city, state = pick(_PLACES)
    contacts = [{"value": f"{family.lower()}{number}@example.org", "type": "EMAIL"}]
    for kind in ["PHONE", "FAX"][: between(1, 2)]:
        phone = f"{between(201, 989)}-555-0{between(100, 199)}"
        contacts.append({"value": phone, "type": kind})
    return {
        "id": number,
        "status": pick(["ACTIVE", "ACTIVE", "PENDING", "INACTIVE"]),
        "prefix": pick(["Dr.", "Dr.", "Prof.", None]),
        "firstName": pick(_GIVEN),
        "middleName": pick([pick(_GIVEN), None]),
        "lastName": family,
        "suffix": pick(["Jr.", None, None, None]),
        "ctepId": str(between(100_000, 999_999)),
        "address": {
            "line1": f"{between(1, 9999)} {pick(_STARTS)} Lake Road",
            "line2": pick([f"Suite {between(100, 999)}", None]),
            "city": city,
            "stateOrProvince": state,
            "country": "USA",
            "postalcode": str(between(10_000, 99_999)),
        },
        "contact": contacts,
    }
