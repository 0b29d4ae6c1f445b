"""Publishing into a folder never harms what else is there."""

import itertools
import json
import random
from pathlib import Path

import pytest

from leastdist import InputError
from leastdist.hosts.site.folder import DRAFT, check_folder, write_folder
from leastdist.hosts.site.manifest import MANIFEST

SAMPLE = Path(__file__).parent.parent / "samples" / "site-manifest-v1.json"
OLD = {"index.html": b"<p>\nold\n", "week1.html": b"one", "runtime/deep/a.wasm": b"\0asm"}
NEW = {"index.html": b"<p>\nnew\n", "Week1.html": b"one", "runtime": b"a file now"}
THEIRS = {".git/HEAD": b"ref", "CNAME": b"example.org", "README.md": b"mine"}


def fill(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def held(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def refusal(out, files):
    """Both functions refuse in the same words, and nothing changes in or beside the folder."""

    def everything():
        return {path: path.is_file() and path.read_bytes() for path in out.parent.rglob("*")}

    before, messages = everything(), set()
    for attempt in (check_folder, write_folder):
        with pytest.raises(InputError) as caught:
            attempt(out, files)
        messages.add(str(caught.value))
    assert everything() == before
    (message,) = messages
    return message


def link(path, target):
    try:
        path.symlink_to(target, target_is_directory=target.is_dir())
    except OSError:
        pytest.skip("This user may not make symbolic links, as is usual on Windows.")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "site"


def test_checking_writes_nothing(out):
    check_folder(out, OLD)
    assert not out.exists()


def test_publishing_again_replaces_and_removes_only_its_own(out):
    fill(out, THEIRS)
    for files in (OLD, NEW, OLD, {}):
        write_folder(out, files)
        assert held(out) == THEIRS | files
    assert not (out / "runtime").exists()


def test_files_get_the_usual_permissions(out):
    write_folder(out, OLD)
    fill(out, THEIRS)
    assert (out / "index.html").stat().st_mode == (out / "CNAME").stat().st_mode


def test_git_s_line_ends_are_no_edit(out):
    write_folder(out, OLD)
    for path in (out / "index.html", out / MANIFEST):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    write_folder(out, NEW)
    assert held(out) == NEW


def test_an_edited_file_is_neither_replaced_nor_removed(out):
    write_folder(out, OLD)
    fill(out, {"index.html": b"edited"})
    assert "index.html (changed since" in refusal(out, NEW)
    write_folder(out, {"other.html": b"other"})
    assert held(out) == {"index.html": b"edited", "other.html": b"other"}


@pytest.mark.parametrize(
    ("theirs", "named"),
    [
        ("index.html", "index.html"),
        ("INDEX.html", "INDEX.html"),
        ("runtime", "runtime"),
        ("Runtime/notes.txt", "Runtime"),
        ("week1.html/notes.txt", "week1.html"),
    ],
)
def test_another_s_file_in_the_way_is_named(out, theirs, named):
    fill(out, {theirs: OLD["index.html"]})
    assert f"  {named} (not written by leastdist)" in refusal(out, OLD)


def test_another_s_empty_marker_serves_and_stays_theirs(out):
    fill(out, {".nojekyll": b""})
    write_folder(out, {".nojekyll": b""})
    with pytest.raises(InputError, match="nojekyll"):
        write_folder(out, {".nojekyll": b"text"})
    write_folder(out, {})
    assert held(out) == {".nojekyll": b""}


@pytest.mark.parametrize("name", ["index.html", "runtime", MANIFEST])
def test_no_link_is_followed(out, name):
    write_folder(out, OLD)
    link(out / name, (out / name).rename(out.parent / "elsewhere"))
    assert name in refusal(out, OLD)


def test_nothing_is_removed_through_a_link(out):
    write_folder(out, OLD)
    link(out / "runtime", (out / "runtime").rename(out.parent / "elsewhere"))
    write_folder(out, {})
    assert held(out.parent / "elsewhere") == {"deep/a.wasm": b"\0asm"}


def test_the_folder_itself_may_be_a_link(out):
    (out.parent / "www").mkdir()
    link(out, out.parent / "www")
    write_folder(out, OLD)
    write_folder(out, NEW)
    assert held(out.parent / "www") == NEW


def test_a_place_that_cannot_be_written_is_refused(out):
    out.write_text("a file")
    with pytest.raises(InputError, match="Cannot publish into"):
        check_folder(out, OLD)
    for place in (out, out / "inner"):
        with pytest.raises(InputError, match="Cannot publish into"):
            write_folder(place, OLD)
    assert out.read_text() == "a file"


@pytest.mark.parametrize("then", [OLD, NEW])
def test_a_run_may_be_cut_off_at_any_file(tmp_path, monkeypatch, then):
    replace = Path.replace
    for allowed in range(len(NEW) + 2):
        out, count = tmp_path / str(allowed), itertools.count()
        write_folder(out, OLD)

        def until_full(draft, path, count=count, allowed=allowed):
            if next(count) == allowed:
                raise OSError(28, "No space left on device")
            return replace(draft, path)

        with monkeypatch.context() as patch, pytest.raises(InputError, match="No space left"):
            patch.setattr(Path, "replace", until_full)
            write_folder(out, NEW)
        fill(out, {DRAFT: b"left by a run that was killed"})
        write_folder(out, then)
        assert held(out) == then


def test_the_frozen_manifest_is_still_read(out):
    fill(out, OLD | {MANIFEST: SAMPLE.read_bytes()})
    write_folder(out, NEW)
    assert held(out) == NEW


@pytest.mark.parametrize(
    "name", ["../index.html", "{outside}", "a/../../index.html", "..\\x", "C:x", ".git/HEAD"]
)
def test_a_manifest_that_leads_out_of_the_site_is_refused(out, name):
    document = json.loads(SAMPLE.read_bytes())
    document["files"][name.format(outside=out.parent / "index.html")] = document["files"]["index.html"]
    fill(out.parent, {"index.html": OLD["index.html"], f"site/{MANIFEST}": json.dumps(document).encode()})
    assert "is not a file of the site" in refusal(out, NEW)


def test_a_later_manifest_is_refused(out):
    fill(out, {MANIFEST: SAMPLE.read_bytes().replace(b'"version": 1', b'"version": 2')})
    assert "needs a newer leastdist" in refusal(out, NEW)


def test_any_manifest_gives_a_message_or_a_site_and_harms_nothing(tmp_path):
    rng, sample, outcomes = random.Random(0), SAMPLE.read_bytes(), set()
    hashes = json.loads(sample)["files"]["index.html"]
    atoms = [None, True, 1, 1.0, "", ".", "CNAME", "runtime", "a" * 999, "\0", "\ud800", [], {}, hashes]

    def arbitrary():
        start, document = rng.randrange(len(sample)), json.loads(sample)
        part = rng.choice([document, document["files"]])
        part[rng.choice([*part, *(atom for atom in atoms if isinstance(atom, str))])] = rng.choice(atoms)
        cut = sample[:start] + rng.randbytes(rng.randrange(3)) + sample[start + rng.choice([1, 999]) :]
        return rng.choice([cut, rng.randbytes(9), b"[" * 99_999, *[json.dumps(document).encode()] * 4])

    for trial in range(200):
        out = tmp_path / str(trial)
        fill(out, OLD | THEIRS | {MANIFEST: arbitrary()})
        try:
            write_folder(out, NEW)
            assert held(out) == NEW | THEIRS
            outcomes.add("written")
        except InputError:
            assert held(out) == OLD | THEIRS
            outcomes.add("refused")
    assert outcomes == {"written", "refused"}
