"""The one list of text formats: how each is recognised, in the order in which they are tried."""

import re
from collections.abc import Callable
from itertools import islice

from fprep.errors import InputError
from fprep.io import named
from fprep.io.blt import read_blt
from fprep.io.categories import read_categories
from fprep.io.preflib import not_rankings, read_legacy, read_preflib
from fprep.io.records import LAYOUTS, Found, Notes

READERS: dict[str, Callable[[str, Notes], Found]] = {
    "preflib": read_preflib,
    "preflib-legacy": read_legacy,
    "preflib-cat": read_categories,
    "blt": read_blt,
    "blt-openstv": lambda text, notes: read_blt(text, notes, "blt-openstv"),
    "blt-droop": lambda text, notes: read_blt(text, notes, "blt-droop"),
    "abif": named.read_abif,
    "cvotes": named.read_cvotes,
    "votekit": named.read_votekit,
    "pabulib": named.read_pabulib,
}
FORMATS = (*READERS, "scottish-csv", "table", *LAYOUTS)
ENDINGS = dict.fromkeys(("csv", "tsv", "xlsx"), "table") | {"pb": "pabulib", "cat": "preflib-cat"}
ENDINGS |= dict.fromkeys(("soc", "soi", "toc", "toi"), "preflib")

# A signature is matched against the top of the file, in which the lines are stripped and blank ones
# are left out. What it gives is a key of READERS, or else the name of something that is not read.
_COMMENTS = r"(?:#.*+\n)*+"
_ABIF_HEAD = r"(?:[#{=\[].*+\n)*+"
_ABIF_VOTE = rf"(?:\d+ *[:*](?: *+(?:[^\d\n].*+|\d+ *[>=].*+))?\n{_ABIF_HEAD})"
_SIGNATURES = (
    (r"(?=#)(?s:.*?)^#[ \t]*(?i:NUMBER CATEGORIES|DATA TYPE[ \t]*:[ \t]*cat\b)", "preflib-cat"),
    (r"(?=#)(?s:.*?)^#[ \t]*(?i:NUMBER ALTERNATIVES|ALTERNATIVE NAME|DATA TYPE)", "preflib"),
    (r"(?:#.*\n)*?#/(?i:Candidates|Number of Seats|Implicit Ranking|Weight Allowed):", "cvotes"),
    (rf"{_COMMENTS}\d+: ?[\d{{][\d{{}}, ]*$", "preflib"),
    (rf"{_COMMENTS}\d+\n\d+,", "preflib-legacy"),
    (r'(?s:.*?)^[";,\t]*META\W+(?i:key|value|description|num_projects)\b', "pabulib"),
    (r'(?:.*\n){0,9}?[";,\t]*VoteKit \w+Profile', "votekit"),
    (
        rf"{_COMMENTS}(?:/\*|(?=\d+[ \t]+\d+(?:,*$|[ \t#]))(?s:.*?)(?:^0,*[ \t]*(?:$|#)| 0\b))",
        "blt",
    ),
    (rf"{_ABIF_HEAD}(?:{_ABIF_VOTE}{{20}}|{_ABIF_VOTE}++\Z)", "abif"),
    (r"(?:#.*+\n|(?!#)[^,;\t\n]*+\n)*?[^#,;\t\n>]++>[^#,;\t\n*]++\* ?\d+$", "cvotes"),
    (r"[<{](?s:.*?)CastVoteRecordReport", "a cast vote record in NIST's JSON or XML format"),
    (r'\{(?s:.*?)"Sessions"', "a cast vote record in Dominion's JSON format"),
    (r"<(?s:.*?)<Cvr\b", "a cast vote record in Hart's XML format"),
    (r'(?i:<(?:!doctype|html|\?xml))|\{\s*"|\[\s*[\[{]', "a web page, XML or JSON"),
    (
        r".*(?i:Vote ?Collection ?Point ?N.*Paper ?No|Senate BTL Preferences)",
        "a file of Australian Senate preferences, with a rank for each box above the line and "
        "below it",
    ),
    (r"(?:[.#].*\n)*+[\d-]+, \d+, \d+, \d+\) ", "a ChoicePlus Pro ballot file"),
    (r"(?:\d{45}\n){3}", "a ballot image file, with a line of digits for each ballot and rank"),
    (r"(?:.*\n){0,60}?(?:V: [\w-]+[ \t].*\n){2}", "a Debian tally sheet"),
)


def recognise(text: str, ending: str) -> str:
    """The format by its signature; failing that by the file's ending; failing that, a table."""
    lines = filter(None, map(str.strip, text.lstrip()[:20_000].split("\n")))
    top = "".join(f"{line}\n" for line in islice(lines, 2000))
    for signature, format in _SIGNATURES:
        if re.match(signature, top, re.MULTILINE):
            if format not in READERS:
                raise InputError(
                    f"this is {format}, which fprep does not read: make a table of it, with names "
                    "under ranks or ranks under names"
                )
            return format
    if ending == "cat":
        return "preflib-cat"
    if ending == "wmd":
        raise not_rankings(ending)
    format = ENDINGS.get(ending, ending)
    opening = {"preflib": "#", "blt": r"[\d \t]+\n", "abif": "", "cvotes": "", "pabulib": "META"}
    return format if format in opening and re.match(opening[format], top) else "table"
