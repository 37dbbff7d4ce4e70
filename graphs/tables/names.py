"""What the names of columns say."""

import re
from itertools import combinations

# The words in which the names of two ends differ. The last two groups may as well name the limits of a time.
_OPPOSITES = (
    "source:target source:destination source:dest src:dst src:dest src:tgt src:trg head:tail origin:destination "
    "origin:dest sender:receiver sender:recipient parent:child u:v i:j 0:1 1:2 a:b",
    "from:to",
    "start:end begin:end",
)
_VERTEX = r"(node|vertex|numeric)?(id|name|label)?"
_ROLE = r".*(friend|follow|neighbo|partner|contact|manager|parent|other|ego|alter|call|cit(ing|ed)|refer|coauthor).*"
_ENTITY = r"node|vertex|id|name|label|person|user|author|actor|character|gene|protein|interactor|word|member|col(umn)?"
_ITEM = r"item|movie|film|product|paper|article|book|song|track|course|club|group|event|tag|business|hyperedge|edge"
_PRESENCE = r"(is|has)?(edge|link(ed)?|connected|adjacent|present|exists?|tie)"
_MEASURE = (
    r"w|t|n|weights?|counts?|score|value|freq(uency)?|prob(ability)?|rating|cost|length|dist(ance)?|strength|support|"
    r"time(stamp)?|date|year|day|since|until|age|lat(itude)?|lon(gitude)?|lng|port|type|kind|class|index|unnamed"
)


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)", " ", name[:100]).lower()
    spaced = re.sub(r"(?<=[a-z]{2})(node(?=id$|$)|id$|name$)|^(?:node|vertex)(?=[abuv]$)", r" \g<0> ", spaced)
    return re.findall(r"[^\W_]+", spaced)


def is_measure(name: str) -> bool:
    return any(re.fullmatch(_MEASURE, word) for word in _words(name))


def says_presence(names: list[str]) -> bool:
    """Whether the first name is that of a column which tells edges from other pairs."""
    return bool(names and re.fullmatch(_PRESENCE, "".join(_words(names[0]))))


def names_items(name: str) -> bool:
    """Whether it names what people or vertices belong to, such as films or groups."""
    return any(re.fullmatch(f"({_ITEM})s?", word) for word in _words(name))


def names_vertices(name: str) -> bool:
    word = rf"(from|to|src|dst|source|target|first|second|left|right)?({_ENTITY}|{_ITEM}|end(point)?|source|target)s?"
    return any(re.fullmatch(rf"{word}|{_ROLE}|co({_ENTITY})", word_of) for word_of in _words(name)[:2])


def named_pairs(names: list[str]) -> dict[tuple[int, int], int]:
    """The pairs of columns that are named as two ends, by rank: 0 for `source` and `target`, or `node1` and `node2`;
    1 for `firm_a` and `firm_b`; 2 for `from` and `to`; 3 for `start` and `end`."""
    found = {}
    for (i, one), (j, other) in combinations(enumerate(map(_words, names[:50])), 2):
        differing = [(a, b) for a, b in zip(one, other, strict=False) if a != b]
        stem = [a for a, b in zip(one, other, strict=False) if a == b]
        if len(one) != len(other) or len(differing) != 1 or is_measure(" ".join(stem)) or one[0].isdigit():
            continue
        spellings = {":".join(differing[0]), ":".join(differing[0][::-1])}
        group = next((group for group, pairs in enumerate(_OPPOSITES) if spellings & set(pairs.split())), None)
        if group is not None and (stem or not spellings & {"0:1", "1:2", "a:b"}):
            is_vertex = re.fullmatch(_VERTEX, "".join(stem)) and (stem or group == 0)
            found[i, j] = 0 if is_vertex else 1 if stem else group + 1
    return found


def are_two_kinds(one: str, other: str) -> bool | None:
    """Whether two names are those of different things, as `user` and `movie` are. None if they do not tell."""
    first, second = ([word for word in _words(name) if word != "id"] for name in (one, other))
    if first == second or named_pairs([one, other]) or any(re.fullmatch(_ROLE, word) for word in first + second):
        return False
    are_ids = first and second and _words(one)[-1] == _words(other)[-1] == "id" and set(first).isdisjoint(second)
    return True if names_items(one) != names_items(other) or are_ids else None
