"""Four small engines that draw with an exported filter. They share no code with the product."""

import ctypes
import json
import os
import shutil
import struct
import subprocess
from dataclasses import dataclass
from functools import cache

import moderngl
import numpy as np
import pytest

WIDTH, HEIGHT = 64, 48


def need(is_there, what):
    if not is_there:
        (pytest.fail if os.environ.get("TEXELSCOPE_ALL_TOOLS") else pytest.skip)(f"{what} is not installed")


def need_programs(*names):
    for name in names:
        need(shutil.which(name), name)


def read_ktx2(path):
    """Each level as float16, layers x height x width x 4."""
    data = path.read_bytes()
    number, _, width, height, _, layers, _, count = struct.unpack_from("<8I", data, 12)
    assert number == 97  # RGBA16F
    places = (struct.unpack_from("<2Q", data, 80 + 24 * level) for level in range(count))
    return [
        np.frombuffer(data[at : at + size], "f2").reshape(layers or 1, height >> n or 1, width >> n or 1, 4)
        for n, (at, size) in enumerate(places)
    ]


@dataclass
class Job:
    source: str
    levels: list
    wrap: str  # the sampler's: repeat, mirror or clamp
    to_uv: np.ndarray  # 3 x 3, from a place in the picture to homogeneous uv

    @property
    def is_array(self):
        return len(self.levels[0]) > 1

    def uv(self, vec2, vec3, place):
        u, v, w = (f"dot({vec3}({a:e}, {b:e}, {c:e}), {vec3}({place}.xy, 1.0))" for a, b, c in self.to_uv)
        return f"{vec2}({u}, {v}) / {w}"

    def call(self, arguments, pixel):
        """HLSL and WGSL cannot find the pixel for themselves."""
        if "texelscope_sample_seeded" in self.source:
            return f"texelscope_sample_seeded({arguments}, {pixel}, 0)"
        return f"texelscope_sample({arguments})"

    def glsl(self, version, derivatives="dFdx(uv), dFdy(uv)"):
        return f"""#version {version}
{self.source}
uniform sampler2D{"Array" * self.is_array} image;
out vec4 color;
vec2 uv_at(vec2 place) {{ return {self.uv("vec2", "vec3", "place")}; }}
void main() {{
    vec2 p = gl_FragCoord.xy, quad = p - mod(floor(p), 2.0), uv = uv_at(p);
    vec2 dx = uv_at(vec2(quad.x + 1.0, p.y)) - uv_at(vec2(quad.x, p.y));
    vec2 dy = uv_at(vec2(p.x, quad.y + 1.0)) - uv_at(vec2(p.x, quad.y));
    color = texelscope_sample(image, uv, {derivatives});
}}"""


_VERTEX = "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }"
_GL_WRAPS = {"repeat": 0x2901, "mirror": 0x8370, "clamp": 0x812F}


def _draw_opengl(job, fragment):
    ctx = moderngl.create_standalone_context(require=330, backend="egl")
    try:
        gl, (layers, height, width, _) = ctypes.CDLL("libGL.so.1"), job.levels[0].shape
        target = 0x8C1A if job.is_array else 0x0DE1
        gl.glActiveTexture(0x84C0)
        for n, level in enumerate(job.levels):
            size = (width >> n or 1, height >> n or 1, *[layers] * job.is_array)
            upload = gl.glTexImage3D if job.is_array else gl.glTexImage2D
            # Widened, since llvmpipe's own filtering is not what is being tested.
            upload(target, n, 0x8814, *size, 0, 0x1908, 0x1406, level.astype("f4").tobytes())
        for name, value in {0x2801: 0x2703, 0x2802: _GL_WRAPS[job.wrap], 0x2803: _GL_WRAPS[job.wrap]}.items():
            gl.glTexParameteri(target, name, value)
        program = ctx.program(vertex_shader=f"#version 330\n{_VERTEX}", fragment_shader=fragment)
        picture = ctx.simple_framebuffer((WIDTH, HEIGHT), dtype="f4")
        picture.use()
        ctx.vertex_array(program, []).render(vertices=3)
        return np.frombuffer(picture.read(components=4, dtype="f4"), "f4").reshape(HEIGHT, WIDTH, 4)
    finally:
        ctx.release()


def opengl(job):
    return _draw_opengl(job, job.glsl("330 core"))


def direct3d(job, folder):
    """There is no Direct3D here, so the HLSL is compiled to SPIR-V, which OpenGL is given as GLSL."""
    shader = f"""{job.source}
Texture2D{"Array" * job.is_array}<float4> image;
SamplerState state;
float4 main(float4 place : SV_Position) : SV_Target {{
    float2 uv = {job.uv("float2", "float3", "place")};
    return {job.call("image, state, uv, ddx(uv), ddy(uv)", "int2(place.xy)")};
}}"""
    (folder / "page.hlsl").write_text(shader, "utf-8")
    for command in (
        "glslangValidator -D -V -S frag -e main --auto-map-bindings page.hlsl -o page.spv",
        "spirv-cross page.spv --version 330 --no-420pack-extension --output page.frag",
    ):
        done = subprocess.run(command.split(), cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    return _draw_opengl(job, (folder / "page.frag").read_text())


_WEBGL = """
const [vertex, fragment, levels, wrap, width, height] = arguments;
const gl = window.gl ??= document.createElement("canvas").getContext("webgl2");
gl.getExtension("EXT_color_buffer_float");
const program = gl.createProgram();
for (const [kind, text] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
}
gl.linkProgram(program);
gl.useProgram(program);
const target = levels[0].length > 1 ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D;
gl.bindTexture(target, gl.createTexture());
levels.forEach((level, n) => {
    const size = [level[0][0].length, level[0].length, ...(level.length > 1 ? [level.length] : [])];
    const texels = new Float32Array(level.flat(3));
    gl[`texImage${size.length}D`](target, n, gl.RGBA16F, ...size, 0, gl.RGBA, gl.FLOAT, texels);
});
gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(target, axis, wrap);
const picture = gl.createRenderbuffer(), pixels = new Float32Array(4 * width * height);
gl.bindRenderbuffer(gl.RENDERBUFFER, picture);
gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, width, height);
gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, picture);
gl.viewport(0, 0, width, height);
gl.drawArrays(gl.TRIANGLES, 0, 3);
gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, pixels);
if (gl.getError()) throw Error(`WebGL failed. ${gl.getProgramInfoLog(program)}`);
return JSON.stringify([...pixels]);
"""


def webgl(job, browser):
    # SwiftShader's dFdx is one for the whole quad, and llvmpipe's one for each row, as here.
    shaders = f"#version 300 es\n{_VERTEX}", job.glsl("300 es", "dx, dy")
    levels = [level.tolist() for level in job.levels]
    pixels = browser.execute_script(_WEBGL, *shaders, levels, _GL_WRAPS[job.wrap], WIDTH, HEIGHT)
    return np.array(json.loads(pixels), "f4").reshape(HEIGHT, WIDTH, 4)


@cache
def _lavapipe():
    import wgpu
    from wgpu.backends.wgpu_native.extras import set_instance_extras

    set_instance_extras(backends=["Vulkan"])
    found = [each for each in wgpu.gpu.enumerate_adapters_sync() if each.info["adapter_type"] == "CPU"]
    return found[0].request_device_sync() if found else None


def webgpu(job):
    need(device := _lavapipe(), "lavapipe")
    kind = "2d-array" if job.is_array else "2d"
    module = device.create_shader_module(
        code=f"""{job.source}
@group(0) @binding(0) var image: texture_{kind.replace("-", "_")}<f32>;
@group(0) @binding(1) var state: sampler;
@vertex fn corner(@builtin(vertex_index) n: u32) -> @builtin(position) vec4f {{
    return vec4f(select(-1.0, 3.0, n == 1), select(-1.0, 3.0, n == 2), 0.0, 1.0);
}}
@fragment fn main(@builtin(position) place: vec4f) -> @location(0) vec4f {{
    let uv = {job.uv("vec2f", "vec3f", "place")};
    return {job.call("image, state, uv, dpdx(uv), dpdy(uv)", "vec2i(place.xy)")};
}}"""
    )
    usage, size = "TEXTURE_BINDING|COPY_DST", job.levels[0].shape[2::-1]
    image = device.create_texture(
        size=size, mip_level_count=len(job.levels), format="rgba16float", usage=usage
    )
    for n, level in enumerate(job.levels):
        rows = {"bytes_per_row": 8 * level.shape[2], "rows_per_image": level.shape[1]}
        device.queue.write_texture(
            {"texture": image, "mip_level": n}, level.tobytes(), rows, level.shape[2::-1]
        )
    wrap = {"repeat": "repeat", "mirror": "mirror-repeat", "clamp": "clamp-to-edge"}[job.wrap]
    filters = dict.fromkeys(("min_filter", "mag_filter", "mipmap_filter"), "linear")
    state = device.create_sampler(address_mode_u=wrap, address_mode_v=wrap, **filters)
    layout = device.create_bind_group_layout(
        entries=[
            {"binding": 0, "visibility": "FRAGMENT", "texture": {"view_dimension": kind}},
            {"binding": 1, "visibility": "FRAGMENT", "sampler": {}},
        ]
    )
    pipeline = device.create_render_pipeline(
        layout=device.create_pipeline_layout(bind_group_layouts=[layout]),
        vertex={"module": module},
        fragment={"module": module, "targets": [{"format": "rgba32float"}]},
    )
    size = (WIDTH, HEIGHT, 1)
    picture = device.create_texture(size=size, format="rgba32float", usage="RENDER_ATTACHMENT|COPY_SRC")
    commands = device.create_command_encoder()
    target = {"view": picture.create_view(), "load_op": "clear", "store_op": "store"}
    drawing = commands.begin_render_pass(color_attachments=[target])
    drawing.set_pipeline(pipeline)
    bound = (image.create_view(dimension=kind), state)
    entries = [{"binding": n, "resource": each} for n, each in enumerate(bound)]
    drawing.set_bind_group(0, device.create_bind_group(layout=layout, entries=entries))
    drawing.draw(3)
    drawing.end()
    device.queue.submit([commands.finish()])
    pixels = device.queue.read_texture({"texture": picture}, {"bytes_per_row": 16 * WIDTH}, size)
    return np.frombuffer(pixels, "f4").reshape(HEIGHT, WIDTH, 4)
