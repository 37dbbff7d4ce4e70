"""One small graph and one small hypergraph, in every format."""

import json

# A triangle with a tail. Formats that can declare vertices also have the lone vertex 5.
EDGES = {frozenset(edge) for edge in ("12", "13", "23", "34")}
TRIPLES = {frozenset(edge) for edge in ("123", "124", "134", "234")}

_PAIRS = ("12", "13", "23", "34")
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
_ROWS = ("01100", "10100", "11010", "00100", "00000")
GRAPHS |= {
    "a.net": b'% c\n*Network x\n*Vertices 5\n1 "1" 0.1 0.2\n2 2\n*Arcs\n1 2 0.5 c Red\n*Edgeslist\n3 1 2 4\n',
    "matrix.net": ("*vertices 5\n*matrix\n" + "".join(" ".join(row) + "\n" for row in _ROWS)).encode(),
    "a.gexf": GRAPHS["a.graphml"].replace(b"<graphml", b"<gexf").replace(b"</graphml", b"</gexf"),
    "a.json": json.dumps(
        {"nodes": [{"id": v} for v in range(1, 6)], "edges": [{"source": int(u), "target": int(v)} for u, v in _PAIRS]}
    ).encode(),
    "d3.json": json.dumps(
        {
            "nodes": [{"name": v} for v in "12345"],
            "links": [{"source": int(u) - 1, "target": int(v) - 1} for u, v in _PAIRS],
        }
    ).encode(),
    "a.sif": b"1 pp 2 3\n2 pd 3\n3 pp 4\n5\n",
    "a.adjlist": b"# c\n1: 2, 3\n2: 3\n3: 4\n5:\n",
    "a.adjacency": (",1,2,3,4,5\n" + "".join(f"{v},{','.join(row)}\n" for v, row in enumerate(_ROWS, 1))).encode(),
    "multi.graph": b"5 5 100\n2 2 3\n1 1 3\n1 2 4\n3\n\n",
    "sizes.graph": b"5 4 100\n1 2 3\n1 1 3\n1 1 2 4\n1 3\n1\n",
    "out.dynamic": b"% asym dynamic\n1 2 +1 1\n2 1 +1 1\n2 1 -1 2\n1 3 -1 2\n1 3 1 3\n2 3\n3 4\n4 5 -1 9\n4 5 1 2\n",
    "out.signed": b"% sym signed\n1 2 -1\n1 3 1\n2 3 -1\n3 4 1\n5 5 1\n",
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
