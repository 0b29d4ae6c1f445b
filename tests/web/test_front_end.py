"""The front end without a browser: its unit tests, the shapes of its messages, and its linking."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from leastdist.views.pages import ROUTES
from leastdist.web import bundle
from tests.viewing import Viewer

ROOT = Path(__file__).parents[2]
SHAPES = {
    "Player": "PlayerData",
    "ComparisonView": "ComparisonData",
    "Pictures": "PicturesData",
    "Lesson": "LessonData",
    "Scene": "SceneWords",
    "GridEditor": "GridData",
    "BoundsEditor": "BoundsData",
    "RoleGrid": "RoleGridData",
    "Field": "Control",
    "Notice": "NoticeData",
    "Fold": "FoldData",
    "Share": "ShareData",
}


def program(name, folder=None):
    found = shutil.which(name, path=folder)
    if found is None:
        reason = f"No {name}. Install Node and run `make lint` to have the front end's tests."
        (pytest.fail if os.environ.get("LEASTDIST_NEVER_SKIP") else pytest.skip)(reason)
    return found


def run(*command, folder=ROOT):
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, (done.stdout + done.stderr)[:4000]
    return done.stdout


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.test.js")), ids=lambda path: path.name)
def test_the_unit_tests_pass(path):
    assert "# pass 0" not in run(program("node"), "--test", path)


def test_what_python_sends_has_the_written_shapes(tmp_path):
    pages = [Viewer(name) for name, route in ROUTES.items() if route.view]
    pages.append(Viewer("least_error").set("Paste a table or code", "day,t,b\n1,0,3\n2,5,1\n3,2,0"))
    lines = [f"({json.dumps(pages[-1].reply)}) satisfies m.Reply;"]
    for widget, shape in SHAPES.items():
        sent = {json.dumps(node["data"]) for page in pages for node in page.nodes(widget)}
        assert sent, widget
        lines += [f"({data}) satisfies m.{shape};" for data in sent]
    shutil.copy(bundle.FOLDER / "messages.d.ts", tmp_path)
    (tmp_path / "sent.ts").write_text("\n".join(['import type * as m from "./messages";', *lines]), "utf-8")
    tsc = program("tsc", ROOT / "node_modules" / ".bin")
    run(tsc, "--strict", "--noEmit", "--pretty", "false", "sent.ts", folder=tmp_path)


@pytest.fixture
def modules(monkeypatch, tmp_path):
    def link(entry, **sources):
        for name, source in sources.items():
            (tmp_path / f"{name}.js").write_text(source + "\n")
        return bundle.script.__wrapped__(entry)

    monkeypatch.setattr(bundle, "FOLDER", tmp_path)
    return link


def test_linked_modules_keep_their_own_scopes(modules):
    script = modules(
        "a.js",
        a='import {\n  own,\n} from "./b.js";\nconst name = "a";\n'
        "export const both = [name, own(), typeof hidden];",
        b='const name = "b", hidden = 1;\nexport function own() { return name; }',
    )
    printed = run(program("node"), "-e", f"{script}\nconsole.log(JSON.stringify(both))")
    assert json.loads(printed) == ["a", "b", "undefined"]


@pytest.mark.parametrize(
    "source",
    [
        'import { a } from "./a.js";',
        'import * as b from "./b.js";',
        'import { b as c } from "./b.js";',
        "export let count = 0;",
        "export default 1;",
    ],
)
def test_what_cannot_be_linked_is_refused(modules, source):
    with pytest.raises(ImportError, match=r"a\.js"):
        modules("a.js", a=source, b="export const b = 1;")
