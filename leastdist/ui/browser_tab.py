"""What the browser's tab keeps for a visitor: the address, and the session in case the server forgets it."""

from urllib.parse import parse_qsl

from leastdist.player.session.saving import resume, saved
from leastdist.ui.components import Message, mount
from leastdist.ui.workspace import workspace


def update_tab(key: str) -> None:
    """Give the tab the address and the session to keep, or ask it for those that it has kept."""
    space = workspace()

    def receive(message: Message) -> None:
        resume(space.session, message.get("saved") or "")
        space.is_resumed = True
        if space.awaits_tab:
            space.fragment = dict(parse_qsl(message.get("fragment") or ""))
            space.awaits_tab = False

    session = space.session
    is_used = (
        session.pasted or session.applications or any(page.is_touched for page in session.pages.values())
    )
    data = {
        "address": space.address,
        "saved": saved(session) if space.is_resumed or is_used else None,
        "isAwaited": space.awaits_tab,
    }
    mount("BrowserTab", f"tab {key} {space.route}", data, receive)
