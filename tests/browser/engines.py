"""Firefox and WebKit under Selenium. Each driver is named by its path, so Selenium downloads nothing."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.common import StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

NO_MATHS_FONT = {"FONTCONFIG_FILE": str(Path(__file__).with_name("no-maths-font.conf"))}
PATIENCE = int(os.environ.get("LEASTDIST_PATIENCE", "90000"))  # ms; only a failure waits this long
WINDOW = (1366, 900)

# The tests' server is addressed by number, so Firefox needs no name resolved.
OFFLINE_FIREFOX = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "toolkit.telemetry.enabled": False,
}


def require(found, reason):
    """What was found. Without it the test is skipped, or fails where nothing may be skipped."""
    if not found:
        (pytest.fail if os.environ.get("LEASTDIST_NEVER_SKIP") else pytest.skip)(reason)
    return found


def program(name):
    return require(shutil.which(name), f"No {name} on PATH. .ci/run shows how to install it.")


def until(driver, condition, what):
    """The first true value of `condition()`."""
    wait = WebDriverWait(driver, PATIENCE / 1000, 0.1, [StaleElementReferenceException])
    return wait.until(lambda _: condition(), f"Waited in vain for {what}.")


def find(driver, selector):
    return until(driver, lambda: driver.find_element(By.CSS_SELECTOR, selector), selector)


@contextmanager
def firefox(home):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr")
    options.add_argument("-headless")
    for name, value in OFFLINE_FIREFOX.items():
        options.set_preference(name, value)
    service = webdriver.FirefoxService(program("geckodriver"), env=_environment(home))
    with webdriver.Firefox(options, service) as driver:
        driver.set_window_size(*WINDOW)
        yield driver


@contextmanager
def webkit(home):
    """WebKitGTK, which has Safari's engine. It fetches nothing by itself, and has no headless mode."""
    path = program("WebKitWebDriver")
    with _virtual_screen(program("Xvfb")) as display:
        # A test ends before the optimising compiler's work on Python would pay.
        own = {"DISPLAY": display, "GDK_BACKEND": "x11", "JSC_useOMGJIT": "0"}
        service = webdriver.WebKitGTKService(path, env=_environment(home) | own)
        with webdriver.WebKitGTK(service=service) as driver:
            driver.command_executor.client_config.timeout = PATIENCE / 1000  # it has no limit otherwise
            driver.set_window_size(*WINDOW)
            yield driver


def _environment(home):
    """The browser keeps its files in a folder of its own."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    return inherited | NO_MATHS_FONT | {"HOME": str(home)}


@contextmanager
def _virtual_screen(path):
    # Xvfb takes a free display, and writes its number when it is ready. If it resets, as it would after
    # GTK's first short connection, it can hang.
    reader, writer = os.pipe()
    command = [path, "-displayfd", str(writer), "-noreset", "-nolisten", "tcp"]
    with subprocess.Popen([*command, "-screen", "0", "1600x1200x24"], pass_fds=[writer]) as process:
        os.close(writer)
        try:
            with open(reader) as pipe:
                yield f":{int(pipe.readline())}"
        finally:
            process.terminate()
