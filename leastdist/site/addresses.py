"""Which of the app's pages a site has, and under what names."""

import re

from leastdist.model.problem import Kind

PAGES = (*(kind.function_name for kind in Kind), "tables")


def site_address(address: str) -> str:
    """For one that is relative to the app's. Any other stays as it is."""
    return re.sub(rf"^({'|'.join(PAGES)})(?=$|[?#])", r"\1.html", address)
