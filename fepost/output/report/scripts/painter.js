// Draws vertex data with WebGL 2 on a canvas of its own, in parallel projection.

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 other;
layout(location = 2) in vec3 tags; // colour band, item, half width
uniform mat3 turn;
uniform vec3 target, palette[8];
uniform vec2 halfSize;
uniform float zoom, depth, lift, ratio;
uniform vec4 cut;
out vec3 seen;
out float beyond;
flat out vec3 colour;
flat out int item;
flat out float isLine;
void main() {
  seen = turn * (position - target);
  beyond = dot(cut.xyz, position) - cut.w;
  colour = palette[int(tags.x)];
  item = int(tags.y) + 1;
  isLine = abs(tags.z);
  vec2 along = (turn * (other - position)).xy;
  vec2 across = length(along) > 0.0 ? normalize(vec2(-along.y, along.x)) : vec2(0.0);
  // Lines lie in the plating, so they are lifted some pixels towards the eye.
  float raised = seen.z + min((lift + 3.0 * isLine) / zoom, 0.01 * depth);
  gl_Position = vec4((seen.xy * zoom + across * tags.z) / halfSize, -raised / depth, 1.0);
  gl_PointSize = 5.0 * ratio;
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
precision highp int;
in vec3 seen;
in float beyond;
flat in vec3 colour;
flat in int item;
flat in float isLine;
uniform vec4 tint;
uniform bool picking, shaded;
out vec4 result;
void main() {
  vec3 normal = cross(dFdx(seen), dFdy(seen));
  if (beyond > 0.0) discard;
  // Light shading only: a colour must stay in its band.
  float light = shaded && isLine == 0.0 ? 0.86 + 0.14 * abs(dot(normalize(normal), vec3(0.2, 0.75, 0.63))) : 1.0;
  if (picking) result = vec4(item & 255, (item >> 8) & 255, item >> 16, 255) / 255.0;
  else result = tint.a > 0.0 ? tint : vec4(colour * light, 1.0);
}`;

class Painter {
  constructor(palette) {
    this.canvas = element("canvas");
    const gl = (this.gl = this.canvas.getContext("webgl2", { alpha: false }));
    if (!gl) throw new Error("this browser offers no WebGL 2");
    this.program = gl.createProgram();
    for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program));
    gl.useProgram(this.program);
    const channels = palette.flatMap((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255));
    gl.uniform3fv(this.uniform("palette"), channels);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthFunc(gl.LEQUAL);
    gl.enable(gl.BLEND);
    this.layers = {};
  }

  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  // Replaces a layer. Its mode is TRIANGLES for quads, POINTS for dots, or LINES for bare positions.
  load(name, mode, data) {
    const gl = this.gl;
    const layer = (this.layers[name] ??= { array: gl.createVertexArray(), vertices: gl.createBuffer(), indices: gl.createBuffer() });
    const stride = mode === "LINES" ? 3 : VERTEX;
    Object.assign(layer, { mode, count: data.length / stride });
    gl.bindVertexArray(layer.array);
    gl.bindBuffer(gl.ARRAY_BUFFER, layer.vertices);
    gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
    for (let slot = 0; slot < stride / 3; slot++) {
      gl.enableVertexAttribArray(slot);
      gl.vertexAttribPointer(slot, 3, gl.FLOAT, false, 4 * stride, 12 * slot);
    }
    if (mode !== "TRIANGLES") return;
    const corners = [0, 1, 2, 0, 2, 3];
    const indices = new Uint32Array((layer.count *= 1.5));
    for (let i = 0; i < indices.length; i++) indices[i] = 4 * ((i / 6) | 0) + corners[i % 6];
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, layer.indices);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
  }

  begin({ width, height, ratio, axes, target, zoom, depth, cut }, picking = false) {
    const gl = this.gl;
    const size = [Math.round(width * ratio), Math.round(height * ratio)];
    if (this.canvas.width !== size[0] || this.canvas.height !== size[1]) [this.canvas.width, this.canvas.height] = size;
    gl.viewport(0, 0, ...size);
    gl.uniformMatrix3fv(this.uniform("turn"), true, axes.flat());
    gl.uniform3fv(this.uniform("target"), target);
    gl.uniform2f(this.uniform("halfSize"), width / 2, height / 2);
    gl.uniform4fv(this.uniform("cut"), cut);
    for (const [name, value] of Object.entries({ zoom, depth, ratio })) gl.uniform1f(this.uniform(name), value);
    gl.uniform1i(this.uniform("picking"), picking);
    gl.clearColor(...(picking ? [0, 0, 0, 1] : [1, 1, 1, 1]));
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  }

  draw(name, { tint = [0, 0, 0, 0], lift = 0, depthTest = true, hides = true } = {}) {
    const gl = this.gl;
    const layer = this.layers[name];
    if (!layer?.count) return;
    gl[depthTest ? "enable" : "disable"](gl.DEPTH_TEST);
    gl.depthMask(hides);
    gl.uniform4fv(this.uniform("tint"), tint);
    gl.uniform1f(this.uniform("lift"), lift);
    gl.uniform1i(this.uniform("shaded"), layer.mode === "TRIANGLES");
    gl.bindVertexArray(layer.array);
    if (layer.mode === "TRIANGLES") gl.drawElements(gl.TRIANGLES, layer.count, gl.UNSIGNED_INT, 0);
    else gl.drawArrays(gl[layer.mode], 0, layer.count);
    gl.depthMask(true);
  }

  // The item under a pixel, or -1. It is drawn apart from the canvas, whose smoothing would blend item numbers.
  pick(camera, x, y, layers) {
    const gl = this.gl;
    const frame = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    const stores = [[gl.RGBA8, gl.COLOR_ATTACHMENT0], [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT]].map(([format, use]) => {
      const store = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, store);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, this.canvas.width, this.canvas.height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, use, gl.RENDERBUFFER, store);
      return store;
    });
    this.begin(camera, true);
    for (const [name, options] of layers) this.draw(name, options);
    const pixel = new Uint8Array(4);
    gl.readPixels(x * camera.ratio, (camera.height - y) * camera.ratio, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    gl.deleteFramebuffer(frame);
    stores.forEach((store) => gl.deleteRenderbuffer(store));
    return pixel[0] + (pixel[1] << 8) + (pixel[2] << 16) - 1;
  }
}
