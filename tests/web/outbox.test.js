import assert from "node:assert/strict";
import { test } from "node:test";
import { Line, Outbox } from "../../leastdist/web/screen/outbox.js";

/** An outbox, and what each of its requests held. */
function watched() {
  const requests = [];
  const outbox = new Outbox(() => requests.push(outbox.unanswered.map(({ at, value }) => at ?? value)));
  const move = (at, released = false, gesture = "one") => outbox.add({ to: "player", at, gesture, released });
  const answer = () => outbox.take(outbox.underWay.number, true);
  return { outbox, requests, move, answer };
}

test("moves go one at a time, and of those that wait only the latest is kept", () => {
  const { outbox, requests, move, answer } = watched();
  for (const at of [1, 2, 3]) move(at);
  assert.deepEqual(requests, [[1]]);
  answer();
  outbox.flush();
  assert.deepEqual(requests, [[1], [3]]);
});

test("a release overtakes a move, but not another release", () => {
  const { requests, move } = watched();
  move(1);
  move(2, true);
  move(3, true, "two");
  assert.deepEqual(requests, [[1], [2]]);
});

test("typing is sent at once, after the drag that came before it", () => {
  const { outbox, requests, move } = watched();
  move(1, true);
  outbox.add({ to: "p", value: "3" });
  assert.deepEqual(requests.at(-1), [1, "3"]);
  assert.ok(outbox.holdsClicks);
});

test("clicks wait for the end of a slow run, and a drag does not", () => {
  const { outbox, requests, move } = watched();
  outbox.add({ to: "p", value: "30" });
  outbox.take(outbox.underWay.number, false);
  assert.ok(outbox.holdsClicks);
  move(1);
  assert.deepEqual(requests, [["30"], [1]]);
});

test("a widget comes to rest only when all its own messages are answered", () => {
  const { outbox, answer } = watched();
  const line = new Line(outbox, "player", () => {});
  let rests = 0;
  line.send({ at: 1, gesture: "one", released: true });
  line.whenAtRest(() => rests++);
  line.rest();
  assert.equal(rests, 0);
  answer();
  outbox.add({ to: "p", value: "3" });
  line.rest();
  assert.equal(rests, 1);
});
