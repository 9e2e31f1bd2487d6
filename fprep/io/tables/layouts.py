"""The names and the marks in a question's columns, for each layout."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from fprep._kernel import Array, repeat
from fprep.errors import InputError
from fprep.io.amounts import Scale
from fprep.io.cleaning import repeats
from fprep.io.records import SKIPPED, Amount, Marks, Notes, option, quoted
from fprep.io.tables.grid import Grid
from fprep.io.tables.names import gather_names
from fprep.io.tables.table import WRITTEN, Question, Table, list_separator, unbracketed
from fprep.io.words import distinct_names, fold, is_number, marker, rank_of, ranks_of


class Content(NamedTuple):
    """A question's candidates and marks. ``ballot_of_row`` is given if rows are not ballots."""

    names: list[str]
    marks: Marks
    amounts: Sequence[Amount] = ()
    ballot_of_row: Array | None = None


def read_cells(table: Table, question: Question, notes: Notes) -> Content:
    """The question's ballots, as they were marked."""
    content = _READERS[question.layout](table, question, notes)
    if table.options.highest_best:
        return content._replace(marks=_highest_first(content.marks))
    return content


def _rank_columns(table: Table, question: Question, notes: Notes) -> Content:
    """Each cell names whom the ballot puts at the column's rank."""
    ranks = np.array(question.ranks, np.int64)
    order = np.argsort(ranks)
    names, row, column, alt = _named_cells(table.body, [question.columns[j] for j in order], notes)
    return Content(names, Marks(row, ranks[order][column] + (ranks.min() == 0), alt))


def _candidate_columns(table: Table, question: Question, notes: Notes) -> Content:
    """Each cell holds the rank or the value that the ballot gives to the column's candidate."""
    names, alts = _headed_names(table, question, notes)
    if question.valued:
        codes, amounts = _amounts(table, question.columns, notes)
        row, column = np.nonzero(codes >= 0)
        return Content(names, Marks(row, codes[row, column], alts[column]), amounts)
    row, column, rank = _spread(*table.body.convert(question.columns, _ranks, notes))
    zeros = np.bincount(row[rank == 0])
    voters = np.count_nonzero(np.bincount(row[rank > 0])) if len(zeros) else len(table.body)
    one_each = (zeros == 1).sum() > 0.9 * voters and rank.max(initial=0) > 1
    if one_each and not table.options.highest_best:
        raise notes.error(
            table.body.lines[row[0]],
            "the ballots have one 0 each, which could mean first or unranked. If it is first, "
            f"count ranks from 1. If it is unranked, use {option('blank', '0')}. If it is the "
            "lowest score, use --highest-best",
        )
    alt = alts[column]
    alt[rank <= 0] = SKIPPED
    if len(unranked := np.flatnonzero(np.bincount(alt[alt >= 0], None, len(names)) == 0)):
        nobody = quoted(names[a] for a in unranked)
        notes.understood.append(f"Nobody ranks {nobody}. If that is no candidate, use --ignore.")
    return Content(names, Marks(row, rank.clip(0), alt))


def _headed_names(table: Table, question: Question, notes: Notes) -> tuple[list[str], Array]:
    """The candidates in the headings, and the one of each column."""
    headings = Counter(question.names)
    if question.title in WRITTEN:  # each is a name, exactly as it stands
        return distinct_names(question.names, notes), np.arange(headings.total(), dtype=np.int32)
    if question.valued and "" in headings:
        j = question.columns[question.names.index("")]
        raise notes.error(
            table.body.lines[(table.body.cells[:, j] > 0).argmax()],
            f"column {j + 1} has a value but no heading. Add the candidate's name, put a cell that "
            f"holds the separator in quotation marks, or use {option('ignore', str(j + 1))}",
        )
    names, index = gather_names(headings, notes, in_order=True)
    same = Counter(map(fold, question.names)) if question.valued else headings
    for heading in headings:
        if max(same[heading], same[fold(heading)] * question.valued) > 1 and index[heading] >= 0:
            raise InputError(
                f"two columns are headed {quoted([heading])}: if the form has two questions, give "
                "one's columns with --columns"
            )
    return names, np.array([index[heading] for heading in question.names], np.int32)


def _mark_grid(table: Table, question: Question, notes: Notes) -> Content:
    """A cell holds 1 if the ballot gives the column's rank to the column's candidate."""
    names, index = gather_names(Counter(question.names), notes, in_order=True)
    codes, marked = table.body.convert(question.columns, _is_marked, notes)
    row, column = np.nonzero(np.array(marked)[codes])
    alts = np.array([index[name] for name in question.names], np.int64)
    return Content(names, Marks(row, np.array(question.ranks, np.int64)[column], alts[column]))


def _long_rows(table: Table, question: Question, notes: Notes) -> Content:
    """Each row gives one ballot's rank or value for one choice. A ballot's rows may be anywhere."""
    if len(question.columns) < 3:
        raise InputError("the long layout needs three columns: the ballot, the rank and the choice")
    body, (*id_columns, rank_column, choice_column) = table.body, question.columns
    if not (has_id := body.cells[:, id_columns].any(axis=1)).all():
        raise notes.error(body.lines[has_id.argmin()], "the row does not say which ballot it is of")
    key = np.zeros(len(body), np.int64)
    for j in id_columns:
        codes, texts = body.convert([j], str, notes)
        same: dict[str, int] = {}
        merged = np.fromiter(map(same.setdefault, texts, count()), np.int64)
        key = key * len(texts) + merged[codes[:, 0]]
        _, first, key = np.unique(key, return_index=True, return_inverse=True)
    ballot = np.argsort(np.argsort(first))[key]
    names, row, _, alt = _named_cells(body, [choice_column], notes)
    if not question.valued:
        codes, meanings = body.convert([rank_column], _ranks, notes)
        rank = np.array([min(ranks, default=-1) for ranks in meanings], np.int64)[codes[row, 0]]
        alt[rank < 0] = SKIPPED
        rank = rank.clip(-1) + (rank == 0).any() + (rank < 0)
        return Content(names, Marks(ballot[row], rank, alt), ballot_of_row=ballot)
    if not (named := body.cells[:, choice_column] > 0).all():
        raise notes.error(body.lines[named.argmin()], "the row lacks its candidate")
    codes, amounts = _amounts(table, [rank_column], notes)
    given = (codes[row, 0] >= 0) & (alt >= 0)
    row, marks = row[given], Marks(ballot[row[given]], codes[row[given], 0], alt[given])
    if (again := repeats(marks, len(names))).any():
        name = quoted([names[marks.alt[again][0]]])
        raise notes.error(body.lines[row[again][0]], f"this voter has an entry for {name} already")
    return Content(names, marks, amounts, ballot)


def _one_cell(table: Table, question: Question, notes: Notes) -> Content:
    """Each cell lists the names, best first: ``A;B;C;`` or ``A > B = C``."""
    if len(question.columns) != 1:
        raise InputError("the one-cell layout needs one column: give it with --columns")
    sample = table.sample(question.columns[0])
    sign = list_separator(sample, ";>,| ") or next((s for s in ";>,|" if s in "".join(sample)), ";")
    codes, texts = table.body.convert(question.columns, unbracketed, notes)
    cells = [
        text.replace("=", "\n=\n").replace("->", ">").replace(">", "\n") if sign == ">" else text
        for text in texts
    ]
    lists = [cell.split("\n" if sign == ">" else sign) for cell in cells]
    parts = list(chain.from_iterable(lists))
    code = {part: i for i, part in enumerate(dict.fromkeys(parts))}
    item = np.fromiter(map(code.__getitem__, parts), np.int64, len(parts))
    sizes = np.fromiter(map(len, lists), np.int64, len(lists))
    row, _column, entry = _expand(codes, sizes)
    item, spelt = item[entry], [part.strip() for part in code]
    joins = np.array([sign == ">" and text == "=" for text in spelt])[item]
    steps = np.cumsum(1 - 2 * joins)  # an equals sign takes back its own step and the next
    rank = steps - np.append(0, steps)[np.searchsorted(row, row)]
    named = np.array([bool(text) for text in spelt])[item] & ~joins
    names, alt = _candidates(spelt, item[named], notes)
    return Content(names, Marks(row[named], rank[named], alt))


def _highest_first(marks: Marks) -> Marks:
    """Each ballot's distinct numbers, counted from the highest down."""
    levels = np.unique(marks.row.astype(np.int64) * 2**20 - marks.rank, return_inverse=True)[1]
    tops = np.full(int(marks.row.max(initial=0)) + 1, len(levels))
    np.minimum.at(tops, marks.row, levels)
    return marks._replace(rank=np.where(marks.rank > 0, levels - tops[marks.row] + 1, 0))


_READERS: dict[str, Callable[[Table, Question, Notes], Content]] = {
    "rank-columns": _rank_columns,
    "candidate-columns": _candidate_columns,
    "mark-grid": _mark_grid,
    "long": _long_rows,
    "one-cell": _one_cell,
}


def _amounts(table: Table, columns: Sequence[int], notes: Notes) -> tuple[Array, list[Amount]]:
    """For each cell the index of its amount, or -1 if it has no entry; and the amounts."""
    body, scale = table.body, Scale(table.options)
    if table.options.values == "approvals":  # a form may fill a ticked box with its name
        body = replace(body, cells=body.cells.copy(), words=[*body.words, "1"])
        for j in (j for j in columns if not scale.knows(table.part(j)[1])):
            cells, name = body.cells[:, j], fold(table.part(j)[1])
            own = [word for word in np.unique(cells).tolist() if fold(body.words[word]) == name]
            cells[np.isin(cells, own)] = len(body.words) - 1
    scale.settle(body.convert(columns, str, notes)[1], body.separator in ("", ","), notes)
    codes, meanings = body.convert(columns, scale, notes)
    given = np.array([meaning is not None for meaning in meanings])
    index = np.where(given, np.cumsum(given) - 1, -1)
    return index[codes], [meaning for meaning in meanings if meaning is not None]


def _ranks(text: str) -> tuple[int, ...]:
    """The ranks in a cell, with -1 for a word like ``n/a``."""
    if not text:
        return ()
    if (ranks := ranks_of(text)) is None:
        raise InputError(
            f"{quoted([text])} is not a rank: write 1, 2, ... or 1st, 2nd, ... If it means "
            f"unranked, use {option('blank', text)}. For ratings, costs or ticks, use --values"
        )
    return ranks or (-1,)


def _is_marked(text: str) -> bool:
    if text and ranks_of(text) not in ((), (0,), (1,)):
        raise InputError(
            f"{quoted([text])} is not 0 or 1. To pass it over, use {option('blank', text)}"
        )
    return ranks_of(text) == (1,)


def _named_cells(
    body: Grid, columns: Sequence[int], notes: Notes
) -> tuple[list[str], Array, Array, Array]:
    """The candidates in cells that hold a name each, then every mark's row, column and index."""
    codes, texts = body.convert(columns, str, notes)
    if all(is_number(t) and rank_of(t) is not None for t in texts if t and marker(t) is None):
        texts = [str(rank_of(t)) if is_number(t) else t for t in texts]  # 2.0 is candidate 2
    alone = set(map(fold, texts)) - {""}
    code: dict[str, int] = {}
    meanings = [[code.setdefault(name, len(code)) for name in _tie(t, alone)] for t in texts]
    row, column, item = _spread(codes, meanings)
    names, alt = _candidates(list(code), item, notes)
    return names, row, column, alt


def _tie(text: str, alone: set[str]) -> list[str]:
    """A cell's names: several, as in ``Ann|Bo``, only if each is also written alone."""
    parts = [part.strip() for part in re.split("[|;=,]", text)]
    return parts if all(fold(part) in alone for part in parts) else [text] * bool(text)


def _candidates(spelt: Sequence[str], item: Array, notes: Notes) -> tuple[list[str], Array]:
    uses: Counter[str] = Counter()
    for text, times in zip(
        spelt, np.bincount(item.astype(np.intp), minlength=len(spelt)).tolist(), strict=True
    ):
        uses[text] += times
    names, index = gather_names(+uses, notes)
    if all(map(is_number, names)):
        notes.understood.append("The numbers in the cells were read as candidates, not as ranks.")
    return names, np.array([index.get(text, SKIPPED) for text in spelt], np.int64)[item]


def _spread(codes: Array, meanings: Sequence[Sequence[int]]) -> tuple[Array, Array, Array]:
    """The row, column and value of every number that the cells stand for."""
    values = np.fromiter(chain.from_iterable(meanings), np.int32)
    row, column, entry = _expand(codes, np.fromiter(map(len, meanings), np.int64))
    return row, column, values[entry]


def _expand(codes: Array, sizes: Array) -> tuple[Array, Array, Array]:
    """Where code c stands for ``sizes[c]`` entries: the row, column and index of each in turn."""
    filled = (sizes > 0)[codes]
    row = np.repeat(np.arange(len(codes)), filled.sum(axis=1))
    column = np.broadcast_to(np.arange(codes.shape[1], dtype=np.int32), codes.shape)[filled]
    code = codes[filled]
    entry = (np.cumsum(sizes) - sizes)[code]
    if sizes.max(initial=0) > 1:
        size = sizes[code]
        entry = repeat(entry - (np.cumsum(size) - size), size) + np.arange(size.sum())
        row, column = repeat(row, size), repeat(column, size)
    return row, column, entry
