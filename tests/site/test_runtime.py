"""The runtime, with small stand-ins for its files, for pip and npm, and for the mirror."""

import hashlib
import http.server
import importlib.util
import io
import os
import shutil
import socket
import sys
import tarfile
import threading
from functools import partial
from types import SimpleNamespace

import pytest

from leastdist import InputError
from leastdist.hosts.site import fetching, runtime
from leastdist.hosts.site.runtime import NUMPY_WHEEL, runtime_files

FILES = {name: f"the bytes of {name}".encode() for name in runtime.SHA256}
PYODIDE = {name: data for name, data in FILES.items() if name != NUMPY_WHEEL}
WHEEL = {NUMPY_WHEEL: FILES[NUMPY_WHEEL]}

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="The stand-ins are shell scripts.")


def fill(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def under(prefix, files):
    return {prefix + name: data for name, data in files.items()}


def packed(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, data in under("package/", files).items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return {"pyodide-314.0.8.tgz": buffer.getvalue()}


@pytest.fixture
def computer(tmp_path, monkeypatch):
    """One whose Python has no pip of its own, and whose PATH has only what `install` puts there."""
    copy, programs, log = shutil.which("cp"), tmp_path / "bin", tmp_path / "log"
    programs.mkdir()
    log.touch()

    def install(name, files=None, error=None):
        work = f'{copy} "{fill(tmp_path / name, files)}"/* .' if files else f'echo "{error}" >&2; exit 1'
        (programs / name).write_text(f'#!/bin/sh\necho {name} >> "{log}"\n{work}\n')
        (programs / name).chmod(0o755)

    install("pip", WHEEL)
    install("npm", packed(PYODIDE))
    monkeypatch.setenv("PATH", str(programs))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setitem(sys.modules, "pip", None)
    monkeypatch.setattr(runtime, "SHA256", {name: hashlib.sha256(FILES[name]).hexdigest() for name in FILES})
    return SimpleNamespace(
        install=install, programs=programs, ran=lambda: log.read_text().split(), cache=tmp_path / "cache"
    )


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    folder = fill(tmp_path / "mirror", PYODIDE)
    handler = partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setenv(runtime.MIRROR_VARIABLE, f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield folder
        server.shutdown()


def refusal(given=None):
    with pytest.raises(InputError) as caught:
        runtime_files(given, print)
    message = str(caught.value)
    assert all(words in message for words in (*FILES, "npm pack pyodide@", "pip download", "--runtime"))
    return message


def test_no_test_can_reach_the_public_mirror():
    assert os.environ[runtime.MIRROR_VARIABLE].startswith("file:")


def test_it_is_fetched_once_with_progress(computer):
    first, second = [], []
    assert runtime_files(None, first.append) == runtime_files(None, second.append) == FILES
    assert computer.ran() == ["pip", "npm"]
    assert "NumPy" in first[0] and str(computer.cache) in first[-1] and not second
    assert {path.name for path in computer.cache.rglob("*") if path.is_file()} == set(FILES)


@pytest.mark.parametrize(("name", "program"), [(NUMPY_WHEEL, "pip"), ("pyodide.asm.wasm", "npm")])
def test_what_is_damaged_in_the_cache_is_fetched_again(computer, name, program):
    runtime_files(None, print)
    next(computer.cache.rglob(name)).write_bytes(b"the by")
    assert runtime_files(None, print) == runtime_files(None, print) == FILES
    assert computer.ran()[2:] == [program]


def test_a_cache_that_cannot_be_written_is_no_obstacle(computer):
    computer.cache.write_text("a file, since root may write to any folder")
    said = []
    assert runtime_files(None, said.append) == FILES
    assert "fetched again next time" in said[-1]


def test_no_release_candidate_is_shipped():
    assert all(part.isdigit() for part in f"{runtime.NUMPY}.{runtime.PYODIDE}".split("."))


def test_with_no_pip_anywhere_python_makes_one(computer, monkeypatch):
    (computer.programs / "pip").rename(made := computer.programs / "made")
    python, tools = computer.programs / "python", os.defpath
    python.write_text(
        f'#!/bin/sh\nPATH={tools}\n[ "$2" = venv ] && mkdir -p $3/bin && cp "{made}" $3/bin/python'
    )
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    assert importlib.util.find_spec("pip") is None
    assert runtime_files(None, print) == FILES


@pytest.mark.parametrize("npm", ["absent", "failing", "wrong"])
def test_the_mirror_stands_in_for_npm(computer, mirror, npm):
    computer.install(
        "npm", packed({**PYODIDE, "pyodide.mjs": b"?"}) if npm == "wrong" else None, "npm error 403"
    )
    if npm == "absent":
        (computer.programs / "npm").unlink()
    said = []
    assert runtime_files(None, said.append) == FILES
    assert {"absent": "not installed", "failing": "npm error 403", "wrong": "SHA-256"}[npm] in "".join(said)


def test_what_the_mirror_gets_wrong_is_refused_and_not_cached(computer, mirror):
    computer.install("npm", error="no")
    (mirror / "pyodide.mjs").write_text("<p>Log in to this network</p>")
    assert "pinned SHA-256: pyodide.mjs." in refusal()
    (mirror / "pyodide.mjs").unlink()
    assert "pyodide.mjs failed" in refusal()
    assert not list(computer.cache.rglob("pyodide.mjs"))


def test_a_silent_mirror_is_given_up(computer, monkeypatch):
    computer.install("npm", error="no")
    monkeypatch.setattr(fetching, "SILENCE", 0.05)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv(runtime.MIRROR_VARIABLE, f"http://127.0.0.1:{silent.getsockname()[1]}")
        assert "timed out" in refusal()


def test_with_no_network_it_says_what_it_needs_after_one_try(computer):
    computer.install("pip", error="ERROR: No matching distribution")
    assert "No matching distribution" in refusal()
    assert computer.ran() == ["pip"]


@pytest.mark.parametrize(
    "layout",
    [
        FILES,
        WHEEL | packed(PYODIDE),
        WHEEL | under("package/", PYODIDE),
        WHEEL | under("node_modules/pyodide/", PYODIDE),
        under("leastdist/pyodide-314.0.8/", FILES) | {"leastdist/pyodide-0.1/pyodide.mjs": b"older"},
        FILES | {"pyodide-0.1.tgz": packed(PYODIDE)["pyodide-314.0.8.tgz"][:90], "pyodide.tgz": b""},
    ],
)
def test_a_given_folder_serves_with_nothing_fetched(computer, tmp_path, layout):
    assert runtime_files(fill(tmp_path / "given [1]", layout), print) == FILES
    assert not computer.ran()


def test_a_given_folder_s_faults_are_named(computer, tmp_path):
    assert "is not a folder" in refusal(tmp_path / "given")
    message = refusal(fill(tmp_path / "given", packed({**PYODIDE, "pyodide.mjs": b"?"})))
    assert "pyodide.mjs is damaged" in message and f"{NUMPY_WHEEL} is missing" in message
    assert not computer.ran()
