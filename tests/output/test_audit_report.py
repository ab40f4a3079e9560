"""The page of `audit --report`."""

from dataclasses import replace

import numpy as np

from viewer.analysis.audit.results import Audit, AuditedTexture, AuditFinding
from viewer.output import audit_report
from viewer.output.audit_pictures import pairs_of
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

NAME = '<img src=x onerror="document.title=1">$title'
FINDING = AuditFinding("halo", "warning", NAME, NAME, 1.0, NAME, NAME, NAME, NAME)
PROOF = apply_options(Settings(), {"source": "quad", "filter": "nearest", "versus": "trilinear", "ortho": 9})


def write(path, findings, proofs):
    audit = Audit([AuditedTexture(NAME, (4, 4), ["normal"], "stored", 64, NAME, None)], findings, [NAME])
    warnings = []
    audit_report.write_audit_report(path, NAME, audit, proofs, warnings.append, lambda _: None)
    return warnings


def test_names_stay_text_and_the_pictures_differ(tmp_path, visit):
    assert write(tmp_path / "a.html", [FINDING], [PROOF]) == []
    page = visit(tmp_path / "a.html")
    for part in "h1", "h3 span", "pre", ".message", ".caveat", "tbody th":
        assert page.execute_script("return document.querySelector(arguments[0]).textContent", part) == NAME
    pictures = page.execute_script("return [...document.images].map(each => [each.src, each.naturalWidth])")
    assert all(url.startswith("data:image/png") and width for url, width in pictures)
    assert pictures[0] != pictures[1]


def test_pictures_are_shared_among_the_checks_and_a_bad_proof_costs_only_its_own(tmp_path, monkeypatch):
    monkeypatch.setattr(audit_report, "MOST_PICTURED", 2)
    findings = [FINDING, FINDING, replace(FINDING, check="thinning")]
    warnings = write(tmp_path / "a.html", findings, [apply_options(PROOF, {"versus": "gone"}), PROOF, PROOF])
    articles = (tmp_path / "a.html").read_text().split("<article")[1:]
    assert ["<figure>" in each for each in articles] == [False, False, True]
    assert len(warnings) == 1
    assert "gone" in warnings[0]


def test_a_small_fault_is_found_and_enlarged():
    after = np.full((360, 480, 3), 200, np.uint8)
    before = after.copy()
    before[300:303, 50:53] = 0
    whole, detail = pairs_of(before, after, (1, 2, 3))
    assert (whole.zoom, detail.zoom) == (1, 8)
    assert (np.array(detail.before) == 0).sum() == 27


def test_a_small_thing_fills_its_picture():
    before = np.zeros((360, 480, 3), np.uint8)
    before[10:50, 400:440] = 9
    (pair,) = pairs_of(before, before * 2, (0, 0, 0))
    assert pair.zoom == 8
    assert (np.array(pair.after) == 18).sum() == 40 * 40 * 3
