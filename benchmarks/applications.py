"""How quickly each application follows a drag and the slider: `python -m benchmarks.applications`."""

import os
import sys
from collections.abc import Callable
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.live import launch, serving
from benchmarks.player import DRAG_LIMIT, spread
from leastdist.teaching.applications.catalogue import APPLICATIONS

MOVES, STOPS = 20, 25  # of the pointer, and along the slider

# From an event to the end of the first frame after Python's answer, which alone changes the marks.
STOPWATCH = """(type) => { window.lap = new Promise((done) => {
  addEventListener(type, (event) => new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - event.timeStamp)));
  }).observe(document.querySelector(".ld-picture svg"), { childList: true }), { once: true, capture: true });
}); }"""


def main() -> None:
    too_slow = []
    print("| application | drag, ms: median (worst) | slider, ms: median (worst) |\n| --- | --- | --- |")
    with serving() as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for name, application in APPLICATIONS.items():
            page.goto(f"{server.url}/applications?show={name}")
            page.get_by_test_id("handle").first.wait_for(timeout=120_000)
            page.wait_for_timeout(2000)
            drags, slides = _drag_times(page), _slider_times(page)
            print(f"| {application.title} | {spread(drags)} | {spread(slides)} |")
            if max(median(drags), median(slides)) >= DRAG_LIMIT:
                too_slow.append(name)
    load = f" The load was {os.getloadavg()[0]:.1f}." if hasattr(os, "getloadavg") else ""
    print(f"\nLimit for the medians: {DRAG_LIMIT} ms.{load}")
    if too_slow:
        sys.exit(f"Over the limit: {', '.join(too_slow)}.")


def _timed(page: Page, event: str, act: Callable[..., None], *arguments: object) -> float:
    page.evaluate(STOPWATCH, event)
    act(*arguments)
    lap = page.evaluate("window.lap")
    page.wait_for_timeout(100)
    return lap


def _drag_times(page: Page) -> list[float]:
    box = page.get_by_test_id("handle").nth(2).bounding_box()
    assert box is not None
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    times = [_timed(page, "pointermove", page.mouse.move, x, y - 25 * (1 + i % 3)) for i in range(MOVES)]
    page.mouse.up()
    return times


def _slider_times(page: Page) -> list[float]:
    page.get_by_label("The exponent p").press("Home")
    page.wait_for_timeout(1000)
    return [_timed(page, "keydown", page.keyboard.press, "ArrowRight") for _ in range(STOPS)]


if __name__ == "__main__":
    main()
