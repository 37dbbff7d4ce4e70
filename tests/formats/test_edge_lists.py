import csv
import io
import random

import pytest
from formats.samples import edge_set

from kclique import InputError


def pairs(*edges):
    return {frozenset(edge) for edge in edges}


NUMBERED = [
    "1 2\n2 3\n3 1",
    "\ufeff1 2\r\n2 3\r\n3 1\r\n",
    "1 2\r2 3\r3 1\r",
    "# c\n\n1 2\n  \n% c\n  2   3  \n\t3\t1 # c\n",
    "1\t2\n2 3\n3\t1\n",
    "1\t\t2\n2\t\t3\n3\t1\n",
    "1 2\t0.5\n2 3\t1\n3 1\t2\n",
    "1 2 0,5\n2 3 1,5\n3 1 2,5\n",
    "1;2;0,5\n2;3;1,5\n3;1;2,5\n",
    "1,2,a;b\n2,3,c;d\n3,1,e;f\n",
    "1, 2\n2,\t3\n3 ,1,\n,,\n",
    "1\t2 0.5\n2\t3 1\n3\t1 2\n",
    "1,2 # a remark\n2,3\n3,1  # and, another\n",
    "1|2\n2|3\n3|1\n",
    "1 2 {'weight': 1, 'kind': 'a'}\n2 3 {}\n3 1 {'x': 1, 'y': 2}\n",
    '1 2 "open\n2 3 x\n3 1 y\n',
    '"1" "2"\n"2" 3\n3 "1"\n',
    "u v\n1 2\n2 3\n3 1\n",
    "My graph, drawn in 2020\n\nleft right\n1 2\n2 3\n3 1\n",
    "Nodes: 3\n1 2\n2 3\n3 1\n",
    "sep=;\nFrom;To\n1;2\n2;3\n3;1\n",
    ",source,target\n0,1,2\n1,2,3\n2,3,1\n",
    "Weight,Target,Source\n7,1,2\n8,2,3\n9,3,1\n",
    '"from" "to"\n"1" 2 3\n"2" 1 2\n"3" 3 1\n',
    "source,target\n1,2\n\ufeffsource,target\n2,3\n3,1\n",
    "1 2\n2 3\n3 1\n".encode("utf-16"),
    b"# caf\xe9\n1 2\n2 3\n3 1\n",
]
NAMED = [
    "a b\nb c\nc a\n",
    "a\tb # a remark\nb\tc\nc\ta\n",
    "Friends\na b\nb c\nc a\n",
    "Friends of mine\na b\nb c\nc a\n",
    "a b 0,5\nb c 1,5\nc a 2,5\n",
    "node_1,node_2\na,b\nb,c\nc,a\n",
    "FromNodeId\tToNodeId\na\tb\nb\tc\nc\ta\n",
    "who,whom,kind,since\na,b,x,2020-01-05\nb,c,y,2021-01-05\nc,a,z,2022-01-05\n",
    "Report\nExported,today\n\nSource,Target\na,b\nb,c\nc,a\n",
]


@pytest.mark.parametrize(
    ("content", "labels"), [(content, "123") for content in NUMBERED] + [(content, "abc") for content in NAMED]
)
def test_spelling_changes_nothing(read, content, labels):
    graph = read(content)
    assert sorted(graph.labels) == list(labels)
    assert graph.num_edges == 3


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("007 7\n7 07\n", [("007", "7"), ("7", "07")]),
        ("NA 1\n1 null\n", [("NA", "1"), ("1", "null")]),
        ("hub 1 0.5\n1 2\n", [("hub", "1"), ("1", "2")]),
        (f"{10**29} {10**29 + 1}\n{2**64} 0\n", [(str(10**29), str(10**29 + 1)), (str(2**64), "0")]),
        ("from to\nto be\n", [("from", "to"), ("to", "be")]),
        ("v1 v2\nv3 v4\n", [("v1", "v2"), ("v3", "v4")]),
        ("a b\nb c\n1 2\n", ["ab", "bc", "12"]),
        ("a,Track # 1\na,Track # 2\n", [("a", "Track # 1"), ("a", "Track # 2")]),
        ("p q 3 4\nc e 1 2\n", ["pq", "ce"]),
        ("New York\tSmith, J\nSmith, J\tRome\n", [("New York", "Smith, J"), ("Smith, J", "Rome")]),
        ("(0,0) (0,1)\n(0,1) (1,1)\n", [("(0,0)", "(0,1)"), ("(0,1)", "(1,1)")]),
        ('"say ""hi""",b\nb,"#tag"\n', [('say "hi"', "b"), ("b", "#tag")]),
        ("zo\u00eb a\nzoe\u0308 b\n", [("zo\u00eb", "a"), ("zo\u00eb", "b")]),
        (b"zo\xeb a\nzo\xe9 a\n", [("zoë", "a"), ("zoé", "a")]),
    ],
)
def test_labels_are_text_as_written(read, content, edges):
    assert edge_set(read(content)) == pairs(*edges)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 2\n# c\n3\n4 5\n", "line 3: expected two labels"),
        ("1\n2 3\n", "line 1"),
        ("hello\n", "line 1"),
        ("a,b\nb,\n", "line 2"),
        ("1,2\n2,3\n3 1\n4,5\n", "line 3"),
        ("1\t2\t5\n2\t\t7\n", "line 2"),
        ("red fox\towl\nred fox\n", "line 2"),
        ('a,b,"two\nlines"\nc\n', "line 3"),
        ('a,b\n"c,d\ne,f\n', "line 2: a quote is never closed"),
        ('a,b,"x\nb,c,"y\n', "line 1: text follows a closing quote"),
        ("% sym unweighted\n% 9 5 5\n1 2\n", "declares 9 edges, and it holds 1"),
        ("1 2\n2\0 3\n", "line 2: a NUL"),
        ("a b\n// more\nb c\n", "comments start with"),
        ("1,2\n#N/A,3\n", "line 2: '#N/A,3' holds a spreadsheet's error"),
        ("a -> b\nb -> c\n", "adjacency-list"),
        ("#a,#b\n#b,#c\n", "starts with #"),
        ("a,#b\n#b,c\n", "line 2"),
        ("0 1 1\n1 0 1\n1 1 0\n", "adjacency matrix"),
        ("1 2\n2 3\nTotal 3\n", "line 3: 'Total' starts a summary"),
        ("digraph G {\na -> b\n}\n", "DOT"),
        ("<!DOCTYPE html>\n<p>Not found</p>\n", "web page"),
        ("e 1 2\ne 2 3\ne 3 1\n", "p edge"),
    ],
)
def test_a_broken_list_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("1 1\n1 2\n2 1\n1 2\n", "dropped 1 self-loop; merged 2 repeated"),
        ("person,friend\nann,bob\nbob,cy\n", "skipped line 1"),
        ("oak,elm\nann,bob\nbob,cy\n", "read line 1 ('oak elm') as an edge; if it is a header, pass --header"),
        ("", "it is empty"),
        ("1,2.0\n2,3.0\n", "like 1.0 as 1"),
        ("source,target\nsource,a\n", "read line 1 ('source target') as an edge"),
        ("from to\n" + "a b\n" * 40 + "to be\n", "took line 1 for a header"),
        ("title\n1 2\n", "skipped line 1"),
        ("1 2\n2.0 3\n", "'2' and '2.0' look alike"),
        ("ann bob\nann \x1b[31mbob\x1b[0m\n", "look alike"),
        ("ann bob\nann Bob\n", "'bob' and 'Bob' look alike"),
        ("1 2\n2 3\nhub 3\n", "such as 'hub'"),
        ("4 6\n1 2\n2 3\n1 4\n1 3\n2 4\n3 4\n", "skipped line 1"),
        ("1 2\n1 3 4\n", "hyperedges need r"),
    ],
)
def test_one_notice_tells_what_was_dropped_or_guessed(read, caplog, content, note):
    read(content)
    assert len(caplog.messages) == 1
    assert note in caplog.messages[0]


def test_a_clean_list_gets_no_notice(read, caplog):
    read("source,target,weight\nann,bob,1\nbob,cy,2\n")
    assert caplog.messages == []


def test_the_format_settles_the_separator(read):
    content = "a;b,c\nc;d,e\n"
    assert edge_set(read(content)) == pairs(("a", "b,c"), ("c", "d,e"))
    assert edge_set(read(content, format="csv")) == pairs(("a;b", "c"), ("c;d", "e"))


@pytest.mark.parametrize("separator", ",;\t")
def test_reads_what_the_csv_module_writes(read, separator):
    rng = random.Random(1)
    labels = ["x" + "".join(rng.choices('ab ,;|"é#\n\t', k=4)) + "y" for _ in range(300)]
    edges = [rng.sample(labels, 2) for _ in range(2000)]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([["source", "target", "note"]] + [[*e, e[0]] for e in edges])
    assert edge_set(read(text.getvalue())) == {frozenset(edge) for edge in edges if edge[0] != edge[1]}


def test_many_batches_of_every_kind_of_label(read):
    rng = random.Random(2)
    kinds = ["{}", "0{}", "9000000000{}", "v{}", "1" * 25 + "{}"]
    edges = [[rng.choice(kinds).format(rng.randrange(30_000)) for _ in range(2)] for _ in range(90_000)]
    graph = read("".join(f"{u} {v}\n" for u, v in edges))
    assert graph.labels.tolist() == list(dict.fromkeys(label for edge in edges for label in edge))
    assert edge_set(graph) == {frozenset(edge) for edge in edges if edge[0] != edge[1]}


@pytest.mark.parametrize(
    "content",
    ["1 2 3\n1\t2 4\n", "1 2 3 # c\n5\n1 2 4\n", "a,b,c\n1,2,3,,\n4,2,1,,\n", "node1;node2;node3\n1;2;3\n1;2;4\n"],
)
def test_hyperedge_lists_are_spelled_as_freely(read, content):
    assert edge_set(read(content, r=3)) == pairs("123", "124")


def test_a_first_hyperedge_of_names_is_no_title(read):
    assert edge_set(read("x y z\na b\nb c\n", r=3)) == pairs("xyz")
