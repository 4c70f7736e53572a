#!/usr/bin/env python3
"""Times etape beside whichever peers are installed, and prints Markdown tables.

Usage: tests/benchmarks/run.py [--bin ETAPE] [--rounds N] [run] [compile] [java] [collectors]
"""

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import big_java
from big_source import generate

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(__file__).resolve().parent / "programs"
GNU_TIME = Path("/usr/bin/time")
COLLECTORS = [
    "generational", "copying", "mark-sweep", "pointer-reversal",
    "mark-compact", "refcount", "refcount-traced", "none",
]

Command = list[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float | None


@dataclass
class Bench:
    etape: Path
    rounds: int
    folder: Path

    def once(self, command: Command, expected: str | None, memory: bool) -> Cost:
        report = self.folder / "peak"
        watched = memory and GNU_TIME.exists()
        prefix: Command = [GNU_TIME, "-f", "%M", "-o", report] if watched else []
        start = time.perf_counter()
        done = subprocess.run(prefix + command, cwd=self.folder, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode != 0 or (expected is not None and done.stdout != expected):
            sys.exit(f"wrong result from {' '.join(map(str, command))}\n{done.stdout}{done.stderr}")
        return Cost(seconds, int(report.read_text()) / 1024 if watched else None)

    def race(
        self, commands: dict[str, Command], expected: str | None = None, memory: bool = True, more: int = 1
    ) -> dict[str, Cost]:
        """The best run of each command. They take turns, so a busy moment costs them all alike."""
        runs: dict[str, list[Cost]] = {name: [] for name in commands}
        for _ in range(self.rounds * more):
            for name, command in commands.items():
                runs[name].append(self.once(command, expected, memory))
        return {name: min(costs, key=lambda cost: cost.seconds) for name, costs in runs.items()}

    def ocaml(self, compiler: str, source: Path) -> dict[str, Command]:
        """Compiles ahead of the race, if the compiler is installed."""
        if not shutil.which(compiler):
            return {}
        shutil.copy(source, self.folder / "peer.ml")
        built = self.folder / f"peer.{compiler}"
        subprocess.run([compiler, "-w", "-a", "peer.ml", "-o", built], cwd=self.folder, check=True)
        return {"ocamlrun": ["ocamlrun", built]} if compiler == "ocamlc" else {compiler: [built]}

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text)
        return path


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def ratio(costs: dict[str, Cost], ours: str, peer: str, digits: int = 2) -> str:
    return f"{costs[ours].seconds / costs[peer].seconds:.{digits}f}" if peer in costs else ""


def peak(costs: dict[str, Cost], name: str) -> str:
    return f"{costs[name].megabytes:.0f}" if name in costs and costs[name].megabytes else ""


def run_time(bench: Bench) -> None:
    peers = ["ocamlrun", "ocamlopt", "lua5.4", "luajit -joff"]
    header("Program", "Seconds", *(f"÷ `{peer}`" for peer in peers), "Peak MiB", "`ocamlrun`'s")
    course = sorted(PROGRAMS.glob("*.imp"))
    ml = [path for path in sorted(PROGRAMS.glob("*.ml")) if path.with_suffix(".imp") not in course]
    for sources in ml, course:
        ratios: list[float] = []
        for source in sources:
            twin, lua = source.with_suffix(".ml"), source.with_suffix(".lua")
            commands: dict[str, Command] = {"etape": [bench.etape, "run", source]}
            commands |= bench.ocaml("ocamlc", twin) | bench.ocaml("ocamlopt", twin)
            if lua.exists():
                commands |= {peer: [*peer.split(), lua] for peer in peers[2:] if shutil.which(peer.split()[0])}
            costs = bench.race(commands, source.with_suffix(".out").read_text())
            against = [ratio(costs, "etape", peer) for peer in peers]
            seconds = f"{costs['etape'].seconds:.2f}"
            row(f"`{source.name}`", seconds, *against, peak(costs, "etape"), peak(costs, "ocamlrun"))
            if "ocamlrun" in costs:
                ratios.append(costs["etape"].seconds / costs["ocamlrun"].seconds)
        if ratios:
            row("geometric mean", "", f"**{statistics.geometric_mean(ratios):.2f}**", *[""] * 5)


def compile_time(bench: Bench) -> None:
    def compiling(source: Path) -> Command:
        return [bench.etape, "compile", source, "-o", source.with_suffix(".bc")]

    large, small = bench.write("large.ml", generate(20_000)), bench.write("small.ml", generate(2_000))
    tiny = bench.write("tiny.ml", "let double x = 2 * x\nlet () = print_int (double 21)\n")
    compilers: dict[str, Command] = {"large": compiling(large), "small": compiling(small)}
    starters: dict[str, Command] = {"tiny": [bench.etape, "run", tiny]}
    if shutil.which("ocamlc"):
        compilers["ocamlc"] = ["ocamlc", "-w", "-a", "-c", large]
        starters["ocaml"] = ["ocaml", tiny]
    costs = bench.race(compilers, memory=False) | bench.race(starters, "42", memory=False, more=10)
    header("Measure", "Milliseconds", "Against", "Ratio")
    for measure, ours, against, peer in [
        ("20,000 lines to bytecode", "large", "`ocamlc -c`", "ocamlc"),
        ("20,000 lines to bytecode", "large", "2,000 lines", "small"),
        ("two lines, source to exit", "tiny", "`ocaml`", "ocaml"),
    ]:
        row(measure, f"{costs[ours].seconds * 1000:.1f}", against, ratio(costs, ours, peer))


def java(bench: Bench) -> None:
    large = bench.write("Big.java", big_java.generate(20_000))
    (bench.folder / "small").mkdir()
    small = bench.write("small/Big.java", big_java.generate(2_000))
    main = "public static void main(String[] arguments) { System.out.println(\"answer \" + 6 * 7L); }"
    tiny = bench.write("Tiny.java", f"public class Tiny {{ {main} }}\n")
    checkers: dict[str, Command] = {
        name: [bench.etape, "check", source, "-o", source.with_suffix(".typed")]
        for name, source in [("large", large), ("small", small)]
    }
    starters: dict[str, Command] = {"tiny": [bench.etape, "run", tiny]}
    if shutil.which("javac"):
        checkers["javac"] = ["javac", "-d", "classes", large]
        starters["java"] = ["java", tiny]
    costs = bench.race(checkers, memory=False) | bench.race(starters, "answer 42\n", memory=False, more=3)
    header("Java", "Milliseconds", "Against", "Ratio")
    for measure, ours, against, peer in [
        ("20,000 lines to a typed tree", "large", "`javac`", "javac"),
        ("20,000 lines to a typed tree", "large", "2,000 lines", "small"),
        ("one line, source to exit", "tiny", "`java Tiny.java`", "java"),
    ]:
        row(measure, f"{costs[ours].seconds * 1000:.1f}", against, ratio(costs, ours, peer, digits=3))


def a_tenth(size: re.Match[str]) -> str:
    return f"let size = {int(size[1]) // 10}"


def collectors(bench: Bench) -> None:
    for name in "binary_trees", "rbtree":
        source = PROGRAMS / f"{name}.ml"
        tenth = bench.write("tenth.ml", re.sub(r"let size = ([\d_]+)", a_tenth, source.read_text()))
        commands: dict[str, Command] = {gc: [bench.etape, "run", source, "--gc", gc] for gc in COLLECTORS}
        costs = bench.race(commands | bench.ocaml("ocamlc", source), source.with_suffix(".out").read_text())
        tenths = bench.race({gc: [bench.etape, "run", tenth, "--gc", gc] for gc in COLLECTORS})
        header(f"`{source.name}`", "÷ `ocamlrun`", "÷ `generational`", "÷ a tenth of `size`", "Peak MiB")
        for gc in COLLECTORS:
            growth = f"{costs[gc].seconds / tenths[gc].seconds:.1f}"
            row(f"`{gc}`", ratio(costs, gc, "ocamlrun"), ratio(costs, gc, "generational"), growth, peak(costs, gc))
        if "ocamlrun" in costs:
            row("`ocamlrun`", "1.00", ratio(costs, "ocamlrun", "generational"), "", peak(costs, "ocamlrun"))


def main() -> None:
    parts = {"run": run_time, "compile": compile_time, "java": java, "collectors": collectors}
    parser = argparse.ArgumentParser(description="Times etape beside whichever peers are installed.")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--bin", type=Path, help="the binary to time; a release build by default")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each command, of which the best counts")
    options = parser.parse_args()
    if options.rounds < 1 or not set(options.parts) <= set(parts):
        parser.error(f"give at least one round, and parts among {', '.join(parts)}")
    if options.bin is None:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    etape: Path = (options.bin or ROOT / "target/release/etape").resolve()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.parts or parts:
            parts[name](Bench(etape, options.rounds, Path(folder)))


if __name__ == "__main__":
    main()
