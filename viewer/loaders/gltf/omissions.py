"""What a glTF file holds that is never shown."""

from viewer.loaders.gltf.container import Container


def _count(owner: object, *keys: str) -> int:
    """A fault in what is not read is no reason to refuse the file."""
    for key in keys:
        owner = owner.get(key) if isinstance(owner, dict) else None
    return len(owner) if isinstance(owner, list) else 0


def note_omissions(container: Container) -> None:
    root = container.root.fields
    counts = {
        "animation": _count(root, "animations"),
        "camera": _count(root, "cameras"),
        "light": _count(root, "extensions", "KHR_lights_punctual", "lights"),
        "material variant": _count(root, "extensions", "KHR_materials_variants", "variants"),
        "other scene": _count(root, "scenes") - 1,
    }
    if parts := [f"{count:,} {name}{'s' * (count > 1)}" for name, count in counts.items() if count > 0]:
        container.log.note(f"{container.path}: left out {', '.join(parts)}")
