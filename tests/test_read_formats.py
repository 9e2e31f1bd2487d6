"""Formats and exports that are known by their signatures, and those that are refused by name."""

import pytest
from ballot_files import described, reading, workbook

from fprep import InputError

VOTEKIT = (
    "VoteKit RankProfile{} / Candidates / {} / Max Ranking Length / 3 / Includes Voter Set / True"
    " / =,=,=,= / Ranking_1,Ranking_2,Ranking_3,&,Weight,&,Voter Set / {}"
)
VOTEKIT_BALLOTS = "{'0'},{},{'1'},&,2.0,&,Pat,Sam / {'2'},,,&,1.0,&"
PABULIB = (
    "META / key;value / num_projects;3 / num_votes;3 / vote_type;ordinal / PROJECTS / "
    'project_id;cost;name / 7;10;Ann / 8;20;"Bo" / 12;30;Cy / VOTES / voter_id;vote;age / '
    "1;7,8;40 / 2;7,8; / 3;12;19"
)
CHOICES = [(name, rank) for rank in (1, 2) for name in ("Ann", "Bo", "Cy")]
MARKS = "1,0,0,0,1,0 / 2,1,0,0,0,1,0 / 3,0,0,1,0,0,0"
IDS = ",".join(
    f'"{{""ImportId"":""{code}""}}"' for code in ("x", "QID1_1", "QID1_2", "QID1_3", "y")
)
ANSWERS = "2026-01-01,1,2,,3 / 2026-01-01,1,2,,1 / 2026-01-02,,,1,2"
TEXTS = "Start Date,Chair - Ann,Chair - Bo,Chair - Cy,Chair - Display Order"
LEGACY = TEXTS.replace(" - ", "-").replace("Start Date", "ResponseID")

SAME = {
    "abif": "2:Ann>Bo / 1:Cy",
    "abif, declared": '{"title": "T"} / =A:[Ann] # her / =B:"Bo" / # x / 2: A > [Bo] / =C:Cy / 1:C',
    "abif, bare keys": "{max_rating: 6} / {shown: true} / 2:Ann>Bo / 1:Cy",
    "abif, older": "[Ann]: A / [Bo]: B / [Cy]: C / 2 * A>B # most / 1 * C",
    "abif, ratings": "2: Bo/3, Ann/5, Cy/0 / 1: Cy/1, Ann/0, Bo/0",
    "abif, both": "2: Ann/5>Bo/3 / 1: Cy/5>Ann/0=Bo/0",
    "cvotes": "# Club / #/Candidates: Ann ; Bo;Cy / a, b || Ann > Bo * 2 # most / Cy > Ann = Bo",
    "cvotes, bare": "Ann > Bo * 2 / Cy",
    "votekit": VOTEKIT.format("", "(Ann:0),(Bo:1),(Cy:2)", VOTEKIT_BALLOTS),
    "votekit, v2": VOTEKIT.format(",v2", "(Ann:str:0),(Bo:str:1),(Cy:str:2)", VOTEKIT_BALLOTS),
    "pabulib": PABULIB,
    "qualtrics": f"StartDate,Q1_1,Q1_2,Q1_3,Q1_DO_1 / {TEXTS} / {IDS} / {ANSWERS}",
    "qualtrics, two rows": f"StartDate,Q1_1,Q1_2,Q1_3,Q2 / {TEXTS} / {ANSWERS}",
    "qualtrics, no codes": f"{TEXTS} / {IDS} / {ANSWERS}",
    "qualtrics, legacy": f"V1,Q1_1,Q1_2,Q1_3,Q2 / {LEGACY} / {ANSWERS}",
    "surveymonkey": f"Respondent ID,Chair,,,Pets / ,Ann,Bo,Cy,Response / {ANSWERS}",
    "surveymonkey, no ids": f"Town,Chair,,,Pets / Response,Ann,Bo,Cy,Response / {ANSWERS}",
    "clear ballot": "RowNumber,"
    + ",".join(f'"Choice_1_1:Chair, Club:{r}:Vote For 1:{a}:NON"' for a, r in CHOICES)
    + f" / 1,{MARKS}",
    "dominion": "Club,5.1 / ,Levy (Vote For=1)"
    + ',"Chair (Number of positions=1, Number of ranks=2)"' * 6
    + " / ,Yes,"
    + ",".join(f"{a}({r})" for a, r in CHOICES)
    + ' / CvrNumber,,,,,,, / ="1",1,1,0,0,0,1,0 / ="2",,1,0,0,0,1,0 / ="3",0,0,0,1,0,0,0',
    "marks": "ID," + ",".join(f"{a} ({r})" for a, r in CHOICES) + f" / 1,{MARKS}",
    "ess": workbook(
        S=[
            ["Cast Vote Record", "Ballot Style", "Chair 1st Choice (4)", "Chair 2nd Choice (9)"],
            [1, 1, "Ann (11)", "Bo (22)"],
            [2, 1, "Ann", "Bo (22)"],
            [3, 2, "Cy (13)", "#N/A"],
        ]
    ),
    "elekto": "Ann,Bo,Cy / 1,2,No opinion / 1,2,3 / No opinion,No opinion,1",
    "civs": "Ann,Bo,Cy / 1,2,3 / 1,2,- / 3,3,1",
    "python lists": "ID,Order / 1,\"['Ann', 'Bo']\" / 2,\"['Ann', 'Bo', 'Cy']\" / 3,['Cy']",
    "blt, zeros": '3 1 / 1 1 0 2 0 / 1 0 1 2 0 / 1 3 0 0 0 / 0 / "Ann" / "Bo" / "Cy" / "T"',
    "blt, quoted twice": "3 1 / 2 1 2 0 / 1 3 0 / 0 / "
    + " / ".join(f'"""{a}"" ""Green"""' for a in ("Ann", "Bo", "Cy", "T")),
}


@pytest.mark.parametrize("kind", SAME)
def test_each_format_gives_the_same_ballots(kind):
    found = reading(SAME[kind])
    assert found.profile.names == ("Ann", "Bo", "Cy")
    assert described(found.profile).replace("1 Ann>Bo, 1 Ann>Bo", "2 Ann>Bo") == "2 Ann>Bo, 1 Cy"
    assert reading(SAME[kind], format=found.format).profile == found.profile


@pytest.mark.parametrize(
    ("text", "ballots", "note"),
    [
        ("3:[A, #1]>B / 4: / 1:B", "3 A, #1, 1 B", "Blank ballots left out: 4"),
        ("=A:[Ann] / 3:A>Z", "3 Ann", "ranked but not declared: 'Z'"),
        ("3:A/2,B/5", "3 B", "sizes are not used"),
        ("#/Weight Allowed: true / A > B ^7 * 2 / B", "14 A, 1 B", "count as so many voters"),
        ("#/Candidates: A;B / A > B ^7 * 2 / B", "2 A, 1 B", "Weights after ^ ignored"),
        ("#/Candidates: A;B / Z > B / /EMPTY_RANKING/ * 2", "1 B", "removed: 'Z'"),
        ("#/Implicit Ranking: false / a > A", "1 a", "implicit ranking is off"),
        (PABULIB, "1 Ann>Bo, 1 Ann>Bo, 1 Cy", "Costs and the budget are not used"),
        ("A(1),B(1),C(1),A(2),B(2),C(2) / 1,1,0,0,0,1", "1 A=B", "Ballots with a tie: 1"),
        ('2 1 / 1 1 0 / 0 / Al "Green Party" / Bo "Red Party" / T', '1 Al "Green Party"', "BLT"),
    ],
)
def test_what_is_done_is_said(text, ballots, note):
    found = reading(text)
    assert described(found.profile) == ballots
    assert note in " ".join(found.understood + found.changes)


def test_reversed_columns_give_the_same_ballots():
    def reverse(text, sign):
        return " / ".join(sign.join(line.split(sign)[::-1]) for line in text.split(" / "))

    monkey = "Respondent ID,Chair,,,Lunch, / ,A,B,C,X,Y / 7,1,2,3,2,1 / 8,3,1,2,1,2"
    assert described(reading(reverse(monkey, ","), question="Chair").profile) == "1 A>B, 1 B>C"
    assert described(reading(reverse(monkey, ","), question="Lunch").profile) == "1 Y, 1 X"
    padded = PABULIB.replace("PROJECTS", "PROJECTS;;").replace("VOTES", "VOTES;;")
    assert reading(reverse(padded, ";")).profile == reading(PABULIB).profile


def test_other_numbers_in_a_heading_are_not_its_rank():
    header = ["Cast Vote Record"]
    for office, place in (("Mayor", "Citywide"), ("Council", "17th District")):
        header += [f"{office} Choice {r} of 2 {place} ({r}24{len(place)})" for r in (1, 2)]
    text = f"{','.join(header)},Judge (026940) / 1,A,B,X,Y,J / 2,B,C,Y,X,J"
    assert described(reading(text, question="mayor").profile) == "1 A>B, 1 B>C"
    assert described(reading(text, question="council").profile) == "1 X, 1 Y"
    with pytest.raises(InputError, match="there are 2 ranking questions"):
        reading(text)


def test_a_surveys_tick_boxes_are_no_ranking_and_may_name_candidates():
    text = (
        "Respondent ID,Chair,,Known,, / ,A,B,A,B,C; or D" + " / 7,1,2,A,B,C; or D / 8,2,1,A,," * 2
    )
    assert described(reading(text).profile) == "1 A, 1 B, 1 A, 1 B"


def test_signatures_do_not_backtrack_over_comments():
    assert reading("# A note / " * 500 + "2:A>B").profile.n == 2
    with pytest.raises(InputError, match="no rankings"):
        reading("".join(f"# Note {chr(200 + i)} / " for i in range(500)))


def test_numbered_headings_alone_are_no_qualtrics_export():
    assert described(reading("V1,V2 / A,B / B,A").profile) == "1 A, 1 B"
    two_headers = "Start Date,p1,p2 / Start Date,A,B / 2026-01-01,1,2 / 2026-01-02,2,1"
    assert reading(two_headers).profile.names == ("A", "B")


def test_seats_and_titles_are_kept():
    assert reading("#/Number of Seats: 2 / A > B > C").seats == 2
    assert reading(SAME["abif, declared"]).title == "T"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3:A>B / 2:B>", "line 2: 'B>' is not a ranking"),
        ("3:A,B / 2:B", "line 1: commas give no order"),
        ("=A:[Ann] / =A:[Al] / 3:A", "line 2: 'A' is given two names"),
        (f"{10**12}:A>B", "line 1: .* limit"),
        ("#/Candidates: A;B / A < B", "line 2: .* is not a ballot"),
        ("#/Candidates: A;B / A > B * 8 ^7", "line 2: .* is not a ballot"),
        ("#/Candidates: A;B / A > /EMPTY_RANKING/", "line 2: .* is not a ballot"),
        (VOTEKIT.format("", "(A:0)", "{'0'},,,&,1.5,&"), "line 10: .* whole number"),
        (VOTEKIT.format("", "(A:0)", "{'1'},,,&,1,&"), "line 10: '1' is not in the file's list"),
        (VOTEKIT.format("", "(A:0)", "{'0'},,,&,1"), "line 10: expected"),
        ("VoteKit ScoreProfile / Candidates", "one of scores"),
        (PABULIB.replace("ordinal", "scoring"), "has 'scoring' votes"),
        (PABULIB.removesuffix(" / 3;12;19"), "num_votes is 3, but the file has 2"),
        (PABULIB.partition(" / VOTES")[0], "no table VOTES.*cut off"),
        (SAME["marks"] + " / 4,0,0,17,0,0,0", "line 5: in column 4, '17' is not 0 or 1"),
        ("A(1),B(1),A(2),C(2) / 1,0,0,1", "not a column for every candidate at every rank"),
        ('{"@type": "CVR.CastVoteRecordReport", "CVR": []}', "NIST"),
        ('<?xml version="1.0"?> / <CastVoteRecordReport>', "NIST"),
        ('{"Version": "5.10", "Sessions": []}', "Dominion's JSON"),
        ("State,Division,Vote Collection Point Name,Batch No,Paper No,A:Reds / x", "Senate"),
        ("Election - Senate BTL Preferences for State NT / CandidateId,Preference", "Senate"),
        ("# Ward 1 / 000001-00-0001, 10001, 001, 1) C04[1],C03[2]", "ChoicePlus Pro"),
        (" / ".join(["0" * 44 + "1"] * 3), "ballot image"),
        ("Tally / V: 12-3 ann / V: 3-21 bo", "Debian"),
    ],
)
def test_a_refusal_names_the_format_or_the_damage(text, cause):
    with pytest.raises(InputError, match=cause):
        reading(text)


def test_a_zero_that_may_end_a_ballot_is_not_guessed_at():
    text = "4 1 / 2 1 0 3 4 0 / 1 2 0 / 0 / A / B / C / D / T"
    with pytest.raises(InputError, match=r"line 2: .*blt-openstv.*blt-droop"):
        reading(text)
    assert described(reading(text, format="blt-openstv").profile) == "2 A>C>D, 1 B"
    assert described(reading(text, format="blt-droop").profile) == "2 A, 3 D, 1 B"
