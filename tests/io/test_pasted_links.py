"""A link, or its token, is one more form that the reader takes."""

import random
from dataclasses import replace

import pytest

from leastdist import InputError
from leastdist.io.stored import link
from leastdist.io.stored.problem_file import to_document
from leastdist.model.problem import Kind
from tests.io.reading import SAMPLES, A, B, numbers, read, refusal

BARE = read("A = [1 0; 1 1; 1 2]; b = [3 1 0.5]; p = 3")
TOKEN = link.encode(BARE)
OTHER = link.encode(replace(BARE, b=-BARE.b))
LINK = f"https://example.org/course/least_norm.html?problem={TOKEN}&step=3"


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_frozen_link_gives_all_that_it_holds(version):
    token = (SAMPLES / f"link-v{version}.txt").read_text().strip()
    assert to_document(read(token)) == to_document(link.decode(token))


@pytest.mark.parametrize(
    "text",
    [
        TOKEN,
        f"\n  {LINK}\r\n",
        f"problem={TOKEN}",
        f"?problem={TOKEN}#top",
        f"least_error?pinned={OTHER}&problem={TOKEN}",
        f"localhost:8501/compare?without=irls,newton&amp;problem={TOKEN}",
        f"<{LINK}>",
        f"[my run]({LINK})",
        f"[{LINK}]({LINK})",
        f"```\n{LINK}\n```",
        f"Have a look at http://example.org/solve?problem={TOKEN}.",
        "\n".join(LINK[start : start + 72] for start in range(0, len(LINK), 72)),
    ],
)
def test_a_link_is_read_however_it_was_copied(text):
    problem = read(text)
    assert (numbers(problem), problem.p, problem.warnings) == ((A, B), 3, ())


@pytest.mark.parametrize(
    ("page", "stored", "kind"),
    [
        ("least_norm.html?", None, Kind.LEAST_NORM),
        ("app/least_distance?", None, Kind.LEAST_DISTANCE),
        ("practice?kind=2&", None, Kind.LEAST_NORM),
        ("least_norm/solve?", None, None),
        ("least_norm?", Kind.LEAST_DISTANCE, Kind.LEAST_DISTANCE),
    ],
)
def test_the_page_tells_the_kind_if_the_token_does_not(page, stored, kind):
    assert read(f"http://example.org/{page}problem={link.encode(replace(BARE, kind=stored))}").kind is kind


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LINK[:-30], "cut short"),
        (TOKEN[:20], "cut short"),
        ("https://example.org/least_error?problem=", "cut short"),
        ("https://example.org/least_error?problem=too-large", "too large"),
        ("https://example.org/lesson.html?scene=crawl", "holds no problem"),
        ("https://example.org/data.csv", "nothing is ever fetched"),
        (f"{LINK}\n{OTHER}", "2 links"),
    ],
)
def test_a_link_without_one_whole_problem_is_refused(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        f"# from {LINK}\n5,6\n7,8",
        f"{LINK}\n5 6\n7 8",
        f"A = [5; 7]; b = [6; 8] % was {LINK}",
        "v1.2,5,6\nv1.3,7,8",
        "https://example.org/a,5,6\nhttps://example.org/b,7,8",
    ],
)
def test_numbers_that_cite_a_link_are_read_as_numbers(text):
    assert numbers(read(text)) == ([[5], [7]], [6, 8])


def test_a_mangled_link_gives_its_problem_or_a_message():
    rng, outcomes = random.Random(0), set()
    for _ in range(400):
        start = rng.randrange(len(LINK))
        text = LINK[:start] + rng.choice(["", *" \n?&=#%.é<(A0"]) + LINK[start + rng.choice([0, 1, 9, 999]) :]
        try:
            assert numbers(read(text)) == (A, B), text
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
