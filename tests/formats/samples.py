"""One small graph and one small hypergraph, in every format."""

import json

# A triangle with a tail. Formats that can declare vertices also have the lone vertex 5.
EDGES = {frozenset(edge) for edge in ("12", "13", "23", "34")}
TRIPLES = {frozenset(edge) for edge in ("123", "124", "134", "234")}

_PREAMBLE = b"c binary\np edge 5 4\n"
_NODES = "".join(f'  node [ id {10 * v} label "{v}" graphics [ x 1.5 ] ]\n' for v in range(1, 6))
_LINKS = "".join(f"  edge [ source {u}0 target {v}0 ]\n" for u, v in ("12", "21", "13", "23", "34"))
GRAPHS = {
    "a.txt": b"# a comment\n1 2\n1 3\n2 3\n3 4\n5 5\n",
    "a.csv": b'Source,Target,Note\n1,2,"x, ""y"""\n"1",3,\n2,3,"two\nlines"\n3,4,z\n5,5,\n',
    "a.tsv": b"1\t2\t0.5\n1\t3\t1\n2\t3\t1\n3\t4\t2\n5\t5\t1\n",
    "out.a": b"% sym unweighted\n% 5 5 5\n1 2\n1 3\n2 3\n3 4\n5 5\n",
    "a.clq": b"c text\np edge 5 4\nn 1 7\ne 1 2\ne 1 3\nc between\ne 2 3\ne 3 4\n",
    "a.clq.b": b"%d\n%s\x00\x80\xc0\x20\x00" % (len(_PREAMBLE), _PREAMBLE),
    "a.mtx": b"%%MatrixMarket matrix coordinate real symmetric\n% c\n5 5 5\n2 1 1\n3 1 -2\n3 2 1e-3\n4 3 7\n5 1 0\n",
    "array.mtx": b"%%MatrixMarket matrix array integer symmetric\n5 5\n" + "\n".join("011000100010000").encode(),
    "a.graph": b"% c\n5 4\n2 3\n1 3\n% c\n1 2 4\n3\n\n",
    "weighted.graph": b"5 4 011 2\n9 9 2 7 3 7\n9 9 1 7 3 7\n9 9 1 7 2 7 4 7\n9 9 3 7\n9 9\n",
    "a.gml": f'Creator "x"\ngraph [\n  directed 1 # c\n{_NODES}{_LINKS}]\n'.encode(),
    "a.graphml": (
        '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>\n'
        + "".join(f'<node id="{v}"><data key="d">x</data></node>\n' for v in range(1, 6))
        + "".join(f'<edge source="{u}" target="{v}"/>\n' for u, v in ("12", "13", "23", "34"))
        + "</graph></graphml>\n"
    ).encode(),
}
NAUTY = {"a.g6": b">>graph6<<Dx?\nBw\n", "a.s6": b":Fa@x^\n"}

_HYPEREDGES = ("123", "124", "1334", "432", "321", "15", "1234")
_INCIDENCES = [{"edge": name, "node": int(node)} for name in _HYPEREDGES for node in name]
HYPERGRAPHS = {
    "h.txt": "".join(" ".join(edge) + "\n" for edge in _HYPEREDGES).encode(),
    "hyperedges-h.txt": "".join(",".join(edge) + "\n" for edge in _HYPEREDGES).encode(),
    "h.hgr": ("7 5\n" + "".join(" ".join(edge) + "\n" for edge in _HYPEREDGES)).encode(),
    "weighted.hgr": ("7 5 11\n" + "".join(f"5 {' '.join(edge)}\n" for edge in _HYPEREDGES) + "8\n" * 5).encode(),
    "h.hif.json": json.dumps({"nodes": [{"node": 5}], "incidences": _INCIDENCES}).encode(),
    "h-simplices.txt": "\n".join("".join(_HYPEREDGES)).encode(),
    "h-nverts.txt": "\n".join(str(len(edge)) for edge in _HYPEREDGES).encode(),
}


def edge_set(graph):
    return {frozenset(edge) for edge in graph.edges().tolist()}
