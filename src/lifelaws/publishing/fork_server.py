"""Start kernels as forks of one process, so that the large libraries are imported only once.

This file is run as a script. Nothing of lifelaws may be imported here: each kernel must read our
files itself, or the cache would not learn that its page depends on them.
"""

import contextlib
import gc
import json
import os
import select
import signal
import socket
import sys
import threading
from importlib import import_module

PRELOADED = ("ipykernel.kernelapp", "matplotlib.pyplot", "pandas", "scipy.stats")


def serve(listener: socket.socket) -> None:
    """Fork a kernel for each stand-in that connects, until our input is closed."""
    for name in PRELOADED:
        import_module(name)
    gc.freeze()  # or each kernel's collector would walk, and so copy, all these objects
    kernels = []
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as link:
            if not (pid := os.fork()):
                listener.close()
                return _become_kernel(link)
            kernels.append(pid)
    for pid in kernels:
        os.kill(pid, signal.SIGKILL)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def stand_in(address: str, arguments: list[str]) -> None:
    """Be the process that Jupyter starts and kills. When it or its kernel ends, both do."""
    with socket.socket(socket.AF_UNIX) as link:
        link.connect(address)
        link.sendall(json.dumps([os.getcwd(), dict(os.environ), arguments]).encode() + b"\n")
        link.recv(1)


def _become_kernel(link: socket.socket) -> None:
    """Take the stand-in's folder, variables and path, as a new interpreter would have."""

    def end_with_stand_in() -> None:
        link.recv(1)
        os.killpg(0, signal.SIGKILL)  # with any workers

    os.setsid()
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    folder, variables, arguments = json.loads(link.makefile().readline())
    threading.Thread(target=end_with_stand_in, daemon=True).start()
    os.chdir(folder)
    os.environ.update(variables)
    sys.path[:0] = filter(None, variables["PYTHONPATH"].split(os.pathsep))
    sys.modules.pop("sitecustomize", None)
    with contextlib.suppress(ModuleNotFoundError):
        import_module("sitecustomize")
    import_module("ipykernel.kernelapp").launch_new_instance(arguments, parent_handle=os.getppid())


if __name__ == "__main__":
    if sys.argv[1] == "serve":
        serve(socket.socket(fileno=int(sys.argv[2])))
    else:
        stand_in(sys.argv[1], sys.argv[2:])
