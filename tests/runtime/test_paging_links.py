import random

from wirewright.runtime.pagination.link_header import next_link


def test_the_next_link_is_found_in_any_valid_header():
    chance = random.Random(8288)
    asides = [
        r'title="the \"north\" field"',
        r'title="ends in \\"',
        'title="a; rel=next"',
        'title="<x>; rel=next, <y>"',
        "title*=UTF-8'de'n%c3%a4chste",
        "type=text/html",
        "crossorigin",
        'title=""',
    ]

    def link(target, relation):
        parameters = [*chance.sample(asides, 2), relation]
        chance.shuffle(parameters)
        return chance.choice([";", "; ", " ;\t"]).join([f"<{target}>", *parameters])

    for _ in range(500):
        others = [
            link("/other", 'rel="prev nextish"'),
            link("/no", "rel=up; rel=next"),
            "",
        ]
        assert next_link(", ".join(others)) is None
        relation = chance.choice(["rel=next", 'REL = "Next"', r'rel="last ne\xt"'])
        links = [*others, link("/a;b,c", relation)]
        chance.shuffle(links)
        assert next_link(chance.choice([",", " , "]).join(links)) == "/a;b,c"
