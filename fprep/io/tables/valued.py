"""In a table of utilities, costs or approvals: the header, and which columns are the candidates."""

from fprep.errors import InputError
from fprep.io.amounts import Scale
from fprep.io.records import Notes, Options, option, quoted
from fprep.io.tables.columns import one_column
from fprep.io.tables.exports import known_header
from fprep.io.tables.grid import Grid
from fprep.io.tables.headings import says
from fprep.io.tables.table import MOST_TITLES, WRITTEN, Header, Question, Table, grouped, no_header
from fprep.io.words import fold


def holds_values(grid: Grid, options: Options) -> bool:
    """Whether a separator or a sheet gives columns of values, or of empty cells, and no other."""
    if len(grid) < 2 or options.format in ("one-cell", "rank-columns"):
        return False
    try:
        table = Table(grid, _header(grid, options), options)
        question, *_ = _questions(table)
    except InputError:
        return False
    columns = question.columns[1:2] if question.layout == "long" else question.columns
    shares = [value_share(table, j) for j in columns if table.sample(j)]
    return min(shares, default=0) > 0.5


def find_values(grid: Grid, options: Options, notes: Notes) -> Table:
    """The table and its questions. If the first row holds numbers, the user must explain it."""
    options.refuse(f"a table of {options.values}", "highest_best")
    if options.format not in (None, "table", "candidate-columns", "long"):
        raise InputError(f"{options.values} need the format 'candidate-columns' or 'long'")
    table = Table(grid, _header(grid, options), options)
    if options.header is None and _may_be_a_ballot(table):
        line = grid.lines[table.head.top]
        raise notes.error(
            line,
            "the first row holds numbers, which could be names or a ballot. If they are the "
            f"candidates' names, use {option('header', int(line))}. If there is no header, use "
            "--header 0",
        )
    table.questions = _questions(table)
    return table


def value_share(table: Table, j: int) -> float:
    """The share of a column's filled cells that can be read. A form may tick with the name."""
    scale = Scale(table.options)
    tick = fold(table.part(j)[1]) if table.options.values == "approvals" else None
    read = table.share([j], lambda text: scale.knows(text) or fold(text) == tick)
    return read if table.sample(j) else 0


def identifies(table: Table, j: int) -> bool:
    """Whether a column is headed as voters' ids are, or repeats the header of a square table."""
    heading, body = table.header[j], table.body
    if not table.head.height or j in table.parts:
        return False
    if (headed := says(heading, "ballot") or says(heading, "id")) or j:
        return headed
    down = [body.words[word].strip() for word in body.cells[: len(table.header), 0].tolist()]
    square = len(down) > 2 and down == table.header[1:]
    return square or heading in ("", "#") or says(heading, "index")


def _header(grid: Grid, options: Options) -> Header:
    """A known header or, failing that, the first row that is about as wide as any."""
    if options.header != 0 and (head := known_header(grid, options.header)):
        return head
    rows = [grid.row(i) for i in range(min(len(grid), MOST_TITLES))]
    scale, filled = Scale(options), [sum(map(bool, row)) for row in rows]
    top = next(i for i, size in enumerate(filled) if 2 * size > max(filled))
    while top + 2 < len(rows) and rows[top][0] and filled[top + 1] > filled[top]:
        if any(scale.knows(text) for text in rows[top + 1] if text):
            break
        top += 1  # that was a title of several cells
    return Header(rows[top], top=top) if options.header != 0 else no_header(grid, top)


def _may_be_a_ballot(table: Table) -> bool:
    """Whether the supposed header has values, and heads no other column."""
    scale, texts = Scale(table.options), [text for text in table.header if text]
    words = [text for text in texts if not scale.knows(text)]
    if table.head.source or words == texts or 2 * len(words) > len(texts) + 1:
        return False
    if any(says(text, "weight") or says(text, "bookkeeping") for text in words):
        return False
    first = table.sample(0)
    labels = first and (len(first) == first.total() > 2 or not any(map(scale.knows, first)))
    return not ((table.header[0] or labels) and identifies(table, 0))


def _questions(table: Table) -> list[Question]:
    """The columns asked for, or each of a form's grids, or the block of columns with values."""
    options, header, free = table.options, table.header, table.free
    if not len(table.body):
        raise InputError("there are no ballots below the header")
    if options.format == "long":
        columns = one_column(header, options.label) * (len(free) == 2) + free
        if len(columns) != 3:
            raise InputError(
                "the long layout needs three columns, for the voter, the candidate and the value: "
                f"give them in that order, as in {option('columns', '1,2,3')}"
            )
        return [Question("", "long", [columns[0], columns[2], columns[1]], valued=True)]
    grids = grouped([j for j in free if j in table.parts], lambda j: table.parts[j][0])
    if options.columns:
        grids, block = [grid for grid in grids if grid[1] == free], free
    else:
        least = 0.5 if options.values == "approvals" else 0
        valued = [j for j in free if value_share(table, j) > least and not identifies(table, j)]
        grids = [(t, js) for t, js in grids if (js[1:] or t in WRITTEN) and {*js} & {*valued}]
        block = [j for j in free if valued and not grids and _is_candidate(table, j, valued)]
    if not grids and len(block) < (1 if options.columns else 2):
        cells = quoted(dict.fromkeys(filter(None, table.body.row(0))), 4)
        raise InputError(
            f"fewer than two columns of {options.values} were found under "
            f"{quoted(filter(None, header))}, over cells such as {cells}. "
            f"Point to them, as in {option('columns', '2-4')}, and say what any words are worth "
            "with --worth. For a row for each voter and candidate, use --format long"
        )
    named = [(title, columns, [table.parts[j][1] for j in columns]) for title, columns in grids]
    names = [header[j] if table.head.height else str(a) for a, j in enumerate(block, start=1)]
    return [
        Question(title, "candidate-columns", columns, items, valued=True)
        for title, columns, items in named or [("", block, names)]
    ]


def _is_candidate(table: Table, j: int, valued: list[int]) -> bool:
    """A column of words among the values is one too, so that its cells are refused."""
    if says(table.header[j], "bookkeeping"):
        return j in valued and value_share(table, j) > 0.5
    inside = valued[0] < j < valued[-1] or not table.sample(j)
    return j in valued or (inside and not identifies(table, j))
