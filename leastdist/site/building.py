"""All the files of a site, by their paths."""

import hashlib
import re
from collections.abc import Callable, Mapping
from html import escape

from leastdist.errors import InputError
from leastdist.model.problem import Kind
from leastdist.player.block_text import block_text
from leastdist.player.recording import Data
from leastdist.player.session.actions import Load
from leastdist.research import tables
from leastdist.site import html
from leastdist.site.addresses import PAGES, site_address
from leastdist.site.packing import own_package, slim_numpy
from leastdist.site.problem_page import WorkerProblem
from leastdist.site.runtime import NOTICE, NUMPY_WHEEL
from leastdist.site.scenes import packed_block
from leastdist.teaching.examples import examples_of
from leastdist.teaching.lesson.block import refuse
from leastdist.teaching.lesson.comments import without_remarks
from leastdist.teaching.lesson.document import Lesson
from leastdist.teaching.lesson.reading import read_lesson
from leastdist.views.files import table_files
from leastdist.views.lesson import NO_SUCH_SCENE, open_scene, outline
from leastdist.views.pages import ROUTES
from leastdist.web import bundle

STYLES = ("theme", "player", "widgets", "tables", *bundle.LESSON_STYLES, "site")
LONG_RECORDING = 1_000_000  # bytes
TAKEN_NAMES = ("index", *PAGES)


class Site:
    """Lessons are recorded first, since their faults should show before anything is fetched."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        self._lessons: dict[str, tuple[Lesson, Data]] = {}

    def add_lesson(self, name: str, lesson: Lesson) -> list[str]:
        """Returns what its author should know."""
        data, warnings = self._record(name, lesson)
        self._lessons[name] = lesson, data
        return warnings

    def finish(self, runtime: Mapping[str, bytes], say: Callable[[str], None]) -> dict[str, bytes]:
        titles = {name: lesson.title for name, (lesson, _) in self._lessons.items()}
        shell, python = html.Shell(titles, self._styles(), self._script()), self._runtime(runtime)

        def write(name: str, title: str, heading: str, body: str, data: Data | None, look: str = "") -> None:
            data = data and data | {"runtime": python}
            self.files[f"{name}.html"] = shell.page(name, title, heading, body, data, look)

        for name, (lesson, data) in self._lessons.items():
            scenes = data["words"].values()
            text = "".join(f"<h2>{scene['heading']}</h2>{''.join(_texts(scene))}" for scene in scenes)
            write(name, lesson.title, lesson.heading, html.host(text), data, "ld-lesson-page")
        say("Recording the examples and computing the tables")
        write("index", "leastdist", "leastdist", html.home_body(titles), self._home())
        for kind in Kind:
            write(
                kind.function_name,
                *_named(kind.function_name),
                html.host(),
                self._examples(kind),
                "ld-problem",
            )
        write("tables", *_named("tables"), self._tables(), None)
        return self.files

    def _add(self, path: str, content: bytes) -> str:
        """Its address, which changes with its content, so that no browser mixes two editions."""
        self.files[path] = content
        return f"{path}?{hashlib.sha256(content).hexdigest()[:10]}"

    def _recorded(self, data: object) -> str:
        script = f"document.currentScript.recorded = {bundle.to_json(data)};\n".encode()
        self.files[path := f"recorded/{hashlib.sha256(script).hexdigest()[:16]}.js"] = script
        return path

    def _record(self, name: str, lesson: Lesson) -> tuple[Data, list[str]]:
        words, recorded, faults, warnings = {}, {}, [], list(lesson.warnings)
        for scene in lesson.scenes.values():
            try:
                live, told = open_scene(lesson, scene)
            except InputError as error:
                faults.append(str(error))
                continue
            parts = [part if isinstance(part, int) else _with_site_links(part) for part in told["parts"]]
            words[scene.name], recorded[scene.name] = told | {"parts": parts}, self._recorded(live.data())
            if (size := len(self.files[recorded[scene.name]])) > LONG_RECORDING:
                warnings.append(
                    f"Line {live.lines[0]}: this scene's long run is {size / 1e6:.1f} MB to fetch."
                )
            for line, block in zip(live.lines, live.blocks, strict=True):
                for _, text, headline, points in block.notices():
                    warnings.append(" ".join(filter(None, [f"Line {line}:", headline, text, *points])))
        refuse(faults)
        blocks = {
            scene.name: [packed_block(without_remarks(block)) for block in scene.blocks]
            for scene in lesson.scenes.values()
        }
        data = {"isHome": name == "index", "outline": outline(lesson), "noSuchScene": NO_SUCH_SCENE}
        return data | {"words": words, "blocks": blocks, "recorded": recorded}, warnings

    def _home(self) -> Data:
        block = block_text(examples_of(Kind.LEAST_ERROR)[0].problem, Kind.LEAST_ERROR)
        lesson = read_lesson(f"# Home\n## Home\n```{block['head']}\n{block['body']}\n```\n".encode())
        return self._record("index", lesson)[0]

    def _examples(self, kind: Kind) -> Data:
        examples = []
        for example in examples_of(kind):
            page = WorkerProblem(kind.function_name, {}, "")
            page.act(Load(example.problem))
            page.page.earlier.states.clear()
            page.run(None)
            data = page.problem_data() | page.run_data()
            if len(bundle.to_json(data)) <= LONG_RECORDING:  # a longer one is sooner computed than fetched
                token, url = data["share"]["token"], self._recorded(data)
                examples.append({"name": example.name, "token": token, "url": url})
        # While a link's problem is not yet read, there is only the list of examples to show.
        editor = data["editor"]
        blank = {name: part | {"controls": [], "remark": ""} for name, part in editor["forms"].items()}
        blank["examples"]["controls"] = [editor["forms"]["examples"]["controls"][0] | {"value": None}]
        return {
            "page": kind.function_name,
            "examples": examples,
            "blank": editor | {"grid": None, "forms": blank},
        }

    def _tables(self) -> str:
        downloads = {
            table: table_files(tables.table_frame(table).copy, f"table-{table}", tables.file_caption(table))
            for table in tables.CAPTIONS
        }
        for whole, bare in downloads.values():
            self.files |= {f"tables/{file.name}": file.text().encode() for file in (*whole, *bare)}
        return html.tables_body(downloads)

    def _styles(self) -> str:
        sheets = bundle.style_sheets(*STYLES)
        self.files |= {font: (bundle.FOLDER / font).read_bytes() for font in bundle.FONT.findall(sheets)}
        return self._add("app/site.css", sheets.encode())

    def _script(self) -> str:
        """Not a module, which a page that is opened as a file could not load."""
        code = f'(() => {{\n"use strict";\n{bundle.script("hosts/site.js")}\nopenPage();\n}})();\n'
        return self._add("app/site.js", code.encode())

    def _runtime(self, runtime: Mapping[str, bytes]) -> Data:
        def add(name: str, ending: str = "") -> str:
            """With an ending that every server knows."""
            return self._add(f"runtime/{name}{ending}", runtime[name])

        def sized(url: str) -> Data:
            return {"url": url, "size": len(self.files[url.partition("?")[0]])}

        font = (bundle.FOLDER / "fonts" / "OFL.txt").read_text("utf-8")
        self.files["licences.txt"] = f"{NOTICE}\nThe font in fonts/:\n\n{font}".encode()
        self.files[".nojekyll"] = b""
        # Else git on Windows would change the line ends of the runtime.
        self.files["runtime/.gitattributes"] = b"* -text\n"
        files = {
            "wasm": add("pyodide.asm.wasm"),
            "stdlib": add("python_stdlib.zip"),
            "lock": add("pyodide-lock.json"),
            "numpy": self._add("runtime/numpy.zip", slim_numpy(runtime[NUMPY_WHEEL])),
            "package": self._add("app/leastdist.zip", own_package()),
        }
        return {
            "worker": self._add("app/worker.js", f"{bundle.script('site/worker.js')}\nserve();\n".encode()),
            "scripts": [add("pyodide.mjs", ".js"), add("pyodide.asm.mjs", ".js")],
            "files": {name: sized(url) for name, url in files.items()},
        }


def _named(route: str) -> tuple[str, str]:
    return f"{ROUTES[route].menu} · leastdist", escape(ROUTES[route].heading)


def _texts(scene: Data) -> list[str]:
    return [part for part in scene["parts"] if isinstance(part, str)]


def _with_site_links(text: str) -> str:
    return re.sub(r'(?<=<a href=")[^"]*', lambda address: site_address(address[0]), text)
