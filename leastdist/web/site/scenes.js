// A published lesson, and the home page's player. A scene opens as it was recorded, and Python then takes over.

/** @import { BlockData, Notice, Send, ScenesSite, WorkerMessage } from "../messages.js" */
import { setInAddress, uniqueId } from "../common/dom.js";
import { BlockView } from "../lesson/block-view.js";
import { LessonPage } from "../lesson/lesson-page.js";
import { Notices } from "../widgets/controls-form.js";
import { markLive, PythonWorker } from "./python.js";
import { recorded } from "./recorded.js";

/** @typedef {{ name: string, visit: string, answered: string | null }} Visit */

class PublishedScenes {
  /** @type {Visit} */
  now = { name: "", visit: "", answered: null };
  /** Whether Python has answered for this visit. */
  isLive = false;
  notices = new Notices();

  /** @param {HTMLElement} host @param {ScenesSite} site @param {(at: Visit, blocks: BlockData[]) => void} draw */
  constructor(host, site, draw) {
    this.site = site;
    this.draw = draw;
    this.mark = () => markLive(host, this.isLive && this.python.state === "ready");
    /** @type {PythonWorker} */
    this.python = new PythonWorker(
      site,
      { scenes: site.blocks },
      ({ visit, blocks, fault }) => {
        if (fault) this.say("error", fault);
        if (!blocks || visit !== this.now.visit) return;
        // Python's run differs from the recorded one in its last bits, and the player must keep its place.
        for (const { data } of blocks) if (!this.isLive && "moved" in data) data.moved = true;
        this.isLive = true;
        this.show(blocks);
      },
      this.mark,
    );
    host.append(this.notices.node);
  }

  /** @param {Notice["level"]} level @param {string} text */
  say(level, text) {
    this.notices.show([{ level, text, headline: "", points: [] }]);
  }

  /** @param {BlockData[]} blocks */
  show(blocks) {
    this.draw(this.now, blocks);
    this.mark();
  }

  /** @param {Visit} visit */
  async open(visit) {
    const { python, site } = this;
    if (visit.visit === this.now.visit) return;
    if (this.now.name) this.notices.show([]);
    Object.assign(this, { now: visit, isLive: false });
    try {
      const blocks = await recorded(site.recorded[visit.name]);
      if (visit !== this.now) return;
      Object.assign(python, { waiting: [], log: [] });
      python.send({ id: visit.visit, scene: visit.name, visit: visit.visit });
      this.show(blocks);
    } catch (error) {
      if (visit !== this.now) return;
      this.say("error", `This scene's pictures are missing: ${error instanceof Error ? error.message : error}`);
      this.show([]);
    }
  }
}

const addressedScene = () => new URLSearchParams(location.search).get("scene");

/** So that a phone's Back goes to the scene before, and does not leave the lesson. @param {string} scene */
function addToHistory(scene) {
  if (scene === addressedScene()) return;
  history.pushState(null, "");
  setInAddress("scene", scene);
}

/** @param {HTMLElement} host @param {ScenesSite} site */
export function openLesson(host, site) {
  /** @type {LessonPage | null} */
  let page = null;
  /** @type {Send} */
  const send = (message) => {
    if ("block" in message) scenes.python.send(/** @type {WorkerMessage} */ (message));
    else if ("visit" in message) {
      addToHistory(message.scene);
      scenes.open({ name: message.scene, visit: message.visit, answered: message.id });
    }
  };
  const scenes = new PublishedScenes(host, site, ({ name, visit, answered }, blocks) => {
    const scene = site.words[name];
    const data = { outline: site.outline, scene, visit, blocks, answered, keep: null, mayResume: false };
    page ??= new LessonPage(host, data, send);
    page.show(data);
  });
  window.addEventListener("popstate", () => {
    const name = addressedScene();
    if (name && name in site.words && name !== page?.name) page?.open(name);
  });
  const wanted = addressedScene();
  const known = site.outline.scenes.find((scene) => scene.name === wanted);
  if (wanted && !known) scenes.say("warning", site.noSuchScene);
  scenes.open({ name: (known ?? site.outline.scenes[0]).name, visit: uniqueId(), answered: null });
}

/** @param {HTMLElement} host @param {ScenesSite} site */
export function openHome(host, site) {
  const first = { name: site.outline.scenes[0].name, visit: uniqueId(), answered: null };
  /** @type {BlockView} */
  const block = new BlockView((message) => {
    const sent = { id: message.id, scene: first.name, visit: first.visit, block: 0, message };
    scenes.python.send(/** @type {WorkerMessage} */ (sent));
  });
  const scenes = new PublishedScenes(host, site, (_, [data]) => data && block.show(data));
  host.append(block.node);
  scenes.open(first);
}
