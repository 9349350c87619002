"""Models load one by one, however they refer to each other."""

import sys

from hypothesis import given, settings
from hypothesis import strategies as st

from wirewright.emit.model_modules import cycles


def test_a_model_imports_only_what_it_needs(make_sdk):
    sdk = make_sdk(schemas="""
        Hen: {properties: {egg: ref(Egg)}}
        Egg: {properties: {hen: ref(Hen), shell: ref(Shell)}}
        Shell: {properties: {a: {}}}
        Fox: {properties: {hen: ref(Hen)}}
        """)

    def loaded():
        prefix = f"{sdk.__name__}.models."
        return {
            name.removeprefix(prefix) for name in sys.modules if name.startswith(prefix)
        }

    assert callable(sdk.Client(base_url="http://127.0.0.1").echo_fox)
    assert loaded() == set()
    assert sdk.models.Hen(egg={"hen": {}}).egg.hen == sdk.models.Hen()
    assert loaded() == {"egg", "shell"}
    assert dir(sdk.models) == ["Egg", "Fox", "Hen", "Shell"]


def test_a_chain_longer_than_pythons_stack_still_imports(make_sdk):
    schemas = {
        f"Link{n}": {
            "properties": {"next": {"$ref": f"#/components/schemas/Link{n + 1}"}}
        }
        for n in range(1100)
    }
    sdk = make_sdk("paths: {}", schemas=schemas | {"Link1100": {"type": "string"}})
    link = sdk.models.Link0.from_json('{"next": {"next": {}}}', strict=True)
    assert type(link.next.next).__name__ == "Link2"


@settings(max_examples=200)
@given(
    st.fixed_dictionaries(
        dict.fromkeys("abcdef", st.lists(st.sampled_from("abcdef"), max_size=2))
    )
)
def test_cycles_are_whole_and_come_after_what_they_use(graph):
    reach = {node: {node, *graph[node]} for node in graph}
    for _ in graph:
        reach = {
            node: {far for near in reach[node] for far in reach[near]} for node in graph
        }
    done = set()
    for cycle in cycles(graph):
        assert set(cycle) == {
            node for node in reach[cycle[0]] if cycle[0] in reach[node]
        }
        done |= set(cycle)
        assert reach[cycle[0]] <= done
    assert done == set(graph)


def test_a_subclass_inherits_fields_that_its_base_could_not_yet_resolve(make_sdk):
    sdk = make_sdk(schemas="""
        Hen: {properties: {egg: ref(Egg)}}
        Egg: {properties: {hen: ref(Hen)}}
        Bantam: {allOf: [ref(Hen)]}
        Yolk: {allOf: [ref(Egg)]}
        """)
    assert type(sdk.models.Bantam(egg={}).egg).__name__ == "Egg"
    assert type(sdk.models.Yolk(hen={}).hen).__name__ == "Hen"
