import threading
from concurrent.futures import ThreadPoolExecutor, wait

from leastdist.ui import traffic


def test_a_page_waits_for_its_turn(monkeypatch):
    monkeypatch.setattr(traffic, "TURN", 60)
    order = []
    with ThreadPoolExecutor() as other_visitor, traffic.drawing_a_page():
        wait([other_visitor.submit(traffic.drawing_a_page()(order.append), "second")], timeout=0.05)
        with traffic.drawing_a_page():
            order.append("first")
    assert order == ["first", "second"]


def test_a_long_page_loses_its_turn_and_gives_way_only_while_others_draw(monkeypatch):
    pauses, drawing, done = [], threading.Event(), threading.Event()
    monkeypatch.setattr(traffic, "TURN", 0.01)
    monkeypatch.setattr(traffic.time, "sleep", pauses.append)

    @traffic.drawing_a_page()
    def quick_page():
        drawing.set()
        done.wait(60)

    with traffic.drawing_a_page():
        with ThreadPoolExecutor() as other_visitor:
            traffic.give_way()
            other_visitor.submit(quick_page)
            assert drawing.wait(60) and not pauses
            traffic.give_way()
            done.set()
        traffic.give_way()
    assert pauses == [traffic.PAUSE]
