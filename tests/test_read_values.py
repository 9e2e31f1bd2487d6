"""Files of utilities, costs and approvals give the table that was typed, or a refusal."""

import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from ballot_files import reading as read
from ballot_files import workbook

import fprep
from cases import election_of, random_case, with_numbers
from fprep import InputError, Profile

UTILITIES, COSTS, APPROVALS = ({"values": kind} for kind in ("utilities", "costs", "approvals"))
NAMES, RATED, TICKED = ["Ann", "Bo", "Cy"], [[5, 0, 2.5], [-1, 3, 4]], [[1, 0, 1], [0, 1, 0]]
CAT = (
    "# DATA TYPE: cat / # NUMBER ALTERNATIVES: 3 / # NUMBER VOTERS: 6 / # NUMBER CATEGORIES: 2 / "
    "# CATEGORY NAME 1: Yes / # CATEGORY NAME 2: No / # ALTERNATIVE NAME 1: Ann / "
    "# ALTERNATIVE NAME 2: Bo / # ALTERNATIVE NAME 3: Cy / 3: {1,3},2 / 2: 2,{1, 3} / 1: {},{1,2}"
)
BIDS = (
    CAT.partition(" / 3: ")[0].replace("CATEGORIES: 2", "CATEGORIES: 3").replace("2: No", "3: No")
    + " / # CATEGORY NAME 2: Maybe / 5: 1,3,2 / 1: {},{2,3},{}"
)
PABULIB = (
    "META / key;value / num_projects;3 / num_votes;2 / budget;9 / vote_type;approval / PROJECTS / "
    "project_id;cost;name / 7;5;Ann / 8;5;Bo / 9;1;Cy / VOTES / voter_id;vote / 1;9,7 / 2;8"
)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Ann,Bo,Cy / 5,0,2.5 / -1,3,4", {}),
        ("Voter,Ann,Bo,Cy,Comments / Di,5,0,2.5,none / Ed,-1,3,4,3 is fair", {"ignore": 5}),
        ("ID,Timestamp,Ann,Bo,Cy / 7,2024-01-02 10:00,5,0,2.5 / 9,2024-01-03 9:00,-1,3,4", {}),
        (",Ann,Bo,Cy / 0,5.0,0.0,2.5 / 1,-1.0,3.0,4.0", {}),
        ("Town;Ann;Bo;Cy / Ayr;5;0;2,5 / Rye;-1;3;4", {}),
        ("Our ratings /  / Ann\tBo\tCy / +5\t0\t25e-1 / \u22121\t3\t4", {}),
        ("Date,May / Name,Ann,Bo,Cy / Di,5,0,5/2 / Ed,-1,3,4 / Total,4,3,6.5", {}),
        ("Ann,Bo,Cy / 5,,2.5 / -1,3,4", {"missing": 0}),
        ("Ann,Bo,Cy / 5,0,2.5 / N/A,3,4", {"missing": "-1"}),
        ("Ann,Bo,Cy / 5,0,2.5 / pass,3,4", {"missing": -1, "blank": "pass"}),
        ("Ann,Bo,Cy / Great,0,so-so / Bad,3,4", {"worth": "great=5, So-so=2.5,bad=-1"}),
        ("Ann,Bo,Cy / 99,0,2.5 / -1,3,4", {"worth": {99: 5}}),
        ("Ann,Bo,Cy / 5 (best),0 stars,2.5 / -1 - awful,3 points,4", {}),
        ("Ann,Bo,Cy / $5,0,$2.50 / -$1,$3,$4", {}),
        ("Ann,Bo,Cy / 5 km,0 km,2.5km / -1 km,3 km,4 km", {}),
        ("Age,Rate [Ann],Rate [Bo],Rate [Cy] / 30,5,0,2.5 / 41,-1,3,4", {}),
        ("A [x],A [y],B [Ann],B [Bo],B [Cy] / 1,1,5,0,2.5 / 2,2,-1,3,4", {"question": "B"}),
        ("Age,Ann,Bo,Cy / 30,5,0,2.5 / 41,-1,3,4", {"columns": "2-4"}),
        ("Cy,Di,Ann,Bo / 2.5,9,5,0 / 4,,-1,3", {"withdraw": "Di", "tie_break": "Ann,Bo"}),
        ("Ann,Bo,Cy / 5,0,2.5 / Ann,Bo,Cy / -1,3,4", {}),
        (
            "Who,What,Stars / z,Cy,2.5 / a,Bo,3 / z,Ann,5 / a,ann,-1 / a,Cy,4",
            {"format": "long", "missing": 0},
        ),
    ],
)
def test_a_table_of_numbers(text, options):
    assert read(text, **UTILITIES, **options).profile == Profile.from_utilities(RATED, None, NAMES)
    assert read(text, **COSTS, **options).profile == Profile.from_costs(RATED, None, NAMES)


@pytest.mark.parametrize(
    "text",
    [
        "Ann,Bo,Cy / 1,0,1 / 0,1,0",
        "Name,Ann,Bo,Cy / Di,x,,X / Ed,,x,",
        "Ann;Bo;Cy / TRUE;FALSE;yes / No;✓;",
        "Respondent,Ann,Bo,Cy / 1,Ann,,Cy / 2,,Bo,",
        "Member,Ann,Bo,Cy / Ann,x,,x / Bo,,x,",
        "ID,Tick all that apply / 1,Ann;Cy; / 2,Bo;",
        "Choice 1,Choice 2 / Cy,Ann / Bo,",
        PABULIB,
    ],
)
def test_approvals(text):
    assert read(text, **APPROVALS).profile == Profile.from_utilities(TICKED, None, NAMES)


@pytest.mark.parametrize(
    ("text", "options", "table"),
    [
        ("A;B / 1.234;2,5", {}, [[1234, 2.5]]),
        ('A,B / "1,234",2.5', {}, [[1234, 2.5]]),
        ("A,B / 1.234,2", {}, [[1.234, 2]]),
        ("A;B / 1,234;2", {"accept": "numbers"}, [[1.234, 2]]),
        ("A;B / 1 234 567;0,125", {}, [[1234567, 0.125]]),
        ("A,B / 10000000000000001,10000000000000000", {}, [[10**16 + 1, 10**16]]),
        ("A,B / 1/3,0.5", {}, [[Fraction(1, 3), 0.5]]),
        ("1,2 / 3,4", {"header": 0}, [[1, 2], [3, 4]]),
        ("Miles / 1,2 / 3,4", {"header": 0}, [[1, 2], [3, 4]]),
        ("1,2 / 3,4", {"header": 1}, [[3, 4]]),
        ("node,7,8,9 / 7,0,1,2 / 8,1,0,3 / 9,2,3,0", {}, [[0, 1, 2], [1, 0, 3], [2, 3, 0]]),
        (",1,2 / Ayr,3,4 / Rye,5,6", {}, [[3, 4], [5, 6]]),
        ("Yes,No,Abstain / 3,4,5", {"accept": "columns"}, [[3, 4, 5]]),
        ("Age,Bo / 3,4", {"accept": "columns"}, [[3, 4]]),
    ],
)
def test_numbers_that_need_care(text, options, table):
    profile = read(text, **COSTS, **options).profile
    assert profile == Profile.from_costs(table, names=profile.names)


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("Ann,Bo,Cy / 5,1,2 / 5,,2", UTILITIES, "line 3: there is no entry for 'Bo'.*--missing"),
        ("Ann,Bo,Cy / 5,n/a,2", COSTS, "no entry for 'Bo'"),
        ("Ann,Bo,Cy / 5,,2 / 1,,2", COSTS, "no entry for 'Bo'"),
        ("Ann,Bo / 5,2", {**COSTS, "add": "Cy"}, "no entry for 'Cy'"),
        ("Ann,Bo,Cy / 5,1,2 / 5,good,2", UTILITIES, "line 3: in column 2, 'good'.*--worth"),
        ("Ann,Bo,Cy / 5,good,2", UTILITIES, "'good'"),
        ("Ann,Bo,Cy / 5,1,2 / 5,2,inf", COSTS, "'inf' is not a finite number"),
        ("Ann,Bo,Cy / 5,1,1e999", COSTS, "'Cy' seems to hold values"),
        ("Ann;Bo / 1.234;2", COSTS, "thousands or a decimal"),
        ('Ann,Bo / "1,234",2', COSTS, "thousands or a decimal"),
        ("Ann;Bo / 1.5;2,5", COSTS, "another decimal sign"),
        ("Ann,Bo / 5 km,300 m", COSTS, "unit"),
        ("1,2 / 3,4", COSTS, "could be names or a ballot"),
        ("Di,1,2 / Ed,3,4", COSTS, "could be names or a ballot"),
        (",1,2 / 3,4,5 / 3,4,5", {**COSTS, "missing": 0}, "could be names or a ballot"),
        ("Ann,Bo / 1,2 / 1,2,5", COSTS, "line 3: column 3 has a value but no heading"),
        ("Ann,Bo,ann / 1,2,3", COSTS, "two columns are headed 'Ann'"),
        ("Town,Population,Ann,Bo / Ayr,900,1,2", COSTS, "'Population' may be no candidate"),
        ("Ann,Bo,Total / 1,2,3", COSTS, "'Total' may be no candidate"),
        ("Kid,Ann,Bo / 1,5,5 / 2,1,2 / 3,1,4 / 4,2,2", COSTS, "'Kid' may be no candidate"),
        ("Kid,Ann,Bo / 731,5,5 / 402,1,2 / 913,1,4 / 144,2,2", COSTS, "'Kid' may be no candidate"),
        ("Ann,Bo,Cy / x,x,x / ?,x,", APPROVALS, "'Ann' seems to hold values"),
        ("Name,Ann,Bo / Di,1,2 / Capacity,9,9", COSTS, "row 3, with 'Capacity'"),
        ("Ann,Bo / 1,2 / 3,2 / 2,5 / 6,9", COSTS, "adds up the others"),
        ("Candidate [A],Candidate [B],C / 1,5,2 / 3,1,4", COSTS, "'C' seems to hold values"),
        ("r1,r2,r3 / A,Z,Z / B,Z,Z / A,B,Z / C,B,Z / B,A,C", APPROVALS, "--blank Z"),
        ("Candidate,Di,Ed / Ann,1,2 / Bo,2,2", COSTS, "transpose"),
        ("Student,Project,Rating / Di,Ann,5", UTILITIES, "--format long"),
        ("a,b,c / Di,Ann,5 / Di,Ann,4", {**COSTS, "format": "long"}, "line 3: .* 'Ann' already"),
        ("Ann,Bo / 1,0 / 1,1 / 2,0", APPROVALS, "line 4: .* not a mark of approval"),
        ("Ann,Bo / ✓,x", APPROVALS, "yes or no"),
        ("Ann,Bo / 1,ok", {**APPROVALS, "worth": "ok=2"}, "worth 1 or 0"),
        ("Ann,Bo / 1,2", {**COSTS, "highest_best": True}, "highest_best"),
        ("Ann,Bo / 1,2", {**COSTS, "missing": "1,5"}, "missing must be a number"),
        ("Ann,Bo / 1,2", {**COSTS, "missing": float("nan")}, "missing must be a number"),
        ("Ann,Bo / 1,2", {**COSTS, "worth": "good"}, "write pairs"),
        ("Ann,Bo / 1,2", {"values": "ratings"}, "values"),
        ("Ann,Bo / 1,2", {"missing": 0}, "--values"),
        ("2: Ann>Bo", UTILITIES, "file of rankings"),
        ("A,B,C / 3,1,1 / 1,1,3 / 1,3,1 / 3,2,1", {}, "--values utilities"),
        ("A,B,C / 1,1, / ,1,", {}, "--values approvals"),
        ("A,B,C / 1.5,0.2,7.5 / 2.5,1.5,3.5", {}, "--values"),
        (BIDS, {}, "--worth .*Yes=3|--worth .*Yes=2"),
        (BIDS, {"worth": "Yes=2,Maybe=1,No=0"}, "no entry for 'Ann'"),
        (BIDS, {"worth": "Yes=2,Mabye=1,No=0"}, "no category 'mabye'"),
        (CAT.replace("1: Yes", "1: No").replace("2: No", "2: Yes"), {}, "--worth"),
        (CAT.replace("{},{1,2}", "{1,2}"), {}, "1 sets for 2 categories"),
        (CAT.replace("{1,3},2", "{1,3},3"), {}, "repeats"),
        (CAT.replace("{1,3},2", "{0,2},1"), {}, "unknown alternative 0"),
        (CAT.rpartition(" / ")[0], {}, "cut off"),
        (CAT, COSTS, "not costs"),
        (PABULIB, COSTS, "not costs"),
        (PABULIB.replace("9,7", "9,6"), {}, "'6' is not in the file's list"),
    ],
)
def test_a_doubtful_file_is_refused(text, options, said):
    with pytest.raises(InputError, match=said):
        read(text, **options)


def test_labels_counts_and_the_account():
    text = "Town,People,Ann,Bo / Ayr,3,1.5,4 / Rye,2,, / Wye,0,99,99 / Usk,1,2,"
    reading = read(text, **COSTS, label="Town", weight="People", missing=7)
    assert reading.profile == Profile.from_costs([[1.5, 4], [2, 7]], [3, 1], ["Ann", "Bo"])
    assert (reading.labels, reading.lines.tolist()) == (("Ayr", "Usk"), [2, 5])
    assert reading.changes == (
        "Blank ballots left out: 2 (first on line 3).",
        "Ballots with missing entries, each taken as 7: 1 (first on line 5).",
    )
    assert "Total cost: Ann 6.5; Bo 19." in reading.understood
    assert reading.first_preferences == (4, 0)


def test_rounding_is_a_change_and_is_not_logged(caplog):
    reading = read(f"A,B,C / {np.pi},{np.e},{1e-7 / 7}" + " / 1,2,3" * 99, **UTILITIES)
    assert "rounded" in reading.changes[0]
    assert not caplog.records


def test_categories_and_pabulib_need_no_option():
    table = [[1, 0, 1], [0, 1, 0], [0, 0, 0]]
    assert read(CAT).profile == Profile.from_utilities(table, [3, 2, 1], NAMES)
    bids = read(BIDS, worth=["Yes=2", "Maybe=1", "No=0"], missing=-5).profile
    assert bids == Profile.from_utilities([[2, 0, 1], [-5, 1, 1]], [5, 1], NAMES)
    assert read(PABULIB).profile == Profile.from_utilities(TICKED, None, NAMES)
    assert read(PABULIB.replace("key;value / ", "")).profile == read(PABULIB).profile
    assert "Costs and the budget are not used" in read(PABULIB).changes[0]


def test_a_workbook_and_a_frame():
    wanted = Profile.from_costs([[1.234, 2], [3, 4]], None, ["A", "B"])
    miles = [["Pupil", "A", "B"], ["Di", 1.234, 2], ["Ed", 3, 4]]
    assert read(workbook(notes=[["Distances from home"]], miles=miles), **COSTS).profile == wanted
    assert fprep.read(pd.DataFrame({"A": [1.234, 3], "B": [2, 4]}), **COSTS) == wanted
    assert fprep.read(pd.DataFrame([[1.234, 2], [3, 4]]), **COSTS).n == 2


@pytest.mark.parametrize("seed", range(60))
def test_what_is_written_reads_back(seed, tmp_path):
    profile = election_of(with_numbers(random_case(seed), seed)).profile
    fprep.write(profile, tmp_path / "table.csv")
    assert fprep.read(tmp_path / "table.csv") == profile
    for name in ("ballots.toi", "ballots.blt"):
        with pytest.raises(InputError, match=r"holds rankings.*\.csv"):
            fprep.write(profile, tmp_path / name)


@pytest.mark.parametrize("names", [("02134", "02139"), ("Paris", "Paris, Texas", "Texas")])
def test_a_long_table_keeps_its_names_as_they_are(names):
    text = "village,site,km" + "".join(f' / a,"{name}",3' for name in names)
    assert read(text, **COSTS, format="long").profile.names == names


def test_written_counts_are_never_doubted(tmp_path):
    profile = Profile.from_utilities([[1, 2], [3, 4], [5, 6], [7, 8], [16, 20]], [1, 2, 3, 4, 5])
    fprep.write(profile, tmp_path / "table.csv")
    assert fprep.read(tmp_path / "table.csv") == profile


def test_preflibtools_reads_the_approvals_that_are_written(tmp_path):
    table = np.random.default_rng(0).random((40, 4)) < 0.4
    fprep.write(Profile.from_utilities(table), tmp_path / "a.cat")
    theirs = pytest.importorskip("preflibtools.instances").CategoricalInstance(
        str(tmp_path / "a.cat")
    )
    sets = [sorted(b[0]) for b in theirs.preferences for _ in range(theirs.multiplicity[b])]
    assert sorted(sets) == sorted((np.flatnonzero(row) + 1).tolist() for row in table)
    again = fprep.read(tmp_path / "a.cat")
    assert sorted(again.positions().tolist()) == sorted(
        Profile.from_utilities(table).positions().tolist()
    )
    for profile in (Profile([[0, 1]]), Profile.from_utilities([[0, 2]])):
        with pytest.raises(InputError, match="holds approvals"):
            fprep.write(profile, tmp_path / "b.cat")


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_file_is_read_or_refused(seed):
    rng, outcomes = random.Random(seed), set()
    samples = [
        (CAT, {}),
        (BIDS, {"worth": "Yes=2,Maybe=1,No=0", "missing": 0}),
        (PABULIB, {}),
        ("Voter;count;Ann;Bo / Di;2;1,5;3 / Ed;1;-2;4 km", {**COSTS, "missing": 9}),
        ("Name,Q [Ann],Q [Bo] / Di,x, / Ed,yes,no", APPROVALS),
        ("Who,What,Stars / z,Cy,2.5 / a,Bo,3", {**UTILITIES, "format": "long", "missing": 0}),
    ]
    for _ in range(300):
        text, options = rng.choice(samples)
        for _ in range(rng.randint(1, 3)):
            i = rng.randrange(len(text) + 1)
            put = rng.choice([*',;"{}[]:.-e0 9x\t', " / ", "", "", "1e308", "9" * 30])
            text = text[:i] + put + text[i + rng.choice([0, 1, 1, 5, 999]) :]
        try:
            outcomes.add(type(read(text, **options).profile))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {Profile, InputError}
