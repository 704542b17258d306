"""Runs seeded random jobs on two builds of the program, and lists those whose outputs differ.

usage: compare.py OLD NEW [JOBS [SEED]]
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import jobs

# These depend on the machine and the moment.
COSTS = ("stage_seconds", "peak_memory_bytes", "spilled_bytes")
TIMES = re.compile(r"^\S*\d\d:\d\d:\d\d\S* |at most \d+[MG]|in [\d.]+ s|took [\d.]+ s|peak memory \d+[MG]", re.M)


def call(program, words, folder):
    done = subprocess.run([program, *words], cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout, TIMES.sub("", done.stderr)


def as_tasks(program, words, folder):
    code, stages, log = call(program, ["submit", *words, "--prepare", "--work-dir", "../work"], folder)
    for stage, tasks in (line.split("\t") for line in stages.splitlines()):
        for task in range(int(tasks)):
            code, _, log = call(program, ["stage", "../work", stage, "--task", str(task)], folder)
            if code != 0:
                return code, stages, log
    return code, stages, log


def content(file):
    if file.name != "summary.json":
        return file.read_bytes()
    summary = json.loads(file.read_text())
    summary["stages"] = list(summary["stage_seconds"])
    return json.dumps({key: value for key, value in summary.items() if key not in COSTS})


def outcome(program, words, on_cluster, root):
    folder = root / "job"
    subprocess.run(["rm", "-rf", folder, root / "work"], check=True)
    folder.mkdir()
    code, printed, log = as_tasks(program, words, folder) if on_cluster else call(program, ["adjust", *words], folder)
    files = {str(file.relative_to(folder)): content(file) for file in folder.rglob("*") if file.is_file()}
    return {"exit code": code, "printed": printed, "log": sorted(log.splitlines()), **files}


def main(old, new, count="300", seed="1"):
    tally = Counter()
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        jobs.make_inputs(root, old, int(seed))
        for number in range(int(count)):
            chance = random.Random(f"{seed}.{number}")
            words, on_cluster = jobs.draw(chance), chance.random() < 0.1
            before, after = (outcome(program, words, on_cluster, root) for program in (old, new))
            differing = [key for key in before.keys() | after.keys() if before.get(key) != after.get(key)]
            is_refused = before["exit code"] != 0
            if is_refused and differing == ["log"]:
                tally["refused alike, in other words"] += 1
            elif differing:
                tally["DIFFERENT"] += 1
            else:
                tally["refused alike" if is_refused else "the same"] += 1
            if differing:
                print(number, *words, "\n  differs in", differing)
                for line in sorted(set(before["log"]) ^ set(after["log"])):
                    print("  -" if line in before["log"] else "  +", line)
    print(dict(tally))
    return 1 if tally["DIFFERENT"] else 0


if __name__ == "__main__":
    sys.exit(main(*(str(Path(program).resolve()) for program in sys.argv[1:3]), *sys.argv[3:]))
