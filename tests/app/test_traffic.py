from concurrent.futures import ThreadPoolExecutor

import pytest

from leastdist.ui import traffic


@pytest.mark.parametrize(("long", "company", "pauses"), [(0, True, 1), (0, False, 0), (1e9, True, 0)])
def test_only_a_long_run_with_company_gives_way(monkeypatch, long, company, pauses):
    slept = []
    monkeypatch.setattr(traffic, "LONG", long)
    monkeypatch.setattr(traffic.time, "sleep", slept.append)
    run = traffic.drawing_a_page()(traffic.give_way)
    with traffic.drawing_a_page(), ThreadPoolExecutor() as other_visitor:
        if company:
            other_visitor.submit(run).result()
        else:
            run()
    assert len(slept) == pauses
