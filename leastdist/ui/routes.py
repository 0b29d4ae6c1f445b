"""Where the pages' scripts are."""

from pathlib import Path

# A published site's links end in these, and open the same pages here.
SITE_PAGES = {"index.html": "home"} | {
    f"{name}.html": name for name in ("least_error", "least_norm", "least_distance", "tables", "lesson")
}

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries app.py and pages/ inside the package.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent


def script_of(name: str) -> Path:
    return APP_FOLDER / "pages" / f"{name}.py"
