import assert from "node:assert/strict";
import { test } from "node:test";
import {
  area,
  clipLine,
  clipPolygon,
  convexHull,
  grown,
  inside,
  spacedAlong,
  thinned,
} from "../../leastdist/web/picture/plane.js";
import { assertClose, seeded } from "./close.js";

const BOX = [0, 0, 10, 10];
const points = (...flat) => flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]]));

test("a line is cut where it crosses the box", () => {
  assertClose(clipLine(points(-10, 0, 20, 15), BOX), [points(0, 5, 10, 10)]);
  assertClose(clipLine(points(-1e7, 3, 1e7, 3), BOX), [points(0, 3, 10, 3)]);
});

test("a line that passes a corner draws nothing", () => {
  assert.deepEqual(clipLine(points(-5, 2, 2, -5), BOX), []);
});

test("a line that leaves and returns, or has a gap, is two stretches", () => {
  assertClose(clipLine(points(2, 5, 2, 20, 8, 20, 8, 5), BOX), [points(2, 5, 2, 10), points(8, 10, 8, 5)]);
  assertClose(clipLine(points(1, 1, 4, 1, NaN, NaN, 6, 1, 9, 1), BOX), [points(1, 1, 4, 1), points(6, 1, 9, 1)]);
});

test("a polygon keeps the area that lies in the box", () => {
  assertClose(area(clipPolygon(points(-99, -99, 99, -99, 99, 99, -99, 99), BOX)), 100);
  assertClose(area(clipPolygon(points(0, 0, 15, 0, 0, 15), BOX)), 100 - 12.5);
  assert.deepEqual(clipPolygon(points(20, 20, 30, 20, 20, 30), BOX), []);
});

test("the two halves of a box share out any triangle's clipped area", () => {
  const random = seeded(1);
  for (let round = 0; round < 300; round++) {
    const triangle = points(...Array.from({ length: 6 }, () => random(-15, 25)));
    const whole = clipPolygon(triangle, BOX);
    const halves = area(clipPolygon(triangle, [0, 0, 4, 10])) + area(clipPolygon(triangle, [4, 0, 10, 10]));
    assert.ok(Math.abs(area(whole) - halves) < 1e-9);
    assert.ok(whole.every((corner) => inside(corner, grown(BOX, 1e-9))));
  }
});

test("the hull leaves out inner points and those along a side", () => {
  assert.deepEqual(convexHull(points(1, 1, 2, 2, 0, 0, 1, 0, 0, 2, 2, 0)), points(0, 0, 2, 0, 2, 2, 0, 2));
});

test("spacing carries round a corner", () => {
  assertClose(spacedAlong([points(0, 0, 4, 0, 4, 4)], 3), points(0, 0, 3, 0, 4, 2));
});

test("thinning keeps the ends and a lone spike, and nothing past the count", () => {
  const flat = Array.from({ length: 5000 }, (_, i) => [i, i === 1234 ? 9 : 0]).flat();
  const kept = thinned(flat, 2, 3000, 100);
  assert.ok(kept.includes(1234) && kept.length < 130);
  assert.deepEqual([Math.min(...kept), Math.max(...kept)], [0, 2999]);
  assert.deepEqual(thinned(flat, 2, 0, 100), []);
});

test("thinning neither joins nor drops separate lines", () => {
  const flat = Array.from({ length: 900 }, (_, i) => [i, 0, i, 1 + (i % 7), NaN, NaN]).flat();
  const kept = thinned(flat, 2, 2700, 200).map((i) => flat.slice(2 * i, 2 * i + 2));
  const lines = clipLine(kept, [-1, -1, 1000, 10]);
  assert.equal(lines.length, 900);
  assert.ok(lines.every((line) => line.every(([x]) => x === line[0][0])));
});
