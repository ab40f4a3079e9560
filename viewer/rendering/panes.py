"""From a SPEC to a pane: its filter, parameters and look."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from viewer.errors import InputError, unknown
from viewer.glsl.filters import Filter, load_filter
from viewer.images.image import Image
from viewer.settings.records import MAP_SWITCHES, PANE_SETTINGS, PICTURE_SETTINGS, Look, Spec

FilterSource = Callable[[str], Filter]
# Ways of approaching the truth, which it does without.
_AS_IT_IS: dict[str, Any] = {
    name: getattr(Look(), name)
    for name in ("bias", "level", "ssaa", "msaa", "taa", "render_scale", "shading", "lean")
}
# What these two ways of cutting out converge to.
_CONVERGED: dict[str | None, Any] = {"coverage": "mask", "hashed": "blend"}


@dataclass(frozen=True)
class Pane:
    """A SPEC with everything looked up and checked."""

    spec: Spec
    filter: Filter
    parameters: tuple[tuple[str, Any], ...]
    look: Look

    def parameter(self, name: str, default: Any = None) -> Any:
        return dict(self.parameters).get(name, default)

    @property
    def repeats(self) -> int:
        """How many draws are averaged."""
        return max(self.parameter(self.filter.tags.get("repeat", ""), 1), 1)

    @property
    def shades_taps(self) -> bool:
        return self.look.shading == "per-tap" and self.look.view in ("shaded", "unlit", "untextured", "reads")

    def with_look(self, **changes: Any) -> "Pane":
        return replace(self, look=replace(self.look, **changes))

    @property
    def label(self) -> str:
        return str(Spec(Path(self.spec.name).name, self.spec.options))


def resolve_pane(spec: Spec, shared: Look, filters: FilterSource = load_filter) -> Pane:
    if spec.name == "hardware":
        raise InputError(
            "'hardware' follows another pane, so it goes after --versus; or name one, as hw-aniso"
        )
    chosen = filters(spec.name)
    parameters = {name: parameter.default for name, parameter in chosen.parameters.items()}
    own = {}
    for key, value in spec.options:
        if key in chosen.parameters:
            parameters[key] = chosen.parameters[key].parse(value)
        elif key in PANE_SETTINGS:
            own[PANE_SETTINGS[key].attribute] = PANE_SETTINGS[key].parse(value)
        elif key in PICTURE_SETTINGS:
            switch = f"; one pane does without by {MAP_SWITCHES[key]}=off" if key in MAP_SWITCHES else ""
            raise InputError(f"'{spec}': {key} holds for every pane, as the option --{key}{switch}")
        else:
            raise unknown(f"{spec.name} setting", key, [*chosen.parameters, *PANE_SETTINGS])
    look = replace(shared, **own)
    look = replace(
        look,
        derivatives=look.derivatives or chosen.tags.get("derivatives", "screen"),
        mip_kernel=look.mip_kernel or chosen.tags.get("mip-kernel", "box"),
    )
    if chosen.is_truth:
        # The truth has no mip levels to choose from and does its own sampling.
        look = replace(look, derivatives="screen", mip_kernel="box", **_AS_IT_IS)
        look = replace(look, alpha_mode=_CONVERGED.get(look.alpha_mode, look.alpha_mode))
    repeat = chosen.tags.get("repeat")
    if look.taa and repeat and repeat not in dict(spec.options):
        # The history does the averaging, so each frame is one draw unless the SPEC asks for more.
        parameters[repeat] = 1
    return Pane(spec, chosen, tuple(parameters.items()), look)


def mip_kernel_for(image: Image, look: Look) -> str:
    """`file` is what an engine does: it takes the stored levels, and makes its own where there are none."""
    if look.mip_kernel == "file":
        return "stored" if image.stored_levels else "box"
    return look.mip_kernel or "box"


def switch_filter(spec: Spec, name: str, filters: FilterSource = load_filter) -> Spec:
    """`spec` with another filter, keeping its pane settings and the parameters that still apply."""
    parameters = filters(name).parameters

    def applies(key: str, value: str) -> bool:
        try:
            (parameters.get(key) or PANE_SETTINGS[key]).parse(value)
        except (KeyError, ValueError):
            return False
        return True

    return Spec(name, tuple(option for option in spec.options if applies(*option)))
