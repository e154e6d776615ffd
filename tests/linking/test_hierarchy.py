import sys

from hypothesis import given, settings
from hypothesis import strategies as st
from support.graphs import BASE, convert

from unimarc2rdf.linking.reachability import Reachability

NODES = 9
EDGES = st.sets(st.tuples(st.integers(1, NODES), st.integers(1, NODES)).filter(lambda pair: pair[0] != pair[1]))


def closure(edges):
    """Warshall's algorithm."""
    paths, nodes = set(edges), range(1, NODES + 1)
    for via in nodes:
        paths |= {(a, b) for a in nodes for b in nodes if (a, via) in paths and (via, b) in paths}
    return paths


@settings(max_examples=300)
@given(EDGES, st.booleans())
def test_reachability_agrees_with_the_transitive_closure(edges, acyclic):
    edges = {edge for edge in edges if not acyclic or edge[0] * 5 % 11 < edge[1] * 5 % 11}
    paths = closure(edges)
    pairs = [(a, b) for a in range(1, NODES + 1) for b in range(1, NODES + 1) if a != b]
    with Reachability(NODES, len(edges), edges) as graph:
        assert {pair for pair in pairs if graph.above(*pair)} == paths & set(pairs)
        assert {pair for pair in pairs if graph.together(*pair)} == {p for p in pairs if {p, p[::-1]} <= paths}
        assert graph.cyclic == any(a == b for a, b in paths)


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 6), st.sampled_from("ghz"), st.integers(1, NODES)), max_size=14))
def test_related_stands_exactly_where_there_is_no_line_of_broader(tracings):
    """Records 7 to 9 are absent, and so placeholders."""
    records = [
        f"001 {n}\n250 ##$aT{n}\n" + "".join(f"550 ##$3{to}$5{code}\n" for own, code, to in tracings if own == n)
        for n in range(1, 7)
    ]
    line = closure({(a, b) if code == "g" else (b, a) for a, code, b in tracings if code != "z" and a != b})
    standing = {(a, b) for a, code, b in tracings if code == "z" and a != b and not {(a, b), (b, a)} & line}
    rows = convert("\n".join(records)).query("SELECT ?a ?b { ?a skos:related ?b }")
    found = {(int(row["a"].value[-1]), int(row["b"].value[-1])) for row in rows}
    assert found == standing | {(b, a) for a, b in standing if b <= 6}


def test_a_chain_far_deeper_than_the_stack():
    depth = 3 * sys.getrecursionlimit()
    chain = [f"001 {n}\n250 ##$aT{n}\n550 ##$3{n - 1}$5g\n550 ##$30\n" for n in range(1, depth)]
    graph = convert("\n".join(["001 0\n250 ##$aTop\n", *chain]), profile="skos")
    assert graph.codes == ["link-related-in-hierarchy"] * (depth - 1)
    assert graph.values(": skos:hasTopConcept ?x") == {BASE + "0"}
    assert not graph.has("?s skos:related ?o")


def test_only_the_links_inside_a_cycle_are_reported():
    graph = convert(
        "001 1\n250 ##$aA\n550 ##$32$5g\n550 ##$32$5h$aB\n550 ##$33$5g\n\n001 2\n250 ##$aB\n\n001 3\n250 ##$aC"
    )
    assert graph.codes == ["link-cycle", "link-cycle"]
    assert graph.values("?x skos:topConceptOf :") == {BASE + "3"}


def test_an_earlier_name_stays_so_when_related_gives_way():
    graph = convert("001 1\n210 02$aA\n510 02$32$5g\n510 02$32$5a\n\n001 2\n210 02$aB\n")
    assert graph.has(":1 skos:broader :2 ; u2r:earlierHeading :2")
    assert not graph.has("?s skos:related ?o")


def test_the_kind_of_the_record_counts_and_not_that_of_the_tracing():
    graph = convert("001 1\n210 02$aOrchestre\n550 ##$32$5h\n\n001 2\n200 #1$aChef\n")
    assert graph.has(":1 skos:related :2 . :2 skos:related :1")
    assert not graph.has("?s skos:narrower ?o")
