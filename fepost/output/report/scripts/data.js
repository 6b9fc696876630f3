// Unpacks the columns that packing.py wrote, and small aids for the other scripts.

const FAIL = 1;
const byId = (id) => document.getElementById(id);
const grouped = (count) => count.toLocaleString("en");

// Children that are strings become text nodes, so no name from a model is ever read as HTML.
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

async function unpack({ data, width, low, decimals, ...described }) {
  const text = atob(data);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  if (!width) return { ...described, values: JSON.parse(new TextDecoder().decode(bytes)) };
  const count = bytes.length / width;
  const size = width === 8 ? 8 : 4;
  const woven = new Uint8Array(count * size);
  for (let byte = 0; byte < width; byte++) {
    for (let i = 0; i < count; i++) woven[i * size + byte] = bytes[byte * count + i];
  }
  if (width === 8) return { ...described, decimals, values: new Float64Array(woven.buffer) };
  const steps = new Uint32Array(woven.buffer);
  const values = new (decimals || width > 3 ? Float64Array : Float32Array)(count);
  const scale = 10 ** decimals;
  for (let i = 0; i < count; i++) values[i] = steps[i] ? (steps[i] + low) / scale : NaN;
  return { ...described, decimals, values };
}

async function unpackAll(columns) {
  const entries = Object.entries(columns).map(async ([name, each]) => [name, await unpack(each)]);
  return Object.fromEntries(await Promise.all(entries));
}

// The panels, stiffeners and pillars, worst first. A member is a row number.
class Members {
  constructor(columns, { kinds, prefixes, statuses }) {
    Object.assign(this, { columns, prefixes, count: columns.id.values.length });
    columns.kind.names = kinds;
    columns.status.names = statuses;
  }

  value(name, row) {
    return this.columns[name].values[row];
  }

  name(row) {
    return this.prefixes[this.value("kind", row)] + this.value("id", row);
  }

  // The row of a name such as "829" or "S12", or -1.
  find(name) {
    const [, prefix, id] = /^([A-Z]?)(\d+)$/.exec(name.trim().toUpperCase()) ?? [];
    const kind = this.prefixes.indexOf(prefix);
    return kind < 0 ? -1 : this.columns.id.values.findIndex((each, row) => each === +id && this.value("kind", row) === kind);
  }

  text(name, row) {
    const { values, names, decimals } = this.columns[name];
    const value = values[row];
    if (typeof value === "string") return value;
    if (names) return names[value] ?? "";
    if (Number.isNaN(value)) return "";
    return Math.abs(value) >= 1e12 ? value.toPrecision(3) : value.toFixed(decimals);
  }

  // Such as "2400 × 800 × 13" or "tee 250 × 10 + 90 × 14".
  size(row) {
    const kind = this.text("kind", row);
    if (kind === "panel") return this.product(["a", "b", "t"], row);
    if (kind === "stiffener") return this.profile(row);
    return [this.text("section", row), this.product(["length"], row)].filter(Boolean).join(", ");
  }

  profile(row) {
    if (!this.text("profile", row)) return "";
    const flange = this.value("bf", row) > 0 ? ` + ${this.product(["bf", "tf"], row)}` : "";
    return `${this.text("profile", row)} ${this.product(["hw", "tw"], row)}${flange}`;
  }

  product(names, row) {
    const values = names.map((name) => this.value(name, row));
    return values.some(Number.isNaN) ? "" : values.join(" × ");
  }

  chip(row) {
    return element("span", { className: `chip band-${this.value("band", row)}` }, this.text("utilisation", row) || "–");
  }
}
