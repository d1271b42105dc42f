"""The import paths of earlier releases, as aliases of the modules that took their place.

Downloaded notebooks and stored pickles name these paths. An alias is made when it is first
imported, so it costs nothing until then. The project itself uses none of them.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Released module: its new path, or several paths where it was split.
MOVED = {
    "asymptotics": "inference.asymptotics",
    "commands.book": "publishing.book",
    "commands.citations": "publishing.citations",
    "commands.execution": "publishing.execution",
    "commands.files": "publishing.files",
    "commands.grids": "publishing.grids",
    "commands.kernels": "publishing.kernels",
    "commands.parameters": "publishing.parameters",
    "commands.portable": "publishing.portable",
    "commands.results": "publishing.results",
    "commands.sphinx_extension": "publishing.sphinx_extension",
    "commands.staging": "publishing.staging",
    "commands.standalone": "publishing.standalone",
    "comparison": "goodness.comparison",
    "condensing": "lifedata.condensing",
    "datasets": "lifedata.datasets",
    "display": "_base.display",
    "distributions": "families.distributions",
    "estimators.batch": "lifedata.batch estimators.estimates",
    "estimators.shifted_exponentiated": "estimators.shifted",
    "fitting": "inference.fitting",
    "frozen": "_base.frozen",
    "intervals": "inference.intervals",
    "intervals.bootstrap": "inference.intervals.bootstrap",
    "intervals.coverage": "inference.intervals.coverage",
    "intervals.profile": "inference.intervals.profile",
    "intervals.quantities": "inference.intervals.quantities",
    "intervals.surface": "inference.intervals.surface",
    "intervals.wald": "inference.intervals.wald",
    "jackknife": "studies.jackknife",
    "kaplan_meier": "lifedata.kaplan_meier",
    "layout": "_base.layout",
    "limits": "_base.limits",
    "pivots": "inference.pivots _base.levels",
    "progress": "_base.progress",
    "resampling": "inference.resampling",
    "results": "inference.results",
    "samples": "lifedata.samples",
    "schemes": "lifedata.schemes",
    "simulation": "studies.simulation",
    "support": "inference.support",
}


class _Aliases(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        return ModuleSpec(name, self) if package == "lifelaws" and module in MOVED else None

    def exec_module(self, alias: ModuleType) -> None:
        paths = MOVED[alias.__name__.removeprefix("lifelaws.")].split()
        parts = [import_module(f"lifelaws.{path}") for path in paths]
        if len(parts) == 1:
            sys.modules[alias.__name__] = parts[0]
            return
        for part in parts:
            vars(alias).update({k: v for k, v in vars(part).items() if not k.startswith("__")})


def install() -> None:
    """Make the released paths importable."""
    sys.meta_path.insert(0, _Aliases())
    # A first import of this path would put the module in the place of the function of that name.
    stand_in = sys.modules["lifelaws.kaplan_meier"] = ModuleType("lifelaws.kaplan_meier")
    vars(stand_in).update(__getattr__=_from_kaplan_meier, __all__=["kaplan_meier"])


def _from_kaplan_meier(name: str) -> object:
    if name.startswith("__"):  # asked of every module by tools such as inspect
        raise AttributeError(name)
    return getattr(import_module(f"lifelaws.{MOVED['kaplan_meier']}"), name)
