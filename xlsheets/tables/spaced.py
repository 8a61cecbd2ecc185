"""Tables whose columns are kept apart by spaces."""

import re
from collections import Counter

_WORD = re.compile(r'"[^"]*"|\S+(?:(?<![)\]])\s+[(\[][^)\]]*[)\]])?')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_FIGURES = re.compile(r"[-−+.,\deE%\s]*\d[-−+.,\deE%\s]*")
_SAMPLE = 5000

Span = tuple[int, int]


def split_on_spaces(text: str) -> list[list[str]]:
    """Words that do not fall into the usual columns stay whole, so that no title lands on the wrong one."""
    lines = [line.rstrip() for line in text.split("\n")]
    rows = [_WORD.findall(line) for line in lines]
    is_figures = [bool(_FIGURES.fullmatch(line)) for line in lines]
    counts = Counter(len(row) for row in rows if row)
    if len(counts) > 1 and (by_position := _by_position(lines, is_figures)):
        return by_position
    usual = max(
        (len(row) for row, found in zip(rows, is_figures, strict=True) if found and counts[len(row)] > 1), default=0
    )
    usual = usual or max(counts, key=counts.__getitem__, default=0)
    for index, line in enumerate(lines):
        if line and len(rows[index]) != usual:
            # In a row of figures that is short, nothing tells which one is missing.
            widely = re.split(r"\s{2,}", line.strip())
            rows[index] = widely if len(widely) == usual else [line.strip()]
    return [[cell.strip('"') for cell in row] for row in rows]


def _by_position(lines: list[str], is_figures: list[bool]) -> list[list[str]] | None:
    """For columns of fixed width, in which a cell may be left blank."""
    figures = [line for line, found in zip(lines, is_figures, strict=True) if found]
    spans: list[Span] = []
    for line in figures[:: len(figures) // _SAMPLE + 1]:
        spans = _joined([*spans, *(word.span() for word in re.finditer(r"\S+", line))])
    if len(spans) < 2 or not all(_placed(line, spans, r"\S+") for line in figures):
        return None
    first = is_figures.index(True)
    for line in lines[max(first - 3, 0) : first]:  # a column with no figures at all shows only in its title
        phrases = [phrase.span() for phrase in _PHRASE.finditer(line)]
        wider = _joined([*spans, *phrases])
        if len(spans) < len(wider) == len(phrases):
            spans = wider
    rows = [_placed(line, spans, _PHRASE.pattern) or _placed(line, spans, _WORD.pattern) for line in lines]
    unplaced = (_WORD.findall(line) for line in lines)
    return [
        row or (words if len(words) == len(spans) else [line.strip()])
        for row, words, line in zip(rows, unplaced, lines, strict=True)
    ]


def _joined(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined


def _placed(line: str, spans: list[Span], pattern: str) -> list[str] | None:
    """None unless each piece lies over one column of its own."""
    row = [""] * len(spans)
    for piece in re.finditer(pattern, line):
        under = [index for index, (start, end) in enumerate(spans) if piece.start() < end and start < piece.end()]
        if len(under) != 1 or row[under[0]]:
            return None
        row[under[0]] = piece[0].strip('"')
    return row
