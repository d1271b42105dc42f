"""Run notebooks on this interpreter, whatever Jupyter kernels and settings the user has."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import sys
from asyncio import AbstractEventLoop
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop
from nbclient import NotebookClient
from nbformat import NotebookNode

from lifelaws.publishing import fork_server
from lifelaws.publishing.files import scratch_folder, write_whole

ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)
LONGEST_SOCKET_PATH = 90
START_SECONDS = 300  # allowed for a kernel to start on a busy machine
IPYTHON_CONFIG = """\
import gc, sys
gc.set_threshold(50_000)  # by default, imports and figures set off many collections in vain
sys.modules["debugpy"] = None  # so the kernel starts without its debugger
c.InteractiveShellApp.extensions = ["lifelaws.publishing.capture"]
"""


class Kernels(ThreadPoolExecutor):
    """Threads that each drive a kernel. An error or Ctrl-C in the `with` block stops them all."""

    def __init__(self, workers: int) -> None:
        self._loops: list[AbstractEventLoop] = []  # nbclient uses one a thread, and closes none
        super().__init__(workers, initializer=lambda: self._loops.append(ensure_event_loop()))
        # On a new machine this builds the font cache, which a notebook would report on stderr.
        import_module("matplotlib.font_manager")
        self._running: set[AsyncKernelManager] = set()
        self._stopping = False
        self._launcher = [sys.executable, "-m", "ipykernel_launcher"]
        self._server = contextlib.ExitStack()

    def share_imports(self) -> None:
        """Fork later kernels from one process, where that is safe. It pays only for several."""
        address = self._server.enter_context(scratch_folder()) / "server"
        if sys.platform != "linux" or len(str(address)) >= LONGEST_SOCKET_PATH:
            return
        script = [sys.executable, "-P", fork_server.__file__]
        with socket.create_server(str(address), family=socket.AF_UNIX) as listener:
            server = subprocess.Popen(
                [*script, "serve", str(listener.fileno())],
                stdin=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=kernel_environment(address.parent, {}),
                pass_fds=[listener.fileno()],
                start_new_session=True,
            )
        self._server.enter_context(server)
        self._launcher = [*script, str(address)]

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        if kind is not None:
            self._stopping = True
            for manager in list(self._running):
                _kill(manager)
        self.shutdown(cancel_futures=True)
        self._server.close()
        for loop in self._loops:
            loop.close()

    def execute(self, notebook: NotebookNode, variables: dict[str, str]) -> None:
        """Fill in a notebook's outputs. A cell may neither fail nor write to stderr."""
        with self.options(variables) as options:
            options |= {"record_timing": False, "coalesce_streams": True}
            NotebookClient(notebook, startup_timeout=START_SECONDS, **options).execute()
        refuse_stderr(notebook)

    @contextlib.contextmanager
    def options(self, variables: dict[str, str]) -> Iterator[dict[str, Any]]:
        """Options for nbclient or papermill that start a new kernel in an empty folder."""
        pool = self
        with scratch_folder() as folder:

            class Manager(AsyncKernelManager):
                @cached_property
                def kernel_spec(self) -> KernelSpec:
                    launch = [*pool._launcher, "-f", "{connection_file}"]
                    return KernelSpec(argv=launch, language="python")

                async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
                    if os.name == "posix" and len(str(folder)) < LONGEST_SOCKET_PATH:
                        # Kernels that start together can race for a TCP port.
                        self.transport, self.ip = "ipc", str(folder / "kernel")
                    options.update(cwd=str(folder), env=kernel_environment(folder, variables))
                    await super().start_kernel(**options, stderr=subprocess.DEVNULL)
                    pool._running.add(self)
                    if pool._stopping:
                        _kill(self)

            yield {"kernel_manager_class": Manager, "shutdown_kernel": "immediate"}


def kernel_environment(folder: Path, variables: dict[str, str]) -> dict[str, str]:
    """`variables`, and those of a kernel that runs in `folder` and whose figures carry data."""
    write_whole(folder / "profile_default" / "ipython_config.py", IPYTHON_CONFIG)
    ours = ("LIFELAWS_LEDGER", "LIFELAWS_CHECKING")
    chosen = {name: value for name, value in os.environ.items() if name not in ours} | variables
    paths = filter(None, chosen.get("PYTHONPATH", "").split(os.pathsep))
    chosen["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, paths))
    inline = "module://matplotlib_inline.backend_inline"
    return chosen | ONE_THREAD | {"IPYTHONDIR": str(folder), "MPLBACKEND": inline}


def _kill(manager: AsyncKernelManager) -> None:
    """Kill a kernel that is still running, with any workers that it started."""
    process = getattr(manager.provisioner, "process", None)
    if process is not None and process.poll() is None:
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                process.kill()
            else:
                os.killpg(process.pid, signal.SIGKILL)


def outputs(notebook: NotebookNode) -> Iterator[NotebookNode]:
    for cell in notebook.cells:
        yield from cell.get("outputs", [])


def refuse_stderr(notebook: NotebookNode) -> None:
    for output in outputs(notebook):
        if output.get("name") == "stderr":
            raise RuntimeError(f"a cell wrote to stderr:\n{output.text}")


def without_colours(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;]*m", "", text)
