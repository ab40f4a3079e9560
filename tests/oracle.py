"""Cameras, rays and texture filters in float64 NumPy. Shares no code with the product."""

from dataclasses import dataclass

import numpy as np


def to_linear(encoded):
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def to_srgb(linear):
    linear = np.clip(linear, 0, 1)
    return np.where(linear <= 0.0031308, linear * 12.92, 1.055 * linear ** (1 / 2.4) - 0.055)


def psnr(first, second, mask=...):
    error = (to_srgb(first[..., :3]) - to_srgb(second[..., :3]))[mask]
    return -10 * np.log10(max(np.mean(error**2), 1e-20))


def texels(stored):
    """8-bit sRGB to linear RGBA."""
    return np.dstack([to_linear(stored[..., :3] / 255), np.ones(stored.shape[:2])])


@dataclass
class PlaneView:
    """A camera over the square |x|, |z| <= reach of the plane y = 0, where (u, v) = (x, z) * scale."""

    eye: tuple
    target: tuple
    up: tuple = (0, 1, 0)
    fov: float = 45
    size: tuple = (160, 120)
    reach: float = 4
    scale: float = 0.5

    def options(self):
        return {name: getattr(self, name) for name in ("eye", "target", "up", "fov", "size")} | {
            "view": "unlit"
        }

    def hit(self, dx=0.0, dy=0.0):
        """The coordinates under each pixel's centre plus an offset, and where the plane is hit at all."""
        width, height = self.size
        forward = np.subtract(self.target, self.eye) / np.linalg.norm(np.subtract(self.target, self.eye))
        right = np.cross(forward, self.up) / np.linalg.norm(np.cross(forward, self.up))
        y, x = np.mgrid[:height, :width] + 0.5
        step = 2 * np.tan(np.radians(self.fov) / 2) / height
        across, down = (x + dx - width / 2) * step, (y + dy - height / 2) * step
        ray = forward + across[..., None] * right + down[..., None] * np.cross(forward, right)
        distance = -self.eye[1] / ray[..., 1]
        point = (self.eye + distance[..., None] * ray)[..., [0, 2]]
        return point * self.scale, (distance > 0) & (np.abs(point) < self.reach).all(axis=-1)

    def inside(self, margin=2):
        return np.all([self.hit(dx, dy)[1] for dx in (-margin, margin) for dy in (-margin, margin)], axis=0)

    def derivatives(self):
        return [(self.hit(*h)[0] - self.hit(*-h)[0]) / 2e-4 for h in np.eye(2) * 1e-4]


def fetch(image, x, y, wrap):
    def fold(index, size):
        if wrap == "mirror":
            return np.where(index // size % 2, size - 1 - index % size, index % size)
        return index % size if wrap == "repeat" else np.clip(index, 0, size - 1)

    column, row = fold(x, image.shape[1]), fold(y, image.shape[0])
    return image[row, column] * (((column == x) & (row == y))[..., None] if wrap == "border" else 1)


def convolve(image, uv, kernel, radius, wrap="repeat"):
    point = uv * image.shape[1::-1] - 0.5
    first = np.floor(point).astype(int)
    total = weights = 0
    for j in range(1 - radius, radius + 1):
        for i in range(1 - radius, radius + 1):
            at = first + np.array([i, j])
            weight = kernel(np.abs(point - at)).prod(axis=-1, keepdims=True)
            total, weights = total + weight * fetch(image, at[..., 0], at[..., 1], wrap), weights + weight
    return total / weights


def nearest(image, uv, wrap="repeat"):
    at = np.floor(uv * image.shape[1::-1]).astype(int)
    return fetch(image, at[..., 0], at[..., 1], wrap)


def bilinear(image, uv, wrap="repeat"):
    return convolve(image, uv, lambda d: 1 - d, 1, wrap)


CUBICS = {
    "catmull-rom": lambda d: np.where(d < 1, 1.5 * d**3 - 2.5 * d**2 + 1, -0.5 * (d - 1) * (d - 2) ** 2),
    "b-spline": lambda d: np.where(d < 1, 2 / 3 - d**2 + d**3 / 2, (2 - d) ** 3 / 6),
    "mitchell": lambda d: (CUBICS["b-spline"](d) + 2 * CUBICS["catmull-rom"](d)) / 3,
}


def pyramid(image):
    levels = [image]
    while max(image.shape[:2]) > 1:
        for axis in (0, 1):
            # Cut into slivers that both sizes divide, and average those.
            old, new = image.shape[axis], max(image.shape[axis] // 2, 1)
            shares = np.repeat(np.eye(old), new, axis=0).reshape(new, old, old).mean(axis=1)
            image = np.moveaxis(np.tensordot(shares, image, (1, axis)), 0, axis)
        levels.append(image)
    return levels


def isotropic_level(image, view):
    lengths = [np.linalg.norm(d * image.shape[1::-1], axis=-1) for d in view.derivatives()]
    return np.log2(np.maximum(*lengths))


def across_levels(image, uv, level, lookup, wrap="repeat"):
    levels = pyramid(image)
    level = np.clip(level, 0, len(levels) - 1)[..., None]
    return sum(np.maximum(1 - np.abs(level - n), 0) * lookup(each, uv, wrap) for n, each in enumerate(levels))
