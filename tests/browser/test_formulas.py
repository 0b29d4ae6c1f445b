"""Formulas as three browsers draw them, with no font for mathematics."""

import pytest

from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind
from leastdist.pictures.run import Run
from leastdist.teaching.examples import examples_of
from leastdist.teaching.practice.sheets import worked_solution
from tests.browser.engines import find

# Lengths are in ems of the surrounding text.
MEASURE = """async () => {
  await document.fonts.ready;
  const box = (node) => node.getBoundingClientRect();
  const size = (node) => parseFloat(getComputedStyle(node).fontSize);
  const shown = (selector) => {
    const nodes = [...document.querySelectorAll(selector)].filter((node) => box(node).width);
    return [...new Map(nodes.map((node) => [`${size(node)} ${node.outerHTML}`, node])).values()];
  };
  const beside = (token, tag, style, measure) => {
    const probe = document.createElementNS(token.namespaceURI, tag);
    probe.style.cssText = style;
    if (tag === "mtext") probe.textContent = token.textContent;
    token.after(probe);
    const measured = measure(probe);
    probe.remove();
    return measured;
  };
  const textWidth = (node) => {
    const range = document.createRange();
    range.selectNodeContents(node);
    return box(range).width;
  };
  const first = (node) => node.querySelector("mi, mn, mo, mtext");
  const baseline = (node) => beside(first(node), "mspace", "width: 1px", box).top;

  const scripts = shown("msub, msup, msubsup").flatMap((node) => {
    const [base, ...rest] = node.children;
    const em = size(node.closest("math"));
    return rest.map((script, index) => ({
      text: node.textContent,
      raised: node.localName === "msup" || index === 1,
      rise: (baseline(base) - baseline(script)) / em,
      gap: (box(script).left - box(base).right) / em,
      height: box(script).height / em,
      size: size(first(script)) / em,
      baseSize: size(first(base)) / em,
    }));
  });
  // <mtext> is always in the text's own face, so a letter of another width is in another face.
  const letters = shown("mi").map((letter) => ({
    text: letter.textContent,
    excess: (textWidth(letter) - beside(letter, "mtext", "font-style: italic", textWidth)) / size(letter),
  }));
  return { scripts, letters };
}"""


@pytest.fixture(params=["app", "sheet"])
def url(request, tmp_path):
    if request.param == "app":
        return f"{request.getfixturevalue('server')}/least_error"
    problem = examples_of(Kind.LEAST_ERROR)[0].problem
    path = tmp_path / "sheet.html"
    path.write_text(worked_solution(Run.of(solve_problem(problem, problem.kind, method="thesis"))), "utf-8")
    return path.as_uri()


def check(measured):
    assert {script["raised"] for script in measured["scripts"]} == {False, True}
    for script in measured["scripts"]:
        low, high = (0.3, 0.65) if script["raised"] else (-0.35, -0.14)
        assert low < script["rise"] < high, script
        assert abs(script["gap"]) < 0.15, script
        assert script["height"] > 0, script  # WebKit does not paint a flat box
        assert (script["baseSize"], script["size"]) == pytest.approx((1, 0.74), abs=0.02), script
    assert measured["letters"]
    assert not [letter for letter in measured["letters"] if abs(letter["excess"]) > 0.02]


def test_scripts_and_letters_in_chromium_and_for_its_screen_readers(visit, url):
    page = visit(url)
    page.locator("msubsup").first.wait_for(state="attached")
    check(page.evaluate(MEASURE))
    nodes = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    roles = {node["role"]["value"] for node in nodes if not node["ignored"]}
    assert {"MathMLMath", "MathMLSub", "MathMLIdentifier"} <= roles


def test_scripts_and_letters_in_the_other_browsers(driver, url):
    driver.get(url)
    find(driver, "msubsup")
    check(driver.execute_script(f"return ({MEASURE})()"))
