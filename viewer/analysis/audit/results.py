"""An audit as plain data: the content of `audit --json`."""

from dataclasses import dataclass, field

from viewer.analysis.audit.records import Severity


@dataclass(frozen=True)
class AuditedTexture:
    name: str
    size: tuple[int, int]
    uses: list[str]
    levels: str  # "stored" or "generated"
    memory: int  # bytes on a GPU
    file: str  # the model or the image that was opened
    guessed_from: str | None  # if no material gives its use: "name", "texels" or "default"


@dataclass(frozen=True)
class AuditFinding:
    """`figure` is the check's own measure, which `message` explains. `show` is a command."""

    check: str
    severity: Severity
    texture: str
    material: str | None  # None, for an image audited alone
    figure: float
    message: str
    fix: str
    show: str
    file: str


@dataclass(frozen=True)
class Audit:
    """Findings come worst first."""

    textures: list[AuditedTexture] = field(default_factory=list)
    findings: list[AuditFinding] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # what was missing or left out as the files were read
    errors: list[str] = field(default_factory=list)  # one for each file of a folder that could not be read
