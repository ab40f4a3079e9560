"""Buffer views compressed with EXT_ or KHR_meshopt_compression."""

from collections.abc import Callable

from viewer import limits
from viewer.loaders.gltf.records import Invalid, Record

_NAMES = ("KHR_meshopt_compression", "EXT_meshopt_compression")
# The strides that each mode and each filter allows.
_MODES = {"ATTRIBUTES": range(4, 257, 4), "TRIANGLES": (2, 4), "INDICES": (2, 4)}
_FILTERS = {
    "NONE": range(257),
    "OCTAHEDRAL": (4, 8),
    "QUATERNION": (8,),
    "EXPONENTIAL": range(4, 257, 4),
    "COLOR": (4, 8),
}
_BEST_RATIO = 1024  # one control byte stands for four bytes of 256 vertices


def compression_of(view: Record) -> Record | None:
    return next(filter(None, map(view.extension, _NAMES)), None)


class MeshoptViews:
    """Decodes each view once. `stored` gives the bytes that a record with a buffer and a range names."""

    def __init__(self) -> None:
        self._decoded: dict[str, memoryview] = {}
        self._total = 0

    def read(self, view: Record, packing: Record, stored: Callable[[Record], memoryview]) -> memoryview:
        if view.where not in self._decoded:
            size, data = _checked_size(view, packing), stored(packing)
            if size > _BEST_RATIO * len(data):
                raise Invalid(f"{view.where} claims {size:,} bytes, from only {len(data):,} of meshopt data")
            self._total += size
            if self._total > limits.FILE_BYTES:
                raise Invalid(f"its meshopt data unpacks to over the limit of {limits.FILE_BYTES >> 20} MiB")
            self._decoded[view.where] = _decode(view, packing, data)
        return self._decoded[view.where]


def _checked_size(view: Record, packing: Record) -> int:
    """The decoder takes these on trust."""
    count, stride = packing.integer("count", least=1), packing.integer("byteStride")
    for key, strides, default in (("mode", _MODES, None), ("filter", _FILTERS, "NONE")):
        if stride not in packing.choice(key, strides, default):
            raise Invalid(
                f"{packing.place('byteStride')} cannot be {stride} for {packing.text(key, default)}"
            )
    mode = packing.text("mode")
    if mode != "ATTRIBUTES" and packing.text("filter", "NONE") != "NONE":
        raise Invalid(f"{packing.place('filter')} should be NONE for {mode}")
    if mode == "TRIANGLES" and count % 3:
        raise Invalid(f"{packing.place('count')} should be a multiple of 3 for {mode}, not {count:,}")
    if (length := view.integer("byteLength")) != count * stride:
        raise Invalid(f"{view.where} claims {length:,} bytes, but unpacks to {count * stride:,}")
    return length


def _decode(view: Record, packing: Record, data: memoryview) -> memoryview:
    import meshopt

    count, stride = packing.integer("count"), packing.integer("byteStride")
    try:
        values = meshopt.decode_gltf_buffer(
            data, count, stride, packing.text("mode"), packing.text("filter", "NONE")
        )
    except (ValueError, RuntimeError):
        raise Invalid(f"the meshopt data of {view.where} is damaged or truncated") from None
    return memoryview(values).cast("B").toreadonly()
