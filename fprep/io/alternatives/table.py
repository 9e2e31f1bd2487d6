"""Find the table of alternatives in a text file, a workbook or a DataFrame."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple, TypeVar

from fprep.errors import InputError
from fprep.io.alternatives.words import role_of, split_heading
from fprep.io.reading import _content
from fprep.io.records import Notes, quoted
from fprep.io.tables import workbook
from fprep.io.tables.grid import Grid, frame_grid, sniffed_grid
from fprep.io.tables.headings import says
from fprep.io.text import decode, normalise
from fprep.io.words import fold, is_number

T = TypeVar("T")
_TOP = 25  # rows in which the header is looked for


class Column(NamedTuple):
    heading: str
    cells: list[str]
    lines: list[int]

    def read(self, meaning: Callable[[str], T], notes: Notes) -> list[T]:
        """What each cell means. An error gets its place."""
        values = []
        for line, cell in zip(self.lines, self.cells, strict=True):
            try:
                values.append(meaning(cell))
            except InputError as error:
                raise notes.error(line, f"under {quoted([self.heading])}, {error}") from None
        return values


def read_columns(
    source: Any, names: Collection[str], sheet: str | None, encoding: str | None, notes: Notes
) -> list[Column]:
    """The columns that are not empty. ``names`` are the candidates', folded."""
    grid = _grid(source, names, sheet, encoding, notes)
    if not len(grid):
        raise InputError("the file is empty")
    top = _header(grid, names)
    if top is None:
        raise InputError(
            "no header was found: above the alternatives, put a row of headings such as "
            f"'Project', 'Minimum' and 'Capacity'. The first row is {quoted(grid.row(0))}"
        )
    if above := [text for i in range(top) for text in grid.row(i) if text]:
        notes.changes.append(f"Text above the header was not used: {quoted(above, 3)}.")
    header, body = (
        grid.row(top),
        {int(grid.lines[i]): grid.row(i) for i in range(top + 1, len(grid))},
    )
    idle = [line for line, row in body.items() if row == header]
    idle += [line for line in list(body)[-1:] if _is_total(body[line], names)]
    if idle:
        notes.changes.append(
            f"Rows of headings or totals left out: {len(idle)} (first on {notes.unit} {idle[0]})."
        )
    lines = [line for line in body if line not in idle]
    columns = [
        Column(text, [body[line][j] for line in lines], lines) for j, text in enumerate(header)
    ]
    return [column for column in columns if column.heading or any(column.cells)]


def _is_total(row: list[str], names: Collection[str]) -> bool:
    said = [text for text in row if text and not is_number(text)]
    return len(said) == 1 and says(said[0], "totals") and fold(said[0]) not in names


def _grid(
    source: Any, names: Collection[str], sheet: str | None, encoding: str | None, notes: Notes
) -> Grid:
    data = None if hasattr(source, "itertuples") else _content(source)
    if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
        notes.unit = "row"
        return _sheet(data, names, sheet, notes)
    if sheet is not None:
        raise InputError(f"this is not a workbook, so it has no sheet {sheet!r}")
    if data is None:
        notes.unit = "row"
        named = source.index.name or source.index.inferred_type == "string"
        return frame_grid(source.reset_index(allow_duplicates=True) if named else source)
    if (
        isinstance(data, bytes)
        and b"\0" not in data
        and data.decode(errors="ignore").encode() == data
    ):
        encoding = None  # the command's --encoding may be meant for the ballots alone
    text = normalise(data if isinstance(data, str) else decode(data, encoding, notes))
    return sniffed_grid(text, lambda tops: max(tops, key=lambda top: _likeness(top, names)))


def _sheet(data: bytes, names: Collection[str], wanted: str | None, notes: Notes) -> Grid:
    if not (grids := workbook.sheets(data, wanted)):
        raise InputError("the workbook is empty")
    likeness = {title: _likeness(grid, names) for title, grid in grids.items()}
    if len(usable := [title for title in grids if all(likeness[title])]) > 1:
        raise InputError(
            f"the sheets {quoted(usable)} all describe the alternatives: choose one with "
            "--alternatives-sheet (in Python, sheet=)"
        )
    title = usable[0] if usable else max(grids, key=likeness.__getitem__)
    others = [other for other in grids if other != title and len(grids[other])]
    notes.understood.append(
        f"The sheet {title!r}" + f", and not {quoted(others)}" * bool(others) + "."
    )
    return grids[title]


def _known(row: list[str]) -> int:
    return sum(bool(role_of(text) or split_heading(text)[1]) for text in row)


def _header(grid: Grid, names: Collection[str]) -> int | None:
    """The row with the most known headings, and then the fullest, above the first name."""
    rows: list[list[str]] = []
    for row in map(grid.row, range(min(_TOP, len(grid)))):
        if any(fold(text) in names for text in row) and not (_known(row) and not rows):
            break
        rows.append(row)
    ranks = [(_known(row), sum(map(bool, row))) for row in rows]
    return ranks.index(max(ranks)) if rows else None


def _likeness(grid: Grid, names: Collection[str]) -> tuple[int, int]:
    """How many headings are known, and how many names occur."""
    top = _header(grid, names)
    found = sum(fold(word) in names for word in grid.words)
    return 0 if top is None else _known(grid.row(top)), found
