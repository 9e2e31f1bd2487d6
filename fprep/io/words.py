"""What a cell says: a name, a rank, a count or a marker."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from fprep.errors import InputError
from fprep.io.records import MAX_FILE_VOTERS, OVERVOTE, SKIPPED, Notes, quoted

ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"),
    *("tenth", "eleventh", "twelfth", "thirteenth", "fourteenth", "fifteenth", "sixteenth"),
    *("seventeenth", "eighteenth", "nineteenth", "twentieth"),
)
RANK_WORD = r"(?:rank(?:ed|ing)?|choice|pref(?:erence)?|place|position|pick|priority|favou?rite)"
ORDINAL = rf"(?:\d{{1,6}} ?(?:st|nd|rd|th)|{'|'.join(ORDINALS)})"
POINTS = r"(?:points?|pts?|stars?|punkte?|punten|pun?t[oi]s?)"

_RANK = re.compile(
    rf"(?:{RANK_WORD}[ _.-]?)?(?:[#=]|no\.? ?)?({ORDINAL}|\d{{1,6}})(?:[.,]0{{1,20}}|[.)º°=])?"
    rf"(?:[ _-]?{RANK_WORD}| ?{POINTS})?(?: \([^()]*\)| - \D+)?"
)
_NUMBER = re.compile(r"[-+]?(?:\d{1,30}(?:[.,]\d{0,30})?|\.\d{1,30})(?:e[-+]?\d{1,2})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([,. '])\d{3}(?:\1\d{3}){0,8}")
_INVISIBLE = dict.fromkeys(map(ord, "\0\ufeff\u200b"))
# What a word processor makes of apostrophes, quotation marks and hyphens; and spaces go.
_TYPED = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2013\u2014", "''\"\"---", " ")
_MARKERS = dict.fromkeys(("undervote", "skipped", "(blank)", "-", "--"), SKIPPED)
_MARKERS["overvote"] = OVERVOTE
# Words for no choice, as `fold` leaves them. The doubtful ones may also be a candidate's name.
FILLERS = {"n/a", "#n/a", "xxx", "unranked", "notranked", "selectone", "pleaseselect"}
FILLERS |= {f"no{word}" for word in ("answer", "choice", "opinion", "preference", "rank", "vote")}
FILLERS |= {"nopref", "noprefs", "nopreferences", "nochoices"}
FILLERS |= {"absent", "didnotvote", "noresponse", "notanswered", "spoilt", "spoiled", "n.a", "<na>"}
DOUBTFUL = {"na", "nan", "none", "null", "blank", "under", "over", "x", "0"}
DOUBTFUL |= {"abstain", "abstained", "abstention", "invalid", "void"}
_NO_RANK = FILLERS | DOUBTFUL - {"x"}


def tidy(text: str) -> str:
    """A name with composed accents, single spaces and nothing invisible around it."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def plain(text: str) -> str:
    """Tidy, in lower case, and with ordinary forms of digits and letters."""
    return unicodedata.normalize("NFKC", tidy(text)).casefold()


@lru_cache(2**14)
def fold(text: str) -> str:
    """What two spellings of one name have in common."""
    key = plain(text).translate(_TYPED)
    return key.removesuffix(".") or key


def naturally(text: str) -> tuple[list[str], str]:
    """A key that sorts 'option2' before 'option10'."""
    parts = re.split("([0-9]+)", text)
    return [part.zfill(20) if i % 2 else part for i, part in enumerate(parts)], text


def marker(text: str) -> int | None:
    """The code of a word that stands where a name would, and is not one."""
    return _MARKERS.get(fold(text).removeprefix("$"))


@lru_cache(2**14)
def rank_of(text: str) -> int | None:
    """The rank in ``2``, ``2.0``, ``2nd``, ``Second choice`` or ``Rank 2``."""
    text = plain(text)
    if found := _RANK.fullmatch(text):
        word = found[1]
        return ORDINALS.index(word) + 1 if word in ORDINALS else int(word.rstrip("stndrh "))
    number = _number(text)
    return int(number) if number is not None and 0 <= number < 10**6 and number % 1 == 0 else None


@lru_cache(2**14)
def ranks_of(text: str) -> tuple[int, ...] | None:
    """The ranks in a candidate's cell: none for ``n/a``, several for ``1st, 3rd``."""
    if (rank := rank_of(text)) is not None:
        return (rank,)
    if marker(text) is not None or fold(text) in _NO_RANK:
        return ()
    ranks = [rank_of(part) for part in re.split(r"[;|]|, |,(?=\d+[a-z])", text)]
    return None if None in ranks else tuple(rank for rank in ranks if rank is not None)


def is_number(text: str) -> bool:
    """Whether a cell holds digits and no word."""
    return _number(plain(text)) is not None


def is_value(text: str) -> bool:
    """Whether a cell holds a number, a rank or a marker, as a name would not."""
    return is_number(text) or rank_of(text) is not None or marker(text) is not None


def count_of(text: str) -> int:
    """A number of voters."""
    word = plain(text)
    if grouped := _GROUPED.fullmatch(word):
        if grouped[1] in ",." and word.count(grouped[1]) == 1:
            raise InputError(
                f"the count {text!r} could be thousands or a decimal: write it in digits alone"
            )
        word = word.replace(grouped[1], "")
    number = _number(word)
    if number is not None and number > MAX_FILE_VOTERS:
        raise InputError(f"the count is {word} voters, and {MAX_FILE_VOTERS:,} is the limit")
    if number is None or number < 0 or number % 1:
        what = "empty" if not word else quoted([text])
        what = f"negative ({word})" if number is not None and number < 0 else what
        raise InputError(f"the count is {what}: it must be a whole number of voters, 0 or more")
    return int(number)


def _number(word: str) -> Decimal | None:
    return Decimal(word.replace(",", ".")) if _NUMBER.fullmatch(word) else None


def distinct_names(names: Sequence[str], notes: Notes, parties: Sequence[str] = ()) -> list[str]:
    """Names for numbered candidates, who stay apart even where the file calls two the same."""
    result = [tidy(name) or str(a) for a, name in enumerate(names, start=1)]
    first = list(result)
    numbers = [str(a) for a in range(1, len(names) + 1)]
    for extras in ([tidy(party) for party in parties], numbers):
        times = Counter(result)
        for a, extra in enumerate(extras):
            if extra and times[result[a]] > 1:
                result[a] += f" ({extra})"
    if len(set(result)) < len(result):
        result = [f"{name} ({a})" for a, name in zip(numbers, first, strict=True)]
    if renamed := [new for old, new in zip(first, result, strict=True) if old != new]:
        notes.changes.append(f"Candidates who share a name were told apart: {quoted(renamed)}.")
    return result
