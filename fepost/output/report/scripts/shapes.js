// The model's faces and lines ("items", faces first), and vertex data for any part of them.

const VERTEX = 9; // position, the other end of a line, colour band, item, signed half width of a line

class Shapes {
  constructor(columns, described, failingBands) {
    for (const [name, column] of Object.entries(columns)) this[name] = column.values;
    Object.assign(this, described, { failingBands, count: this.band.length, faceCount: this.faces.length / 4 });
    this.box = this.boxOf(this.items(() => true));
    this.typicalSize = this.medianPanelBreadth();
  }

  items(wanted) {
    const found = [];
    for (let item = 0; item < this.count; item++) if (wanted(item)) found.push(item);
    return found;
  }

  nodes(item) {
    const line = item - this.faceCount;
    return line < 0 ? this.faces.subarray(4 * item, 4 * item + 4) : this.lines.subarray(2 * line, 2 * line + 2);
  }

  point(node) {
    return [this.points[3 * node], this.points[3 * node + 1], this.points[3 * node + 2]];
  }

  // An item can be part of a panel, a stiffener and a pillar at once.
  belongs(item, test) {
    return test(this.rows[item]) || test(this.rows[item + this.count]) || test(this.rows[item + 2 * this.count]);
  }

  // The item's worst member, or -1.
  owner(item) {
    const rows = [0, 1, 2].map((kind) => this.rows[item + kind * this.count]).filter((row) => row >= 0);
    return rows.length ? Math.min(...rows) : -1;
  }

  fails(item) {
    return this.band[item] >= this.failingBands[0] && this.band[item] <= this.failingBands[1];
  }

  isGap(item) {
    return this.forbidsPass[this.reason[item]];
  }

  // Lines that are always drawn, and bold: failures, gaps in the assessment and pillars.
  standsOut(item) {
    return this.fails(item) || this.isGap(item) || this.rows[item + 2 * this.count] >= 0;
  }

  boxOf(items) {
    const low = [Infinity, Infinity, Infinity];
    const high = [-Infinity, -Infinity, -Infinity];
    for (const item of items) {
      for (const node of this.nodes(item)) {
        for (let axis = 0; axis < 3; axis++) {
          low[axis] = Math.min(low[axis], this.points[3 * node + axis]);
          high[axis] = Math.max(high[axis], this.points[3 * node + axis]);
        }
      }
    }
    const sides = high.map((each, axis) => each - low[axis]);
    return { low, high, centre: low.map((each, axis) => each + sides[axis] / 2), size: Math.hypot(...sides) || 1 };
  }

  medianPanelBreadth() {
    const breadths = [];
    const count = this.plain || this.faceCount;
    for (let item = 0; item < count; item += Math.ceil(count / 500)) {
      const [a, b, c] = Array.from(this.nodes(item), (node) => this.point(node));
      breadths.push(Math.min(...[a, c].map((end) => Math.hypot(...end.map((each, axis) => each - b[axis])))));
    }
    return breadths.sort((a, b) => a - b)[breadths.length >> 1] ?? this.box.size;
  }

  // Four vertices an item. A line is a ribbon, which the vertex shader widens on the screen.
  quads(items, widthOf) {
    const data = new Float32Array(items.length * 4 * VERTEX);
    let at = 0;
    for (const item of items) {
      const nodes = this.nodes(item);
      const half = nodes.length === 2 ? widthOf(item) / 2 : 0;
      for (let corner = 0; corner < 4; corner++, at += VERTEX) {
        const own = nodes[half ? corner >> 1 : corner];
        const other = half ? nodes[1 - (corner >> 1)] : own;
        for (let axis = 0; axis < 3; axis++) {
          data[at + axis] = this.points[3 * own + axis];
          data[at + 3 + axis] = this.points[3 * other + axis];
        }
        data[at + 6] = this.band[item];
        data[at + 7] = item;
        data[at + 8] = corner % 2 ? half : -half;
      }
    }
    return data;
  }

  // One vertex in the middle of each item.
  dots(items) {
    const data = new Float32Array(items.length * VERTEX);
    items.forEach((item, i) => data.set([...this.boxOf([item]).centre, 0, 0, 0, this.band[item], item], i * VERTEX));
    return data;
  }

  // The positions of the ends of each outline edge of the panels whose row is wanted.
  edges(wanted) {
    const nodes = [];
    for (let item = 0; item < this.plain; item++) {
      if (!wanted(this.rows[item])) continue;
      for (let side = 0; side < 4; side++) nodes.push(this.faces[4 * item + side], this.faces[4 * item + ((side + 1) % 4)]);
    }
    this.outlineRow.forEach((row, edge) => wanted(row) && nodes.push(this.outline[2 * edge], this.outline[2 * edge + 1]));
    const data = new Float32Array(3 * nodes.length);
    for (let i = 0; i < data.length; i++) data[i] = this.points[3 * nodes[(i / 3) | 0] + (i % 3)];
    return data;
  }
}
