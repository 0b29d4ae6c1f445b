"""The worker's Python, without a browser."""

import json
import subprocess
import sys
from pathlib import Path

from leastdist.hosts.site.scenes import packed_block

from leastdist.hosts.site import worker
from leastdist.io.stored import link
from leastdist.model.problem import Kind, Problem
from leastdist.teaching.lesson.reading import read_lesson

ROOT = Path(__file__).parents[2]


def started(**setup):
    """Gives a function that sends messages, and returns their replies merged."""
    replies = []
    answer = worker.start(json.dumps(setup), lambda text: replies.append(json.loads(text)))

    def ask(*messages):
        replies.clear()
        list(answer(json.dumps({"messages": [{"id": str(i), **one} for i, one in enumerate(messages)]})))
        assert replies[-1]["done"]
        return {key: value for reply in replies for key, value in reply.items()}

    return ask


def page(name="least_error", saved="", **address):
    return started(page=name, address=address, saved=saved)


def use(widget, control, value=None):
    return {"widget": widget, "control": control, "value": value}


def problem_in(reply):
    return link.decode(reply["problem"]["address"]["problem"])


def pasted(ask, text):
    return ask(use("paste", "text", text))["problem"]["editor"]["forms"]["paste"]


def test_a_fault_keeps_the_typing_and_a_reload_brings_it_back():
    ask = page()
    ask({"widget": "grid", "cells": [["1/3", "3"], ["0", "4"]]}, use("exponent", "p", "2"))
    reply = ask(use("exponent", "p", "two"))
    assert (
        "“two”" in reply["problem"]["notices"][0]["text"] and "value 4;" in reply["run"]["outcome"][0]["text"]
    )
    editor = page(saved=reply["saved"], **reply["problem"]["address"] | {"pinned": ""})()["problem"]["editor"]
    assert (
        editor["grid"]["cells"][0][0] == "1/3"
        and editor["forms"]["exponent"]["controls"][0]["value"] == "two"
    )
    assert problem_in(ask(*[use("exponent", "undo")] * 3)).A.tolist() == [[2, 1], [1, 2]]


def test_a_grid_that_has_not_yet_heard_of_a_drag_does_not_undo_it():
    ask = page()
    cells = ask()["problem"]["editor"]["grid"]["cells"]
    cells[0][0] = "5"
    drag = {"widget": "player", "handle": "b", "to": [7, 8], "gesture": "one", "released": True}
    problem = problem_in(ask(drag, {"widget": "grid", "cells": cells, "changed": [[0, 0]]}))
    assert problem.A.tolist() == [[5, 1], [1, 2]] and problem.b.tolist() == [7, 8]
    assert problem_in(ask({"widget": "grid", "cells": cells[:1], "changed": [[0, 0]]})).b.tolist() == [-3]


def test_a_damaged_link_is_said_to_be_so():
    token = link.encode(Problem([[1]], [1], 2, Kind(1)))
    assert "damaged" in page(problem=token[:-3])()["problem"]["notices"][0]["text"]
    assert problem_in(page(problem=token, step="x")()).A.tolist() == [[1]]


def test_pasted_text_is_used_only_with_the_guesses_that_were_shown():
    ask = page()
    shown = pasted(ask, "1 2 3\n4 5 6")["controls"][-1]["name"]
    guessed = pasted(ask, "a,c,b\n1,2,3\n4,5,6\n7,8,10\nTotal,15,19")
    assert guessed["notices"] and problem_in(ask(use("paste", shown))).b.tolist() == [-3, -1]
    reply = ask(use("paste", guessed["controls"][-1]["name"]))
    assert problem_in(reply).b.tolist() == [3, 6, 10] and reply["problem"]["forms"]["guesses"]["notices"]
    assert "Row 2, column 2" in pasted(ask, "1 2 3\n4 x5 6\n7 8 9")["notices"][0]["text"]


def test_a_column_of_ones_makes_pasted_points_a_line_fit():
    ask = page()
    ask(use("paste", "ones", True))
    fit = problem_in(ask(use("paste", pasted(ask, "1 3\n2 5\n4 8")["controls"][-1]["name"])))
    assert fit.A.tolist() == [[1, 1], [1, 2], [1, 4]] and fit.constraints.low[0] == -float("inf")


def test_inequalities_open_on_their_own_page():
    ask = page()
    reply = ask(use("paste", pasted(ask, "x1 + 2 x2 >= 4")["controls"][-1]["name"]))
    name, token = reply["problem"]["elsewhere"].split("?problem=")
    assert name == "least_distance.html" and link.decode(token).A.tolist() == [[1, 2]]
    assert ask()["problem"]["elsewhere"] is None


def test_a_download_straight_after_an_edit_is_of_the_edited_problem():
    file = page("least_norm")(use("exponent", "p", "7"), use("files", "problem.json"))["file"]
    assert json.loads(file["text"])["p"] == 7


def test_a_method_that_does_not_apply_offers_one_that_does():
    ask = page()
    [offer] = ask(use("exponent", "p", "inf"))["run"]["runForms"]["optimum"]["controls"]
    assert problem_in(ask(use("optimum", offer["name"]))).method == "interior"


def test_an_error_is_an_answer_too():
    assert "KeyError" in page()({"widget": "grid"})["fault"]


def blocks_of_both_lessons():
    for path in ("tests/samples/lesson-v1.md", "leastdist/teaching/lesson/lesson.md"):
        scenes = read_lesson((ROOT / path).read_bytes()).scenes
        yield {name: [packed_block(block) for block in scene.blocks] for name, scene in scenes.items()}


ALONE = """
import json, sys
for name in "scipy pandas plotly streamlit markdown_it latex2mathml python_calamine olefile".split():
    sys.modules[name] = None
from leastdist.hosts.site import worker

def run(setup, *messages):
    request = json.dumps({"messages": [{"id": "1", **one} for one in messages]})
    list(worker.start(json.dumps(setup), print)(request))

slide = {"id": "2", "handle": "p", "to": ["2.5"], "gesture": "g", "released": True}
for scenes in json.load(sys.stdin):
    for name in scenes:
        run({"scenes": scenes}, {"scene": name, "visit": name, "block": 0, "message": slide})
names = "iterations.csv", "iterations.tex", "run.html"
for name in ("least_error", "least_norm", "least_distance"):
    files = [{"widget": "files", "control": file} for file in names]
    paste = {"widget": "paste", "control": "text", "value": "1,2\\n3,4"}
    run({"page": name, "address": {}, "saved": ""}, paste, *files)
"""


def test_every_block_and_page_needs_only_numpy():
    lessons = list(blocks_of_both_lessons())
    printed = subprocess.check_output(
        [sys.executable, "-c", ALONE], input=json.dumps(lessons), cwd=ROOT, text=True
    )
    replies = list(map(json.loads, printed.splitlines()))
    assert not [reply["fault"] for reply in replies if "fault" in reply]
    blocks = [reply["blocks"][0] for reply in replies if "blocks" in reply]
    assert len(blocks) == sum(map(len, lessons)) and not [one["notices"] for one in blocks if one["notices"]]
    assert sum("file" in reply for reply in replies) == 9
