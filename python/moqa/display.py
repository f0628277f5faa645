"""Figures and tables, as a notebook and a terminal show them."""

import base64
import html
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

# A longer table shows only its first rows and its last.
_MOST_ROWS = 20


class Figure(str):
    """One of the page's figures, as the text of an SVG file. A notebook draws it."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the SVG file."""
        Path(path).write_text(self, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        # The file has two units to a pixel, and an image can be scaled to fit the cell.
        width, data = int(self.partition('width="')[2].partition('"')[0]) // 2, base64.b64encode(self.encode()).decode()
        words = self.partition("<desc>")[2].partition("</desc>")[0].replace('"', "&quot;")
        return f'<img src="data:image/svg+xml;base64,{data}" alt="{words}" width="{width}" style="max-width: 100%">'

    def __repr__(self) -> str:
        return f"<moqa.Figure: {html.unescape(self.partition('<title>')[2].partition('</title>')[0])}>"


def _shortened(rows: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    half = _MOST_ROWS // 2
    return [*rows] if len(rows) <= _MOST_ROWS else [*rows[:half], ["…"] * len(rows[0]), *rows[-half:]]


def as_html(headings: Sequence[str], rows: Sequence[Sequence[str]], remarks: Iterable[str] = ()) -> str:
    """Without headings, each row has a label and a text."""

    def line(cells: Sequence[str], tags: Sequence[str]) -> str:
        style = "" if headings else ' style="text-align: left"'
        each = (f"<{tag}{style}>{html.escape(cell)}</{tag}>" for cell, tag in zip(cells, tags, strict=True))
        return f"<tr>{''.join(each)}</tr>"

    head = f"<thead>{line(headings, ['th'] * len(headings))}</thead>" if headings else ""
    body = "".join(line(row, ["td"] * len(row) if headings else ["th", "td"]) for row in _shortened(rows))
    paragraphs = "".join(f"<p>{html.escape(text)}</p>" for remark in remarks for text in remark.splitlines())
    return f"<table>{head}<tbody>{body}</tbody></table>{paragraphs}"


def as_text(headings: Sequence[str], rows: Sequence[Sequence[str]], remarks: Iterable[str] = ()) -> str:
    lines = [headings, *_shortened(rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join([*("  ".join(map(str.rjust, cells, widths)) for cells in lines), *remarks])


def cell(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(cell, value))
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
