"""Opens reports in headless Chromium: they load nothing, fit the window, and show names as text."""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, Route, sync_playwright

MARKUP_NAMES = [
    "<script>document.title='ran'</script>",
    "<img src=missing.png onerror=\"document.title='ran'\">",
    "</title></text></svg><iframe src=missing.html>",
    '"><style>@import "missing.css"</style>',
    "&lt;b&gt; &amp; <!--",
    "名前 ünï",
]


def solve(source: Path, report: Path, *flags: str) -> set[str]:
    """Writes the report, and returns the set."""
    command = [os.environ["HGMIS"], "solve", str(source), "--report", str(report), "-q", *flags]
    return set(subprocess.check_output(command, text=True, timeout=300).splitlines())


def show(browser: Browser, report: Path) -> Page:
    """Opens a report without its own security policy, so that only its escaping protects it."""
    page = browser.new_page(bypass_csp=True)
    page.set_default_timeout(120_000)
    requests: list[str] = []

    def record(route: Route) -> None:
        requests.append(route.request.url)
        if route.request.url == report.as_uri():
            route.continue_()
        else:
            route.abort()

    page.route("**/*", record)
    page.goto(report.as_uri())
    assert requests == [report.as_uri()], requests
    assert page.locator("script, img, iframe, body style").count() == 0
    for width in (380, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    return page


def tooltips(page: Page, selector: str) -> set[str]:
    """The names with which the tooltips of the drawing begin."""
    titles = page.locator(f"{selector} > title").all_text_contents()
    return {title.rsplit(": ", 1)[0] for title in titles}


def check_example(browser: Browser, work: Path) -> None:
    chosen = solve(Path("examples/reboot.yaml"), work / "example.html")
    page = show(browser, work / "example.html")
    assert page.inner_text("h1").startswith(f"Chose {len(chosen)} of ")
    assert tooltips(page, ".vertex.chosen") == chosen
    assert "Hyperedge etcd" in tooltips(page, ".hyperedge")
    for mark in (".picture", ".chart polyline", "#phases .bar", "#clusters .bar", "#loads .bar"):
        assert page.locator(mark).first.is_visible(), mark

    backgrounds = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(backgrounds) == 2


def check_names(browser: Browser, work: Path) -> None:
    source = work / "<img src=missing.png>.yaml"
    hyperedges = [{"name": name, "vertices": [name, "plain"]} for name in MARKUP_NAMES]
    source.write_text(json.dumps({"hyperedges": hyperedges}, ensure_ascii=False), "utf-8")
    for flags in ([], ["--processes", "2"]):
        solve(source, work / "names.html", *flags)
        page = show(browser, work / "names.html")
        assert page.title() == f"{source.name} · hgmis report"
        assert tooltips(page, ".vertex") == {*MARKUP_NAMES, "plain"}
        assert tooltips(page, ".hyperedge") == {f"Hyperedge {name}" for name in MARKUP_NAMES}


def check_large(browser: Browser, work: Path) -> None:
    report = work / "large.html"
    solve(Path(os.environ["SHARED"], "data/ispd/ibm10.hgr"), report, "--processes", "3")
    page = show(browser, report)
    assert page.locator(".picture").count() == 0
    assert page.locator("#loads tbody tr").count() == 3
    assert report.stat().st_size < 200_000


def main() -> None:
    with tempfile.TemporaryDirectory() as work, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--host-resolver-rules=MAP * ~NOTFOUND"],
        )
        for check in (check_example, check_names, check_large):
            check(browser, Path(work))
            print(f"{check.__name__}: ok")


if __name__ == "__main__":
    main()
