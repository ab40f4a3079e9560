"""Textures: their images, samplers and transforms."""

import math

from viewer.errors import FatalInputError, InputError
from viewer.images.image import Image
from viewer.loaders.gltf.container import Container, embedded_bytes
from viewer.loaders.gltf.records import Record, brief
from viewer.loaders.images import decode_image
from viewer.loaders.lookup import placeholder
from viewer.scene.material import MagFilter, MinFilter, Role, Slot, UvTransform, Wrap

# Clamp-to-border is not in the specification, but exporters pass OpenGL's value through.
_WRAPS: dict[int, Wrap] = {10497: "repeat", 33648: "mirror", 33071: "clamp", 33069: "border"}
_MIN_FILTERS: dict[int, MinFilter] = {
    9728: "nearest",
    9729: "linear",
    9984: "nearest-mipmap-nearest",
    9985: "linear-mipmap-nearest",
    9986: "nearest-mipmap-linear",
    9987: "linear-mipmap-linear",
}
_MAG_FILTERS: dict[int, MagFilter] = {
    code: "nearest" if name.startswith("nearest") else "linear" for code, name in _MIN_FILTERS.items()
}
# In order of preference, and all before the texture's own source, which is their fallback.
_SOURCES = ("KHR_texture_basisu", "EXT_texture_avif", "EXT_texture_webp", "MSFT_texture_dds")
METADATA = ("KHR_xmp", "KHR_xmp_json_ld")


class Textures:
    """Reads a file's textures, decoding an image once however many of them use it."""

    def __init__(self, container: Container) -> None:
        self._container = container
        self._images: dict[int | str, Image | None] = {}

    def slot(self, use: Record, role: Role, channel: int = 0) -> Slot | None:
        """None if the material has no such map, or its image cannot be read."""
        if not use.fields:
            return None
        texture = use.follow("index", "textures")
        image = self._texture_image(texture) or (placeholder() if role == "base" else None)
        if image is None:
            return None
        image.note_use(role)
        sampler = texture.follow("sampler", "samplers") if "sampler" in texture else Record({}, "")
        self._name_unread(use, "KHR_texture_transform")
        self._name_unread(sampler)
        mapping = use.extension("KHR_texture_transform") or Record({}, "")
        return Slot(
            image,
            uv_set=mapping.integer("texCoord", use.integer("texCoord", 0)),
            transform=_uv_transform(mapping),
            wrap=(sampler.choice("wrapS", _WRAPS, 10497), sampler.choice("wrapT", _WRAPS, 10497)),
            min_filter=sampler.choice("minFilter", _MIN_FILTERS, 9987),
            mag_filter=sampler.choice("magFilter", _MAG_FILTERS, 9729),
            channel=channel,
        )

    def _name_unread(self, record: Record, *read: str) -> None:
        for name in list(record.child("extensions").fields)[:16]:
            if name not in read and name not in METADATA:
                self._container.warn(f"{brief(name)} is not supported; its textures are read without it")

    def _texture_image(self, texture: Record) -> Image | None:
        self._name_unread(texture, *_SOURCES)
        owners = [*map(texture.extension, _SOURCES), texture]
        sources = [owner.follow("source", "images") for owner in owners if owner and "source" in owner]
        if not sources:
            self._container.warn(f"{texture.where} has no image in a supported form")
        return next(filter(None, map(self._image, sources)), None)

    def _image(self, record: Record) -> Image | None:
        key = record.text("uri") if "uri" in record else record.index("bufferView", "bufferViews")
        if key not in self._images:
            self._images[key] = self._decode(record)
        return self._images[key]

    def _decode(self, record: Record) -> Image | None:
        container = self._container
        self._name_unread(record)
        if "uri" not in record:
            data = bytes(container.view_bytes(record.follow("bufferView", "bufferViews")))
        elif (embedded := embedded_bytes(record)) is not None:
            data = embedded
        else:
            return container.companions.image(container.file_name(record.text("uri")), color=False)
        try:
            name = brief(record.text("name", "") or record.where).strip('"')
            return decode_image(data, name, container.log, within=container.path)
        except FatalInputError:
            raise
        except InputError as error:
            container.log.warn(str(error))
            return None


def _uv_transform(mapping: Record) -> UvTransform:
    """Scale, turn, then shift. The turn is anticlockwise as the image is seen, with v running down."""
    (x, y), (sx, sy) = mapping.numbers("offset", (0, 0)), mapping.numbers("scale", (1, 1))
    angle = mapping.number("rotation", 0)
    cos, sin = math.cos(angle), math.sin(angle)
    return (cos * sx, sin * sy, float(x), -sin * sx, cos * sy, float(y))
