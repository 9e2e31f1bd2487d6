"""The sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from fprep._checks import suggestion
from fprep.errors import InputError
from fprep.io.records import MAX_BYTES, quoted
from fprep.io.tables.grid import Grid, Row, cell_text, make_grid

_MAX_ROWS = 2**20  # Excel's own limit
_MAX_CELLS = 2 * 10**8


def sheets(data: bytes, wanted: str | None) -> dict[str, Grid]:
    """The visible sheets, or else the one wanted."""
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            modes = (True, False) if _has_formulas(data) else (True,)
            books = [
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
                for values in modes
            ]
            padded = _has_leading_zeros(data)
            grids = {
                sheet.title: make_grid(_rows([book[sheet.title] for book in books], padded))
                for sheet in books[0].worksheets
                if (wanted is None and sheet.sheet_state == "visible")
                or sheet.title.casefold() == (wanted or "").casefold()
            }
        if wanted is not None and not grids:
            names = books[0].sheetnames
            close = suggestion(wanted, names)
            raise InputError(f"there is no sheet {wanted!r}{close}, only {quoted(names)}")
        return grids
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each raise their own
        raise InputError(
            f"this is not a sound xlsx workbook ({type(error).__name__}): it may be cut off. "
            "Save it again, as xlsx or CSV"
        ) from None


def _has_formulas(data: bytes) -> bool:
    """Check the archive before it is unpacked, and see whether any cell is computed."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("this is a zip archive or an ods file: unpack it, or save it as xlsx")
        size = sum(member.file_size for member in archive.infolist())
        if size > min(MAX_BYTES, 10**7 + 200 * len(data)):
            raise InputError(f"the workbook unpacks to {size:,} bytes, over the limit: use CSV")
        parts = (name for name in archive.namelist() if "worksheets/" in name)
        return any(re.search(rb"<(?:\w+:)?f[ >]", archive.read(name)) for name in parts)


def _has_leading_zeros(data: bytes) -> bool:
    """Whether any number format is like ``000``. Only then are the cells' formats worth reading."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (name for name in archive.namelist() if name.endswith("styles.xml"))
        return any(re.search(rb"formatCode=.00+[\"']", archive.read(name)) for name in parts)


def _as_shown(cell: Any) -> object:
    """A whole number with the zeros that its format puts in front, as in the id ``007``."""
    if cell.data_type == "n" and re.fullmatch("0{2,30}", cell.number_format or ""):
        text = cell_text(cell.value)
        return text.zfill(len(cell.number_format)) if text.isdigit() else cell.value
    return cell.value


def _rows(views: list[Any], padded: bool) -> Iterator[Row]:
    """A sheet's values. A formula that was never computed, such as a name ``=A``, is its text."""
    for view in views:
        view.reset_dimensions()  # some programs write them wrongly
    cells = 0
    rows = [view.iter_rows(values_only=True) for view in views]
    if padded:
        rows[0] = ([_as_shown(cell) for cell in row] for row in views[0].iter_rows())
    for number, (values, *formulas) in enumerate(zip(*rows, strict=True), start=1):
        if number > _MAX_ROWS or (cells := cells + len(values)) > _MAX_CELLS:
            raise InputError(f"row {number}: the sheet is larger than the limit: use CSV")
        if formulas:
            values = [
                formula if value is None and not _computes(formula) else value
                for value, formula in zip(values, formulas[0], strict=True)
            ]
        row = [cell_text(value) for value in values]
        while row and not row[-1]:
            row.pop()
        yield number, row


def _computes(formula: object) -> bool:
    """Whether a formula can have come out blank: it calls a function or reads another sheet."""
    return not isinstance(formula, str) or bool(re.search(r'[(!"]', formula))
