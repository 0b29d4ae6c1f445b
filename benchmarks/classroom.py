"""One server, thirty visitors, one of them with a very slow problem: `python -m benchmarks.classroom`.

Thirty browsers would use up the machine that is being measured, and in a class they are on other machines. So
one visitor is Chromium, which types and steps, and the rest speak Streamlit's protocol, in which
stepping sends nothing. Memory is read from /proc, so this needs Linux.
"""

import argparse
import asyncio
import json
import random
import re
import time
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlparse

import numpy as np
from playwright.sync_api import sync_playwright
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

from benchmarks.live import Server, launch, serving
from leastdist.io.stored import link
from leastdist.model.problem import Kind, Problem
from leastdist.research import printed


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    slow_runs: int = 0
    errors: int = 0
    strangers: int = 0
    megabytes: list[float] = field(default_factory=list)


@dataclass
class Visitor:
    socket: ClientConnection
    page: str
    tally: Tally
    screen: str = ""
    page_hash: str = ""

    async def rerun(self, cells: list[list[str]] | None = None, query: str = "") -> tuple[float, Problem]:
        """Seconds until the player's run arrives, and the problem that the page then holds."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, query
        request.rerun_script.page_script_hash = self.page_hash
        if cells:
            typed = request.rerun_script.widget_states.widgets.add(id=_make_trigger_id(self.screen, "events"))
            number = time.time_ns() // 1000
            edit = {"number": number, "to": "editor/grid", "cells": cells, "changed": None}
            message = {"number": number, "messages": [edit], "answered": 0, "known": []}
            typed.json_trigger_value = json.dumps([{"event": "message", "value": message}])
        started, wait, token = time.perf_counter(), np.inf, ""
        await self.socket.send(request.SerializeToString())
        while not (reply := ForwardMsg.FromString(await self.socket.recv(decode=False))).HasField(
            "script_finished"
        ):
            self.page_hash = reply.navigation.page_script_hash or self.page_hash
            element, part = reply.delta.new_element, reply.delta.new_element.bidi_component
            self.tally.errors += element.HasField("exception") or element.alert.format == element.alert.ERROR
            if part.component_name.endswith("AppScreen"):
                self.screen = part.id
            elif part.component_name.endswith("Courier"):
                wait = time.perf_counter() - started
                token = json.loads(part.bytes)["reply"]["address"]["problem"]
                self.tally.errors += b'"level":"error"' in part.bytes
        return wait, link.decode(token)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--pause", type=float, default=4, help="mean seconds between one visitor's changes")
    parser.add_argument("--together", action="store_true", help="everyone changes at the same instant")
    args = parser.parse_args()
    with serving() as server:
        tally = asyncio.run(_hold_class(server, args.visitors, args.seconds, args.pause, args.together))
    thirds = [f"{part.max():.0f}" for part in np.array_split(np.array(tally.megabytes), 3)]
    median, late = np.percentile(tally.waits, [50, 95])
    print("| | measured | limit |\n| --- | --- | --- |")
    print(f"| small runs, and slow runs beside them | {len(tally.waits)} and {tally.slow_runs} | |")
    print(f"| wait for a small run, s: median, 95th percentile | {median:.2f}, {late:.2f} | 2 |")
    print(f"| errors | {tally.errors} | 0 |")
    print(f"| answers with another visitor's data | {tally.strangers} | 0 |")
    print(f"| server's peak memory in each third, MB | {', '.join(thirds)} | 1,500 |")


async def _hold_class(server: Server, visitors: int, seconds: float, pause: float, together: bool) -> Tally:
    tally, end = Tally(), time.monotonic() + seconds
    await asyncio.gather(
        _watch_memory(server.pid, end, tally),
        asyncio.to_thread(_in_chromium, server.url, end, pause, tally),
        *(_attend(server.url, seat, end, pause, together, tally) for seat in range(visitors - 1)),
    )
    return tally


async def _attend(url: str, seat: int, end: float, pause: float, together: bool, tally: Tally) -> None:
    """Seat 0 has the slow problem. Every problem bears its seat's number."""
    dice, kind = random.Random(seat), Kind(seat % 3 + 1)
    address = f"ws://{urlparse(url).netloc}/_stcore/stream"
    async with connect(address, subprotocols=[Subprotocol("streamlit")], max_size=None, proxy=None) as socket:
        visitor = Visitor(socket, kind.function_name, tally)
        await visitor.rerun(
            query=""
            if seat
            else f"problem={link.encode(Problem(np.array(printed.A), np.array(printed.B), 20))}"
        )
        tally.slow_runs += not seat
        while time.monotonic() < end:
            if seat:
                await asyncio.sleep(
                    pause - time.monotonic() % pause if together else dice.uniform(0, 2 * pause)
                )
                sign = -1 if kind is Kind.LEAST_ERROR else 1
                table = np.array([[2, 1, sign * dice.uniform(3, 5)], [1, 2, sign * (3 + seat / 100)]])
            else:
                table = np.column_stack([printed.A, np.array(printed.B) + dice.uniform(0, 0.01)])
            wait, shown = await visitor.rerun([[repr(value) for value in row] for row in table.tolist()])
            tally.strangers += not np.array_equal(np.column_stack([shown.A, shown.b]), table)
            tally.slow_runs += not seat
            tally.waits += [wait] if seat else []


def _in_chromium(url: str, end: float, pause: float, tally: Tally) -> None:
    with sync_playwright() as playwright:
        page = launch(playwright).new_page()
        page.goto(f"{url}/least_error")
        player = page.locator("[data-drawn]")
        while time.monotonic() < end:
            run = (player.get_attribute("data-drawn", timeout=60_000) or "").split()[0]
            page.get_by_label("b, row 1").fill(str(-3 - random.random()))
            started = time.perf_counter()
            page.get_by_label("b, row 1").blur()
            page.wait_for_selector(f'[data-drawn]:not([data-drawn^="{run}"])')
            tally.waits.append(time.perf_counter() - started)
            for _ in range(10):
                page.keyboard.press("ArrowRight")
                page.wait_for_timeout(100 * pause)
            tally.errors += player.get_attribute("data-step") != "10"


async def _watch_memory(pid: int, end: float, tally: Tally) -> None:
    while time.monotonic() < end:
        resident = re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
        tally.megabytes.append(int(resident[0]) / 1024)
        await asyncio.sleep(0.5)


if __name__ == "__main__":
    main()
