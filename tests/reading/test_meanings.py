"""What the columns mean: a file is read rightly in silence, or its message leads to the right."""

import copy
import datetime
import pickle
import re
import tracemalloc

import numpy as np
import pytest

import lifelaws as ll

TIMES = [31, 58, 74, 120, 166, 203, 240, 310]
RUNNING = [0, 0, 1, 0, 1, 0, 0, 1]
RIGHT = "31 58 74+ 120 166+ 203 240 310+"
ALL_FAILED = RIGHT.replace("+", "")
COUNTS = [1, 2, 9, 1, 14, 3, 1, 40]
COUNTED = "31 58*2 74+*9 120 166+*14 203*3 240 310+*40"


def table(header, *columns, mark=","):
    """The times above, and more columns. A pair is the cells of a failure and of a survivor."""
    columns = [[c[r] for r in RUNNING] if isinstance(c, tuple) else c for c in columns]
    rows = [mark.join(map(str, row)) for row in zip(TIMES, *columns, strict=True)]
    return "\n".join([header, *rows]).lstrip()


DATES = "unit,fitted,failed\nA,{},{}\nB,{},{}\nC,{},{}"
CLEAN = [
    (table("hours,type", ("F", "Susp")), RIGHT),
    (table("hours,result", ("Fail", "Pass")), RIGHT),
    (table("hours,verdict", ("NG", "OK")), RIGHT),
    (table("Stunden;Zustand", ("ausgefallen", "in Betrieb"), mark=";"), RIGHT),
    (table("hours,status", ("failed in service", "did not fail")), RIGHT),
    (table("hours,censored", (0, 1)), RIGHT),
    (table("hours,failure,censored", (2, 0), (0, 1)), RIGHT),
    (table("durée;censuré", (0, 1), mark=";"), RIGHT),
    (table("durée;censure", ("non", "oui"), mark=";"), RIGHT),
    (table("hours,status,mode", ("F", "S"), ("leak", "")), RIGHT),
    (table("hours,status,note", ("F", "S"), ["", "noisy", *[""] * 6]), RIGHT),
    (table("hours,status,supplier", ("F", "S"), [*"ABBAABAB"]), RIGHT),
    (table("hours,sex,serial", [*"MFFMMFMF"], [907, 12, 5, 77, 1, 30, 8, 64]), ALL_FAILED),
    (table("hours,state\nh,-", ("F", "S")), RIGHT),
    (table("hours,state,Number in State", ("F", "S"), COUNTS), COUNTED),
    (table("hours,state,,Mean,150.3", ("F", "S")), RIGHT),
    ('"hours" "event"\n"1" 12 1\n"2" 15 0\n"4" 9 1', "12 15+ 9"),
    ('"hours","event"\n"1",12,1\n"2",15,0\n"3",9,1', "12 15+ 9"),
    ("hours\tevent\n1\t12\t1\n2\t15\t0\n3\t9\t1", "12 15+ 9"),
    ("id;hours\n1;12;F\n2;15;S\n3;9;F", "12 15+ 9"),
    ("suspensions;failures\n74;31\n166;58\n;120", "31 58 120 74+ 166+"),
    ("id,failure time,suspension time\nA,31,\nB,,74\nC,58,", "31 58 74+"),
    ("km,failed,withdrawn\n10,2,0\n25,,5\n30,1,7", "10*2 25+*5 30 30+*7"),
    ("km,failures,survivors\n10,2,18\n25,3,15\n30,1,14", "10*2 25*3 30 30+*14"),
    ("km,cumulative failures,suspensions\n10,2,0\n25,5,0\n30,6,4", "10*2 25*3 30 30+*4"),
    ("left,right\n0,5\n5,9\n7,7\n12,Inf\n14,\nNA,3", "<5 5-9 7 12+ 14+ <3"),
    ("from,to,failures\n0,5,2\n5,9,4\n9,,20", "<5*2 5-9*4 9+*20"),
    ("Start\tEnd\tFreq\n*\t5\t2\n5\t9\t4\n9\t*\t20", "<5*2 5-9*4 9+*20"),
    ("Last Inspected,State,End Time\n0,F,5\n5,S,9\n9,F,12", "<5 9+ 9-12"),
    ("hours,count\n0-100,3\n100 – 200,7\n>200,19", "<100*3 100-200*7 200+*19"),
    ("hours\n100 to 200\n200 to 400\n≥ 400", "100-200 200-400 400+"),
    ('hours,n\n"(0,10]",3\n"(10,20]",4', "<10*3 10-20*4"),
    ("Teneur\n<0,5\n0,8\n>12,5", "<0.5 0.8 12.5+"),
    (">12,5\n>13,25", "12.5+ 13.25+"),
    ("conc,nondetect\n0.5,TRUE\n0.8,FALSE", "<0.5 0.8"),
    ("sign,conc\n<,0.5\n,0.8\n>,9", "<0.5 0.8 9+"),
    ("time,type\n5,left\n8,exact\n9,right", "<5 8 9+"),
    ("id,run time\nA,36:30\nB,5:15\nC,100:00+", "36.5 5.25 100+"),
    (table("hours,failure mode", ["seal", "shaft"] * 4), ALL_FAILED),
    ("Ausbau;Einbau\n21.03.2021;01.03.2021\n14.04.2021;15.03.2021", "20 30"),
    ("age,No. failed,No. suspended\n10,2,0\n25,3,5", "10*2 25*3 25+*5"),
    ("t,d,c\n10,2,0\n25,3,5", "10*2 25*3 25+*5"),
    ("inspection,failure stress\n1,310\n2,280\n3,355", "310 280 355"),
    (table("hours,state,,Failures,5", ("F", "S")), RIGHT),
    (table("hours,state\n-,-", ("F", "S")), RIGHT),
    ("hours,count\n0-100,3.0E+00\n>100,1.9E+01", "<100*3 100+*19"),
    ("label,clock,failures\n1-4,0:15,367\n2-5,1:15,697\n7-4,2:15,120", "367 697 120"),
    (table("Horas;Estado", ("fallo", "sin fallo"), mark=";"), RIGHT),
    (table("hours,state\ncycles,n/a", ("F", "S")), RIGHT),
    (table("hours,state\n(h),/", ("F", "S")), RIGHT),
    (table("Horas,Coste (€)", [80.5, 12, 977, 45, 300, 2.5, 61, 9]), ALL_FAILED),
    ("hours,count\nunder 100,3\n100 to 200,7\nplus de 200,19", "<100*3 100-200*7 200+*19"),
    (table("hours,firmware", ("v1.2", "v1.3")), ALL_FAILED),
    (table("Stunden;Zustand", ("ausgefallen", "nicht ausgefallen"), mark=";"), RIGHT),
    ("En service (h);Cassés (h)\n74;31\n166;58\n;120", "31 58 120 74+ 166+"),
    (
        "Alter,on,off\n" + "\n".join(f"{d},2021-03-01,2021-03-{d + 1:02}" for d in (7, 3, 20, 12)),
        "7 3 20 12",
    ),
    (table("Hours to failure,Mass (g)", [46, 45, 47, 46, 44, 48, 45, 43]), ALL_FAILED),
    (table("km,state\n(1000 km),(F/S)", ("F", "S")), RIGHT),
    ("cycles\tfailed\n12\t49\tTRUE\n16\t79\tTRUE\n22\t24\tTRUE\n40\t41\tFALSE", "49 79 24 41+"),
    ("cycles,removed unfailed,failed\n10,0,2\n25,5,4", "10*2 25*4 25+*5"),
    ("hours,state\n0,S\n34,F\n58,S", "34 58+"),
    *(
        (DATES.format(*(f"{datetime.date(2021, m, d):{form}}" for m, d in days)), "10 31 5")
        for days in [[(3, 1), (3, 11), (3, 20), (4, 20), (12, 25), (12, 30)]]
        for form in ["%F", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%y", '"%B %d, %Y"', "%Y%m%d"]
    ),
    ("in,out\n2021-03-01 06:00,2021-03-02 6:00 PM\n2021-03-01,2021-03-04", "1.5 3"),
]


@pytest.mark.parametrize(("text", "expected"), CLEAN)
def test_a_clean_file_is_read_with_no_option_and_no_warning(user, text, expected):
    user.reads(text, expected)


REMARKS = ["", "leak", "still running", "", "still running", "crack", "", "no failure so far"]
ENTERED = "entry,exit,event\n20,31,1\n25,44,1\n0,38,0"
PAIR = "start,end\n20,31\n25,44\n30,38"
BY_MONTH = "month,failures\n1,4\n2,9\n3,7"
CALENDAR = DATES.format("2021-03-01", "2021-03-11", "2021-03-20", "", "2021-01-05", "2021-01-09")
UNORDERED = DATES.format(*["01/02/2021", "03/02/2021"] * 3)
POWERED = "kW,on,off\n15,2021-03-01,2021-03-11\n22,2021-03-20,"
# A file; whether it is fitted meanwhile, as the release fitted it; then each choice that its
# message offers, with the rows that the choice must give.
ASKED = [
    (
        table("hours,remark", ("", "still running at the end")),
        ALL_FAILED,
        {"--censored remark": RIGHT, "--ignore remark": ALL_FAILED},
    ),
    (
        table("hours,Bemerkung", ("", "läuft noch")),
        ALL_FAILED,
        {"--censored Bemerkung": RIGHT, "--event Bemerkung": "31+ 58+ 74 120+ 166 203+ 240+ 310"},
    ),
    (
        table("hours,remark", REMARKS),
        None,
        {'--event remark|--censor-code "still running" --censor-code "no failure so far"': RIGHT},
    ),
    (
        table("hours,failure mode", ["seal", "shaft", "-", "shaft", "-", "seal", "seal", "-"]),
        ALL_FAILED,
        {'--event "failure mode"': RIGHT},
    ),
    (
        table("hours,stan", ("awaria", "sprawny")),
        ALL_FAILED,
        {"--event stan|--failure-code awaria": RIGHT},
    ),
    (table("hours,obs", (1, 0)), ALL_FAILED, {"--event obs": RIGHT, "--ignore obs": ALL_FAILED}),
    (
        table("hours,status,comment", (1, 0), ["", "", "withdrawn", *[""] * 5]),
        "31 58 74+ 120 166 203 240 310",
        {"--event status": RIGHT},
    ),
    (
        table("temps;censure", (1, 0), mark=";"),
        "31+ 58+ 74 120+ 166 203+ 240+ 310",
        {"--event censure": RIGHT, "--censored censure": "31+ 58+ 74 120+ 166 203+ 240+ 310"},
    ),
    (
        table("time,status", (2, 1)),
        None,
        {"--failure-code 2": RIGHT, "--failure-code 1": "31+ 58+ 74 120+ 166 203+ 240+ 310"},
    ),
    (table("time,status", [1, 2, 0, 1, 0, 2, 1, 0]), None, {"--censor-code 0": RIGHT}),
    (table("time,status", ("Failed", "Sold")), None, {"--failure-code Failed": RIGHT}),
    (table("time,status", ("Seal", "Suspended")), None, {"--censor-code Suspended": RIGHT}),
    (table("time,cen", (0, 1)), None, {"--left-censored cen": "31 58 <74 120 <166 203 240 <310"}),
    (
        table("", (2, 1)),
        "31.2 58.2 74.1 120.2 166.1 203.2 240.2 310.1",
        {"--decimal comma": "31.2 58.2 74.1 120.2 166.1 203.2 240.2 310.1"},
    ),
    (
        table("time,age,event", [61, 48, 55, 70, 52, 66, 49, 58], (1, 0)),
        None,
        {"--column time": RIGHT},
    ),
    (table("h,state,# units", ("F", "S"), COUNTS), RIGHT, {'--count "# units"': COUNTED}),
    (table("h,state,No. of units", ("F", "S"), COUNTS), None, {'--count "No. of units"': COUNTED}),
    (table("h,state,liczba", ("F", "S"), COUNTS), None, {"--column h|--count liczba": COUNTED}),
    (
        table("Time to failure  Censor code  Count  Temp", (2, 1), COUNTS, [25, 35] * 4, mark=" "),
        None,
        {"--failure-code 2|--count Count": COUNTED},
    ),
    (
        ENTERED,
        None,
        {"--entry entry": "31@20 44@25 38+", "--column exit|--ignore entry": "31 44 38+"},
    ),
    (
        PAIR,
        None,
        {
            "--lower start|--upper end": "20-31 25-44 30-38",
            "--entry start|--column end": "31@20 44@25 38@30",
            "--start-date start|--end-date end": "11 19 8",
        },
    ),
    (table("hours,mark", ("", "*")), ALL_FAILED, {"--censored mark": RIGHT}),
    (table("years,status", ("left", "active")), None, {"--censor-code active": RIGHT}),
    (table("years,status", ("D", "L")), None, {"--failure-code D": RIGHT}),
    (table("hours,status", ("F", "I")), None, {"--failure-code F": RIGHT}),
    (
        "conc,censored\n1,1\n1,1\n1,1\n2,0\n3,0\n4,0\n5,0\n6,0",
        "1+ 1+ 1+ 2 3 4 5 6",
        {"--left-censored censored": "<1 <1 <1 2 3 4 5 6"},
    ),
    (
        "start,stop,event,n\n0,5,1,2\n3,9,0,4",
        None,
        {"--entry start|--column stop|--count n": "5*2 9+@3*4"},
    ),
    (
        "awarie,sprawne\n31,74\n58,166\n120,",
        None,
        {"--column awarie|--survivors sprawne": "31 58 120 74+ 166+"},
    ),
    (table("hours,code", ("F", "R")), ALL_FAILED, {"--event code|--failure-code F": RIGHT}),
    (table("hours,Bruch", ("ja", "nein")), ALL_FAILED, {"--event Bruch": RIGHT}),
    (table("hours,ref", ("Y", "N")), ALL_FAILED, {"--event ref": RIGHT}),
    (table("h,state,No", ("F", "S"), COUNTS), RIGHT, {"--count No": COUNTED}),
    ("year,deaths\n1,40\n2,90\n3,17", None, {"--ignore deaths": "1 2 3"}),
    ("week,returns\n1,4\n2,9\n3,7", "4 9 7", {"--column week|--count returns": "1*4 2*9 3*7"}),
    (
        "age in,age out\n20,31\n25,44\n30,38",
        None,
        {'--entry "age in"|--column "age out"': "31@20 44@25 38@30"},
    ),
    ("conc,detected\n1,0\n2,1", None, {"--left-censored detected|--censor-code 0": "<1 2"}),
    (table("hours,type", [*"FFPFQFFP"]), ALL_FAILED, {"--event type|--failure-code F": RIGHT}),
    (
        "failures,suspensions,note\n31,74,a\n58,,b",
        None,
        {"--column failures|--survivors suspensions": "31 58 74+"},
    ),
    (table("h,state", ("failure", "nessun failure")), None, {"--failure-code failure": RIGHT}),
    (
        table("h,state,# units", ("F", "S"), (1, 40)),
        RIGHT,
        {'--count "# units"': RIGHT.replace("+", "+*40")},
    ),
    (
        table("hours,Kz", ["AUS", "DEF", "LFT", "AUS", "WEG", "DEF", "AUS", "LFT"]),
        ALL_FAILED,
        {"--ignore Kz": ALL_FAILED},
    ),
    (
        "hours,stan\n31,wyciek\n58,zatarcie\n74,wyciek\n90,sprawny\n90,sprawny\n90,sprawny",
        "31 58 74 90 90 90",
        {"--ignore stan": "31 58 74 90 90 90"},
    ),
    (
        "ng/g,qualifier\n8.7,\n1,U\n2.4,\n1,U\n3.3,",
        "8.7 1 2.4 1 3.3",
        {"--left-censored qualifier": "8.7 <1 2.4 <1 3.3"},
    ),
    (
        POWERED.replace("kW", "Flow (m3/h)"),
        "15 22",
        {"--start-date on|--end-date off|--as-of 2021-03-31": "10 11+"},
    ),
    (
        table("hours,operator", ("", "in the rack")),
        ALL_FAILED,
        {"--censored operator": RIGHT},
    ),
    ("Load MPa,held\n7,36:30\n9,5:15", "7 9", {"--column held": "36.5 5.25"}),
    ("mA,Autonomie\n245,2:30\n241,3:15", "245 241", {"--column Autonomie": "2.5 3.25"}),
    (
        POWERED.replace("kW", "Age"),
        "15 22",
        {"--start-date on|--end-date off|--as-of 2021-03-31": "10 11+"},
    ),
    (
        "Failed at,Good at\n31,\n,74\n58,",
        None,
        {'--column "Failed at"|--survivors "Good at"': "31 58 74+"},
    ),
    (
        "h,new fails since last,still passing\n24,2,18\n48,3,15\n72,1,14",
        "24*2 48*3 72 72+*14",
        {"--upper h": "<24*2 24-48*3 48-72 72+*14"},
    ),
    (
        table("", [1, 1, 1, 9, 1, 1, 4, 1]),
        "31.1 58.1 74.1 120.9 166.1 203.1 240.4 310.1",
        {"--decimal comma": "31.1 58.1 74.1 120.9 166.1 203.1 240.4 310.1"},
    ),
    ("id,hours\nL1,31\nL2,58\n\nWarranty limit,90", "31 58 90", {"--last-line 3": "31 58"}),
    ("age_years,death,futime\n59,1,679\n55,0,788", None, {"--column futime": "679 788+"}),
    (
        table("hours,operator says", ("chipped", "no damage")),
        ALL_FAILED,
        {'--event "operator says"|--failure-code chipped': RIGHT},
    ),
    (CALENDAR, None, {"--as-of 2021-03-31": "10 11+ 4"}),
    (UNORDERED, None, {"--date-order dmy": "2 2 2", "--date-order mdy": "59 59 59"}),
    (
        POWERED,
        "15 22",
        {"--start-date on|--end-date off|--as-of 2021-03-31": "10 11+"},
    ),
    (
        "load,run time\n7,36:30\n9,5:15",
        "7 9",
        {'--column "run time"': "36.5 5.25", "--column load": "7 9"},
    ),
    ("id,time\nA,12:30\nB,5:15", None, {"--column time": "12.5 5.25"}),
    ("hours,mean,n\n12,F,2\n15,S,1", None, {"--count n": "12*2 15+"}),
]


@pytest.mark.parametrize(("text", "meanwhile", "choices"), ASKED)
def test_each_choice_in_a_message_leads_to_its_reading(user, text, meanwhile, choices):
    assert user.run(text)[0] == (meanwhile and sorted(meanwhile.split()))
    for advice, expected in choices.items():
        user.follows(text, advice.split("|"), expected)


@pytest.mark.parametrize(
    ("text", "flags", "advice", "expected"),
    [
        (table("", (2, 1)), "--delimiter comma", "--column 1|--event 2|--failure-code 2", RIGHT),
        (BY_MONTH, "--count failures", "--upper month", "<1*4 1-2*9 2-3*7"),
        (BY_MONTH, "--count failures", "--column month", "1*4 2*9 3*7"),
        ("wiek,a,b\n10,2,0\n25,3,5", "--column wiek --count a", "--survivors b", "10*2 25*3 25+*5"),
        ("failed,censored\n31,74\n58,", "--column failed", "--survivors censored", "31 58 74+"),
        (ENTERED, "--column exit", "--entry entry", "31@20 44@25 38+"),
        ("h,a\n0-100,3\n100-200,7\n>200,19", "--column h", "--count a", "<100*3 100-200*7 200+*19"),
        (
            table("h,wiek", ["", 40, "", 90, "", "", 200, ""]),
            "--column h",
            "--entry wiek|--column h",
            "31 58@40 74 120@90 166 203 240@200 310",
        ),
        ("a,b\n31,\n,74\n58,", "--column a", "--survivors b", "31 58 74+"),
    ],
)
def test_a_first_option_does_not_hide_the_second(user, text, flags, advice, expected):
    user.follows(text, advice.split("|"), expected, flags)


@pytest.mark.parametrize(
    ("text", "unsafe"),
    [
        (table("time,status", (2, 1)), "--ignore|--count"),
        (table("time,result", ("Failed", "Sold")), "--ignore"),
        ("age,time,event\n41,412,1\n48,655,0", "--column age|--all-cells|--entry"),
        (ENTERED, "--column entry|--all-cells"),
        (BY_MONTH, "--ignore|--event|--column"),
    ],
)
def test_advice_that_would_give_a_wrong_fit_is_not_given(user, text, unsafe):
    rows, message = user.run(text)
    assert rows is None and not re.search(unsafe, message)


def test_advice_on_one_known_code_names_the_unknown_ones(user):
    text = table("hours,status", ["HS", "CAS", "ES", "HS", "RET", "CAS", "HS", "ES"])
    assert "repeat it for each of 'CAS', 'ES', 'RET' that also" in user.run(text)[1]
    user.reads(text, RIGHT, "--failure-code HS --failure-code CAS")


def test_times_that_cannot_be_read_do_not_give_way_to_another_column(user):
    message = user.run("k,class in days\n2,0 tot 30\n4,30 tot 60")[1]
    assert "seem to be in column 'class in days'" in message


def test_a_header_that_may_be_shifted_is_doubted(user):
    assert "one cell short" in user.run("g;days\n1;298;30\n2;325;31\n3;267;34", "--column days")[1]


def test_a_table_that_passes_for_a_list_is_doubted(user):
    text = table("", (2, 1), COUNTS, [25, 35] * 4, mark=" ")
    rows, message = user.run(text)
    assert len(rows) == 32 and "--column 1 (" in message
    assert user.run(text, "--all-cells") == (rows, "")
    user.follows(
        text, ["--event 2", "--failure-code 2", "--count 3", "--ignore 4"], COUNTED, "--column 1"
    )


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("id,h,state\nA,12,F\nB,,running\nC,15,F", "", "line 3, column 'h' is empty; .* biases"),
        ("left,right\n1,2\n9,5", "--lower left --upper right", "line 3.*above its upper bound"),
        ("left,right\n1,2\ninf,4", "", "line 3.*cannot be infinite"),
        ("left,right\n1,2\n3,4", "--lower left", "needs --upper"),
        ("hours\n100-200\n300-250", "", "line 3: '300-250' is not a number, nor a rising range"),
        ("entry,exit\n1,2\n9,5", "--entry entry", "entry age on line 3 .* is not before"),
        (table("time,status", (2, 1)), "--failure-code 3", "has no '3'; it holds '2', '1'"),
        (CALENDAR, "--as-of 2021-03-15", "line 3.*is after the as-of date"),
        (CALENDAR, "--as-of 2021-02-30", "--as-of .*'2021-02-30' is not a date"),
        (CALENDAR.replace("01-09", "01-01"), "--as-of 2022-01-01", "line 4.*after the end"),
        (UNORDERED + "\nD,13/02/2021,02/14/2021", "", "line 5.*in another order"),
        (PAIR, "--column end --as-of 2021-03-31", "--as-of .* needs --start-date"),
        (CALENDAR, "--start-date fitted", "give both"),
        (PAIR, "--column end --upper start", "not both"),
    ],
)
def test_faults_are_refused_with_their_line(user, text, flags, cause):
    rows, message = user.run(text, flags)
    assert rows is None and re.search(cause, message)


def test_a_column_is_judged_to_its_last_row(user):
    rows = [f"{i + 7},order {i}" for i in range(0, 3000, 2)] + ["5000,"]
    assert "--event repair (" in user.run("\n".join(["hours,repair", *rows]))[1]


def test_units_with_no_time_are_named(user):
    assert "Line 3, column 'h' is empty" in user.run("id,h\nA,12\nB,\nC,15")[1]
    assert "biases" in user.run("id,h,state\nA,12,F\nB,,S\nC,15,S")[1]


def test_a_python_caller_is_warned_and_the_keywords_settle_it(read):
    with pytest.warns(ll.ReadingWarning, match=r"data.csv: Column 'obs'.*event='obs'") as caught:
        sample = read(table("hours,obs", (1, 0)))
    assert caught[0].filename.endswith("conftest.py")
    assert sample.reading.as_dict()["warnings"] == list(sample.reading.warnings) != []
    assert read(table("time,status", (2, 1)), failure_code=2).reading.censored == 3
    dated = read(CALENDAR, as_of=datetime.date(2021, 3, 31))
    assert (dated.values.tolist(), dated.unit) == ([10, 11, 4], "days")


def test_a_shell_takes_the_text_of_a_header_for_text(user):
    text = table("hours,ref $(date) `id` obs", (1, 0))
    user.follows(text, ["--event 'ref $(date) `id` obs'"], RIGHT)


def grouped(scales, n, seed, header="temp"):
    rng = np.random.default_rng(seed)
    rows = [f"{t:.2f},g{i}" for i, scale in enumerate(scales) for t in scale * rng.weibull(2, n)]
    return "\n".join([f"hours,{header}", *rows])


def test_groups_that_plainly_differ_are_said_to_be_pooled(user):
    text = grouped([100, 300, 900], 6, seed=0)
    rows, message = user.run(text)
    assert re.match("The groups of column 'temp' .* were pooled.*--ignore temp", message)
    assert user.run(text, "--ignore temp") == (rows, "")
    modes = grouped([100, 900], 8, seed=0, header="mode") + "\n950,\n950,"
    assert "were pooled" in user.run(modes, "--event mode")[1]
    assert sum("+" in row for row in user.run(modes, "--failure-code g0")[0]) == 10


def test_like_groups_seldom_raise_the_alarm(user):
    assert sum(bool(user.run(grouped([100] * 3, 10, seed))[1]) for seed in range(100)) <= 3
    assert not user.run(grouped([100, 110], 3000, seed=0))[1]  # significant, but not plain


def test_counted_rows_cost_rows_and_still_read_as_units(read, user):
    text = "h,state,n\n10,F,2\n20,F,3\n30,S,9000000"
    ll.fit(read(text.replace("9000000", "9"), count="n"), "exponential")  # for the imports
    tracemalloc.start()
    fit = ll.fit(read(text, count="n"), "exponential")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 9_000_000 and fit.params["scale"] == pytest.approx((80 + 30 * 9e6) / 5)
    user.reads(text + "000", "10*2 20*3 30+*9000000000", "--count n")
    sample = read(text.replace("9000000", "1"), count="n")
    for one in (
        copy.deepcopy(sample),
        sample,
        pickle.loads(pickle.dumps(sample)),
        sample.scaled(1),
    ):
        assert (len(one), one.n, one.values.tolist()) == (6, 6, [10, 10, 20, 20, 20, 30])
        assert one.lines.tolist() == [2, 2, 3, 3, 3, 4] and not one.values.flags.writeable
