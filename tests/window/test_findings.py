"""The panel's list of an audit's findings."""

import threading
from types import SimpleNamespace

import pytest

from tests.window.driver import wait_until
from viewer.analysis.audit import run
from viewer.analysis.audit.records import Finding, Proof
from viewer.errors import InputError


@pytest.fixture
def check(monkeypatch):
    """The only check: it finds two places in any texture."""

    def find(texture):
        check.threads.append(threading.current_thread())
        for uv in (0.25, 0.25), (0.75, 0.5):
            proof = Proof("nearest", "trilinear", uv=uv, level=1)
            yield Finding("halo", "warning", texture.uses[0], 1, "wrong", "mend it", proof)

    check = SimpleNamespace(find=find, threads=[])
    monkeypatch.setattr(run, "checks", lambda: {"halo": check})
    return check


def audited(window):
    findings = window.ui.workspace.findings
    window.press("A")
    wait_until(lambda: window.settle() or findings.progress is None, "the audit")
    window.settle(1)
    return findings


def choose(window, index):
    window.ui.workspace.findings.choose(index)
    window.now += 0.3
    window.frame()


def test_a_click_flies_to_the_fault_beside_its_fix(headless_window, check):
    window = headless_window(source="quad", size="760x420")
    window.press("Tab")
    assert check.threads == []
    findings = audited(window)
    assert threading.main_thread() not in check.threads
    box = window.ui.places["findings/1"]
    window.events.move((box.x + 9, box.y + 9))
    for is_down in True, False:
        window.events.button(0, is_down)
    for _ in range(6):
        window.frame()
    window.settle(1)
    settings = window.session.settings
    assert (findings.chosen, settings.filter.name, settings.versus.name) == (1, "nearest", "trilinear")
    assert settings.target == pytest.approx((0.5, 0, 0))
    assert window.ui.areas.stage.right <= window.ui.areas.panel.x

    choose(window, 0)
    assert window.session.settings.target == pytest.approx((0, 0.25, 0))
    window.session.change(target=(0.0, 0.0, 0.0))
    window.settle(1)
    assert window.session.settings.target == (0, 0, 0)

    window.press("N")
    window.settle(1)
    assert findings.found is None


def test_an_audit_that_fails_says_why_and_keeps_the_scene(headless_window, check):
    def refuse(texture):
        raise InputError("too large")

    check.find = refuse
    window = headless_window(source="quad")
    assert audited(window).found is None
    assert (window.warnings, window.session.scene.name) == (["too large"], "quad")
