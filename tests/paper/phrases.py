"""A phrase is some words of the prose with their figures in braces: "or {23%} too high"."""

import re

BRACED = re.compile(r"\{([^{}]+)\}")
_WORDS = (
    "no one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen"
)
NUMBER_WORDS = _WORDS.split()
# Where a number is a name or a part of a formula, and no figure.
_NOT_FIGURES = [
    r"(?s:## References.*)",
    r"\]\(\S+?\)|`.*?`",  # a link's target, and code
    r"(?s:\$\$.*?\$\$)",
    r"\[\d\]|\(20\d\d\)|\(19\d\d\)|\(\d\.\d+\)|## \d\.",  # citations, equations, headings
    r"(?i:\b(?:algorithm|example|figure|item|level|part|proposition|section|step|table|theorem)s?)"
    r" \(?\d(?:\.\d)?\)?(?:\(\d\))?(?: (?:and|in) \(?\d(?:\.\d)?\)?)?(?![\d%])",
    r"(?:from|at|right of|to|tend to) 0(?: to 1)?(?![.\d]\d)",  # the ends of a range
]


def as_stated(phrase, *values):
    """Fail unless each figure of the phrase is its value, rounded to as many digits."""
    for stated, value in zip(BRACED.findall(phrase), values, strict=True):
        digits = str(NUMBER_WORDS.index(stated.lower())) if stated.isalpha() else stated
        digits = digits.replace(",", "").replace("−", "-")
        mantissa, _, exponent = digits.removesuffix("%").partition("e")
        decimals = len(mantissa.partition(".")[2])
        kind = "%" if digits.endswith("%") else "e" if exponent else "f"
        rounded = f"{value:.{decimals}{kind}}"
        is_right = float(rounded.removesuffix("%")) == float(digits.removesuffix("%"))
        assert is_right, f"{phrase!r} says {stated}, but it is {value:.{decimals + 1}{kind}}"


def words_of(phrase):
    return BRACED.sub(r"\1", phrase)


def without(phrase, prose):
    """The prose with this phrase cut out. It must stand there exactly once."""
    words = re.escape(words_of(phrase)).replace(r"\ ", r"\s")
    rest, count = re.subn(rf"(?<![\w.−-]){words}(?!\w|[.,]\d)", _dollars, prose)
    assert count == 1, f"{phrase!r} stands {count} times in the prose"
    return rest


def _dollars(match):
    """What is left of a phrase: its dollar signs, so that the other formulas still pair up."""
    return " $ " * match[0].count("$")


def figures_in(prose):
    """The numbers in digits. Of formulas, only those such as $d = 10$, and powers of 10."""
    prose = re.sub("|".join(_NOT_FIGURES), " ", prose)
    formulas = re.findall(r"\$(.*?)\$", prose)
    values = [each for each in formulas if re.fullmatch(r"\w = [1-9][\d.]*|10\^.*", each)]
    return values + re.findall(r"\d+(?:[.,]\d+)*%?", re.sub(r"\$.*?\$", " ", prose))
