"""The columns and the question that the options name."""

import re
from collections.abc import Iterable, Sequence

from fprep._checks import suggestion
from fprep.errors import InputError
from fprep.io.records import Options, Unsettled, option, quoted
from fprep.io.tables.headings import question_and_item, says
from fprep.io.words import fold


def resolve(header: Sequence[str], wanted: Sequence[str]) -> list[int]:
    """Columns from their headings, their numbers from 1, and ranges like ``3-7``."""
    index: dict[str, list[int]] = {}
    for j, heading in enumerate(header):
        parts = question_and_item(heading)
        for key in {fold(heading), fold(parts[1] if parts else heading)} - {""}:
            index.setdefault(key, []).append(j)
    columns = []
    for text in wanted:
        for part in [text] if fold(text) in index else text.split(","):
            span = re.fullmatch(r"\s*([0-9]{1,7})(?:-([0-9]{1,7}))?\s*", part)
            if fold(part) in index:
                columns += index[fold(part)]
            elif span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= len(header):
                columns += range(int(span[1]) - 1, int(span[2] or span[1]))
            else:
                raise InputError(
                    f"there is no column {part!r}{suggestion(part, header)}: give a heading, or a "
                    f"number from 1 to {len(header)}"
                )
    return list(dict.fromkeys(columns))


def one_column(header: Sequence[str], wanted: str | None) -> list[int]:
    """The column that an option names, if it is given."""
    if len(columns := resolve(header, [wanted] if wanted else [])) > 1:
        raise InputError(f"{wanted!r} stands for {len(columns)} columns: give one's number")
    return columns


def free_columns(header: Sequence[str], options: Options) -> list[int]:
    """The columns that may hold the ranking."""
    others = [*options.ignore, *filter(None, (options.weight, options.label))]
    taken = set(resolve(header, others))
    if options.columns:
        return [j for j in resolve(header, options.columns) if j not in taken]
    return [j for j, text in enumerate(header) if j not in taken and not says(text, "weight")]


def pick(titles: Sequence[str], wanted: str | None) -> int:
    """Which of several questions to read."""
    if wanted is None and len(titles) == 1:
        return 0
    listed = "; ".join(f"{i}: {quoted([title])}" for i, title in enumerate(titles[:20], start=1))
    numbers = [str(i) for i in range(1, len(titles) + 1)]
    if wanted is None:
        raise Unsettled(
            f"there are {len(titles)} ranking questions ({listed}). Choose one by its number or by "
            f"words from it, as in {option('question', '1')}, or give a ranking's --columns",
            "question",
            numbers,
        )
    for matches in (
        [i for i, title in enumerate(titles) if fold(title) == fold(wanted)],
        [i for i, number in enumerate(numbers) if number == wanted],
        [i for i, title in enumerate(titles) if fold(wanted) in fold(title)],
    ):
        if len(matches) == 1:
            return matches[0]
    raise InputError(f"{wanted!r} does not single out a question: give its number ({listed})")


def typed(name: str, columns: Iterable[int], header: Sequence[str]) -> str:
    """An option with columns' numbers. One that is a heading too has to be written as a range."""
    numbers = (str(j + 1) for j in columns)
    return option(name, ",".join(f"{n}-{n}" if n in header else n for n in numbers))
