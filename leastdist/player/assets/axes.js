// Views turn a panel's coordinates into pixels, and draw its axes.

function ticksBetween(lo, hi, count, whole) {
  const rough = (hi - lo) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max([1, 2, 5, 10].find((factor) => factor * power >= 0.8 * rough) * power, whole ? 1 : 0);
  const digits = clamp(Math.ceil(Math.log10(Math.max(Math.abs(lo), Math.abs(hi)) / step)) + 1, 1, 15);
  const first = Math.ceil(lo / step);
  const length = clamp(Math.floor(hi / step) - first + 1, 0, 30) || 0;
  return Array.from({ length }, (_, i) => [(first + i) * step, formatNumber((first + i) * step, digits)]);
}

/** A flat view of the window [left, bottom, right, top]. Equal axes widen it to fill the frame. */
function flatView(panel, corners, width, height, font) {
  const small = { ...font, size: 0.85 * font.size };
  const yTicks = (lo, hi) =>
    ticksBetween(lo, hi, height / (2.5 * font.size), panel.log_y).map(([y, text]) => [y, panel.log_y ? formatNumber(10 ** y, 1) : text]);
  const widest = Math.max(0, ...yTicks(corners[1], corners[3]).map(([, text]) => textWidth([[text, ""]], small)));
  const box = [Math.max(widest + 7, 2 * font.size), 2, width - 2, height - 1.3 * font.size];
  let [xScale, yScale] = [(box[2] - box[0]) / (corners[2] - corners[0]), (box[3] - box[1]) / (corners[3] - corners[1])];
  if (panel.equal_axes !== false) xScale = yScale = Math.min(xScale, yScale);
  const middle = between(corners, corners.slice(2), 0.5);
  const centre = between(box, box.slice(2), 0.5);
  const toScreen = ([x, y]) => [centre[0] + (x - middle[0]) * xScale, centre[1] - (y - middle[1]) * yScale];
  const toWorld = ([x, y]) => [middle[0] + (x - centre[0]) / xScale, middle[1] - (y - centre[1]) / yScale];
  const [left, bottom, right, top] = [...toWorld([box[0], box[3]]), ...toWorld([box[2], box[1]])];

  function axes() {
    const rule = (value, d) => `<path class="${value === 0 ? "ld-axis" : "ld-rule"}" d="${d}"/>`;
    let svg = `<path class="ld-rule" d="M${box[0]},${box[1]}H${box[2]}V${box[3]}H${box[0]}z"/>`;
    const longest = textWidth([[ticksBetween(left, right, 4, panel.whole_x).at(-1)?.[1] ?? "", ""]], small);
    const room = Math.max(3.4 * font.size, 1.5 * longest + font.size);
    for (const [x, text] of panel.bare_x ? [] : ticksBetween(left, right, (box[2] - box[0]) / room, panel.whole_x)) {
      const at = toScreen([x, 0])[0];
      svg += rule(x, `M${at},${box[1]}V${box[3]}`);
      const fits = at + textWidth([[text, ""]], small) / 2 < width;
      if (fits) svg += textSvg([[text, ""]], [at, box[3] + 0.7 * font.size], small, "ld-tick");
    }
    for (const [y, text] of yTicks(bottom, top)) {
      const at = toScreen([0, y])[1];
      svg += rule(panel.log_y ? 1 : y, `M${box[0]},${at}H${box[2]}`);
      svg += textSvg([[text, ""]], [box[0] - 4, Math.max(at, 0.5 * font.size)], small, "ld-tick", "end");
    }
    const corner = [[box[2] - 1, box[3] + 3], [box[0] + 1, box[1] - 3]];
    return { svg, names: panel.axis_names.map((runs, axis) => ({ runs, spots: [corner[axis]] })) };
  }

  return { box, toScreen, toWorld, axes, visible: [left, bottom, right, top] };
}

/** An orthographic view of a window in space. A point's third pixel coordinate grows towards the viewer. */
function spaceView(panel, corners, width, height, camera) {
  const middle = [0, 1, 2].map((axis) => (corners[axis] + corners[axis + 3]) / 2);
  const half = Math.max(...[0, 1, 2].map((axis) => corners[axis + 3] - middle[axis]));
  const scale = Math.min(width, height) / (2.1 * half);
  const [cos, sin, cosUp, sinUp] = [Math.cos(camera.turn), Math.sin(camera.turn), Math.cos(camera.tilt), Math.sin(camera.tilt)];
  const box = [2, 2, width - 2, height - 2];

  function toScreen(point) {
    const [x, y, z] = [0, 1, 2].map((axis) => (point[axis] - middle[axis]) * scale);
    const towards = x * cos + y * sin;
    return [width / 2 + y * cos - x * sin, height / 2 - z * cosUp + towards * sinUp, towards * cosUp + z * sinUp];
  }

  function axes() {
    let svg = "";
    // A grid on the floor gives the eye its depth.
    const [across, along] = [0, 1].map((axis) => [Math.min(corners[axis], 0), Math.max(corners[axis + 3], 0)]);
    const line = (from, to, kind) => stroked([toScreen(from), toScreen(to)], box, kind);
    for (const [x] of ticksBetween(...across, 6)) svg += line([x, along[0], 0], [x, along[1], 0], "ld-rule").svg;
    for (const [y] of ticksBetween(...along, 6)) svg += line([across[0], y, 0], [across[1], y, 0], "ld-rule").svg;
    const names = panel.axis_names.map((runs, axis) => {
      const at = (length) => [0, 1, 2].map((other) => (other === axis ? length : 0));
      const drawn = line(at(Math.min(corners[axis], 0)), at(Math.max(corners[axis + 3], 0.5 * half)), "ld-axis");
      svg += drawn.svg;
      return { runs, spots: drawn.ink.slice(-1) };
    });
    return { svg, names };
  }

  return { box, toScreen, axes };
}
