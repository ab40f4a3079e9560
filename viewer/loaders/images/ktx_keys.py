"""What both versions of KTX share: the shape of a texture, and the keys that change what its texels mean."""

import numpy as np

from viewer.loaders.images.texels import Decoded, Unreadable, check_size

LINEAR = "a linear format (UNORM, not sRGB)"
_MOST_KEYS = 4096


def level_sizes(width: int, height: int, depth: int, count: int) -> list[tuple[int, int]]:
    """A height of 0 is a 1D texture, and a count of 0 asks for mips to be generated."""
    height = height or 1
    if depth > 1:
        raise Unreadable("volume textures are not supported")
    check_size(width, height)
    if count > max(width, height).bit_length():
        raise Unreadable(f"{width} x {height} cannot have {count:,} mip levels")
    return [(max(width >> level, 1), max(height >> level, 1)) for level in range(count or 1)]


def note_shape(decoded: Decoded, layers: int, faces: int) -> None:
    if faces not in (1, 6):
        raise Unreadable(f"it has {faces:,} faces, not 1 or 6")
    decoded.is_cube = faces == 6
    if decoded.is_cube or layers > 1:
        kind = f"an array of {layers:,} layers" if layers > 1 else "a cube map"
        decoded.notes.append(f"only the first face or layer of {kind} is shown")


def part(data: bytes, start: int, length: int, what: str) -> bytes:
    if start + length > len(data):
        raise Unreadable(f"it is truncated: {what} ends at byte {start + length:,} of {len(data):,}")
    return data[start : start + length]


def read_keys(data: bytes, little_endian: bool = True) -> dict[str, str]:
    keys, at = {}, 0
    for _ in range(_MOST_KEYS):
        length = int.from_bytes(data[at : at + 4], "little" if little_endian else "big")
        if at + 4 >= len(data):
            break
        if at + 4 + length > len(data):
            raise Unreadable("its keys and values are damaged")
        key, _, value = data[at + 4 : at + 4 + min(length, 256)].decode("latin-1").partition("\0")
        keys[key.lower()] = value.rstrip("\0")  # some writers spell it KTXOrientation
        at += 4 + length + -length % 4
    return keys


def apply_keys(decoded: Decoded, keys: dict[str, str]) -> None:
    # "rd" in KTX2, and "S=r,T=d" in KTX1.
    stated = keys.get("ktxorientation", "rd")
    axes = "".join(letter for letter in stated if letter.islower())
    orientation = {"r": 1, "l": 2, "rd": 1, "ld": 2, "lu": 3, "ru": 4}.get(axes[:2])
    if orientation is None:
        decoded.notes.append(
            f"its orientation {stated[:20]!r} is not understood; the top row is taken as first"
        )
    elif orientation != 1:
        decoded.orientation = orientation
        decoded.remarks.append(f"turned upright from its orientation, {axes[:2]}")
    swizzle = keys.get("ktxswizzle", "rgba")
    if len(swizzle) != 4 or swizzle.strip("rgba01"):
        decoded.notes.append(f"its swizzle {swizzle[:20]!r} is not understood, and is not applied")
    elif swizzle != "rgba":
        decoded.levels = [swizzled(level, swizzle) for level in decoded.levels]
        decoded.remarks.append(f"its swizzle, {swizzle}, is applied")


def swizzled(pixels: np.ndarray, swizzle: str) -> np.ndarray:
    """In the fewest channels that hold it. As on a GPU, a missing colour is 0 and a missing alpha is 1."""
    stored = ("r", "ra", "rgb", "rgba")[pixels.shape[2] - 1]
    letters = [each if each in stored + "01" else "1" if each == "a" else "0" for each in swizzle]
    color = letters[:1] if len(set(letters[:3])) == 1 else letters[:3]
    letters = color if letters[3] == "1" else [*color, letters[3]]
    one = 1 if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype).max
    result = np.empty((*pixels.shape[:2], len(letters)), pixels.dtype)
    for channel, letter in enumerate(letters):
        result[..., channel] = pixels[..., stored.index(letter)] if letter in stored else one * int(letter)
    return result
