"""The app as Streamlit's AppTest runs it, with no browser."""

import json
from itertools import count
from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest

from leastdist.hosts.app.routes import APP_FOLDER, script_of
from leastdist.views.screen import FIRST_REQUEST
from tests.viewing import Viewer


class AppViewer(Viewer):
    """A viewer whose messages go through the app. `app` has the page's Streamlit elements.

    With no link it stays on the page that `script` opens. Any exception fails the test.
    """

    def __init__(self, link=None, script=APP_FOLDER / "app.py"):
        self.app = AppTest.from_file(script, default_timeout=120)
        self.numbers = count(1)
        if link:
            self.go(link)
        else:
            self.run()

    def go(self, link):
        name, _, query = link.partition("?")
        self.app.query_params = dict(parse_qsl(query))
        self.app.switch_page(str(script_of(name).relative_to(APP_FOLDER)))
        return self.run()

    def run(self):
        assert not self.app.run().exception
        sent = (json.loads(element.proto.bytes) for element in self.app.get("bidi_component"))
        self.reply = max((one for one in sent if "reply" in one), key=lambda one: one["sent"])["reply"]
        return self

    def send(self, **message):
        number = next(self.numbers)
        request = {"number": number, "answered": number - 1, "messages": [{"number": number, **message}]}
        self.app.session_state["workspace"].request = FIRST_REQUEST | request
        return self.run()

    def follow(self, label, index=0):
        return self.go(self.press(label, index).reply["effects"][-1]["link"])

    @property
    def errors(self):
        """Those of the view and those among Streamlit's elements."""
        return self.notices("error") + [error.value for error in self.app.error]
