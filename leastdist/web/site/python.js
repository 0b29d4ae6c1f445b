// Python in a worker, with the line that says how it is doing. One request is under way at a time.

/** @import { FromWorker, SiteData, WorkerMessage, WorkerReply } from "../messages.js" */
import { button, element } from "../common/dom.js";
import { reloadIfOutdated } from "./edition.js";

/** Milliseconds within which an answer needs no word: to the visitor's action, and to the opening of a page. */
const QUIET = { action: 400, opening: 3000 };

export class PythonWorker {
  /** @type {"loading" | "ready" | "stopped" | "failed"} */
  state = "loading";
  /** Not yet sent. @type {WorkerMessage[]} */
  waiting = [];
  /** All that was sent, from which a new worker gets the state of one that was stopped. @type {WorkerMessage[]} */
  log = [];
  isLoaded = false;
  isBusy = false;
  /** Whether the request under way is only a move in the middle of a drag. */
  isMoving = false;
  isAsked = false;
  requests = 0;
  timer = 0;
  /** @type {Worker | null} */
  worker = null;

  /**
   * @param {SiteData} site @param {object} page What `site/worker.py` is started with.
   * @param {(reply: WorkerReply) => void} onReply @param {() => void} onState
   */
  constructor(site, page, onReply, onState) {
    this.site = site;
    this.page = page;
    this.onReply = onReply;
    this.onState = onState;
    this.text = element("span", { role: "status" });
    this.progress = element("span");
    this.action = button("", "", () => (this.isBusy ? this.stop() : this.ask()), { hidden: "" });
    this.node = element("div", { class: "ld-root ld-status", "data-testid": "status" });
    this.node.append(this.text, this.progress, this.action);
    const home = /** @type {HTMLElement} */ (document.getElementById("status"));
    home.replaceChildren(this.node);
    // Stop must be within reach in Present too.
    document.addEventListener("fullscreenchange", () => (document.fullscreenElement ?? home).append(this.node));
    this.tell("loading", "You can step now. Dragging will be ready when Python has loaded.");
    // The first picture comes first.
    requestAnimationFrame(() => setTimeout(() => this.start()));
  }

  start() {
    if (location.protocol === "file:") return this.fail("the page was opened as a file, and not from a web server");
    /** @param {string} url */
    const whole = (url) => new URL(url, location.href).href;
    const { worker, scripts, files } = this.site.runtime;
    try {
      this.worker = new Worker(whole(worker), { type: "module" });
    } catch {
      return this.fail("this browser does not allow a worker");
    }
    this.worker.onerror = () => this.fail("its script could not be started");
    this.worker.onmessage = ({ data }) => this.take(data);
    const located = Object.entries(files).map(([name, file]) => [name, { ...file, url: whole(file.url) }]);
    this.worker.postMessage({
      setup: { files: Object.fromEntries(located), scripts: scripts.map(whole), page: this.page },
    });
  }

  /** Of a drag's moves in a row only the latest matters. @param {WorkerMessage} message */
  send(message) {
    add(this.waiting, message);
    // What is under way would never be drawn, since the release comes next.
    if (this.isMoving && dragOf(message).released) this.isBusy = false;
    this.ask();
  }

  /** Has Python draw the page, as soon as it is free. */
  ask() {
    this.isAsked = true;
    if (this.state === "stopped") this.tell("loading", "Python is starting again.");
    if (!this.isLoaded || this.isBusy) return;
    const messages = this.waiting.splice(0);
    for (const message of messages) add(this.log, message);
    Object.assign(this, { isAsked: false, isBusy: true });
    this.isMoving = messages.length === 1 && dragOf(messages[0]).released === false;
    this.worker?.postMessage({ messages, number: ++this.requests });
    const isAction = messages.some((message) => message.widget || message.message);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.tell(this.state, "Running…", "Stop"), QUIET[isAction ? "action" : "opening"]);
  }

  /** A worker cannot be interrupted without shared memory, which a plain server does not allow. */
  stop() {
    this.end();
    this.waiting = [...this.log.splice(0), ...this.waiting].filter((message) => message.widget !== "files");
    this.tell("stopped", "The run was stopped. Change the problem, or run it again.", "Run again");
    this.start();
  }

  end() {
    this.worker?.terminate();
    clearTimeout(this.timer);
    Object.assign(this, { isLoaded: false, isBusy: false, isAsked: false, timer: 0 });
  }

  /** @param {FromWorker} message */
  take(message) {
    if ("loaded" in message) {
      if (this.state === "loading") this.progress.textContent = `${Math.round(100 * message.loaded)}%`;
    } else if ("failed" in message) this.fail(message.failed);
    else if ("ready" in message) {
      this.isLoaded = true;
      if (this.isAsked) this.ask();
    } else if (message.number === this.requests) this.takeReply(JSON.parse(message.reply));
  }

  /** @param {WorkerReply} reply */
  takeReply(reply) {
    if (reply.progress) this.progress.textContent = reply.progress;
    if (reply.done) {
      clearTimeout(this.timer);
      Object.assign(this, { isBusy: false, timer: 0, state: "ready" });
    }
    this.onReply(reply);
    if (!reply.done) return;
    this.tell("ready", "Ready: you can drag now.");
    if (this.isAsked) this.ask();
  }

  /** @param {string} why */
  fail(why) {
    const what = this.isLoaded ? "Python has failed" : "Python could not be loaded";
    this.end();
    this.tell("failed", `${what}: ${why.replace(/\.$/, "")}. You can read and step, but not drag or type.`);
    reloadIfOutdated();
  }

  /** @param {PythonWorker["state"]} state @param {string} text */
  tell(state, text, action = "") {
    this.state = this.node.dataset.state = state;
    if (this.text.textContent !== text) this.text.textContent = text;
    if (action !== "Stop") this.progress.textContent = "";
    Object.assign(this.action, { textContent: action, hidden: !action });
    this.node.classList.toggle("ld-urgent", Boolean(action));
    queueMicrotask(this.onState);
  }
}

/** A scene wraps its blocks' messages. @param {WorkerMessage} message */
const dragOf = (message) => message.message ?? message;

/** @param {WorkerMessage[]} messages @param {WorkerMessage} message */
function add(messages, message) {
  const [{ gesture }, last] = [dragOf(message), messages.at(-1)];
  if (gesture && last && gesture === dragOf(last).gesture) messages.pop();
  messages.push(message);
}

/** Says which pictures can be dragged. @param {Element} root @param {boolean} live */
export function markLive(root, live) {
  for (const node of root.querySelectorAll(".ld-player, .ld-pictures, .ld-comparison, .ld-block")) {
    if (node.getAttribute("data-live") !== String(live)) node.setAttribute("data-live", String(live));
    for (const input of node.querySelectorAll(".ld-exponent, .ld-form, .ld-methods input, .ld-limit"))
      input.toggleAttribute("inert", !live);
  }
}
