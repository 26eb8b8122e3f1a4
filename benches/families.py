"""Writes models of five everyday families, on which nothing in the solver is tuned.

Usage: python3 benches/families.py DIR/NAME [SEED]
Then:  cargo xtask bench --suite NAME --data DIR --threads 1 --time-limit 20 --peer highs
"""

import math
import random
import sys
from collections.abc import Callable, Iterable
from itertools import combinations, permutations, product
from pathlib import Path

Terms = Iterable[tuple[int, str]]


def spelt(terms: Terms) -> str:
    return "\n  ".join(f"{coefficient:+d} {name}" for coefficient, name in terms)


class Program:
    """A minimisation in the LP format."""

    def __init__(self) -> None:
        self.costs: list[tuple[int, str]] = []
        self.rows: list[str] = []
        self.bounds: list[str] = []
        self.integers: list[str] = []

    def variable(self, cost: int = 0, upper: int = 1, integer: bool = True) -> str:
        name = f"x{len(self.costs)}"
        self.costs.append((cost, name))
        self.bounds.append(f" 0 <= {name} <= {upper}")
        if integer:
            self.integers.append(f" {name}")
        return name

    def row(self, terms: Terms, sense: str, side: int) -> None:
        self.rows.append(f" r{len(self.rows)}: {spelt(terms)} {sense} {side}")

    def count(self, names: Iterable[str], sense: str, side: int) -> None:
        self.row(((1, name) for name in names), sense, side)

    def text(self) -> str:
        head = ["Minimize", f" cost: {spelt(self.costs)}", "Subject To"]
        return "\n".join([*head, *self.rows, "Bounds", *self.bounds, "General", *self.integers, "End\n"])


def distances(draw: random.Random, count: int) -> dict[tuple[int, int], int]:
    places = [(draw.randrange(1000), draw.randrange(1000)) for _ in range(count)]
    return {(i, j): round(math.dist(places[i], places[j])) for i, j in permutations(range(count), 2)}


def routing(model: Program, draw: random.Random, stops: int) -> None:
    """Vans of one capacity serve each stop once from depot 0. The load is a flow."""
    capacity, demand = 100, [0] + [draw.randint(10, 40) for _ in range(stops)]
    drive = {arc: model.variable(length) for arc, length in distances(draw, stops + 1).items()}
    load = {arc: model.variable(0, capacity, integer=False) for arc in drive}
    for arc, driven in drive.items():
        model.row([(1, load[arc]), (demand[arc[0]] - capacity, driven)], "<=", 0)
    for i in range(1, stops + 1):
        others = [j for j in range(stops + 1) if j != i]
        model.count((drive[i, j] for j in others), "=", 1)
        model.count((drive[j, i] for j in others), "=", 1)
        model.row([(1, load[j, i]) for j in others] + [(-1, load[i, j]) for j in others], "=", demand[i])


def timetabling(model: Program, draw: random.Random, courses: int) -> None:
    """Each course meets on three days, apart from the others of its curriculum and its teacher."""
    days, hours = range(5), range(4)
    slots = list(product(days, hours))
    meets = {(c, slot): model.variable(draw.randint(0, 9)) for c in range(courses) for slot in slots}
    for c in range(courses):
        model.count((meets[c, slot] for slot in slots), "=", 3)
        for day in days:
            model.count((meets[c, (day, hour)] for hour in hours), "<=", 1)
    groups = [draw.sample(range(courses), draw.randint(3, 5)) for _ in range(courses // 2)]
    for slot in slots:
        model.count((meets[c, slot] for c in range(courses)), "<=", courses // 6 + 1)
        for group in groups:
            model.count((meets[c, slot] for c in group), "<=", 1)


def matching(model: Program, draw: random.Random, people: int) -> None:
    """A perfect matching of least length among points of the plane."""
    length = distances(draw, people)
    paired = {pair: model.variable(length[pair]) for pair in combinations(range(people), 2)}
    for i in range(people):
        model.count((paired[min(i, j), max(i, j)] for j in range(people) if j != i), "=", 1)


def blending(model: Program, draw: random.Random, products: int) -> None:
    """Each product of 100 units has at most four ingredients, at least 10 units of each, and four qualities in range."""
    ingredients = [(draw.randint(20, 90), [draw.randint(0, 100) for _ in range(4)]) for _ in range(20)]
    amounts = [[model.variable(price, 100, integer=False) for price, _ in ingredients] for _ in range(products)]
    for recipe in amounts:
        used = [model.variable(50) for _ in recipe]
        for amount, switch in zip(recipe, used, strict=True):
            model.row([(1, amount), (-100, switch)], "<=", 0)
            model.row([(1, amount), (-10, switch)], ">=", 0)
        model.count(recipe, "=", 100)
        model.count(used, "<=", 4)
        sample = draw.sample(ingredients, 4)
        for k in range(4):
            terms = [(qualities[k], amount) for (_, qualities), amount in zip(ingredients, recipe, strict=True)]
            target = 25 * sum(qualities[k] for _, qualities in sample)
            model.row(terms, ">=", target - 300)
            model.row(terms, "<=", target + 300)
    for stock in zip(*amounts, strict=True):
        model.count(stock, "<=", 20 * products)


def setups(model: Program, draw: random.Random, jobs: int) -> None:
    """One machine with setup times that depend on the order. The weighted lateness is least."""
    length = [draw.randint(5, 30) for _ in range(jobs)]
    horizon = sum(length) + 10 * jobs
    start = [model.variable(0, horizon, integer=False) for _ in range(jobs)]
    for j in range(jobs):
        late = model.variable(draw.randint(1, 5), 2 * horizon, integer=False)
        model.row([(1, start[j]), (-1, late)], "<=", draw.randint(horizon // 5, 3 * horizon // 4) - length[j])
    for i, j in combinations(range(jobs), 2):
        first, big = model.variable(), horizon + 40
        model.row([(1, start[j]), (-1, start[i]), (-big, first)], ">=", length[i] + draw.randint(5, 10) - big)
        model.row([(1, start[i]), (-1, start[j]), (big, first)], ">=", length[j] + draw.randint(5, 10))


FAMILIES: list[tuple[Callable[[Program, random.Random, int], None], list[int]]] = [
    (routing, [10, 13, 16]),
    (timetabling, [40, 80, 160]),
    (matching, [50, 100, 200]),
    (blending, [3, 6, 12]),
    (setups, [9, 12, 15]),
]


def main(folder: Path, seed: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    answers = ["file,objective"]
    for family, sizes in FAMILIES:
        for size in sizes:
            model, name = Program(), f"{family.__name__}-{size}.lp"
            family(model, random.Random(f"{name} {seed}"), size)
            (folder / name).write_text(model.text())
            answers.append(f"{name},")
    (folder / "expected.csv").write_text("\n".join(answers) + "\n")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2] if len(sys.argv) == 3 else "1")
