// The overview of a day: energy, changes, and each period beside the others.
"use strict";

function dayOverview({ day, periods }, select) {
  const planned = periods.filter((period) => period.plan);
  const failed = periods.length - planned.length;
  const [least, most] = d3.extent(planned, (period) => period.plan.summary.savingsPercent);
  return [
    failed > 0 && el("p.notice", `No plan for ${count(failed, "period")}. The day's figures cover only the ${amount(day.plannedHours)} hours that have one.`),
    el("div.grid.tiles",
      tile("Energy saved", percent(day.energySavingsPercent), `over ${amount(day.plannedHours)} hours, against all awake`),
      tile("Energy", amount(day.energy), `power × hours; all awake ${amount(day.allAwakeEnergy)}`),
      tile("Arcs asleep", least === most ? percent(most) : `${whole(least)}–${whole(most)}%`, "from the least to the most"),
      tile("Link changes", whole(day.linkChanges), `${count(day.arcChanges, "arc")} woken or put to sleep`)),
    el("div.grid", powerOverTime(periods), boxesOverTime("Path stretch", "×", periods, (plan) => plan.classic?.stretch), boxesOverTime("Delay", " ms", periods, (plan) => plan.delayMs)),
    el("div.grid", periodTable(periods, select)),
  ];
}

function powerOverTime(periods) {
  const ends = d3.cumsum(periods, (period) => period.hours);
  const rows = periods.map((period, i) => ({ ...period, x1: ends[i] - period.hours, x2: ends[i] })).filter((row) => row.plan);
  const span = { x1: "x1", x2: "x2", insetLeft: 0.5, insetRight: 0.5 };
  const title = (row) => `Period ${row.number}\npower ${amount(row.plan.summary.power)}`;
  return card("Power over the day", "Each bar is as wide as its period is long.",
    chart({
      x: { label: "Hours, in the order of the periods", domain: [0, ends.at(-1)] },
      y: { label: "Power", ticks: 5, tickFormat: amount },
      marks: [
        Plot.rectY(rows, { ...span, y: (row) => row.plan.allAwakePower, fill: colors.before, title }),
        Plot.rectY(rows, { ...span, y: (row) => row.plan.summary.power, fill: colors.plan, title }),
        Plot.ruleY(rows, { ...span, y: (row) => row.plan.summary.lowerBound, stroke: colors.bound, strokeWidth: 1.5 }),
      ],
    }),
    legend(["all awake", colors.before], ["planned", colors.plan], ["lower bound", colors.bound]));
}

function boxesOverTime(title, unit, periods, percentilesOf) {
  const rows = periods.flatMap(({ number, plan }) => {
    const p = plan && percentilesOf(plan);
    return p?.length ? [{ number, min: p[0], q1: p[25], median: p[50], q3: p[75], max: p[100] }] : [];
  });
  const numbers = periods.map((period) => period.number);
  return card(`${title} by period`, "Quartiles and extremes over the demands.", chart({
    height: 244,
    x: { type: "band", label: "Period", domain: numbers, padding: 0.35, ticks: numbers.filter((_, i) => i % Math.ceil(numbers.length / 12) === 0) },
    y: { label: `${title} (${unit.trim()})`, zero: true, nice: true, ticks: 5 },
    marks: boxMarks(rows, { x: "number" }, "#5fb3ae", (value) => tenths(value) + unit),
  }));
}

function periodTable(periods, select) {
  const changes = ({ change }) => (change == null ? "" : change.links.length === 0 ? "none"
    : el("details", el("summary", `${count(change.links.length, "link")}: ${count(change.woken, "arc")} woken, ${whole(change.slept)} to sleep`), change.links.join(", ")));
  const figures = ({ summary, isOptimal }) => [
    percent(summary.savingsPercent), amount(summary.power), isOptimal ? "optimal" : percent(summary.gapPercent),
    whole(summary.maxRules), percent(100 * summary.maxUtilization), `${tenths(summary.maxDelayMs)} ms`];
  return card("Periods", "Changes are counted from the last period that has a plan.", table(
    ["Period", "Traffic", "#Hours", "#Asleep", "#Power", "#Gap", "#Largest table", "#Worst load", "#Worst delay", "Changes"],
    periods.map((period) => [
      period.plan ? withProperties(el("a", period.number), { href: "#period", onclick: () => select(period) }) : period.number,
      period.traffic,
      amount(period.hours),
      ...(period.plan ? [...figures(period.plan), changes(period)] : [...Array(6).fill("–"), el("span.warning", `No plan: ${period.failure}`)]),
    ])));
}
