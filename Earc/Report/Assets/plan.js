// The figures and charts of one plan.
"use strict";

function planTiles(plan, network) {
  const { summary } = plan;
  const limits = new Set(plan.ruleLimits);
  const [limit] = limits;
  return el("div.grid.tiles",
    tile("Arcs asleep", percent(summary.savingsPercent), `${whole(network.arcs.length - summary.activeArcs)} of ${whole(network.arcs.length)}`),
    tile("Gap to the bound", plan.isOptimal ? "Optimal" : percent(summary.gapPercent), `power ${amount(summary.power)}, bound ${amount(summary.lowerBound)}`),
    tile("Largest table", whole(summary.maxRules), limits.size > 1 ? "rules, limits per router" : limit == null ? "rules, no limit" : `rules, of ${whole(limit)} allowed`),
    tile("Worst utilization", percent(100 * summary.maxUtilization), plan.classic ? `classic routing ${percent(plan.classic.loadPercent.at(-1) ?? 0)}` : "of an arc's capacity"),
    tile("Worst delay", `${tenths(summary.maxDelayMs)} ms`, plan.classic ? `classic routing ${tenths(plan.classic.delayMs.at(-1) ?? 0)} ms` : "along one path"),
    tile("Longest path", count(summary.maxHops, "hop"), `worst stretch ${tenths(summary.maxStretch)}×`));
}

function powerCard(plan) {
  const rows = [
    { name: "All awake", power: plan.allAwakePower, color: colors.classic },
    { name: "This plan", power: plan.summary.power, color: colors.plan },
    { name: "Lower bound", power: plan.summary.lowerBound, color: colors.bound },
  ];
  return card("Power", "No plan within the same limits draws less than the bound.", chart({
    height: 104,
    marginTop: 4,
    marginBottom: 0,
    marginLeft: 84,
    marginRight: 56,
    x: { axis: null, domain: [0, d3.max(rows, (row) => row.power) || 1] },
    y: { domain: rows.map((row) => row.name), label: null, grid: false, padding: 0.3 },
    marks: [
      Plot.barX(rows, { y: "name", x: "power", fill: "color", rx: 3 }),
      Plot.text(rows, { y: "name", x: "power", text: (row) => amount(row.power), textAnchor: "start", dx: 6, fill: colors.bound, fontWeight: 600 }),
    ],
  }));
}

function tablesCard(plan, network) {
  const routers = d3.sort(
    network.nodes.map((node, v) => ({ id: node.id, before: plan.rulesBefore[v], after: plan.rulesAfter[v], limit: plan.ruleLimits[v] })),
    (router) => -router.before);
  const limited = routers.some((router) => router.limit != null);
  const over = routers.filter((router) => router.limit != null && router.before > router.limit).length;
  const [before, after] = [d3.sum(plan.rulesBefore), d3.sum(plan.rulesAfter)];
  const top = d3.max(routers, (router) => Math.max(router.before, router.after, router.limit ?? 0)) || 1;

  // On a linear scale the compressed tables would vanish beside the others.
  const logarithmic = top > 8 * Math.max(1, plan.summary.maxRules);
  const isCrowded = routers.length > 80;
  const span = { x1: (_, rank) => rank, x2: (_, rank) => rank + 1 };
  const bars = (y, fill) => Plot.rectY(routers, {
    ...span, y, fill, ...(isCrowded ? { stroke: fill, strokeWidth: 0.6 } : { insetLeft: 0.5, insetRight: 0.5 }),
    title: (router) => `${router.id}\n${whole(router.before)} before, ${whole(router.after)} after`,
  });
  const overflow = limited ? ` Uncompressed, ${over === 0 ? "no table" : count(over, "table")} would overflow.` : "";
  return card("Table use", before === after ? `${count(before, "rule")} in all, none compressed.` : `${count(before, "exact rule")} become ${whole(after)}.${overflow}`,
    chart({
      height: 290,
      marginBottom: 22,
      x: { ticks: [], label: "Routers, busiest first", labelOffset: 18 },
      y: {
        domain: [0, top],
        tickFormat: (rules) => d3.format("~s")(rules),
        ...(logarithmic
          ? { type: "symlog", ticks: [0, ...d3.range(1, Math.log10(top) + 1e-9).map((power) => 10 ** power)], label: "Rules (log scale)" }
          : { ticks: 5, label: "Rules" }),
      },
      marks: [
        bars("before", colors.before),
        bars("after", colors.plan),
        limited && Plot.ruleY(routers, { ...span, y: "limit", stroke: colors.limit, strokeWidth: 1.5, strokeLinecap: "square" }),
      ].filter(Boolean),
    }),
    legend(["before compression", colors.before], ["after", colors.plan], limited && [new Set(plan.ruleLimits).size === 1 ? `limit ${whole(plan.ruleLimits[0])}` : "limit", colors.limit]));
}

// Each distribution is its 101 percentiles, or empty.
function cumulativeCard(title, caption, x, yLabel, ours, classic) {
  const curve = (percentiles, stroke) => Plot.line(percentiles, { x: (value) => value, y: (_, share) => share, stroke, strokeWidth: 2 });
  return card(title, caption,
    chart({
      x: { nice: true, ...x },
      y: { domain: [0, 100], ticks: 4, label: yLabel, tickFormat: (share) => `${share}%` },
      marks: [curve(classic ?? [], colors.classic), Plot.areaY(ours, { x: (value) => value, y1: 0, y2: (_, share) => share, fill: colors.plan, fillOpacity: 0.08 }), curve(ours, colors.plan)],
    }),
    legend(["this plan", colors.plan], classic && ["classic routing", colors.classic]));
}

// A few short paths stretch so far that the rest would crowd into a corner.
const stretchScale = (values) => (d3.max(values) > 12 ? { label: "Stretch (log scale)", ...logScale(values) } : { label: "Stretch" });

function pathCards(plan) {
  const { classic } = plan;
  const typical = (percentiles, unit) => (percentiles.length ? `Median ${tenths(percentiles[50])}${unit}, worst ${tenths(percentiles[100])}${unit}` : "Nothing to measure");
  return el("div.grid",
    classic
      ? cumulativeCard("Path stretch", `${typical(classic.stretch, "×")} the hops of classic routing.`, stretchScale(classic.stretch), "Demands at or below", classic.stretch)
      : card("Path stretch", `There is no classic routing to compare with: ${plan.classicFailure}.`),
    cumulativeCard("Delay", `${typical(plan.delayMs, " ms")}.`, { label: "Delay (ms)", zero: true }, "Demands at or below", plan.delayMs, classic?.delayMs),
    cumulativeCard("Link load", `${typical(plan.loadPercent, "%")}, over awake arcs.`, { label: "Load (% of capacity)", domain: [0, 100] }, "Awake arcs at or below", plan.loadPercent, classic?.loadPercent));
}

function settingsCards(plan) {
  return el("div.grid",
    card("Settings", `Solved in ${duration(plan.summary.solveMs)}.`,
      el("div.settings", Object.entries(plan.settings).map(([name, value]) => el("span", el("span.muted", name), " ", value)))),
    plan.notes.length > 0 && card("Assumptions", "Made while reading the input.", el("ul", plan.notes.map((note) => el("li", note)))));
}
