"""What the commands cost: `python -m benchmarks.commands [start] [sweep] [memory]`. POSIX only."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

SWEEP = ["sweep", "rayleigh/simulation", "--over", "alphas=0.5,2", "--over", "sizes=20,50"]
STUDY = """import lifelaws as ll
methods = ["mle", "mps", "ls", "wls", "ad"]
truths = {{"alpha": [0.5, 1, 2], "lam": 1}}
ll.simulate("generalized_rayleigh", truths, [20, 50, 100], methods, replications={}).summary()
"""


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def cost(*words):
    """Of one run of Python with these arguments, on one BLAS thread."""
    start = time.perf_counter()
    threads = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *words], env=os.environ | threads, **quiet)
    _, status, used = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"python {' '.join(words)} failed")
    return Cost(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)


def start():
    ours = min(cost("-m", "lifelaws", "--help").cpu for _ in range(5))
    imports = min(cost("-c", "import scipy.stats, pandas").cpu for _ in range(5))
    print(f"--help {ours:.3f} s, importing scipy.stats and pandas {imports:.3f} s")
    print(f"ratio {ours / imports:.2f}")


def sweep():
    from distributed import LocalCluster

    def seconds(*options):
        with tempfile.TemporaryDirectory() as folder:
            return cost("-m", "lifelaws", *SWEEP, *options, "--out", f"{folder}/sweep").wall

    for workers in (1, 2):
        print(f"--jobs {workers}: {seconds('--jobs', str(workers)):.1f} s by the clock")
        local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=workers, **local) as cluster:
            print(f"Dask, {workers} workers: {seconds('--dask', cluster.scheduler_address):.1f} s")


def memory():
    for replications in (10, 10_000, 100_000):
        used = cost("-c", STUDY.format(replications))
        print(f"{replications:>7,} replications: {used.megabytes:.0f} MB at most, {used.cpu:.1f} s")


if __name__ == "__main__":
    sections = {section.__name__: section for section in (start, sweep, memory)}
    for name in sys.argv[1:] or sections:
        sections[name]()
