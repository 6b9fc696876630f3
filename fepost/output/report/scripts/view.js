// The 3D view: camera, mouse and controls. Each frame is copied to a plain canvas, which prints as an image.

const MARK = [0.85, 0, 0.75];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

class View {
  constructor(shapes, palette, onPick) {
    Object.assign(this, { shapes, onPick, canvas: byId("view"), painter: new Painter(palette), isListed: () => true });
    this.painter.load("ghost", "LINES", shapes.edges(() => true));
    const beams = shapes.items((item) => item >= shapes.faceCount && !shapes.standsOut(item));
    this.painter.load("beams", "TRIANGLES", shapes.quads(beams, () => 3.5));
    this.painter.canvas.addEventListener("webglcontextlost", () => viewFailed("the browser ran out of graphics memory"));
    this.measure();
    this.reset();
    this.rebuild();
    this.listen();
  }

  measure() {
    this.width = this.canvas.clientWidth || 800;
    this.height = this.canvas.clientHeight || 500;
  }

  get axes() {
    const [cosA, sinA, cosE, sinE] = [this.azimuth, this.elevation].flatMap((each) => [Math.cos(each), Math.sin(each)]);
    return [[-sinA, cosA, 0], [-cosA * sinE, -sinA * sinE, cosE], [cosA * cosE, sinA * cosE, sinE]];
  }

  get camera() {
    const { width, height, axes, target, zoom } = this;
    const depth = 1.1 * this.shapes.box.size + Math.hypot(...target.map((each, axis) => each - this.shapes.box.centre[axis]));
    return { width, height, axes, target, zoom, depth, ratio: Math.max(devicePixelRatio, 1.5), cut: this.cut() };
  }

  // The plane beyond which nothing is drawn.
  cut() {
    const choice = byId("cut-axis").value;
    byId("cut-at").disabled = !choice;
    byId("cut-text").textContent = "";
    if (!choice) return [0, 0, 0, 1];
    const [axis, sign] = ["xyz".indexOf(choice[0]), choice[1] === ">" ? 1 : -1];
    const { box, origin, step } = this.shapes;
    // A little more than the model, so that the slider's ends do not lie in a plate.
    const at = box.centre[axis] + 1.002 * (byId("cut-at").value / 1000 - 0.5003) * (box.high[axis] - box.low[axis] + 4);
    byId("cut-text").textContent = `${grouped(Math.round(origin[axis] + at * step))} mm`;
    return [...[0, 1, 2].map((each) => (each === axis ? sign : 0)), sign * at];
  }

  reset() {
    const [x, y, z] = this.shapes.eye;
    this.azimuth = Math.abs(z) > 0.999 ? -Math.PI / 2 : Math.atan2(y, x);
    this.elevation = Math.atan2(z, Math.hypot(x, y));
    const { low, high, centre } = this.shapes.box;
    const extent = (direction) => dot(direction.map(Math.abs), high.map((each, axis) => each - low[axis])) || 1;
    this.target = centre;
    this.zoom = this.fitted = 0.96 * Math.min(this.width / extent(this.axes[0]), this.height / extent(this.axes[1]));
    this.redraw();
  }

  rebuild() {
    const { shapes, painter } = this;
    const mode = byId("show").value;
    const wanted = {
      all: (item) => item < shapes.faceCount || shapes.standsOut(item),
      failing: (item) => shapes.fails(item),
      gaps: (item) => shapes.reason[item] > 0,
      table: (item) => shapes.belongs(item, this.isListed),
    }[mode];
    const items = shapes.items(wanted);
    this.seeThrough = mode !== "all";
    byId("all-lines").disabled = this.seeThrough;
    painter.load("solid", "TRIANGLES", shapes.quads(items, (item) => (shapes.standsOut(item) ? 4 : 2.5)));
    painter.load("dots", "POINTS", shapes.dots(items.filter((item) => shapes.fails(item) || shapes.isGap(item))));
    const panels = new Set(this.seeThrough ? items.map((item) => shapes.rows[item]) : []);
    painter.load("edges", "LINES", shapes.edges((row) => row >= 0 && panels.has(row)));
    this.redraw();
  }

  // Marks a member, or with the row -1 a single item, or nothing.
  mark(row, label, { item = -1, centre = false } = {}) {
    const { shapes } = this;
    const items = shapes.items((each) => (row < 0 ? each === item : shapes.belongs(each, (own) => own === row)));
    this.painter.load("mark", "TRIANGLES", shapes.quads(items, () => 7));
    this.painter.load("markEdges", "LINES", shapes.edges((own) => row >= 0 && own === row));
    this.marked = items.length ? { label, ...shapes.boxOf(items) } : null;
    if (this.marked && centre) {
      const filling = Math.min(this.width, this.height) / this.marked.size;
      this.target = this.marked.centre;
      this.zoom = Math.min(Math.max(this.zoom, 0.15 * filling), 0.8 * filling);
    }
    this.redraw();
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => this.draw());
  }

  // From afar a failure would vanish, so it gets a dot, and passing beams would cover the plating.
  solidLayers() {
    const pixels = this.shapes.typicalSize * this.zoom;
    const layers = [["solid", {}]];
    if (pixels < 5) layers.push(["dots", { lift: 6 }]);
    if (pixels > 12 && !this.seeThrough && byId("all-lines").checked) layers.push(["beams", { hides: false }]);
    return layers;
  }

  draw() {
    this.pending = 0;
    const { painter, canvas, camera } = this;
    // Outlines fade where they would cover the panels.
    const strength = Math.min(Math.max((this.shapes.typicalSize * this.zoom - 2) / 8, 0), 1);
    const outline = { tint: [0.05, 0.1, 0.16, 0.75 * strength], lift: 1.5 };
    painter.begin(camera);
    if (this.seeThrough) painter.draw("ghost", { tint: [0.8, 0.83, 0.87, 0.6], depthTest: false });
    for (const [name, options] of this.solidLayers()) painter.draw(name, options);
    if (strength) painter.draw(this.seeThrough ? "edges" : "ghost", outline);
    painter.draw("mark", { tint: [...MARK, 0.75], depthTest: false });
    painter.draw("markEdges", { tint: [...MARK, 1], depthTest: false });
    [canvas.width, canvas.height] = [painter.canvas.width, painter.canvas.height];
    const pen = canvas.getContext("2d");
    pen.drawImage(painter.canvas, 0, 0);
    pen.scale(camera.ratio, camera.ratio);
    Object.assign(pen, { font: "600 13px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", lineWidth: 1.5 });
    this.drawAxes(pen);
    if (this.marked) this.drawLabel(pen);
    this.drawCaption(pen);
    canvas.dataset.frame = +(canvas.dataset.frame ?? 0) + 1;
  }

  drawAxes(pen) {
    const [right, up] = this.axes;
    const [x, y] = [44, this.height - 44];
    pen.fillStyle = "#ffffffd0";
    pen.beginPath();
    pen.arc(x, y, 40, 0, 2 * Math.PI);
    pen.fill();
    pen.strokeStyle = pen.fillStyle = "#3d4a5a";
    [..."xyz"].forEach((name, axis) => {
      pen.stroke(new Path2D(`M${x} ${y}l${22 * right[axis]} ${-22 * up[axis]}`));
      pen.fillText(name, x + 31 * right[axis], y - 31 * up[axis]);
    });
  }

  // The controls are not printed, so the picture itself says what it hides.
  drawCaption(pen) {
    const chosen = (id) => byId(id).selectedOptions[0].text;
    const cut = byId("cut-axis").value && `cut away: ${chosen("cut-axis")} ${byId("cut-text").textContent}`;
    const text = [this.seeThrough && chosen("show"), cut].filter(Boolean).join("; ");
    Object.assign(pen, { textAlign: "right", fillStyle: "#3d4a5a", strokeStyle: "#fff", lineWidth: 4, lineJoin: "round" });
    pen.strokeText(text, this.width - 12, this.height - 14);
    pen.fillText(text, this.width - 12, this.height - 14);
  }

  drawLabel(pen) {
    const { centre, label } = this.marked;
    const [right, up] = this.axes.map((axis) => this.zoom * (dot(axis, centre) - dot(axis, this.target)));
    const [x, y, width] = [this.width / 2 + right, this.height / 2 - up, pen.measureText(label).width + 14];
    pen.strokeStyle = pen.fillStyle = "#8a007a";
    pen.stroke(new Path2D(`M${x} ${y}l24 -40`));
    pen.fillRect(x + 24, y - 62, width, 22);
    pen.fillStyle = "#fff";
    pen.fillText(label, x + 24 + width / 2, y - 50);
  }

  turn(dx, dy) {
    this.azimuth -= dx / 150;
    this.elevation = Math.min(Math.max(this.elevation + dy / 150, -Math.PI / 2), Math.PI / 2);
    this.redraw();
  }

  pan(dx, dy) {
    const [right, up] = this.axes;
    this.target = this.target.map((each, axis) => each - (dx * right[axis] - dy * up[axis]) / this.zoom);
    this.redraw();
  }

  // The point under (x, y) stays where it is.
  magnify(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.zoom = Math.min(Math.max(this.zoom * factor, this.fitted / 4), this.fitted * 2000);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  listen() {
    const { canvas } = this;
    let drag = null;
    canvas.onpointerdown = (event) => {
      drag = { x: event.clientX, y: event.clientY, moved: false, pans: event.button > 0 || event.shiftKey };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({ clientX: x, clientY: y }) => {
      if (!drag || (!drag.moved && Math.hypot(x - drag.x, y - drag.y) < 4)) return;
      this[drag.pans ? "pan" : "turn"](x - drag.x, y - drag.y);
      Object.assign(drag, { x, y, moved: true });
    };
    canvas.onpointerup = ({ offsetX, offsetY }) => {
      if (drag && !drag.moved && !drag.pans) this.onPick(this.painter.pick(this.camera, offsetX, offsetY, this.solidLayers()));
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.oncontextmenu = (event) => event.preventDefault();
    // Until the view is clicked, the wheel goes on scrolling the page.
    const onWheel = (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return;
      event.preventDefault();
      this.magnify(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), event.offsetX, event.offsetY);
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
      if (!step) return;
      event.preventDefault();
      this[event.shiftKey ? "pan" : "turn"](...step);
    };
    byId("zoom-in").onclick = () => this.magnify(1.5);
    byId("zoom-out").onclick = () => this.magnify(1 / 1.5);
    byId("reset").onclick = () => this.reset();
    byId("show").onchange = () => this.rebuild();
    byId("all-lines").onchange = byId("cut-axis").onchange = byId("cut-at").oninput = () => this.redraw();
    new ResizeObserver(() => {
      if (matchMedia("print").matches) return;
      this.measure();
      this.redraw();
    }).observe(canvas);
  }
}

function viewFailed(cause) {
  Object.assign(byId("view-note"), { hidden: false, textContent: `The 3D view cannot be drawn: ${cause}. See utilisation.png.` });
  byId("stage").hidden = true;
}
