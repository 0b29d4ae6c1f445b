"""Starting the app from the `leastdist` command."""

import contextlib

from streamlit.web import cli as streamlit_cli

from leastdist.hosts.app.routes import APP_FOLDER


def serve(flags: list[str]) -> None:
    # Streamlit reads .streamlit/config.toml from the working directory.
    with contextlib.chdir(APP_FOLDER):
        streamlit_cli.main(["run", str(APP_FOLDER / "app.py"), *flags], "streamlit", standalone_mode=False)
