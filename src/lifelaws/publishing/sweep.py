"""Run a sweep into a folder. Each cell is saved as it finishes, so a second run can resume."""

import contextlib
import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from lifelaws.publishing.book import Book
from lifelaws.publishing.dependencies import code_version
from lifelaws.publishing.files import check_ours, check_writable, publish
from lifelaws.publishing.parameters import as_typed
from lifelaws.publishing.rerun import named_tables, rerun_files, without_formulas
from lifelaws.publishing.results import tables
from lifelaws.publishing.sweep_plan import Cell, Sweep, full_settings
from lifelaws.publishing.sweep_report import index_page, stacked
from lifelaws.publishing.sweep_workers import Outcomes

OWNER = "sweep"
RECEIPT = "cell.json"  # in a finished cell's folder: what made it, its files and its tables


def run_sweep(
    sweep: Sweep, book: Book, out: Path, execute: Callable[[list[Cell]], Outcomes]
) -> dict[str, str]:
    """Execute the missing cells, and write the summary even after Ctrl-C.

    Returns the cause of each failure, by the cell's label.
    """
    check_writable(out)
    check_ours(out, ["index.html", "sweep.yml", *_files_in(out, "tables/*.csv")], OWNER)
    finished, missing = {}, []
    for cell in sweep.cells:
        receipt = _read_receipt(out / cell.folder)
        if receipt and not (reason := _outdated(receipt, _origin(sweep, cell), out / cell.folder)):
            finished[cell.label] = receipt
            continue
        check_ours(out / cell.folder, _files_in(out / cell.folder, "[!.]*.*"), OWNER)
        if receipt:
            print(f"{cell.label} runs again: {reason}", flush=True)
        missing.append(cell)
    print(
        f"{sweep.page.name}: {len(finished)} of {len(sweep.cells)} cells are done already",
        flush=True,
    )

    origins = {cell.label: _origin(sweep, cell) for cell in missing}
    failed: dict[str, str] = {}
    try:
        if missing:
            with contextlib.closing(execute(missing)) as outcomes:
                for cell, outcome in outcomes:
                    if isinstance(outcome, BaseException):
                        failed[cell.label] = " ".join(str(outcome).split()) or repr(outcome)
                    else:
                        finished[cell.label] = _save(
                            sweep, book, cell, outcome, origins[cell.label], out
                        )
                    state = f"failed: {failed[cell.label]}" if cell.label in failed else "done"
                    count = f"{len(finished) + len(failed)}/{len(sweep.cells)}"
                    print(f"[{count}] {cell.label} {state}", flush=True)
    finally:
        if finished or failed:
            _summarise(sweep, finished, failed, out)
        if len(finished) < len(sweep.cells):
            kept = f"{len(finished)} of {len(sweep.cells)} cells are finished and kept"
            print(f"{kept}; the same command runs the others", flush=True)
    return failed


def _origin(sweep: Sweep, cell: Cell) -> dict[str, Any]:
    """All that a cell's numbers depend on."""
    return {
        "chapter": sweep.page.name,
        "the chapter's version": hashlib.sha256(sweep.page.text.encode()).hexdigest()[:12],
        "the code's version": code_version(),
        **full_settings(sweep.page, cell),
    }


def _outdated(receipt: dict[str, Any], origin: dict[str, Any], folder: Path) -> str:
    """Why a saved cell cannot be used, or nothing if it can."""
    for name, value in origin.items():
        if (earlier := receipt["origin"].get(name)) != value:
            before, after = (as_typed(each) or "unset" for each in (earlier, value))
            return f"{name} was {before}, and is now {after}"
    lost = [name for name in receipt["files"] if not (folder / name).is_file()]
    return f"{lost[0]} is missing" if lost else ""


def _save(
    sweep: Sweep, book: Book, cell: Cell, executed: NotebookNode, origin: dict[str, Any], out: Path
) -> dict[str, Any]:
    files = rerun_files(executed, book, sweep.page, cell.values)
    leading = [each for each in executed.cells if "main-result" in each.metadata.get("tags", [])]
    main = tables(NotebookNode(cells=leading))
    saved = {
        file: {**table, "main": table in main} for file, table in named_tables(executed).items()
    }
    receipt = {"origin": origin, "files": list(files), "tables": saved}
    publish(files | {RECEIPT: json.dumps(receipt, indent=1)}, out / cell.folder, OWNER)
    return receipt


def _summarise(
    sweep: Sweep, finished: dict[str, dict[str, Any]], failed: dict[str, str], out: Path
) -> None:
    stacks = stacked(sweep, {label: receipt["tables"] for label, receipt in finished.items()})
    files = {
        f"tables/{table.file}": without_formulas(
            table.rows.to_csv(index=False, lineterminator="\n")
        )
        for table in stacks
    }
    states = dict.fromkeys(finished, "") | failed
    files |= {"index.html": index_page(sweep, states, stacks), "sweep.yml": sweep.as_yaml()}
    publish(files, out, OWNER)


def _read_receipt(folder: Path) -> dict[str, Any] | None:
    try:
        receipt = json.loads((folder / RECEIPT).read_text(encoding="utf-8"))
        return {key: receipt[key] for key in ("origin", "files", "tables")}
    except (OSError, ValueError, KeyError, TypeError):  # absent or damaged
        return None


def _files_in(folder: Path, pattern: str) -> list[str]:
    return [path.relative_to(folder).as_posix() for path in folder.glob(pattern)]
