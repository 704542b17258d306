"""Times adjust_frame beside adjust and Polars in one process, and prints Markdown tables.

usage: frames.py TABLE.parquet
"""

import multiprocessing
import statistics
import sys
import time
import warnings
from typing import Any, Callable

import polars as pl
import pyarrow.parquet

import genomeadjust
from peers import benjamini_hochberg

ROUNDS = 11
warnings.simplefilter("ignore")
table = pyarrow.parquet.read_table(sys.argv[1])
p = table["p_value"].to_numpy()
polars, pandas = pl.DataFrame(table), table.to_pandas()
objects = pandas.astype({name: object for name in pandas.select_dtypes(exclude="number")})
frames = {"Polars": polars, "pyarrow": table, "pandas": pandas, "pandas, texts as objects": objects}


def seconds(call: Callable[[], Any], untimed: int = 1) -> float:
    for _ in range(untimed):
        call()
    start = time.perf_counter()
    result = call()
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def race(title: str, contestants: dict[str, Callable[[], float]]) -> None:
    """Each ratio is to the first."""
    rounds = [[run() for run in contestants.values()] for _ in range(ROUNDS)]
    print(f"\n| {title} | Seconds | Ratio |\n|---|--:|--:|")
    for place, name in enumerate(contestants):
        ratios = [times[place] / times[0] for times in rounds]
        middle = statistics.median(times[place] for times in rounds)
        print(f"| {name} | {middle:.3g} | {statistics.median(ratios):.2f} ({min(ratios):.2f}–{max(ratios):.2f}) |")


def on_vector(untimed: int = 1) -> float:
    return seconds(lambda: genomeadjust.adjust(p), untimed)


def on_frame(frame: Any, untimed: int = 1) -> float:
    return seconds(lambda: genomeadjust.adjust_frame(frame, method="bh"), untimed)


def on_pandas() -> float:
    return on_frame(pandas)


def in_expressions() -> pl.DataFrame:
    values = pl.col("p_value")
    order = values.arg_sort(nulls_last=True)
    steps = values.gather(order) * values.count() / pl.int_range(1, pl.len() + 1)
    return polars.with_columns(p_value_bh=steps.cum_min(reverse=True).clip(upper_bound=1).gather(order.arg_sort()))


def forked(run: Callable[..., float], *arguments: Any) -> float:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(run, arguments)


def after_a_pause(frame: Any) -> float:
    time.sleep(2.1)
    return on_frame(frame, untimed=0)


race("10 million rows", {"`adjust`": on_vector, **{name: lambda f=f: on_frame(f) for name, f in frames.items()}})
race("Against Polars", {
    "`adjust_frame`": lambda: on_frame(polars),
    "Expressions": lambda: seconds(in_expressions),
    "One sort and a scatter": lambda: seconds(lambda: polars.with_columns(benjamini_hochberg(polars["p_value"]))),
})
race("1,000 rows", {
    **{name: lambda f=f[:1000]: on_frame(f) for name, f in frames.items()},
    "Polars, the first call": lambda: after_a_pause(polars[:1000]),
})
race("In a fork", {
    "`adjust` in the parent": on_vector,
    "The child's first call": lambda: forked(on_vector, 0),
    "A later call": lambda: forked(on_vector),
})
race("Frames in a fork", {"In the parent": on_pandas, "In the child": lambda: forked(on_pandas)})
