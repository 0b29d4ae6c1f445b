// The widgets on screen. Each is made once and then shown its new data, so that typing and dragging go on.

/** @import { PartNode, Widget } from "../messages.js" */
/** @import { Outbox } from "./outbox.js" */
import { Line } from "./outbox.js";
import { WIDGETS } from "./widgets.js";

/** @typedef {{ widget: Widget, line: Line, version: string, children: Map<string, Mounted> }} Mounted */

export class Tree {
  /** @type {Map<string, Mounted>} */
  top = new Map();
  /** The data of the last reply, by their versions. Python does not send these again. @type {Map<string, unknown>} */
  data = new Map();

  /** @param {HTMLElement} root @param {Outbox} outbox @param {() => void} onSend */
  constructor(root, outbox, onSend) {
    this.root = root;
    this.outbox = outbox;
    this.onSend = onSend;
  }

  /** Takes in a reply's data, and returns whether all are at hand. @param {PartNode[]} nodes @param {boolean} isFinal */
  learn(nodes, isFinal) {
    const all = [...walk(nodes)];
    for (const { version, data } of all) if (data !== undefined) this.data.set(version, data);
    const isWhole = all.every(({ version }) => this.data.has(version));
    if (isWhole && isFinal) this.data = new Map(all.map(({ version }) => [version, this.data.get(version)]));
    return isWhole;
  }

  /** Makes the children of `slot` those of `nodes`. @param {PartNode[]} nodes */
  show(nodes, slot = this.root, mounted = this.top) {
    const keys = new Set(nodes.map((node) => node.key));
    for (const [key, { widget }] of mounted) {
      if (keys.has(key)) continue;
      widget.node.remove();
      mounted.delete(key);
    }
    for (const [index, node] of nodes.entries()) {
      const one = mounted.get(node.key) ?? this.mount(node);
      mounted.set(node.key, one);
      // One that is moved loses the focus.
      if (slot.children[index] !== one.widget.node) slot.insertBefore(one.widget.node, slot.children[index] ?? null);
      this.update(one, node);
    }
  }

  /** @param {PartNode} node @returns {Mounted} */
  mount({ widget: name, to, version }) {
    const line = new Line(this.outbox, to, () => {
      widget.node.setAttribute("aria-busy", "true");
      this.onSend();
    });
    /** @type {Widget} */
    const widget = new WIDGETS[name](this.data.get(version), line);
    return { widget, line, version: "", children: new Map() };
  }

  /** @param {Mounted} mounted @param {PartNode} node */
  update(mounted, { version, children }) {
    const { widget, line } = mounted;
    if (widget.slot) widget.node.classList.toggle("ld-pending", !children);
    if (widget.slot && children) this.show(children, widget.slot, mounted.children);
    if (version !== mounted.version || line.hasSent || widget.followsChildren) widget.show(this.data.get(version));
    mounted.version = version;
    if (!line.hasSent || line.busy) return;
    line.hasSent = false;
    widget.node.setAttribute("aria-busy", "false");
    // After the frame's own drawing, which the widget has just asked for.
    requestAnimationFrame(() => line.rest());
  }
}

/** @param {PartNode[]} nodes @returns {Generator<PartNode>} */
function* walk(nodes) {
  for (const node of nodes) {
    yield node;
    yield* walk(node.children ?? []);
  }
}
