"""Text and formulas for pdflatex, and formulas for a page. A formula is written like n^k / log^(k−1) n."""

import itertools
import re
import unicodedata

from markupsafe import Markup, escape

_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(-?\w+(?:\.\d+)?))")
_SCRIPTS = {"^": re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"), "_": re.compile("[₀-₉]+")}
_SYMBOLS = {"×": "times", "±": "pm", "·": "cdot", "≤": "leq", "≥": "geq", "√": "surd", "µ": "mu", "Σ": "Sigma"}
_SYMBOLS |= {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδεθμπρσω"} | {"Δ": "Delta"}
_MATHS = {symbol: rf"\{name}{{}}" for symbol, name in _SYMBOLS.items()} | {"−": "-"}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0306\u0308\u030a\u030b\u030c\u0327", "`'^~u\"rHvc", strict=True))
_TEXT = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " ", "\r": " "}
    | {"–": "--", "§": r"\S{}", "ß": r"\ss{}", "’": "'"}
    | {symbol: f"${command}$" for symbol, command in _MATHS.items()}
)


def _character(character: str) -> str:
    """pdflatex stops at a character that it has no glyph for, so such a one is given by its number."""
    letter, *marks = list(unicodedata.normalize("NFKD", character))
    if character in _TEXT or " " <= character <= "~":
        return _TEXT.get(character, character)
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    for sign, script in _SCRIPTS.items():
        if script.match(character):
            return f"${sign}{{{_MATHS.get(letter, letter)}}}$"
    return f"{{[}}U+{ord(character):04X}{{]}}"


def text(words: str, longest: int | None = None) -> str:
    """A word that is longer than `longest` may be broken: after an underscore, or else anywhere."""

    def word(letters: str) -> str:
        if longest is None or len(letters) <= longest + 2:
            return "".join(map(_character, letters))
        pieces = (
            piece
            for part in re.split("(?<=[_=/-])", letters)
            for piece in ([part] if len(part) <= longest + 2 else part)
        )
        return r"\allowbreak{}".join("".join(map(_character, piece)) for piece in pieces)

    return re.sub(r"(?<![\w-])-(?=\d)", "$-$", " ".join(map(word, words.split(" "))))


def _symbols(formula: str) -> str:
    formula = _POWER.sub(lambda power: f"^{{{power[1] or power[2]}}}", formula)
    for sign, script in _SCRIPTS.items():
        formula = script.sub(rf"{sign}{{\g<0>}}", formula)
    formula = re.sub(r"(?<=\b[A-Za-z])(\d)", r"_\1", unicodedata.normalize("NFKC", formula).replace("log", r"\log"))
    return "$" + "".join(_MATHS.get(character, character) for character in formula) + "$"


def maths(formula: str) -> str:
    """Words within the formula, as in "n^3, times a power of log n", stay text."""
    runs = itertools.groupby(formula.split(), lambda word: bool(re.fullmatch(r"(?!log)(a|[A-Za-z']{2,})\W*", word)))
    return " ".join((text if is_text else _symbols)(" ".join(words)) for is_text, words in runs)


def html(formula: str) -> Markup:
    return Markup(_POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", escape(formula)))
