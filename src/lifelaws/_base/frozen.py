"""A mapping that cannot be changed, and that pickles like a dict and prints like a rounded one."""

from collections.abc import Iterator, Mapping


class FrozenMapping(Mapping[str, float]):
    def __init__(self, items: Mapping[str, float]) -> None:
        self._items = dict(items)

    def __getitem__(self, name: str) -> float:
        return self._items[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        shown = {k: float(f"{v:.6g}") if isinstance(v, float) else v for k, v in self.items()}
        return repr(shown)
