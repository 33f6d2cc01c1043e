// Gives every router a position, from its coordinates where they say something and from its links where not.
"use strict";

// Returns { points: [{ x, y, placed }], neighbours, automatic }, in arbitrary units with y pointing down.
function layOut(network) {
  const points = givenPositions(network);
  const links = [...d3.rollup(network.arcs, ([arc]) => ({ source: arc.from, target: arc.to }),
    (arc) => Math.min(arc.from, arc.to) * points.length + Math.max(arc.from, arc.to)).values()];
  const neighbours = points.map(() => []);
  for (const { source, target } of links) {
    neighbours[source].push(target);
    neighbours[target].push(source);
  }

  const placed = points.filter((point) => point.placed);
  const automatic = placed.length < Math.max(2, points.length / 3);
  if (automatic) {
    placeAll(points, links, neighbours);
  } else if (placed.length < points.length) {
    placeRest(points, links, neighbours);
  }

  return { points, neighbours, automatic };
}

function givenPositions({ nodes, isGeographic }) {
  const spot = (node) => `${node.x},${node.y}`;
  const known = nodes.filter((node) => node.x != null && node.y != null);

  // A spot that most routers share is a placeholder, such as 0 0.
  const crowd = d3.rollup(known, (group) => group.length, spot);
  const usable = new Set(known.filter((node) => crowd.get(spot(node)) <= Math.max(1, known.length / 2)));
  const largest = d3.max(usable, (node) => Math.max(Math.abs(node.x), Math.abs(node.y))) || 1;
  const project = isGeographic ? mercator([...usable]) : ([x, y]) => [x / largest, y / largest];
  return nodes.map((node) => {
    const [x, y] = usable.has(node) ? project([node.x, node.y]) : [0, 0];
    return { x, y, placed: usable.has(node) };
  });
}

// Cuts the globe in the widest gap between routers, so that a Pacific network stays in one piece.
function mercator(nodes) {
  const longitudes = d3.sort(nodes.map((node) => node.x));
  const [west, east] = d3.greatest(d3.pairs([...longitudes, longitudes[0] + 360]), ([a, b]) => b - a) ?? [0, 0];
  const projection = d3.geoMercator().rotate([180 - (west + east) / 2, 0]);
  return ([x, y]) => projection([x, Math.max(-80, Math.min(80, y))]);
}

function hopsFrom(start, neighbours) {
  const hops = neighbours.map(() => Infinity);
  hops[start] = 0;
  const queue = [start];
  for (const node of queue) {
    for (const next of neighbours[node].filter((other) => hops[other] === Infinity)) {
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }

  return hops;
}

// Springs to a few far-apart routers, as long as the hops to them, unfold the graph before links and charges refine it.
function placeAll(points, links, neighbours) {
  const unit = 30;
  const nearest = points.map(() => Infinity);
  const springs = [];
  for (let round = 0; round < Math.min(points.length, 24); round++) {
    const pivot = d3.maxIndex(nearest);
    hopsFrom(pivot, neighbours).forEach((hops, node) => {
      nearest[node] = Math.min(nearest[node], hops);
      if (hops > 0 && hops < Infinity) {
        springs.push({ source: pivot, target: node, length: hops * unit });
      }
    });
  }

  points.forEach((point) => Object.assign(point, { x: NaN, y: NaN, placed: true }));
  const simulation = d3.forceSimulation(points).stop();
  const run = (ticks, heat) => simulation.alpha(heat).alphaDecay(1 - 0.01 ** (1 / ticks)).tick(ticks);
  const effort = points.length > 2000 ? 50 : 150;
  simulation.force("links", d3.forceLink(springs).distance((spring) => spring.length).strength(0.05));
  run(effort, 1);
  simulation
    .force("links", d3.forceLink(links).distance(unit).iterations(2))
    .force("charge", d3.forceManyBody().strength(points.length > 200 ? -40 : -160).distanceMax(10 * unit))
    .force("x", d3.forceX().strength(0.002))
    .force("y", d3.forceY().strength(0.004));
  run(effort, 0.5);
}

// Routers without coordinates settle between their neighbours; islands of them line up below the map.
function placeRest(points, links, neighbours) {
  const placed = points.filter((point) => point.placed);
  const [left, right] = d3.extent(placed, (point) => point.x);
  const [top, bottom] = d3.extent(placed, (point) => point.y);
  const step = (Math.max(right - left, bottom - top) || 1) / Math.sqrt(points.length) / 2;
  const queue = d3.range(points.length).filter((node) => points[node].placed);
  const reached = new Set(queue);
  const put = (node, x, y) => {
    Object.assign(points[node], { x: x + step * Math.cos(2.4 * node), y: y + step * Math.sin(2.4 * node) });
    reached.add(node);
    queue.push(node);
  };
  for (let next = 0, islands = 0; next < points.length; next++) {
    if (next === queue.length) {
      put(points.findIndex((_, node) => !reached.has(node)), left + 2 * step * islands++, bottom + 3 * step);
    }

    const from = points[queue[next]];
    neighbours[queue[next]].filter((node) => !reached.has(node)).forEach((node) => put(node, from.x, from.y));
  }

  // The forces are made for pixels.
  const zoom = 15 / step;
  for (const point of points) {
    Object.assign(point, { x: point.x * zoom, y: point.y * zoom }, point.placed && { fx: point.x * zoom, fy: point.y * zoom });
  }

  d3.forceSimulation(points).stop()
    .force("links", d3.forceLink(links).distance(15))
    .force("apart", d3.forceCollide(6))
    .tick(120);
}
