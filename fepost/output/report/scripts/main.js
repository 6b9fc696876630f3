// Joins the table, the card and the view.

async function start() {
  const data = JSON.parse(byId("data").textContent);
  const { columns, ...described } = data.geometry;
  const members = new Members(await unpackAll(data.members), data);
  let view = null;

  function select(row, { centre = true, onTop = true }) {
    table.select(row, onTop);
    showMember(members, row);
    view?.mark(row, memberTitle(members, row), { centre });
  }

  function pick(item) {
    const { shapes } = view;
    const row = item < 0 ? -1 : shapes.owner(item);
    const reason = item < 0 ? "" : shapes.reasons[shapes.reason[item]];
    if (row >= 0) {
      select(row, { centre: false });
      if (reason && !members.text("reason", row)) byId("card").append(element("p", {}, `This element is not assessed: ${reason}`));
      return;
    }
    table.select(-1);
    const [title, text] = reason ? ["Not assessed", `Reason: ${reason}`] : ["Not in the table", "The CSV files list this member."];
    view.mark(-1, title, { item });
    showCard(...(item < 0 ? [] : [element("h3", {}, title), element("p", {}, text)]));
  }

  function onFilter(isListed) {
    if (!view) return;
    view.isListed = isListed;
    if (byId("show").value === "table") view.rebuild();
  }

  document.body.classList.add("live");
  const table = new MemberTable(members, { onSelect: (row) => select(row, { onTop: false }), onFilter });
  try {
    view = new View(new Shapes(await unpackAll(columns), described, data.failingBands), data.palette, pick);
  } catch (error) {
    viewFailed(error.message);
  }
  document.addEventListener("click", ({ target }) => {
    const name = target.closest("[data-member]")?.dataset.member;
    if (!name) return;
    const row = members.find(name);
    if (row >= 0) select(row, {});
    else showCard(element("h3", {}, "Not in the table"), element("p", {}, `The CSV files list ${name}.`));
  });
  document.body.dataset.ready = "yes";
}

start().catch((error) => {
  document.body.classList.remove("live");
  viewFailed(error.message);
});
