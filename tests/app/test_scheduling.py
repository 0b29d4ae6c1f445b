import threading
from concurrent.futures import ThreadPoolExecutor, wait

from leastdist.hosts.app import scheduling


def test_a_page_waits_for_its_turn(monkeypatch):
    monkeypatch.setattr(scheduling, "TURN", 60)
    order = []
    with ThreadPoolExecutor() as other_visitor, scheduling.drawing_a_page():
        wait([other_visitor.submit(scheduling.drawing_a_page()(order.append), "second")], timeout=0.05)
        with scheduling.drawing_a_page():
            order.append("first")
    assert order == ["first", "second"]


def test_a_long_page_loses_its_turn_and_gives_way_only_while_others_draw(monkeypatch):
    pauses, drawing, done = [], threading.Event(), threading.Event()
    monkeypatch.setattr(scheduling, "TURN", 0.01)
    monkeypatch.setattr(scheduling.time, "sleep", pauses.append)

    @scheduling.drawing_a_page()
    def quick_page():
        drawing.set()
        done.wait(60)

    with scheduling.drawing_a_page():
        with ThreadPoolExecutor() as other_visitor:
            scheduling.let_others_run()
            other_visitor.submit(quick_page)
            assert drawing.wait(60) and not pauses
            scheduling.let_others_run()
            done.set()
        scheduling.let_others_run()
    assert pauses == [scheduling.PAUSE]
