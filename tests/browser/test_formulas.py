"""Formulas as three browsers draw them, with no font for mathematics but our own."""

import pytest

from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind
from leastdist.pictures.run import Run
from leastdist.teaching.examples import examples_of
from leastdist.teaching.practice.sheets import worked_solution
from tests.browser.engines import find

# Lengths are in ems of the formula.
MEASURE = """async () => {
  await document.fonts.ready;
  const box = (node) => node.getBoundingClientRect();
  const size = (node) => parseFloat(getComputedStyle(node).fontSize);
  const shown = [...document.querySelectorAll("msub, msup, msubsup")].filter((node) => box(node).width);
  const scripts = shown.flatMap((node) => {
    const [base, ...rest] = node.children;
    const em = size(node.closest("math"));
    const middle = (part) => (box(part).top + box(part).bottom) / 2;
    return rest.filter((script) => script.textContent !== "′").map((script) => ({
      text: node.textContent,
      raised: node.localName === "msup" || script === node.children[2],
      rise: (middle(base) - middle(script)) / em,
      gap: (box(script).left - box(base).right) / em,
      height: box(script).height / em,
      size: size(script) / em,
    }));
  });
  const fonts = [...document.fonts].filter((font) => font.status === "loaded").map((font) => font.family);
  return { scripts, fonts };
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
        low, high = (0.1, 0.8) if script["raised"] else (-0.6, -0.02)
        assert low < script["rise"] < high, script
        assert abs(script["gap"]) < 0.2, script
        assert script["height"] > 0, script  # WebKit does not paint a flat box
        assert 0.55 < script["size"] < 0.8, script
    assert any("Leastdist Math" in font for font in measured["fonts"])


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
