// A lesson: one scene at a time, and Present, in which Page Down goes through the steps and the scenes.

/** @import { LessonData, LessonOutline, Send } from "../messages.js" */
import { button, element, setInAddress, setMarkup, uniqueId } from "../common/dom.js";
import { keep, kept } from "../common/storage.js";
import { glossaryAndPlan } from "./plan.js";
import { SceneView } from "./scene-view.js";

/** @type {Record<string, number>} */
const CLICKER = { PageDown: 1, PageUp: -1, " ": 1 };
const KEPT = "lesson";
const WAITS = { first: 1500, longest: 24000 }; // ms, before asking again

export class LessonPage {
  /** @type {LessonOutline["scenes"]} */
  scenes = [];
  listed = "";
  name = "";
  /** @type {{ visit: string, view: SceneView } | null} */
  shown = null;
  /** What Python has yet to answer, and the presses that wait for it. @type {{ id: string, atEnd: boolean } | null} */
  wanted = null;
  /** @type {number[]} */
  presses = [];
  presenting = false;
  page = location.pathname;

  /** @param {HTMLElement} host @param {LessonData} data @param {Send} send */
  constructor(host, data, send) {
    this.send = send;
    this.previous = button("← Previous", "", () => this.turn(-1));
    this.next = button("Next →", "", () => this.turn(1), { class: "ld-button ld-primary" });
    /** @type {HTMLSelectElement} */
    this.list = element("select", {
      "aria-label": "Scene",
      onchange: () => this.open(this.list.value),
      // Else the arrow keys would go on choosing scenes, and not step.
      onpointerdown: () => this.list.addEventListener("change", () => this.list.blur(), { once: true }),
    });
    this.reset = button("Reset the picture", "", () => this.open(this.name));
    this.presentButton = button("Present", "", () => this.present(!this.presenting));
    this.title = element("span", { class: "ld-lesson-title" });
    const keys = element("span", { class: "ld-lesson-keys" }, "Page Down goes on, and A shows the answer");
    const bar = element("nav", { class: "ld-lesson-bar", "aria-label": "Scenes" }, this.previous, this.next);
    bar.append(this.list, this.title, keys, this.reset, this.presentButton);
    this.stage = element("div", { class: "ld-stage" });
    this.said = element("span", { class: "ld-unseen", role: "status" });
    this.onward = button("", "", () => this.turn(1), { class: "ld-button ld-primary ld-onward" });
    this.footer = element("div", { class: "ld-lesson-footer" });
    /** @type {HTMLElement} */
    this.node = element("section", { class: "ld-root ld-lesson", "data-testid": "lesson", tabindex: -1 });
    this.node.append(bar, this.said, this.stage, this.onward, this.footer);
    this.node.addEventListener("click", (event) => this.followLink(event));
    this.node.addEventListener("fullscreenchange", () => document.fullscreenElement || this.present(false));
    /** @param {KeyboardEvent} event */
    this.listener = (event) => this.onKey(event);
    window.addEventListener("keydown", this.listener, true);
    host.append(this.node);
    const text = data.mayResume && kept(KEPT);
    if (text) this.ask({ kept: text, scene: new URLSearchParams(location.search).get("scene") ?? "" });
  }

  /** @param {LessonData} data */
  show({ outline, scene, visit, blocks, answered, keep: text }) {
    if (text !== null) keep(KEPT, text);
    const { wanted } = this;
    if (wanted && wanted.id !== answered) return;
    this.wanted = null;
    this.node.removeAttribute("aria-busy");
    this.listScenes(outline);
    let wasScrolled = false;
    if (this.shown?.visit !== visit || this.node.dataset.scene !== scene.name) {
      wasScrolled = Boolean(wanted) && this.node.getBoundingClientRect().top < 0;
      /** @param {number} block @returns {Send} */
      const sender = (block) => (message) => {
        if (this.shown?.view === view && !this.wanted)
          this.send({ id: uniqueId(), scene: scene.name, visit, block, message });
      };
      const view = new SceneView(scene, sender);
      if (this.stage.contains(document.activeElement)) this.node.focus({ preventScroll: true });
      this.shown = { visit, view };
      this.stage.replaceChildren(view.node);
      this.node.dataset.scene = scene.name;
      this.reset.hidden = !blocks.length;
      this.mark(scene.name);
      if (location.pathname === this.page) setInAddress("scene", scene.name);
      if (wanted) this.said.textContent = this.list.selectedOptions[0].text;
      this.node.scrollTop = 0;
    }
    this.shown.view.show(blocks);
    if (wasScrolled) this.node.scrollIntoView();
    if (wanted?.atEnd) this.shown.view.toEnd();
    for (const by of this.presses.splice(0)) this.press(by);
  }

  /** @param {LessonOutline} outline */
  listScenes(outline) {
    if (this.listed === JSON.stringify(outline)) return;
    this.listed = JSON.stringify(outline);
    this.scenes = outline.scenes;
    setMarkup(this.title, outline.heading);
    const { length } = outline.scenes;
    this.list.replaceChildren(
      ...outline.scenes.map(({ name, title }, index) => new Option(`${index + 1} of ${length}: ${title}`, name)),
    );
    this.footer.replaceChildren(...glossaryAndPlan(outline));
  }

  get index() {
    return this.scenes.findIndex((scene) => scene.name === this.name);
  }

  /** At once, so that two quick clicks go two scenes on. @param {string} name */
  mark(name) {
    this.name = this.list.value = name;
    const following = this.scenes[this.index + 1];
    // A button that is disabled while it has the focus takes the keys with it.
    const ended = [this.index === 0 && this.previous, !following && this.next];
    if (ended.some((node) => node === document.activeElement)) this.node.focus({ preventScroll: true });
    this.previous.disabled = this.index === 0;
    this.next.disabled = this.onward.hidden = !following;
    this.onward.textContent = `On to: ${following?.title}`;
  }

  /** @param {number} by */
  turn(by, atEnd = false) {
    const scene = this.scenes[this.index + by];
    if (scene) this.open(scene.name, atEnd);
  }

  /** @param {string} name */
  open(name, atEnd = false) {
    this.mark(name);
    this.ask({ scene: name, visit: uniqueId() }, atEnd);
  }

  /** @param {{ scene: string, visit: string } | { scene: string, kept: string }} request */
  ask(request, atEnd = false) {
    const wanted = { id: uniqueId(), atEnd };
    this.wanted = wanted;
    this.node.setAttribute("aria-busy", "true");
    // A request is lost if something else restarts the page at that moment.
    /** @param {number} wait */
    const send = (wait) => {
      if (this.wanted !== wanted || !this.node.isConnected) return;
      this.send({ id: wanted.id, ...request });
      if (wait <= WAITS.longest) setTimeout(() => send(2 * wait), wait);
    };
    send(WAITS.first);
  }

  /** @param {number} by */
  press(by) {
    if (this.wanted) this.presses.push(by);
    else if (!this.shown?.view.step(by)) this.turn(by, by < 0);
  }

  /** @param {boolean} presenting */
  present(presenting) {
    this.presenting = presenting;
    this.node.classList.toggle("ld-lesson-presenting", presenting);
    this.presentButton.textContent = presenting ? "Leave" : "Present";
    // Where full screen is refused, the style alone fills the window.
    if (presenting) this.node.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement === this.node) document.exitFullscreen();
    (presenting ? this.node : this.presentButton).focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (!this.node.isConnected) return window.removeEventListener("keydown", this.listener, true);
    const target = /** @type {Element} */ (event.target);
    if (!this.presenting || event.altKey || event.ctrlKey || event.metaKey || target.closest?.("dialog")) return;
    if (event.key === " ") target.addEventListener("keyup", (up) => up.preventDefault(), { once: true });
    if (event.key in CLICKER) this.press(event.key === " " && event.shiftKey ? -1 : CLICKER[event.key]);
    else if (event.key.toLowerCase() === "a") this.shown?.view.showAnswer();
    else if (event.key === "Escape") this.present(false);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {MouseEvent} event */
  followLink(event) {
    const link = /** @type {Element} */ (event.target).closest("a");
    const href = link?.getAttribute("href") ?? "";
    const isTo = (/** @type {string} */ name) =>
      link?.dataset.scene === name || href === `#${encodeURIComponent(name)}`;
    const scene = this.scenes.find(({ name }) => isTo(name));
    if (!scene || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.open(scene.name);
  }
}
