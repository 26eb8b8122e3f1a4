"""Writes models of few dense rows: market splits with each side half its row's sum, and multiple-choice knapsacks.

Usage: python3 benches/few_rows.py FOLDER [SEED]
Then:  cargo xtask bench --suite FOLDER --data . --threads 1 --time-limit 120
"""

import random
import sys
from pathlib import Path

from families import Program


def halves(draw: random.Random, rows: int) -> Program:
    """Cornuejols and Dawande's market split. Most have no point."""
    model = Program()
    names = [model.variable() for _ in range(10 * (rows - 1))]
    for _ in range(rows):
        weights = [draw.randrange(100) for _ in names]
        model.row(zip(weights, names, strict=True), "=", sum(weights) // 2)
    return model


def choices(draw: random.Random, rows: int, groups: int) -> Program:
    """One of five options from each group, whose profits follow their weights."""
    model = Program()
    columns: list[tuple[str, list[int]]] = []
    for _ in range(groups):
        for _ in range(5):
            weights = [draw.randint(1, 1000) for _ in range(rows)]
            columns.append((model.variable(-sum(weights) // rows - draw.randint(0, 200)), weights))
        model.count((name for name, _ in columns[-5:]), "=", 1)
    for row in range(rows):
        model.row(((weights[row], name) for name, weights in columns), "<=", 420 * groups)
    return model


def main(folder: Path, seed: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    draw = random.Random(seed)
    models = {f"halves-{rows}-{k}.lp": halves(draw, rows) for rows in (6, 7) for k in range(3)}
    models |= {f"choices-{rows}x{size}.lp": choices(draw, rows, size) for rows in (2, 3, 4, 5) for size in (100, 400)}
    for name, model in models.items():
        (folder / name).write_text(model.text())
    (folder / "expected.csv").write_text("file,objective\n" + "".join(f"{name},\n" for name in models))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2] if len(sys.argv) == 3 else "1")
