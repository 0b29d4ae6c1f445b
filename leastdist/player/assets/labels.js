// Labels go beside their objects, where they cover the least.

const SIDES = [[1, -1], [-1, -1], [1, 1], [-1, 1], [1, 0], [-1, 0], [0, -1], [0, 1]];
const ruler = document.createElement("canvas").getContext("2d");

/** Runs are pairs of text and style, from `leastdist.notation`. */
function textWidth(runs, font) {
  ruler.font = `600 ${font.size}px ${font.family}`;
  return runs.reduce((sum, [text, style]) => sum + ruler.measureText(text).width * (/[_^]/.test(style) ? 0.75 : 1), 0);
}

function textSvg(runs, [x, y], font, classes, anchor = "middle") {
  let level = 0;
  const spans = runs.map(([text, style]) => {
    const wanted = style[0] === "_" ? 0.25 : style[0] === "^" ? -0.35 : 0;
    const shift = `dy="${(wanted - level) * font.size}"`;
    level = wanted;
    const look = `${wanted ? ' font-size="75%"' : ""}${style.includes("i") ? ' font-style="italic"' : ""}`;
    return `<tspan ${shift}${look}>${escaped(text)}</tspan>`;
  });
  const place = `x="${x.toFixed(1)}" y="${(y + 0.33 * font.size).toFixed(1)}" text-anchor="${anchor}"`;
  return `<text class="${classes}" ${place}>${spans.join("")}</text>`;
}

/**
 * `labels` have runs, spots, a role and a name. `remembered` maps each name to its last choice, which is
 * favoured so that labels do not jump about from step to step.
 */
function placeLabels(labels, ink, dots, box, font, remembered) {
  const taken = [];
  const overlaps = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
  const count = (points, area) => points.reduce((sum, point) => sum + inside(point, area), 0);
  // A label with one spot has the least choice, so it chooses first.
  const choices = (label) => (label.centred && label.spots.length > 1 ? 3 : Math.min(label.spots.length, 2));
  const ordered = [...labels].sort((a, b) => choices(a) - choices(b));
  return ordered.map((label) => {
    const [halfWidth, halfHeight] = [textWidth(label.runs, font) / 2 + 1, 0.6 * font.size];
    const offsets = label.centred ? [[0, 0, 0]] : [7, 17].flatMap((gap) => SIDES.map((side) => [...side, gap]));
    let best = { cost: Infinity };
    label.spots.forEach((spot, s) => {
      if (0.3 * s - 2.5 > best.cost) return;
      const around = grown([spot[0] - 2 * halfWidth, spot[1] - 2 * halfHeight, spot[0] + 2 * halfWidth, spot[1] + 2 * halfHeight], 20);
      const nearInk = ink.filter((point) => inside(point, around));
      offsets.forEach(([dx, dy, gap], o) => {
        const reach = dx && dy ? 0.7 * gap : gap + 2;
        const centre = [spot[0] + dx * (halfWidth + reach), spot[1] + dy * (halfHeight + reach)];
        const area = [centre[0] - halfWidth, centre[1] - halfHeight, centre[0] + halfWidth, centre[1] + halfHeight];
        const choice = `${s} ${o}`;
        let cost = 0.3 * s + 0.1 * o - (remembered.get(label.name) === choice ? 2.5 : 0);
        cost += inside(area, box) && inside(area.slice(2), box) ? 0 : 100;
        cost += 40 * taken.filter((other) => overlaps(area, other)).length;
        if (cost < best.cost) cost += 15 * count(dots, grown(area, 8)) + 2 * count(nearInk, grown(area, 1));
        if (cost < best.cost) best = { cost, centre, area, choice };
      });
    });
    // A region is known by its colour too, so its name gives way to the others.
    if (best.cost > (label.centred ? 39 : 90)) return "";
    taken.push(grown(best.area, 2));
    remembered.set(label.name, best.choice);
    return textSvg(label.runs, best.centre, font, `ld-label ld-${label.role}`);
  }).join("");
}
