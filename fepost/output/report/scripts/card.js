// The numbers of the selected member, beside the 3D view.

const CARD_LABELS = {
  group: "Group", case: "Load case", mode: "Mode", model: "Panel model", shape: "Shape", section: "Section",
  plate: "Plate", length: "Length", stiffener: "Stiffener", span: "Span", ends: "Ends", yield: "Yield stress",
  sigma_x: "σ_x", sigma_y: "σ_y", psi_y: "ψ_y", tau: "τ", sigma: "σ", pressure: "Pressure",
};
const CARD_END = { eigen_counts: "Own check counts", eta_act: "η_act", eta_all: "η_all", element: "First element", centroid: "x, y, z" };

function memberTitle(members, row) {
  const kind = members.text("kind", row);
  return `${kind[0].toUpperCase()}${kind.slice(1)} ${members.name(row)}`;
}

function showMember(members, row) {
  const name = members.name(row);
  const composed = {
    plate: members.product(["a", "b", "t"], row),
    stiffener: members.profile(row),
    centroid: members.product(["x", "y", "z"], row).replaceAll(" ×", ","),
  };
  const etas = Object.keys(members.columns).filter((key) => key.startsWith("eta_") && !(key in CARD_END));
  const labels = { ...CARD_LABELS, ...Object.fromEntries(etas.map((key) => [key, `η${key.slice(3)}`])), ...CARD_END };
  const facts = Object.entries(labels).flatMap(([key, label]) => {
    const text = composed[key] ?? members.text(key, row);
    const { unit = "mm", meaning = "" } = members.columns[key] ?? {};
    const [symbol, index = ""] = label.split("_");
    const term = element("dt", { title: meaning }, symbol, ...(index && [element("sub", {}, index)]));
    return text ? [term, element("dd", {}, `${text} ${unit}`.trim())] : [];
  });
  const reason = members.text("unmet", row) || members.text("reason", row);
  const sheet = byId(`sheet-${name}`)
    ? element("a", { href: `#sheet-${name}` }, "Go to its calculation sheet")
    : element("span", {}, "Calculation: ", element("code", {}, `fepost explain DIR ${name}`));
  const status = members.text("status", row);
  showCard(
    element("h3", {}, memberTitle(members, row), element("span", { className: status }, `${status} `, members.chip(row))),
    element("p", {}, reason ? `Reason: ${reason}` : sheet),
    element("dl", {}, ...facts),
  );
}

function showCard(...content) {
  byId("card-hint").hidden = content.length > 0;
  byId("card").replaceChildren(...content);
}
