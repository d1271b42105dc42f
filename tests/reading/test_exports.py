"""Files in the layouts of other programs. R wrote its own; the rest are imitations."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "exports"
UNITS = "150 340 560+ 800 1130 1720+ 2470 4210 5230+ 6890+"
COUNTED = "150 340*2 560+*6 800 1130*3 1720+*10 2470 4210 5230+*25 6890+*40"
AS_OF = "--as-of 2021-06-30"
# The options that the file's message gives, and the rows that come of them.
EXPORTS = {
    "cmms-french.xlsx": (AS_OF, "20 30+ 90+ 10"),
    "cmms-maximo.csv": (
        f"--start-date INSTALLDATE|--end-date FAILDATE|{AS_OF}",
        "20.5 30 90+ 10",
    ),
    "cmms-meters.csv": (
        '--start-date "Meter at install"|--end-date "Meter at removal"|--event "Work type"'
        "|--failure-code CM",
        UNITS,
    ),
    "cmms-register.xls": ("", UNITS),
    "cmms-removals.csv": ('--event "Removal Type"|--failure-code Unscheduled', UNITS),
    "cmms-sap.txt": (
        f'--start-date "Start-up date"|--end-date "Malfunct. start"|{AS_OF}',
        "20 30 90+ 10",
    ),
    "jmp-causes.csv": ('--column "Time Cycles"|--event "Cause Code"|--censor-code 0', UNITS),
    "jmp-dates.csv": ("--censored Censor", "10 31 90+ 20"),
    "jmp-fan.csv": ("--column Time|--censored Censor", UNITS),
    "jmp-interval.txt": ("", "<6*6 6-12*2 24-48*2 48-168 168+*839"),
    "jmp-labels.csv": ("--count Weight", COUNTED),
    "jmp-left-right.csv": ("", "<48 48-96*3 96+*20 48-96 96+*22"),
    "minitab-arbitrary.txt": ("", "<10000*8 10000-20000*10 20000-30000*23 30000 30000+*83"),
    "minitab-modes.csv": ("", UNITS),
    "minitab-session.txt": ("", UNITS),
    "minitab-two-samples.csv": ("--column Temp80|--event Cens80|--ignore Temp100", UNITS),
    "minitab-warranty.csv": ("", "<1*3 1-2*5 2-3*4 1+*900 2+*850 3+*790"),
    "minitab-worksheet.txt": ("--count Frequency", COUNTED),
    "r-counting.txt": ("--entry tstart|--column tstop", "150 340@120 560+@200 800 1130@450"),
    "r-csv2.csv": ("--column futime|--event fustat", "15 34 56+ 80 113 172+ 247 421 523+ 689+"),
    "r-interval2.csv": ("", "<100 100-200 200+ 350 400+"),
    "r-lung.csv": ("--column time|--failure-code 2|--ignore inst", UNITS),
    "r-print-frame.txt": ("", UNITS),
    "r-print-surv.txt": ("", UNITS),
    "weibullpp-free-form.csv": (
        '--column "X-Axis value"|--ignore "Y-Axis value"',
        "150 340 800 1130 2470 4210",
    ),
    "weibullpp-german.csv": (
        "--count Anzahl",
        "15 34*2 56+*6 80 113*3 172+*10 247 421 523+*25 689+*40",
    ),
    "weibullpp-grouped.csv": ("", COUNTED),
    "weibullpp-intervals.xlsx": ("", "<100*2 100-200*3 250 300+*12"),
    "weibullpp-times.xlsx": ("", UNITS),
    "weibullpp-two-line-header.txt": ('--count "in State"', COUNTED),
}


@pytest.mark.parametrize("path", sorted(FOLDER.iterdir()), ids=lambda path: path.name)
def test_an_export_is_read_rightly_or_its_message_says_how(user, path):
    advice, expected = EXPORTS[path.name]
    user.follows(path, advice.split("|") if advice else [], expected)


def test_of_two_samples_side_by_side_each_gets_its_own_status(user):
    message = user.run(FOLDER / "minitab-two-samples.csv", "--column Temp100")[1]
    assert "--event Cens100" in message and "Cens80" not in message
