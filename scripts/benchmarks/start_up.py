"""How long a whole process takes when it has next to nothing to do."""

import click

from depparse.base.table import table
from scripts.common.measure import Systems, in_turns, python_at
from scripts.common.treebanks import BUILD

RUNS = 7  # to a round, as each is short


@click.command()
@click.option("--rounds", default=3)
@click.option("--against", metavar="COMMIT")
def main(rounds: int, against: str | None) -> None:
    BUILD.mkdir(exist_ok=True)
    (text := BUILD / "one-sentence.txt").write_text("O gato dormiu no sofá.\n", "utf-8")
    ours, parse = python_at(None), ("-m", "depparse", "parse", "--quiet", "-m", "pt")
    # `in_turns` gives each command the text, which the last two have no use for.
    listing = "from depparse.__main__ import run, sys; sys.argv[1:] = ['models']; run()"
    systems: Systems = {
        "`parse -m pt`, one sentence": ([*ours, *parse], 1),
        **({f"The same, at {against}": ([*python_at(against), *parse], 1)} if against else {}),
        "`models`": ([*ours, "-c", listing], 1),
        "`import numba` alone": ([*ours, "-c", "import numba"], 1),
    }
    in_turns(systems, text, 1)  # so that every kernel is compiled
    costs = in_turns(systems, text, rounds, RUNS)
    rows = [[name, cost.seconds, cost.megabytes] for name, cost in costs.items()]
    print(table(["On one core", "Seconds", "Peak MB"], rows, markdown=True))


if __name__ == "__main__":
    main()
