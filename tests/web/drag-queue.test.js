import assert from "node:assert/strict";
import { test } from "node:test";
import { DragQueue } from "../../leastdist/web/picture/drag-queue.js";

globalThis.requestAnimationFrame = () => 0;

function queue() {
  /** @type {any[]} */
  const sent = [];
  return { sent, drags: new DragQueue((message) => sent.push(message)) };
}

test("a move waits until the page has caught up", async () => {
  const { sent, drags } = queue();
  drags.settle();
  drags.move("p", ["2"], "one", false);
  drags.move("p", ["3"], "one", true);
  assert.equal(sent.length, 1);
  drags.answered(sent[0].id);
  while (drags.settling) await new Promise((done) => setTimeout(done));
  assert.deepEqual(sent[1].to, ["3"]);
  drags.answered(sent[1].id);
  assert.equal(drags.busy, false);
});

test("only the release of a held handle makes earlier answers out of date", () => {
  const { sent, drags } = queue();
  drags.move("b", [1, 1], "drag", false);
  drags.move("b", [2, 1], "drag", true);
  assert.equal(drags.lettingGo, true);
  drags.move("b", [3, 1], "key", true);
  drags.answered(sent[1].id);
  assert.equal(drags.lettingGo, false);
  drags.answered(sent[2].id);
});
