// The map: each arc on the right-hand side of its link, coloured by load or dashed when asleep.
"use strict";

const loadColor = d3.scaleLinear([0, 0.35, 0.7, 1], ["#2b7bba", "#1fa187", "#eba417", "#c8321e"]).interpolate(d3.interpolateHcl).clamp(true);

// Returns the card, and show(plan), which repaints it and keeps the zoom.
function createMap(network) {
  const { points, neighbours, automatic } = layOut(network);
  const lanes = new Map([...d3.group(network.arcs, (arc) => arc.from, (arc) => arc.to).values()]
    .flatMap((byHead) => [...byHead.values()].flatMap((parallel) => parallel.map((arc, lane) => [arc, lane]))));
  const byImportance = d3.sort(d3.range(points.length), (node) => -neighbours[node].length);

  const svg = d3.create("svg").attr("role", "img").attr("aria-label", "Map of the network");
  const arcs = svg.append("g").selectAll().data(d3.range(network.arcs.length)).join("path").attr("class", "arc");
  const routers = svg.append("g").selectAll().data(points).join("circle").attr("class", (point) => (point.placed ? "router" : "router unplaced"));
  const labels = svg.append("g");
  arcs.append("title");
  routers.append("title");

  let plan, width, height, fitted;
  const zoom = d3.zoom()
    .scaleExtent([1, 200])
    .filter((event) => (event.type === "wheel" ? event.ctrlKey : event.type === "touchstart" ? event.touches.length > 1 : !event.button))
    .on("zoom", draw);

  function draw() {
    const view = d3.zoomTransform(svg.node());
    const stroke = Math.max(1.25, Math.min(2.6, (19 * view.k * Math.min(1, width / 700)) / Math.sqrt(points.length)));
    const radius = 2.3 * stroke - 1.4;
    const at = spreadTwins(fitted.map((point) => view.apply(point)), points, radius);
    arcs
      .attr("d", (a) => arcPath(at[network.arcs[a].from], at[network.arcs[a].to], (lanes.get(network.arcs[a]) + 0.5) * 1.45 * stroke, plan.awake[a] && stroke > 1.8 ? stroke : 0))
      .attr("stroke-width", (a) => (plan.awake[a] ? stroke : Math.min(1, 0.7 * stroke)));
    routers.attr("cx", (_, node) => at[node][0]).attr("cy", (_, node) => at[node][1]).attr("r", radius).attr("stroke-width", stroke / 2);
    labels.selectAll("text")
      .data(placeLabels(byImportance, network.nodes, neighbours, at, radius, width, height))
      .join("text").attr("class", "label")
      .attr("x", (label) => label.x).attr("y", (label) => label.y).text((label) => label.text);
  }

  function show(next) {
    plan = next;
    const name = (node) => network.nodes[node].id;
    arcs
      .classed("asleep", (a) => !plan.awake[a])
      .attr("stroke", (a) => (plan.awake[a] ? loadColor(plan.utilization[a]) : "#b4bec9"))
      .attr("stroke-dasharray", (a) => (plan.awake[a] ? null : "3 3"))
      .sort((a, b) => plan.awake[a] - plan.awake[b] || plan.utilization[a] - plan.utilization[b])
      .select("title").text((a) => {
        const arc = network.arcs[a];
        return `${name(arc.from)} → ${name(arc.to)} (${arc.link})\n${plan.awake[a] ? `${percent(100 * plan.utilization[a])} of capacity` : "asleep"}`;
      });
    routers.select("title").text((_, node) => `${name(node)}\n${count(plan.rulesAfter[node], "rule")} for ${count(plan.rulesBefore[node], "flow")}`);
    if (fitted) {
      draw();
    }
  }

  const button = (text, title, onclick) => withProperties(el("button", text), { title, onclick });
  const box = el("div.map", svg.node(), el("div.zoom",
    button("+", "Zoom in", () => zoom.scaleBy(svg, 1.6)),
    button("−", "Zoom out", () => zoom.scaleBy(svg, 1 / 1.6))));
  responsive(box, (available) => {
    [width, height] = [available, 540];
    fitted = fit(points, width, height, network.isGeographic && !automatic ? 1 : 2);
    const frame = [[0, 0], [width, height]];
    svg.call(zoom.extent(frame).translateExtent(frame)).call(zoom.transform, d3.zoomIdentity);
  });
  svg.attr("height", 540);

  const unplaced = points.filter((point) => !point.placed).length;
  const placement = automatic ? " Laid out automatically." : unplaced > 0 ? ` ${count(unplaced, "router")} without coordinates, in grey, placed by their links.` : "";
  const key = el("div.legend",
    el("span", "Load 0%", swatch(`linear-gradient(90deg, ${d3.ticks(0, 1, 10).map(loadColor)})`, "span.swatch.ramp"), "100%"),
    el("span", el("span.swatch.dashed"), "asleep"));
  return { element: card("Awake arcs and their load", `Each direction of a link runs on its right-hand side.${placement}`, box, key), show };
}

// A drawing may be stretched to fill the frame, by at most the given factor.
function fit(points, width, height, stretch) {
  const [left, right] = d3.extent(points, (point) => point.x);
  const [top, bottom] = d3.extent(points, (point) => point.y);
  const room = [(width - 70) / (right - left), (height - 44) / (bottom - top)];
  const [across, down] = room.map((scale) => Math.min(scale, stretch * Math.min(...room), 1e15));
  return points.map(({ x, y }) => [width / 2 + (x - (left + right) / 2) * across, height / 2 + (y - (top + bottom) / 2) * down]);
}

// Routers at one address wind out from it, so that each can be seen.
function spreadTwins(at, points, radius) {
  const seen = new Map();
  return at.map(([x, y], node) => {
    const spot = `${points[node].x},${points[node].y}`;
    const earlier = seen.get(spot) ?? 0;
    seen.set(spot, earlier + 1);
    const reach = 3 * radius * Math.sqrt(earlier);
    return [x + reach * Math.cos(2.4 * earlier), y + reach * Math.sin(2.4 * earlier)];
  });
}

function arcPath([x1, y1], [x2, y2], offset, barb) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
  const point = (along, aside) => `${(x1 + dx * along - dy * (offset + aside)).toFixed(1)},${(y1 + dy * along + dx * (offset + aside)).toFixed(1)}`;
  const line = `M${point(0, 0)}L${point(length, 0)}`;
  return barb > 0 && length > 12 * barb ? `${line}M${point(0.6 * length, 0)}L${point(0.6 * length - 2.6 * barb, 1.5 * barb)}` : line;
}

// Names the best-connected routers in view first, each on the side farthest from its links that covers no other name.
function placeLabels(order, nodes, neighbours, at, radius, width, height) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  const visible = order.filter((node) => at[node][0] >= 0 && at[node][0] <= width && at[node][1] >= 0 && at[node][1] <= height);
  const crowded = visible.length > 100;
  const gap = crowded ? 24 : 1;
  const taken = crowded ? [] : visible.map((node) => ({ x: at[node][0] - radius, y: at[node][1] + radius, w: 2 * radius, h: 2 * radius }));
  const isFree = (a) => a.x >= 0 && a.x + a.w <= width && a.y >= a.h && a.y <= height
    && !taken.some((b) => a.x < b.x + b.w + gap && b.x < a.x + a.w + gap && a.y - a.h < b.y + gap && b.y - b.h < a.y + gap);
  const labels = [];
  for (const node of visible.slice(0, crowded ? 30 : 100)) {
    const letters = [...nodes[node].id];
    const text = letters.length > 28 ? `${letters.slice(0, 27).join("")}…` : nodes[node].id;
    const [[x, y], w, away] = [at[node], ruler.measureText(text).width, radius + 3];
    const bearings = neighbours[node].map((other) => Math.atan2(at[other][1] - y, at[other][0] - x));

    // A name is wide, so one above or below its router meets more links than one beside it.
    const clutter = (side) => (d3.max(bearings, (bearing) => Math.cos(bearing - (side * Math.PI) / 2)) ?? 0) + 0.25 * (side % 2);
    const sides = [[x + away, y + 4], [x - w / 2, y + away + 9], [x - away - w, y + 4], [x - w / 2, y - away - 1]];
    const spot = d3.permute(sides, d3.sort(d3.range(4), clutter))
      .map(([left, base]) => ({ x: left, y: base, w, h: 10, text })).find(isFree);
    if (spot) {
      taken.push(spot);
      labels.push(spot);
    }
  }

  return labels;
}
