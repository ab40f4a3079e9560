"""GLSL 3.30's types and built-in functions. A type is its name; an array's ends in `[]`."""

import re
from collections import defaultdict
from functools import cache
from itertools import product

Signature = tuple[str, tuple[str, ...]]  # the result, and the parameters
_LETTERS = {"float": "", "int": "i", "uint": "u", "bool": "b"}
# F, I, U and B are scalars or vectors of one size, and M a matrix.
_BUILT_IN = """
    F(F) radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log exp2 log2 sqrt
    F(F) inversesqrt abs sign floor trunc round roundEven ceil fract normalize dFdx dFdy fwidth
    F(F,F) atan pow mod modf min max step reflect
    F(F,float) mod min max
    F(float,F) step
    F(F,F,F) clamp mix smoothstep faceforward
    F(F,float,float) clamp
    F(F,F,float) mix refract
    F(F,F,B) mix
    F(float,float,F) smoothstep
    I(I) abs sign
    I(I,I) min max
    I(I,int) min max
    I(I,I,I) clamp
    I(I,int,int) clamp
    U(U,U) min max
    U(U,uint) min max
    U(U,U,U) clamp
    U(U,uint,uint) clamp
    B(F) isnan isinf
    I(F) floatBitsToInt
    U(F) floatBitsToUint
    F(I) intBitsToFloat
    F(U) uintBitsToFloat
    float(F) length
    float(F,F) distance dot
    vec3(vec3,vec3) cross
    B(F,F) lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual
    B(I,I) lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual
    B(U,U) lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual
    B(B,B) equal notEqual
    bool(B) any all
    B(B) not
    M(M,M) matrixCompMult
    M(M) inverse
    float(M) determinant
    ivec2(sampler2D,int) textureSize
    vec4(sampler2D,vec2) texture
    vec4(sampler2D,vec2,float) texture textureLod
    vec4(sampler2D,vec2,vec2,vec2) textureGrad
    vec4(sampler2D,ivec2,int) texelFetch
    vec4(sampler2D,vec2,ivec2) textureOffset
    vec4(sampler2D,vec2,float,ivec2) textureLodOffset
    vec4(sampler2D,vec2,vec2,vec2,ivec2) textureGradOffset
    vec4(sampler2D,ivec2,int,ivec2) texelFetchOffset
    vec4(sampler2D,vec3) textureProj
    vec4(sampler2D,vec3,float) textureProjLod
    ivec3(sampler2DArray,int) textureSize
    vec4(sampler2DArray,vec3,float) textureLod
    vec4(sampler2DArray,ivec3,int) texelFetch
"""


def vector(scalar: str, size: int) -> str:
    return scalar if size == 1 else f"{_LETTERS[scalar]}vec{size}"


def matrix(columns: int, rows: int) -> str:
    return f"mat{columns}" if columns == rows else f"mat{columns}x{rows}"


# For each numeric type: its scalar, its columns (1 unless it is a matrix) and its rows.
SHAPES = {
    **{vector(scalar, size): (scalar, 1, size) for scalar in _LETTERS for size in (1, 2, 3, 4)},
    **{matrix(columns, rows): ("float", columns, rows) for columns, rows in product((2, 3, 4), repeat=2)},
}
# Each spelling of a type, and its one name.
SPELLINGS = {
    **{name: name for name in (*SHAPES, "void", "sampler2D", "sampler2DArray")},
    **{f"mat{size}x{size}": f"mat{size}" for size in (2, 3, 4)},
}


def as_float(kind: str) -> str:
    """What `kind` may silently become on a desktop: itself, unless it holds integers."""
    scalar, _, rows = SHAPES.get(kind, ("", 0, 0))
    return vector("float", rows) if scalar in ("int", "uint") else kind


def element(kind: str) -> str | None:
    if kind.endswith("[]"):
        return kind[:-2]
    scalar, columns, rows = SHAPES.get(kind, ("", 1, 1))
    return None if rows == 1 else vector(scalar, rows if columns > 1 else 1)


def arithmetic(sign: str, left: str, right: str) -> str:
    (_, columns, rows), (_, right_columns, right_rows) = SHAPES[left], SHAPES[right]
    if sign == "*" and rows > 1 and right_rows > 1 and max(columns, right_columns) > 1:
        if columns > 1 and right_columns > 1:
            return matrix(right_columns, rows)
        return vector("float", rows if columns > 1 else right_columns)
    return right if rows == 1 and sign not in ("<<", ">>") else left


@cache
def built_in() -> dict[str, list[Signature]]:
    found: dict[str, list[Signature]] = defaultdict(list)
    for line, size in product(_BUILT_IN.strip().splitlines(), (1, 2, 3, 4)):
        form, *names = line.split()
        generic = {scalar[0].upper(): vector(scalar, size) for scalar in _LETTERS} | {"M": f"mat{size}"}
        result, *parameters = (generic.get(word, word) for word in re.findall(r"\w+", form))
        for name in names:
            found[name].append((result, tuple(parameters)))
    for columns, rows in product((2, 3, 4), repeat=2):
        kind = matrix(columns, rows)
        found["transpose"].append((matrix(rows, columns), (kind,)))
        found["matrixCompMult"].append((kind, (kind, kind)))
        found["outerProduct"].append((kind, (f"vec{rows}", f"vec{columns}")))
    return dict(found)


def best_match(candidates: list[Signature], given: list[str]) -> int | None:
    """The index of the overload that converts the fewest arguments."""
    costs = [
        (sum(a != b for a, b in zip(given, wanted, strict=True)), index)
        for index, (_, wanted) in enumerate(candidates)
        if len(wanted) == len(given)
        and all(b in (a, as_float(a)) for a, b in zip(given, wanted, strict=True))
    ]
    return min(costs)[1] if costs else None
