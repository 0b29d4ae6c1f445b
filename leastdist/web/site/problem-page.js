// A published problem page. An example opens as it was recorded; any other problem waits for Python.

/** @import { ProblemData, ProblemSite, RunData, Send, WorkerMessage, WorkerReply } from "../messages.js" */
import { addressParts, updateAddress } from "../common/address.js";
import { dropFocus, element, setMarkup } from "../common/dom.js";
import { keep, keepSession, kept } from "../common/storage.js";
import { Player } from "../player/player.js";
import { Notices } from "../widgets/controls-form.js";
import { Share } from "../widgets/share.js";
import { FormPart, ProblemEditor } from "./problem-editor.js";
import { markLive, PythonWorker } from "./python.js";
import { recorded } from "./recorded.js";

const NO_RUN = {
  loading: "This problem's run will appear when Python has loaded.",
  ready: "This problem is being run.",
  stopped: "The run was stopped, so there is none to show.",
  failed: "This problem needs Python. The examples can still be stepped through.",
};
/** Where a message changes no problem. */
const HARMLESS = ["player", "files", "tabular"];

export class ProblemPage {
  /** @type {ProblemEditor | null} */
  editor = null;
  /** @type {Player | null} */
  player = null;
  /** The id of each widget's last message. @type {Record<string, string>} */
  sent = {};
  /** Whether the run on screen is the recording of the fields' problem; and whether it is another's. */
  isRecorded = false;
  isStale = true;
  /** A click that waits until what was typed has been read. @type {HTMLElement | null} */
  held = null;
  /** Changes that Python has not yet taken in. @type {WorkerMessage[]} */
  unsaved = [];
  notices = new Notices();
  outcome = new Notices();
  waiting = element("p", { class: "ld-notice ld-info" });
  playerHost = element("div");
  certificate = element("div");
  shareHost = element("div");

  /** @param {HTMLElement} host @param {ProblemSite} site */
  constructor(host, site) {
    this.host = host;
    this.site = site;
    this.parts = Object.fromEntries(
      ["guesses", "pin", "optimum", "files", "tabular"].map((widget) => [
        widget,
        new FormPart(widget === "tabular" ? "Bare tabular" : "", this.sender(widget)),
      ]),
    );
    const { guesses, pin, optimum, files, tabular } = this.parts;
    this.share = new Share(this.shareHost);
    this.result = element("div", {}, element("h2", {}, "The result and its certificate"));
    this.result.append(this.outcome.node, this.certificate);
    this.run = element("div", { class: "ld-run" }, this.playerHost, pin.node, optimum.node, this.result);
    this.keeping = element("div", { hidden: "" }, element("h2", {}, "Keep and share"), this.shareHost);
    this.keeping.append(files.node, tabular.node);
    const main = element("div", { class: "ld-root ld-main-column" }, this.notices.node, guesses.node, this.waiting);
    main.append(this.run, this.keeping);
    main.addEventListener("click", (event) => this.holdClick(event), true);
    // Safari leaves the focus in a field when a button is pressed, and a reload takes none away.
    main.addEventListener("pointerdown", () => this.editor?.node.contains(document.activeElement) && dropFocus(), true);
    host.append(main);

    const parts = addressParts();
    const token = parts.get("problem") ?? kept(`problem ${site.page}`);
    const address = Object.fromEntries(parts);
    const page = { page: site.page, address, saved: kept("site") ?? "" };
    /** @type {PythonWorker} */
    this.python = new PythonWorker(
      site,
      page,
      (reply) => this.take(reply),
      () => this.showState(),
    );
    /** @type {{ token: string | null, step: string | null, unsaved: WorkerMessage[] } | null} */
    const left = JSON.parse(kept(`left ${site.page}`) ?? "null");
    const isBack = left?.token === token;
    const step = address.step ?? (isBack && !address.problem ? left.step : null) ?? "";
    this.step = /^\d{1,9}$/.test(step) ? Number(step) : 0;
    const example = token ? site.examples.find((one) => one.token === token) : site.examples[0];
    this.python.ask();
    for (const message of isBack ? left.unsaved : []) this.send(message);
    if (example && !this.unsaved.length) this.showExample(example.url);
    else this.showEditor(site.blank, {});
    addEventListener("pagehide", () => this.leave());
  }

  /** A link or a reload does not wait for Python, so the tab keeps what was typed for the next visit. */
  leave() {
    this.editor?.node.querySelector("[data-typing]")?.dispatchEvent(new Event("change"));
    const { unsaved, site } = this;
    const step = addressParts().get("step");
    keep(`left ${site.page}`, JSON.stringify({ token: kept(`problem ${site.page}`), step, unsaved }));
  }

  get isMidDrag() {
    return this.player?.drags?.sent?.released === false;
  }

  /** @param {string} widget @returns {Send} */
  sender(widget) {
    return (message) => this.send(/** @type {WorkerMessage} */ ({ ...message, widget }));
  }

  /** @param {WorkerMessage} message */
  send(message) {
    const { python, site } = this;
    const { widget = "", control, value } = message;
    const example = control === "example" && site.examples.find(({ name }) => name === value);
    const mayUseRecording = python.state === "failed" || (python.state === "loading" && this.isRecorded);
    this.sent[widget] = message.id;
    python.send(message);
    if (!HARMLESS.includes(widget)) Object.assign(this, { isRecorded: false, isStale: true, step: 0 });
    if (example && mayUseRecording) this.showExample(example.url);
    else {
      if (!HARMLESS.includes(widget)) this.unsaved.push(message);
      this.showState();
    }
  }

  /** @param {string} url */
  async showExample(url) {
    const sent = { ...this.sent };
    /** @type {ProblemData & RunData | null} */
    const data = await recorded(url).catch(() => null);
    const isCurrent = this.python.state !== "ready" && JSON.stringify(sent) === JSON.stringify(this.sent);
    if (!data || !isCurrent) return;
    const pinned = addressParts().get("pinned");
    this.showProblem({ ...data, address: { ...data.address, pinned } }, sent);
    this.showRun(data, sent);
    Object.assign(this, { isRecorded: true, isStale: false });
    this.showState();
  }

  /** @param {WorkerReply} reply */
  take({ problem, run, file, answered = {}, saved, fault }) {
    if (saved)
      this.unsaved.splice(0, 1 + this.unsaved.map(({ id, widget }) => answered[widget ?? ""] === id).lastIndexOf(true));
    if (saved && !this.isMidDrag) keepSession("site", saved);
    if (problem) this.showProblem(problem, answered);
    if (fault) this.notices.show([{ level: "error", text: fault, headline: "", points: [] }]);
    if (run) {
      // Python's run differs from the recorded one in its last bits, and the player must keep its place.
      if (run.player && this.isRecorded) run.player.moved = true;
      this.showRun(run, answered);
      const isBehind = Object.keys(this.sent).some(
        (widget) => !HARMLESS.includes(widget) && this.sent[widget] !== answered[widget],
      );
      Object.assign(this, { isRecorded: false, isStale: isBehind });
    }
    if (file) {
      const href = URL.createObjectURL(new Blob([file.text], { type: file.mime }));
      element("a", { href, download: file.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    }
    if (problem?.elsewhere) location.assign(problem.elsewhere);
  }

  /** @param {ProblemData["editor"]} data @param {Record<string, string>} answered */
  showEditor(data, answered) {
    this.editor ??= new ProblemEditor(data, (widget) => this.sender(widget));
    if (!this.editor.node.isConnected) this.host.prepend(this.editor.node);
    this.editor.show(data, answered);
  }

  /** @param {ProblemData} data @param {Record<string, string>} answered */
  showProblem({ heading, editor, notices, forms, address, share }, answered) {
    /** @type {HTMLElement} */ (document.querySelector("h1")).textContent = heading;
    this.showEditor(editor, answered);
    this.notices.show(notices);
    this.showForms(forms, answered);
    // Safari refuses many changes of address in a row, so a drag's moves make none.
    if (!this.isMidDrag) {
      updateAddress(address);
      keep(`problem ${this.site.page}`, address.problem ?? "");
    }
    this.share.show({ ...share, answered: null });
    this.keeping.hidden = false;
  }

  /** @param {ProblemData["forms"]} forms @param {Record<string, string>} answered */
  showForms(forms, answered) {
    for (const [widget, part] of Object.entries(forms)) this.parts[widget].show(part, answered[widget] ?? null);
  }

  /** @param {RunData} run @param {Record<string, string>} answered */
  showRun({ player, outcome, certificate, runForms }, answered) {
    this.playerHost.hidden = !player;
    if (player) {
      const data = { ...player, step: this.player ? 0 : this.step, answered: answered.player ?? null };
      this.player ??= new Player(this.playerHost, data, this.sender("player"));
      this.player.show(data);
    }
    this.outcome.show(outcome);
    setMarkup(this.certificate, certificate);
    this.showForms(runForms, answered);
  }

  /** A run is never left beside the numbers of another problem for longer than a blink. */
  showState() {
    const { state, node } = this.python;
    const isGone = this.isStale ? state !== "ready" || node.matches(".ld-urgent") : state === "stopped";
    this.run.hidden = isGone;
    Object.assign(this.waiting, { hidden: !isGone, textContent: NO_RUN[state] });
    this.shareHost.inert = isGone && state !== "ready";
    markLive(this.host, state === "ready");
    if (state === "failed") {
      this.editor?.freeze();
      for (const part of Object.values(this.parts)) part.form.node.hidden = true;
    }
    if (this.isStale && !isGone) return;
    const { held } = this;
    this.held = null;
    if (!isGone) requestAnimationFrame(() => held?.click());
  }

  /** @param {MouseEvent} event */
  holdClick(event) {
    const target = /** @type {Element} */ (event.target).closest("button");
    if (!this.isStale || !target?.closest(".ld-player, .ld-share")) return;
    event.stopPropagation();
    this.held = target;
  }
}
