"""The fit really moves `footprint`'s own constants towards the truth."""

import re

import numpy as np
import pytest

import viewer
from scripts import fit_footprint
from viewer.glsl.filters import load_filter

SMALL = ["--size", "48x27", "--samples", "128", "--scenes", "2"]


@pytest.mark.parametrize(
    ("aim", "name", "spoiled"), [("box", "BOX_BLUR", 1.0), ("gaussian", "BELL_VARIANCE_ALONG", 0.3)]
)
def test_it_recovers_from_a_spoiled_constant(capsys, aim, name, spoiled):
    search = ["--only", name, "--start", f"{name}={spoiled}", "--step", "0.5", "--generations", "6"]
    fit_footprint.main([aim, *search, *SMALL])
    output = capsys.readouterr().out
    found = {key: float(value) for key, value in fit_footprint.CONSTANT.findall(output)}
    shipped = fit_footprint.committed(aim)
    assert found.pop(name) == pytest.approx(shipped.pop(name), rel=0.35)
    assert found == shipped
    before, after = map(float, re.search(r"Held-out mean +(\S+) +(\S+)", output).groups())
    assert after > before + 2


@pytest.mark.parametrize("aim", fit_footprint.PREFIXES)
def test_what_is_tuned_is_the_shipped_filter(tmp_path, aim):
    options = {"size": "48x27", "view": "unlit", "pixel_filter": aim}
    tunable = viewer.render(filter=str(fit_footprint.write_tunable(tmp_path)), **options)
    np.testing.assert_allclose(tunable, viewer.render(filter="footprint", **options), atol=1e-4)
    text = load_filter("footprint").path.read_text()
    assert [name for name in fit_footprint.committed(aim) if len(re.findall(rf"\b{name}\b", text)) < 2] == []


def test_an_unknown_constant_is_refused(capsys):
    with pytest.raises(SystemExit):
        fit_footprint.main(["box", "--only", "BELL_WARP"])
    assert "BELL_WARP" in capsys.readouterr().err
