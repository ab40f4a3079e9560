"""Every setting, declared once. Options, SPECs, validation and the panel all derive from these."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from viewer.scene.material import Vec3, Wrap
from viewer.settings.kinds import Choice, Color, Flag, Kind, NameOrFile, Number, Numbers, Size, Vector

VIEWS = {
    "shaded": "The material under a three-light rig.",
    "unlit": "The filtered base colour times the material's factor, and nothing else.",
    "untextured": "The lit shape without its textures.",
    "uv": "Texture coordinates: red (safe: orange) grows to the image's right, green (blue) to its bottom.",
    "barycentric": "A triangle's corner weights, as red, green and blue (safe: blue, orange, white).",
    "normals": "The shading normal, in the model's axes.",
    "mip-level": "The mean mip level that the filter or the hardware really read.",
    "mip-level-nearest": "That level, rounded to a whole one.",
    "anisotropy": "How many times longer than wide the pixel's footprint is.",
    "reads": "How many texels the filter's shader reads for the pixel.",
    "mip-level-finest": "For each base texture, the finest level that any pixel of the picture reads.",
    "density": "Base-colour texels along one unit of the surface: the mean of both directions.",
    "stretch": "How many times longer than wide a base-colour texel is on the surface.",
}
# Those whose colours the palette chooses.
PALETTE_VIEWS = tuple(view for view in VIEWS if view not in ("shaded", "unlit", "untextured", "normals"))
LAYOUTS = ("single", "wipe", "side", "difference", "grid")


@dataclass(frozen=True)
class Setting:
    """A setting as users see it: its name, the values that it takes, and its help."""

    name: str  # as users type it, with hyphens
    kind: Kind
    default: Any
    help: str
    # What None stands for, where it is the default.
    unset: str = ""

    @property
    def attribute(self) -> str:
        return self.name.replace("-", "_")

    def parse(self, value: Any) -> Any:
        if self.unset and (value is None or (isinstance(value, str) and value == self.unset)):
            return None
        return self.kind.parse(self.name, value)

    def format(self, value: Any) -> str:
        return self.unset if value is None else self.kind.format(value)


def _declare(default: Any, kind: Kind, text: str, unset: str = "") -> Any:
    return field(default=default, metadata={"kind": kind, "help": text, "unset": unset})


def _choose(values: str, text: str) -> Any:
    return _declare(values.split()[0], Choice(tuple(values.split())), text)


def _switch(text: str, default: bool = True) -> Any:
    return _declare(default, Flag(), text)


def _map(text: str) -> Any:
    return _declare(None, NameOrFile(), text, unset="own")


@dataclass(frozen=True)
class Look:
    """The settings that may differ from pane to pane."""

    view: str = _choose(" ".join(VIEWS), "What a pane shows: the surface, or a fact about each lookup.")
    wrap: Wrap | None = _declare(
        None,
        Choice(("repeat", "mirror", "clamp", "border")),
        "What lies outside the texture; border is transparent black.",
        unset="file",
    )
    interpolation: str = _choose(
        "perspective affine", "How coordinates vary across a triangle; affine ignores depth, and warps."
    )
    derivatives: str | None = _declare(
        None,
        Choice(("screen", "ray")),
        "From neighbouring pixels, or exactly from the ray; auto is screen for most filters.",
        unset="auto",
    )
    color_space: str = _choose(
        "srgb raw file",
        "srgb filters in linear light; raw filters the stored numbers; file obeys a DDS or KTX file's flag.",
    )
    alpha: str = _choose(
        "premultiplied straight", "Whether colour is weighted by alpha before filtering; straight has halos."
    )
    mip_kernel: str | None = _declare(
        None,
        Choice(("box", "kaiser", "point", "stored", "file")),
        "Levels by area, sharper, unfiltered, the file's, or those if any. Box, unless the filter asks.",
        unset="auto",
    )
    storage: str = _choose(
        "auto float 8bit bc1 bc3 bc5 bc7 etc2 astc-4x4 astc-6x6 astc-8x8",
        "How texels are kept; auto is float, or 8 bits where the image or the scene is large.",
    )
    max_size: int | None = _declare(
        None,
        Number(1, 65536, whole=True, handy=(16, 4096)),
        "Drops the levels that are larger, as an engine's import setting does.",
        unset="none",
    )
    bias: float = _declare(
        0.0, Number(-16, 16, handy=(-4, 4)), "Added to the mip level: below 0 sharpens, above 0 blurs."
    )
    level: float | None = _declare(
        None, Number(0, 16, handy=(0, 10)), "Read this mip level, whatever the footprint.", unset="auto"
    )
    ssaa: int = _declare(
        1, Number(1, 32, whole=True), "An N x N grid of samples for each pixel, geometry included, averaged."
    )
    msaa: int = _declare(
        1, Numbers((1, 2, 4, 8)), "Samples of the geometry for each pixel, which is still shaded once."
    )
    taa: bool = _switch("Temporal anti-aliasing: each frame is jittered, and blended with the last.", False)
    taa_frames: int = _declare(
        32, Number(1, 1024, whole=True, handy=(1, 64)), "How many moving frames lead up to a still, with taa."
    )
    render_scale: float = _declare(
        1.0, Number(0.25, 1), "Draw at this share of the size, and enlarge; bias is yours to set."
    )
    clamp_tile: int | None = _declare(
        None,
        Number(1, 65536, whole=True, handy=(4, 256)),
        "Keeps each lookup inside its square tile of an atlas, this many texels wide.",
        unset="none",
    )
    pixel_filter: str = _choose(
        "box gaussian", "The shape of a pixel, for reference and footprint to aim at."
    )

    faces: str = _choose(
        "file both front", "Which sides are drawn; file culls the back of a single-sided glTF material."
    )
    palette: str = _choose(
        "classic safe", "The colours of views that show a quantity; safe reads without red-green vision."
    )

    # From here on, what the material's textures are used for.
    color_map: bool = _switch("The base colour's texture, be it 1D, 2D or 3D.")
    reflectance_maps: bool = _switch("Roughness and metalness maps; when off, their means.")
    emission: bool = _switch("The light that a surface gives off.")
    vertex_colors: bool = _switch("Colours stored at the triangles' corners.")
    layers: bool = _switch("A second colour texture, blended in by a mask.")
    normal_mapping: bool = _switch("Normal and bump maps, which tilt the shading and move nothing.")
    normal_convention: str = _choose(
        "opengl directx", "Whether a normal map's green points up the image, or down."
    )
    tangents: str = _choose(
        "vertex screen", "A normal map's frame: the file's or MikkTSpace's tangents, or from derivatives."
    )
    toksvig: bool = _switch("Widen the highlight where filtering has shortened the normal.", False)
    lean: bool = _switch("Widen the highlight along the way that the filtered slopes vary.", False)
    shading: str = _choose(
        "after per-tap", "Filter the maps and light once, or light each tap and filter the results."
    )
    displacement: bool = _switch("Height maps, which move vertices.")
    relief: float = _declare(1.0, Number(-100, 100, handy=(0, 4)), "Multiplies a height map.")
    occlusion: bool = _switch("Baked ambient occlusion.")
    reflections: bool = _switch("Light the model by its environment map, in place of the rig.")
    exposure: float = _declare(0.0, Number(-20, 20, handy=(-6, 4)), "Brightens the environment, in stops.")
    alpha_mode: Literal["opaque", "mask", "blend", "coverage", "hashed"] | None = _declare(
        None,
        Choice(("opaque", "mask", "blend", "coverage", "hashed")),
        "Ignore alpha, cut out or blend by it, turn it into msaa's coverage, or test it against noise.",
        unset="file",
    )
    alpha_cutoff: float | None = _declare(
        None, Number(0, 1), "The alpha below which mask cuts.", unset="file"
    )
    keep_coverage: bool = _switch("Scale each mip level's alpha so that cut-outs do not thin.", False)


@dataclass(frozen=True)
class Spec:
    """A filter, and what its pane sets for itself: `NAME[:key=value,...]`."""

    name: str
    options: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        pairs = ",".join(f"{key}={value}" for key, value in self.options)
        return f"{self.name}:{pairs}" if pairs else self.name

    def with_option(self, key: str, value: str | None) -> "Spec":
        """A copy with one option set, or removed by None."""
        options = {**dict(self.options), key: value}
        return Spec(self.name, tuple((k, v) for k, v in options.items() if v is not None))


@dataclass(frozen=True)
class Settings:
    """One picture."""

    source: str = "floor"
    filter: Spec = Spec("aniso")
    versus: Spec | None = None
    more: tuple[Spec, ...] = ()  # further panes, for the grid
    look: Look = Look()

    layout: str | None = _declare(None, Choice(LAYOUTS), "How the panes share the picture.", unset="auto")
    split: float = _declare(0.5, Number(0, 1), "Where the wipe divides the picture, from 0 at the left to 1.")
    gain: float = _declare(
        4.0, Number(0.01, 1000, handy=(1, 32)), "How much the difference layout amplifies."
    )
    error: str = _choose(
        "absolute signed flip",
        "The difference layout's map: its size; red where the left is brighter, else blue; or NVIDIA's FLIP.",
    )
    texture: str | None = _map("Replaces every base-colour texture.")
    normal_map: str | None = _map("A tangent-space normal map for every material.")
    height_map: str | None = _map("A height map, which displaces the surface.")
    occlusion_map: str | None = _map("An ambient occlusion map.")
    roughness_map: str | None = _map("A roughness map.")
    metalness_map: str | None = _map("A metalness map.")
    emission_map: str | None = _map("A map of the light given off.")
    opacity_map: str | None = _map("An opacity map: the image's alpha if it has any, else its red.")
    layer_map: str | None = _map("A second base colour, which needs a mask.")
    mask_map: str | None = _map("Where the layer shows.")
    environment: str | None = _map("An equirectangular image that surrounds and lights the model.")
    ramp: str | None = _map("A 1D texture that colours the model by height.")
    solid: str | None = _map("A 3D texture, as a grid of its slices, that the model is carved from.")
    size: tuple[int, int] = _declare((1280, 720), Size(), "The picture's size in device pixels.")
    eye: Vec3 | None = _declare(None, Vector(), "Where the camera is, in the model's coordinates.", "auto")
    target: Vec3 | None = _declare(None, Vector(), "The point that the camera looks at.", "auto")
    up: Vec3 | None = _declare(None, Vector(), "The direction that is up in the picture.", "auto")
    fov: float | None = _declare(
        None, Number(0.01, 175, handy=(5, 120)), "The vertical field of view, in degrees.", "auto"
    )
    ortho: float | None = _declare(
        None, Number(1e-9, 1e12, handy=(0.1, 20)), "An orthographic view this many units high.", "auto"
    )
    time: float = _declare(0.0, Number(0, 1e6, handy=(0, 60)), "Seconds into the scene's motion.")
    frame_rate: float | None = _declare(
        None, Number(0.1, 1000, handy=(1, 60)), "Moves in this many steps a second, as film does.", "smooth"
    )
    background: tuple[int, ...] = _declare((32, 34, 38, 255), Color(), "What shows behind the model.")
    wireframe: bool = _declare(False, Flag(), "Draw the triangles' edges over the surface.")


def _table(record: type) -> dict[str, Setting]:
    declared = (
        Setting(f.name.replace("_", "-"), default=f.default, **f.metadata)
        for f in fields(record)
        if f.metadata
    )
    return {setting.name: setting for setting in declared}


PANE_SETTINGS = _table(Look)
PICTURE_SETTINGS = _table(Settings)
MATERIAL_SETTINGS = list(PANE_SETTINGS)[list(PANE_SETTINGS).index("color-map") :]
# The pane setting that turns each map off.
MAP_SWITCHES = {
    "texture": "color-map",
    "normal-map": "normal-mapping",
    "height-map": "displacement",
    "occlusion-map": "occlusion",
    "roughness-map": "reflectance-maps",
    "metalness-map": "reflectance-maps",
    "emission-map": "emission",
    "layer-map": "layers",
    "mask-map": "layers",
    "environment": "reflections",
    "ramp": "color-map",
    "solid": "color-map",
}
# Those that name an image, by what it is used for.
MAP_SETTINGS = {
    "base" if name == "texture" else name.removesuffix("-map"): setting
    for name, setting in PICTURE_SETTINGS.items()
    if isinstance(setting.kind, NameOrFile)
}
