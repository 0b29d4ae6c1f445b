"""Downloads into a folder, by pip, by npm or from a mirror. With no network each soon gives up."""

import http.client
import importlib.util
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

SILENCE = 10  # seconds without an answer; pip and npm would go on trying for minutes
LONGEST = 600  # seconds for one command, enough for a slow line
LARGEST = 2**25  # bytes in one file


class FetchError(Exception):
    """Why a download failed, in one line."""


def pip_download(arguments: list[str], folder: Path) -> None:
    options = ["--retries=0", f"--timeout={SILENCE}", "--no-input", "--disable-pip-version-check"]
    _run("pip", [*_pip(folder), "download", *arguments, *options], folder)


def npm_pack(package: str, folder: Path) -> None:
    npm = shutil.which("npm.cmd" if sys.platform == "win32" else "npm")
    if npm is None:
        raise FetchError("npm is not installed.")
    options = ["--fetch-retries=0", f"--fetch-timeout={1000 * SILENCE}", "--no-update-notifier"]
    _run("npm", [npm, "pack", package, "--ignore-scripts", *options], folder)


def download(address: str, path: Path) -> None:
    try:
        with urllib.request.urlopen(address, timeout=SILENCE) as response:
            path.write_bytes(response.read(LARGEST))
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise FetchError(f"{address} failed: {getattr(error, 'reason', error)}") from None


def _pip(folder: Path) -> list[str]:
    if importlib.util.find_spec("pip"):
        return [sys.executable, "-m", "pip"]
    # uv's environments have no pip.
    if pip := shutil.which("pip3") or shutil.which("pip"):
        return [pip]
    _run(
        "pip is not installed, and making an environment with it",
        [sys.executable, "-m", "venv", "env"],
        folder,
    )
    return [str(folder / "env" / ("Scripts" if sys.platform == "win32" else "bin") / "python"), "-m", "pip"]


def _run(what: str, command: list[str], folder: Path) -> None:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=LONGEST,
        )
    except subprocess.TimeoutExpired:
        raise FetchError(f"{what} did not finish in {LONGEST} s.") from None
    except OSError as error:
        raise FetchError(f"{what} failed: {error}") from None
    if done.returncode:
        lines = done.stdout.strip().splitlines() or [f"exit code {done.returncode}"]
        reason = next((line for line in lines if line.lower().startswith(("error", "npm err"))), lines[-1])
        raise FetchError(f"{what} failed: {reason.strip()}")
