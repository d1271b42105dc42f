"""Run a sweep into a folder. Each cell is saved as it finishes, so a second run can resume."""

import json
from concurrent.futures import CancelledError, Future, as_completed
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from lifelaws.publishing.book import MAIN_RESULT, Book, tags
from lifelaws.publishing.dependencies import code_version, digest_of
from lifelaws.publishing.files import check_ours, check_writable, publish
from lifelaws.publishing.parameters import as_typed, parameters_of
from lifelaws.publishing.rerun import named_tables, rerun_files, without_formulas
from lifelaws.publishing.results import tables
from lifelaws.publishing.sweep_plan import Cell, Sweep
from lifelaws.publishing.sweep_report import Tables, index_page, stacked
from lifelaws.publishing.sweep_workers import Submit

OWNER = "sweep"
RECEIPT = "cell.json"  # in a finished cell's folder: what made it, its files and its tables


def run_sweep(
    sweep: Sweep, book: Book, out: Path, workers: AbstractContextManager[Submit]
) -> dict[str, str]:
    """Execute the missing cells, and write the summary even after Ctrl-C.

    Returns the cause of each failure, by the cell's label.
    """
    for folder in (out, out / "cells", out / "tables"):
        check_writable(folder)
    check_ours(out, ["index.html", "sweep.yml", *_files_in(out, "tables/*.csv")], OWNER)
    origins, total = {cell.label: _origin(sweep, cell) for cell in sweep.cells}, len(sweep.cells)
    finished: dict[str, Tables] = {}
    failed: dict[str, str] = {}
    for cell in sweep.cells:
        folder = out / cell.folder
        receipt = _read_receipt(folder)
        if receipt and not (reason := _outdated(receipt, origins[cell.label], folder)):
            finished[cell.label] = receipt["tables"]
            continue
        check_ours(folder, _files_in(folder, "[!.]*.*"), OWNER)
        if receipt:
            print(f"{cell.label} runs again: {reason}", flush=True)
    print(f"{sweep.page.name}: {len(finished)} of {total} cells are done already", flush=True)

    missing = [cell for cell in sweep.cells if cell.label not in finished]
    unsaved: dict[Future[NotebookNode], Cell] = {}
    try:
        if missing:
            with workers as submit:
                unsaved = {submit(cell): cell for cell in missing}
                for future in as_completed(unsaved):
                    cell = unsaved[future]
                    label, state = cell.label, "done"
                    try:
                        executed = future.result()
                    except Exception as error:  # the chapter's own error, or a worker that died
                        failed[label] = _cause(error)
                        state = f"failed: {failed[label]}"
                    else:
                        finished[label] = _save(sweep, book, cell, executed, origins[label], out)
                    del unsaved[future]
                    print(f"[{len(finished) + len(failed)}/{total}] {label} {state}", flush=True)
    except KeyboardInterrupt:  # cells may finish faster than they are saved
        for future, cell in unsaved.items():
            if future.done() and not future.cancelled() and not future.exception():
                label = cell.label
                finished[label] = _save(sweep, book, cell, future.result(), origins[label], out)
        raise
    finally:
        if finished or failed:
            _summarise(sweep, finished, failed, out)
        if len(finished) < total:
            kept = f"{len(finished)} of {total} cells are finished and kept"
            print(f"{kept}; the same command runs the others", flush=True)
    return failed


def _cause(error: Exception) -> str:
    if isinstance(error, CancelledError):
        return "the cluster cancelled it, perhaps because its scheduler stopped"
    return " ".join(str(error).split()) or repr(error)


def _origin(sweep: Sweep, cell: Cell) -> dict[str, Any]:
    """All that a cell's numbers depend on."""
    contents = {name: digest_of(path.read_bytes()) for name, path in cell.files.items()}
    return {
        "chapter": sweep.page.name,
        "the chapter's version": digest_of(sweep.page.text)[:12],
        "the code's version": code_version(),
        **{name: parameter.default for name, parameter in parameters_of(sweep.page).items()},
        **cell.values,
        **{f"the contents of {name}": digest[:12] for name, digest in contents.items()},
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
) -> Tables:
    files = rerun_files(executed, book, sweep.page, cell.values)
    leading = [each for each in executed.cells if MAIN_RESULT in tags(each)]
    main = tables(NotebookNode(cells=leading))
    saved = {
        file: {**table, "main": table in main} for file, table in named_tables(executed).items()
    }
    receipt = {"origin": origin, "files": list(files), "tables": saved}
    publish(files | {RECEIPT: json.dumps(receipt, indent=1)}, out / cell.folder, OWNER)
    return saved


def _summarise(sweep: Sweep, done: dict[str, Tables], failed: dict[str, str], out: Path) -> None:
    stacks = stacked(sweep, done)
    texts = {each.file: each.rows.to_csv(index=False, lineterminator="\n") for each in stacks}
    files = {f"tables/{file}": without_formulas(text) for file, text in texts.items()}
    states = dict.fromkeys(done, "") | failed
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
