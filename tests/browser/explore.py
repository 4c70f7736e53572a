#!/usr/bin/env python3
"""Uses the pages of `etape explore` in a browser, as a reader would.

Usage: tests/browser/explore.py ETAPE [FOLDER_FOR_SCREENSHOTS]
"""

import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from chromium import Browser

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@dataclass
class Reader:
    etape: Path
    folder: Path
    browser: Browser
    screenshots: Path | None

    def explore(self, file: Path, *options: str) -> None:
        page = self.folder / f"{file.name}.html"
        command: list[str | Path] = [self.etape, "explore", file.name, "-o", page, *options]
        subprocess.run(command, cwd=file.parent, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        self.browser.open(page)

    def explore_text(self, name: str, text: str, *options: str) -> None:
        (self.folder / name).write_text(text)
        self.explore(self.folder / name, *options)

    def marked(self, pane: str) -> list[str]:
        return [" ".join(text.split()) for text in self.browser.texts(f'[aria-label="{pane}"] .marked')]

    def shoot(self, name: str) -> None:
        if self.screenshots:
            self.browser.screenshot(self.screenshots / f"{name}.png")


def panes_are_linked(reader: Reader) -> None:
    browser = reader.browser
    reader.explore_text("linked.ml", "let f x = x * 7\nlet () = print_int (f 6)\n")
    browser.point('[aria-label="Source"] span', "7")
    assert reader.marked("Tokens") == ["1:15 integer 7"]
    assert reader.marked("Typed tree") == ["Constant 7 : int"]
    assert reader.marked("Bytecode") == ["2 build 7 0 ; int, int"]
    assert len(reader.marked("Register code")) > 0
    browser.point('[aria-label="Bytecode"] .row', "wmul")
    assert "".join(reader.marked("Source")) == "x*7"
    assert "wrapping" in browser.texts("footer")[0]

    rows = len(browser.texts('[aria-label="Tree"] .row'))
    browser.point('[aria-label="Tree"] .row', "Function", click=True)
    assert len(browser.texts('[aria-label="Tree"] .row')) == rows - 5
    browser.press("ArrowRight", "ArrowDown")
    assert len(browser.texts('[aria-label="Tree"] .row')) == rows
    assert reader.marked("Source") == ["x"]


def the_stepper_goes_both_ways(reader: Reader) -> None:
    browser = reader.browser
    reader.explore_text("steps.ml", "let p = (1, 2)\nlet () = print_int (fst p)\n")
    browser.press("2")
    first = reader.marked("Bytecode")
    browser.press("ArrowRight")
    assert reader.marked("Bytecode") != first
    browser.press("ArrowLeft")
    assert reader.marked("Bytecode") == first and len(first) == 1
    browser.press("End")
    assert browser.texts('[aria-label="Output"]') == ["1"]
    assert "ℓ1 tuple" in browser.texts('[aria-label="Heap"] svg text')
    browser.press("Home")
    assert browser.texts('[aria-label="Output"]') == [""]


def text_stays_text(reader: Reader) -> None:
    hostile = "</script><img src=x>'&lt;"
    reader.explore_text("<img>.ml", f'let p = ("<img>", 1)\nlet () = print_string "{hostile}"\n')
    assert hostile in "".join(reader.browser.texts('[aria-label="Source"] .row'))
    reader.browser.press("2", "End")
    assert reader.browser.texts('[aria-label="Output"]') == [hostile]
    reader.browser.press("3")
    assert reader.browser.value("document.images.length") == 0


def an_error_shows_in_place(reader: Reader) -> None:
    reader.explore_text("wrong.ml", "let area r = 3.14 *. r *. r\nlet () = print_float (area 2)\n")
    assert reader.browser.texts("h2") == ["Source", "Tokens", "Tree"]
    assert reader.browser.texts(".faulty") == ["2"]
    assert "float" in reader.browser.texts("#diagnostics")[0]
    reader.shoot("error")


def every_tab_opens_in_every_language(reader: Reader) -> None:
    browser = reader.browser
    for name in "leap_year.expr", "fractions.imp", "peano.obj", "church.lam", "inference.ml":
        reader.explore(EXAMPLES / name)
        assert len(browser.texts("h2")) == 6
        browser.value("document.querySelector('[aria-label=\"Typed tree\"]').focus()")
        browser.press(*["ArrowDown"] * 4)
        reader.shoot(f"{name}-stages")
        browser.press("2", *["PageDown"] * 4)
        assert browser.texts('[aria-label="Bytecode"] .row')
        reader.shoot(f"{name}-run")
        browser.press("3")
        reader.shoot(f"{name}-collectors")
        collectors = browser.texts("main [role=tab]")
        assert len(collectors) == (1 if name.endswith(".expr") else 9), collectors
        for collector in collectors:
            browser.point("main [role=tab]", collector, click=True)
            assert browser.texts("svg")
    browser.point("button", "Light / dark", click=True)
    assert browser.value("getComputedStyle(document.body).backgroundColor") == "rgb(26, 26, 26)"
    reader.shoot("comparison-dark")


def a_grammar_has_its_page(reader: Reader) -> None:
    browser = reader.browser
    reader.explore(EXAMPLES / "grammars/sums.cfg", "--word", "n+n*n")
    assert any("FIRST" in text for text in browser.texts("th"))
    reader.shoot("grammar-analysis")
    browser.press("2")
    assert browser.texts("svg") and not browser.texts(".conflict")
    browser.point("main [role=tab]", "LR(0)", click=True)
    assert browser.texts(".conflict")
    reader.shoot("grammar-tables")
    browser.press("3", "End")
    assert reader.marked("Steps")[0].endswith("accept")
    reader.shoot("grammar-parse")
    for method in browser.texts("main [role=tab]"):
        browser.point("main [role=tab]", method, click=True)
        assert browser.texts("svg") or "conflict" in browser.texts(".error")[0]


def several_files_keep_their_lines(reader: Reader) -> None:
    browser = reader.browser
    (reader.folder / "Half.java").write_text("class Half {\n  static int of(int n) { return n >> 1; }\n}\n")
    main = "class Two {\n  public static void main(String[] all) {\n    int[] row = { Half.of(84) };\n  }\n}\n"
    reader.explore_text("Two.java", main)
    assert browser.texts('[aria-label="Source"] .heading') == ["Two.java", "Half.java"]
    browser.point('[aria-label="Source"] span', ">>")
    assert reader.marked("Tokens") == ["2:35 shift_right >>"]
    assert "Binary >> : int" in reader.marked("Typed tree")[0]
    assert len(reader.marked("Bytecode")) > 0
    reader.shoot("several-files")
    browser.point('[aria-label="Source"] span', "84")
    assert reader.marked("Typed tree") == ["Integer 84 : int"]
    reader.explore(EXAMPLES / "java" / "Main.java")
    browser.press("2", *["PageDown"] * 8)
    reader.shoot("java-run")
    browser.press("3")
    reader.shoot("java-collectors")


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    screenshots = Path(sys.argv[2]) if len(sys.argv) == 3 else None
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        reader = Reader(Path(sys.argv[1]).resolve(), Path(folder), Browser(Path(folder) / "profile"), screenshots)
        try:
            for test in (
                panes_are_linked, the_stepper_goes_both_ways, text_stays_text,
                an_error_shows_in_place, every_tab_opens_in_every_language, a_grammar_has_its_page,
                several_files_keep_their_lines,
            ):
                test(reader)
                print(f"ok {test.__name__}", flush=True)
        finally:
            reader.browser.close()


if __name__ == "__main__":
    main()
