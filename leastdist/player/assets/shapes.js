// Marks as SVG. Everything here is in pixels, and is cut to the frame, since a zoom makes shapes huge.

const MARKER_PATHS = {
  circle: "M-5,0a5,5 0 1,0 10,0a5,5 0 1,0 -10,0",
  ring: "M-8,0a8,8 0 1,0 16,0a8,8 0 1,0 -16,0",
  square: "M-4.5,-4.5h9v9h-9z",
  diamond: "M0,-7L7,0L0,7L-7,0z",
  star: "M0,-10L2.4,-3.3L9.5,-3.1L3.8,1.2L5.9,8.1L0,4L-5.9,8.1L-3.8,1.2L-9.5,-3.1L-2.4,-3.3z",
};

const isPoint = (point) => Number.isFinite(point[0] + point[1]);
const between = (a, b, t) => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const inside = (point, box) => point[0] >= box[0] && point[0] <= box[2] && point[1] >= box[1] && point[1] <= box[3];
const grown = (box, by) => [box[0] - by, box[1] - by, box[2] + by, box[3] + by];
const pathOf = (points) => `M${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L")}`;

/** How far a point lies beyond one of the box's four sides. */
const beyond = (point, box, side) => (side < 2 ? box[side] - point[side] : point[side - 2] - box[side]);

function clipPolygon(points, box) {
  for (let side = 0; side < 4; side++) {
    points = points.flatMap((point, index, all) => {
      const previous = all.at(index - 1);
      const [from, to] = [beyond(previous, box, side), beyond(point, box, side)];
      return [...(from * to < 0 ? [between(previous, point, from / (from - to))] : []), ...(to <= 0 ? [point] : [])];
    });
  }
  return points;
}

/** The stretches of a line that lie in the box. Points under a pixel apart are merged. */
function clipLine(points, box) {
  const stretches = [];
  let open = null;
  for (let i = 1; i < points.length; i++) {
    let [enter, leave] = [0, isPoint(points[i - 1]) && isPoint(points[i]) ? 1 : -1];
    for (let side = 0; side < 4 && leave >= 0; side++) {
      const [from, to] = [beyond(points[i - 1], box, side), beyond(points[i], box, side)];
      if (from > 0 && to > 0) leave = -1;
      else if (from > 0) enter = Math.max(enter, from / (from - to));
      else if (to > 0) leave = Math.min(leave, from / (from - to));
    }
    if (enter > leave || enter > 0) open = null;
    if (enter > leave) continue;
    if (!open) stretches.push((open = [between(points[i - 1], points[i], enter)]));
    const end = between(points[i - 1], points[i], leave);
    if (open.length < 2 || i === points.length - 1 || distance(end, open.at(-1)) > 1) open.push(end);
  }
  return stretches;
}

function convexHull(points) {
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const turnsLeft = (o, a, b) => (a[0] - o[0]) * (b[1] - o[1]) > (a[1] - o[1]) * (b[0] - o[0]);
  const half = (run) => {
    const chain = [];
    for (const point of run) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2), chain.at(-1), point)) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  return [...half(sorted), ...half(sorted.reverse())];
}

/** Points about `spacing` apart along some stretches of line. */
function spacedAlong(stretches, spacing) {
  const points = [];
  for (const stretch of stretches) {
    let ahead = 0;
    for (let i = 1; i < stretch.length && points.length < 600; i++) {
      const length = distance(stretch[i - 1], stretch[i]);
      for (; ahead < length; ahead += spacing) points.push(between(stretch[i - 1], stretch[i], ahead / length));
      ahead -= length;
    }
  }
  return points;
}

function stroked(points, box, kind = "ld-stroke") {
  const stretches = clipLine(points, grown(box, 8));
  const ink = spacedAlong(stretches, 9).filter((point) => inside(point, box));
  const spots = [0.85, 0.15, 0.7, 0.3, 0.95, 0.05, 0.6, 0.4, 0.5].map((share) => ink[Math.floor(share * ink.length)]);
  return { svg: `<path class="${kind}" d="${stretches.map(pathOf).join("")}"/>`, ink, spots: spots.filter(Boolean) };
}

function filled(points, box) {
  const visible = clipPolygon(points, grown(box, 8));
  const outline = stroked([...points, points[0]], box);
  const fill = visible.length ? `<path class="ld-fill" d="${pathOf(visible)}z"/>` : "";
  return { ...outline, svg: fill + outline.svg, visible };
}

function markers(points, box, marker) {
  const visible = points.filter((point) => inside(point, grown(box, 2)));
  const size = points.length > 60 ? 0.45 : 1;
  const at = ([x, y]) => `transform="translate(${x.toFixed(1)},${y.toFixed(1)}) scale(${size})"`;
  const svg = visible.map((point) => `<path class="ld-marker ld-${marker}" ${at(point)} d="${MARKER_PATHS[marker]}"/>`);
  return { svg: svg.join(""), ink: [], dots: visible.slice(0, 100), spots: visible.slice(0, 4) };
}

// Each shape gives its SVG, the ink and the dots that labels should avoid, and the spots where its own may go.
const SHAPES = {
  point: (points, box, mark) => markers(points, box, mark.marker ?? "circle"),
  text: (points) => ({ svg: "", ink: [], spots: points, centred: true }),
  line: (points, box) => stroked(points, box),

  arrow([from, to], box) {
    const length = distance(from, to);
    if (!(length > 1)) return { svg: "", ink: [], spots: [] };
    const size = Math.min(12, 0.6 * length);
    const base = between(to, from, size / length);
    const [dx, dy] = [0.42 * (to[1] - base[1]), -0.42 * (to[0] - base[0])];
    const head = pathOf([to, [base[0] + dx, base[1] + dy], [base[0] - dx, base[1] - dy]]);
    const shaft = stroked([from, base], box);
    const spots = [0.6, 0.8, 1, 0.4].map((t) => between(from, to, t)).filter((point) => inside(point, box));
    const svg = shaft.svg + (inside(to, grown(box, 8)) ? `<path class="ld-head" d="${head}z"/>` : "");
    return { svg, ink: shaft.ink, spots: spots.length ? spots : shaft.spots };
  },

  region(points, box) {
    const width = Math.max(...points.map((point) => distance(point, points[0])));
    if (width < 0.5) return markers(points.slice(0, 1), box, "ring");
    const region = filled(points, box);
    const area = region.visible.reduce((sum, p, i, all) => sum + all.at(i - 1)[0] * p[1] - all.at(i - 1)[1] * p[0], 0);
    if (Math.abs(area) < 4) return { ...region, svg: stroked([...points, points[0]], box, "ld-stroke ld-flat").svg };
    const middle = [0, 1].map((axis) => region.visible.reduce((sum, p) => sum + p[axis], 0) / region.visible.length);
    const spots = [middle, ...region.visible.slice(0, 12).map((corner) => between(middle, corner, 0.5))];
    return { ...region, spots, centred: true };
  },

  ball(points, box) {
    if (points[0].length === 2) return filled(points, box);
    // In space: the outline, and the near half of each ring.
    const real = points.filter(isPoint);
    const middle = real.reduce((sum, point) => sum + point[2], 0) / real.length;
    const near = points.map((point) => (point[2] >= middle ? point : [NaN, NaN]));
    const outline = filled(convexHull(real), box);
    return { ...outline, svg: outline.svg + stroked(near, box, "ld-rings").svg };
  },

  bars(points, box, mark, view) {
    const zero = view.toScreen([0, 0]);
    const width = Math.min(0.7 * (view.toScreen([1, 0])[0] - zero[0]), 44);
    const bars = points.map(([x, y]) => `M${x - width / 2},${zero[1]}V${y}h${width}V${zero[1]}z`);
    return { svg: `<path class="ld-bar" d="${bars.join("")}"/>`, ink: [], spots: [] };
  },
};
