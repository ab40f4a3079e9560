"""UVs far from square."""

from collections.abc import Iterator

from viewer.analysis.audit.checks._texel_shapes import shapes_of, weighted_median
from viewer.analysis.audit.records import Finding, Proof, Severity, Texture

SUMMARY = "Texels far from square on the surface"
_RATIO = 2.5
_SHARE, _MOST = 0.2, 0.4
_PLAIN_RATIO = 3.5
_FIX = "Unwrap those faces again, or scale their UVs (or the material's tiling) to the image's proportions."


def find(texture: Texture) -> Iterator[Finding]:
    for use in texture.uses:
        if not (shapes := shapes_of(use)):
            continue
        stretched = shapes.stretch > _RATIO
        if (share := float(shapes.area[stretched].sum() / shapes.area.sum())) < _SHARE:
            continue
        ratio = weighted_median(shapes.stretch[stretched], shapes.area[stretched])
        message = (
            f"on {share:.0%} of the surface a texel is {ratio:.1f} times longer than wide, so it "
            "streaks up close "
            "and, without anisotropic filtering, blurs even when seen square on"
        )
        severity: Severity = "warning" if share >= _MOST and ratio >= _PLAIN_RATIO else "info"
        proof = Proof("hw-trilinear", "hw-trilinear:view=stretch", uv=shapes.place_of(stretched))
        yield Finding("stretch", severity, use, ratio, message, _FIX, proof)
