#!/usr/bin/env python3
"""Times a million rules from arrays to verified result, through the C ABI from Python and through the package from C#.

Run ./build.sh pack first. The two sides take turns, so that both meet the same machine.
"""
import random
import statistics
import subprocess
import sys
import tempfile
import time
from array import array
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent.parent / "examples/python"))
import earc

NODES, PORTS, DENSITY = 1414, 4, 0.5
METHODS = {"default-port": earc.COMPRESSION_DEFAULT_PORT, "direction": earc.COMPRESSION_DIRECTION, "greedy": earc.COMPRESSION_GREEDY}
# The warm-up lets the JIT reach its last tier.
WARM_UP, ROUNDS = 100, 101


def random_columns():
    draw = random.Random(1)
    pairs = [pair for pair in range(NODES * NODES) if draw.random() < DENSITY]
    return [array("i", column) for column in ([p // NODES for p in pairs], [p % NODES for p in pairs], [draw.randrange(PORTS) for _ in pairs])]


def from_python(columns, method):
    options, table, result, count = earc.CompressOptions(method=method), earc.Handle(), earc.Handle(), earc.Size()
    started = time.perf_counter()
    earc.table_create(*map(earc.ints, columns), len(columns[0]), table)
    earc.compress(table, options, result)
    earc.compression_get_rules(result, earc.Ints(), earc.Ints(), earc.Ints(), count)
    earc.compression_free(result)
    earc.table_free(table)
    return (time.perf_counter() - started) * 1000, count.value


def from_csharp(program, method):
    print(method, file=program.stdin, flush=True)
    milliseconds, count = program.stdout.readline().split()
    return float(milliseconds), int(count)


def compare(columns, program):
    print(f"{len(columns[0])} rules; median of {ROUNDS}; C# on {program.stdout.readline().strip()}, libearc on {earc.vector_path().decode()}")
    print(f"{'method':14}{'C# ms':>8}{'Python ms':>11}{'ratio':>7}")
    for name, method in METHODS.items():
        rounds = [(from_csharp(program, method), from_python(columns, method)) for _ in range(WARM_UP + ROUNDS)][WARM_UP:]
        if len({count for both in rounds for _, count in both}) != 1:
            sys.exit(f"the two sides disagree on {name}")
        csharp, python = (statistics.median(milliseconds for milliseconds, _ in side) for side in zip(*rounds))
        print(f"{name:14}{csharp:8.2f}{python:11.2f}{python / csharp:7.2f}")


def main():
    columns = random_columns()
    with tempfile.TemporaryDirectory() as work:
        Path(work, "columns").write_bytes(b"".join(column.tobytes() for column in columns))
        # A package folder of its own keeps an earlier build of the same version out.
        subprocess.run(["dotnet", "build", HERE, "-c", "Release", "-v", "quiet", "--artifacts-path", f"{work}/build", "-o", f"{work}/bin",
                        f"-p:RestorePackagesPath={work}/packages"], check=True, stdout=sys.stderr)
        with subprocess.Popen(["dotnet", f"{work}/bin/AbiCost.dll", f"{work}/columns"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as program:
            compare(columns, program)


main()
