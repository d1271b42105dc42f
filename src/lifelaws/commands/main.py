"""Choose a command, run it, and turn what goes wrong into one line."""

import argparse
import codecs
import io
import signal
import sys
import unicodedata
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

# Each is a module of this package with add_arguments(parser) and run(arguments).
COMMANDS = {
    "fit": "fit lifetime laws to a data file",
    "chapters": "list the chapters, with their parameters and defaults",
    "run": "rerun one chapter with other parameters",
    "sweep": "rerun a chapter for each combination of some values, and compare",
    "build": "build the book as a website",
    "pdf": "build the book as a PDF",
    "notebooks": "write the chapters as plain Jupyter notebooks",
    "course": "write each lesson's slides, exercise sheets and key",
    "check": "compare what the pages show with the record, or refresh it",
    "ledger": "check the recorded ledger against a fresh run, or refresh it",
}


class OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):  # a pipe on Windows is in cp1252, which has no Greek
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell")
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        arguments = make_parser(words[0] if words else "").parse_args(words)
        arguments.run(arguments)
        return 0
    except ModuleNotFoundError as error:
        return complain(
            f"{error.name} is not installed. Install the wheel again with [book] after its name; "
            'in a checkout: pip install ".[book]"'
        )
    except BrokenPipeError:  # as in `lifelaws chapters | head`
        return 141
    except OSError as error:
        return complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ValueError as error:
        return complain(str(error))
    except KeyboardInterrupt:
        return complain("interrupted", status=130)
    finally:
        signal.signal(signal.SIGTERM, previous)


def make_parser(chosen: str) -> argparse.ArgumentParser:
    """Import only the chosen command, so that `fit` needs none of the book's tools."""
    parser = OneLineParser(prog="lifelaws", description="Lifetime Distributions, Recomputed")
    parser.add_argument("--version", action="version", version=f"lifelaws {version('lifelaws')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            module = import_module(f"lifelaws.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _spell(error: UnicodeError) -> tuple[str, int]:
    """Write a character that the output's encoding lacks: α as alpha, and others by number."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "").lower().replace("lamda", "lambda")
    greek = name.startswith("greek small letter")
    return name.split()[-1] if greek else ascii(character)[1:-1], error.start + 1


def complain(message: str, status: int = 1) -> int:
    print("lifelaws:", *message.split(), file=sys.stderr)
    return status
