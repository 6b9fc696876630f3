// The table of members: filtered, sorted and shown a page at a time.

const PAGE = 15;
const NUMBER_COLUMNS = ["sigma_x", "sigma_y", "tau", "eta_act", "eta_all"];

class MemberTable {
  constructor(members, { onSelect, onFilter }) {
    Object.assign(this, { members, onSelect, onFilter, selected: -1, key: "utilisation", direction: -1 });
    this.filters = ["kind", "status", "group", "case", "mode"].map((name) => {
      const select = byId(`filter-${name}`);
      members.columns[name].names.forEach((text, code) => select.append(new Option(text, code)));
      return { select, values: members.columns[name].values };
    });
    byId("filters").oninput = () => this.filter();
    byId("filter-clear").onclick = () => this.clear();
    byId("page-first").onclick = () => this.show(0);
    byId("page-previous").onclick = () => this.show(this.start - PAGE);
    byId("page-next").onclick = () => this.show(this.start + PAGE);
    byId("page-last").onclick = () => this.show(this.rows.length - PAGE);
    this.headings = [...byId("members").querySelectorAll("th[data-key]")];
    for (const heading of this.headings) heading.onclick = () => this.sortBy(heading.dataset.key);
    this.order = Array.from({ length: members.count }, (_, row) => row);
    this.filter();
  }

  clear() {
    for (const input of byId("filters").querySelectorAll("input, select")) input.value = "";
    this.filter();
  }

  sortBy(key) {
    const { columns } = this.members;
    const { values, names } = columns[key];
    this.direction = key === this.key ? -this.direction : names || key === "id" ? 1 : -1;
    this.key = key;
    const [kind, direction] = [columns.kind.values, this.direction];
    const isBlank = (row) => Number.isNaN(values[row]) || (names !== undefined && values[row] < 0);
    // Names such as "LC2" and "LC10" sort by their numbers.
    const sorted = names && [...names].sort(new Intl.Collator("en", { numeric: true }).compare);
    const place = new Map(sorted?.map((name, at) => [name, at]));
    const rank = names ? values.map((code) => place.get(names[code]) ?? -1) : values;
    // Rows are worst first by their unrounded utilisation, which therefore settles ties.
    const tie = key === "utilisation" ? -direction : 1;
    this.order.sort(
      (a, b) => isBlank(a) - isBlank(b) || direction * ((key === "id" && kind[a] - kind[b]) || rank[a] - rank[b]) || tie * (a - b),
    );
    this.list();
  }

  filter() {
    const { members } = this;
    const tests = this.filters.filter(({ select }) => select.value).map(({ select, values }) => {
      const code = +select.value;
      return (row) => values[row] === code;
    });
    const least = byId("filter-least").valueAsNumber;
    if (!Number.isNaN(least)) tests.push((row) => members.value("utilisation", row) >= least);
    const words = byId("filter-text").value.trim().toLowerCase();
    if (words) tests.push(this.search(words));
    this.passes = new Uint8Array(members.count).map((_, row) => tests.every((test) => test(row)));
    this.list();
    this.onFilter((row) => this.passes[row] === 1);
  }

  // A member's name finds that member; other text is looked for in the text columns.
  search(words) {
    const named = this.members.find(words);
    if (named >= 0) return (row) => row === named;
    const columns = ["group", "case", "mode", "reason", "model", "shape", "profile"].map((name) => {
      const { names, values } = this.members.columns[name];
      return { values, hits: names.map((text) => text.toLowerCase().includes(words)) };
    });
    return (row) => columns.some(({ values, hits }) => hits[values[row]]);
  }

  list() {
    this.rows = this.order.filter((row) => this.passes[row]);
    for (const heading of this.headings) {
      heading.ariaSort = heading.dataset.key !== this.key ? null : this.direction > 0 ? "ascending" : "descending";
    }
    this.show(0);
  }

  // Brings the row into sight, on top unless it was chosen in the table. Filters that hide it are cleared.
  select(row, onTop = true) {
    this.selected = row;
    if (row >= 0 && !this.passes[row]) this.clear();
    const at = this.rows.indexOf(row);
    this.show(at < 0 ? this.start : onTop ? at : Math.max(Math.min(this.start, at), at - PAGE + 1));
  }

  show(from) {
    const count = this.rows.length;
    const start = (this.start = count > PAGE ? Math.max(from, 0) : 0);
    const shown = this.rows.slice(start, start + PAGE);
    const body = byId("members").tBodies[0];
    const hadFocus = body.contains(document.activeElement);
    body.replaceChildren(...shown.map((row) => this.line(row)));
    if (hadFocus) body.querySelector(".selected")?.focus({ preventScroll: true });
    const filtered = count < this.members.count ? `, filtered from ${grouped(this.members.count)}` : "";
    byId("page-text").textContent = count
      ? `${grouped(start + 1)}–${grouped(start + shown.length)} of ${grouped(count)}${filtered}`
      : "No member matches the filters";
    byId("page-first").disabled = byId("page-previous").disabled = start === 0;
    byId("page-next").disabled = byId("page-last").disabled = start + PAGE >= count;
  }

  line(row) {
    const { members } = this;
    const cell = (content, className = "") => element("td", { className }, content);
    const text = (name) => members.text(name, row);
    const line = element(
      "tr",
      { className: row === this.selected ? "selected" : "", tabIndex: 0, onclick: () => this.onSelect(row) },
      cell(members.name(row), "id"),
      cell(text("kind")),
      cell(text("group"), "name"),
      cell(members.size(row), "whole"),
      cell(text("case"), "name"),
      cell(text("unmet") || text("reason") || text("mode")),
      ...NUMBER_COLUMNS.map((name) => cell(text(name) || (name === "sigma_x" ? text("sigma") : ""), "number")),
      cell(members.chip(row), "number"),
      cell(text("status"), members.value("status", row) === FAIL ? "fail" : "whole"),
    );
    line.onkeydown = (event) => {
      const step = { Enter: 0, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.onSelect(this.rows[this.rows.indexOf(row) + step] ?? row);
    };
    return line;
  }
}
