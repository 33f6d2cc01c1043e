// Puts the page together, for one plan or for a day.
"use strict";

{
  const { network, periods } = data;
  const isDay = periods.length > 1;
  const first = periods.find((period) => period.plan);
  const map = createMap(network);
  const [heading, tiles, side, below] = [withProperties(el("h2"), { id: "period" }), el("div"), el("div.stack"), el("div")];
  const buttons = periods.map((period) => withProperties(el("button", period.number), { disabled: !period.plan, title: period.traffic, onclick: () => select(period) }));

  function select(period) {
    const { plan } = period;
    heading.textContent = `Period ${period.number}: ${period.traffic}`;
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", periods[i] === period));
    tiles.replaceChildren(planTiles(plan, network));
    side.replaceChildren(powerCard(plan), tablesCard(plan, network));
    below.replaceChildren(pathCards(plan), settingsCards(plan));
    map.show(plan);
  }

  const size = [count(network.nodes.length, "router"), count(network.arcs.length, "arc"), isDay ? count(periods.length, "period") : count(first.plan.demands, "demand")];
  document.querySelector("main").append(el("div",
    el("header", el("p.eyebrow", isDay ? "Earc · plans for a day" : "Earc · plan"), el("h1", network.name), el("p.muted", size.join(" · "))),
    isDay && dayOverview(data, select),
    isDay && [heading, el("nav.periods", buttons)],
    tiles,
    el("div.grid.wide-left", map.element, side),
    below));
  select(first);
}
