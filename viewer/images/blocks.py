"""The GPUs' block formats, expanded on the CPU so that every driver shows the same texels."""

from dataclasses import dataclass

import numpy as np

# In the order in which Vulkan and OpenGL number them.
ASTC_FOOTPRINTS = (
    *((4, 4), (5, 4), (5, 5), (6, 5), (6, 6), (8, 5), (8, 6)),
    *((8, 8), (10, 5), (10, 6), (10, 8), (10, 10), (12, 10), (12, 12)),
)
_EIGHT_BYTES = ("BC1", "BC1 RGB", "BC4", "ETC1", "ETC2", "ETC2 A1", "EAC R11")
_PILLOW_MODES = {"BC1": "RGBA", "BC2": "RGBA", "BC3": "RGBA", "BC4": "L", "BC5": "RGB", "BC7": "RGBA"}
# The lower half of each row of EAC's table. The upper half is its complement.
_EAC_STEPS = (
    *((3, 6, 9, 15), (3, 7, 10, 13), (2, 5, 8, 13), (2, 4, 6, 13), (3, 6, 8, 12), (3, 7, 9, 11)),
    *((4, 7, 8, 11), (3, 5, 8, 11), (2, 6, 8, 10), (2, 5, 8, 10), (2, 4, 8, 10), (2, 5, 7, 10)),
    *((3, 4, 7, 10), (1, 2, 3, 10), (4, 6, 8, 9), (3, 5, 7, 9)),
)


@dataclass(frozen=True)
class BlockFormat:
    """One of BC1, BC1 RGB, BC2 to BC5, BC7, ETC1, ETC2, ETC2 A1, ETC2 RGBA, EAC R11, EAC RG11 and ASTC."""

    codec: str
    footprint: tuple[int, int] = (4, 4)
    signed: bool = False

    @property
    def name(self) -> str:
        if self.codec == "ASTC":
            return "ASTC {}x{}".format(*self.footprint)
        return f"{self.codec} signed" if self.signed else self.codec

    def grid(self, width: int, height: int) -> tuple[int, int]:
        """The rows and columns of blocks."""
        return -(-height // self.footprint[1]), -(-width // self.footprint[0])

    def size(self, width: int, height: int) -> int:
        rows, columns = self.grid(width, height)
        return rows * columns * (8 if self.codec in _EIGHT_BYTES else 16)

    def decode(self, data: bytes, width: int, height: int) -> np.ndarray:
        """Height x width x 1, 3 or 4 channels: bytes, but 16 bits for EAC and floats if signed.

        The ASTC decoder does not validate blocks: give it a stranger's data only in a child process.
        """
        # The native decoders read past the end of short data.
        if len(data) != self.size(width, height):
            raise ValueError(f"{len(data):,} bytes are not {width} x {height} texels of {self.name}")
        if self.signed or self.codec.startswith("EAC"):
            return self._decode_channels(data, width, height)
        if self.codec.startswith("BC"):
            import PIL.Image

            kind = self.codec[:3]
            picture = PIL.Image.frombytes(
                _PILLOW_MODES[kind], (width, height), data, "bcn", (int(kind[2]), kind)
            )
            pixels = np.array(picture).reshape(height, width, -1)
            return pixels[..., :3] if self.codec == "BC1 RGB" else pixels
        return self._decode_mobile(data, width, height)

    def _decode_mobile(self, data: bytes, width: int, height: int) -> np.ndarray:
        import texture2ddecoder as native

        if self.codec == "ASTC":
            bgra = native.decode_astc(data, width, height, *self.footprint)
        else:
            # ETC2 reads all of ETC1.
            with_alpha = {"ETC2 A1": native.decode_etc2a1, "ETC2 RGBA": native.decode_etc2a8}
            bgra = with_alpha.get(self.codec, native.decode_etc2)(data, width, height)
        order = [2, 1, 0] if self.codec in ("ETC1", "ETC2") else [2, 1, 0, 3]
        pixels = np.frombuffer(bgra, np.uint8).reshape(height, width, 4).take(order, axis=2)
        if self.codec == "ETC2 A1":
            pixels[pixels[..., 3] == 0] = 0  # the format's holes are black
        return pixels

    def _decode_channels(self, data: bytes, width: int, height: int) -> np.ndarray:
        """The formats with eight bytes for each channel, whose values the libraries would cut to 8 bits."""
        rows, columns = self.grid(width, height)
        blocks = np.frombuffer(data, np.uint8).reshape(rows, columns, -1, 8)
        count = blocks.shape[2]
        pixels = np.zeros((rows * 4, columns * 4, 1 if count == 1 else 3), "f4" if self.signed else "u2")
        for top in range(0, rows, 16):
            band = blocks[top : top + 16].reshape(-1, 8)
            values = _eac(band, self.signed) if self.codec.startswith("EAC") else _signed_bc4(band)
            values = values.reshape(-1, columns, count, 4, 4).transpose(0, 3, 1, 4, 2)
            pixels[top * 4 : top * 4 + 64, :, :count] = values.reshape(-1, columns * 4, count)
        return pixels[:height, :width]


def has_hdr_astc(data: bytes) -> bool:
    """Judged by the blocks of one colour and those of one partition, of which any real image has many."""
    words = np.frombuffer(data, "<u4")[::4]
    is_flat, is_whole = words & 0x1FF == 0x1FC, words & 0x1800 == 0
    hdr_endpoints = np.isin(words >> 13 & 15, (2, 3, 7, 11, 14, 15))
    return bool(np.where(is_flat, words & 0x200 != 0, is_whole & hdr_endpoints).any())


def _selectors(words: np.ndarray) -> np.ndarray:
    return (words.astype(np.int64) >> np.arange(0, 48, 3)) & 7


def _eac(blocks: np.ndarray, signed: bool) -> np.ndarray:
    steps = np.array(_EAC_STEPS)
    selectors = _selectors(blocks.view(">i8"))[:, ::-1]
    step = np.hstack([-steps, steps - 1])[blocks[:, 1:2] & 15, selectors]
    offset = step * np.maximum((blocks[:, 1:2] >> 4) * 8, 1)
    offset = offset.reshape(-1, 4, 4).swapaxes(1, 2).reshape(-1, 16)  # stored by columns
    if signed:
        base = np.maximum(blocks.view(np.int8)[:, :1].astype(int), -127)
        return np.clip(base * 8 + offset, -1023, 1023) / 1023
    values = np.clip(blocks[:, :1].astype(int) * 8 + 4 + offset, 0, 2047)
    return values << 5 | values >> 6


def _signed_bc4(blocks: np.ndarray) -> np.ndarray:
    ends = blocks.view(np.int8)[:, :2]
    first, last = np.hsplit(np.maximum(ends / 127, -1), 2)
    eight = first + (last - first) * np.array([0, 7, 1, 2, 3, 4, 5, 6]) / 7
    six = first + (last - first) * np.array([0, 5, 1, 2, 3, 4, 0, 0]) / 5
    six[:, 6:] = -1, 1
    palette = np.where(ends[:, :1] > ends[:, 1:], eight, six)
    return np.take_along_axis(palette, _selectors(blocks.view("<i8") >> 16), axis=1)
