"""Fits the `stack` filter's tables, and writes them to shaders/lib. It reads no picture, and takes minutes.

python scripts/fit_stack.py            # both
python scripts/fit_stack.py gaussian
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from scripts.stack_fit.cells import COLUMNS_AN_OCTAVE, OCTAVES, ROWS, Cell
from scripts.stack_fit.search import fit_cell
from scripts.stack_fit.table import table_text


def cells_of(aim: str) -> list[Cell]:
    return [
        Cell(aim, row, column)
        for row in range(ROWS[aim])
        for column in range(OCTAVES * COLUMNS_AN_OCTAVE[aim])
    ]


def table_path(aim: str) -> Path:
    return Path(__file__).resolve().parents[1] / "shaders" / "lib" / f"stack_{aim}.glsl"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("aim", nargs="?", choices=list(ROWS))
    chosen = parser.parse_args().aim
    for aim in [chosen] if chosen else ROWS:
        with ProcessPoolExecutor() as pool:
            patterns = list(pool.map(fit_cell, cells_of(aim)))
        table_path(aim).write_text(table_text(aim, patterns), encoding="utf-8", newline="\n")
        pairs = sum(len(each.slices) for each in patterns)
        print(f"{table_path(aim).name}: {len(patterns)} cells, {pairs} pairs of taps")


if __name__ == "__main__":
    main()
