import os
import shutil

import pytest
from selenium import webdriver

QUIET = "gpu quic background-networking component-update sync dev-shm-usage"


@pytest.fixture(scope="session")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("chromium and chromedriver are not both on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in ["--headless", "--no-first-run", *(f"--disable-{name}" for name in QUIET.split())]:
        options.add_argument(flag)
    options.add_argument("--enable-unsafe-swiftshader")  # WebGL with no GPU, for our own pages
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # Given the driver's path, selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chromium:
        yield chromium


@pytest.fixture
def visit(browser):
    """Opens a file at a width. Anything in the console, a refused request included, fails the test."""

    def opened(path, width=1200):
        screen = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        browser.get(path.as_uri())
        return browser

    # The browser is shared with tests that draw with WebGL, and log.
    browser.get("about:blank")
    browser.get_log("browser")
    yield opened
    assert browser.get_log("browser") == []
