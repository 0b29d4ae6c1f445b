// What stands beneath a scene: the glossary, and the plan of the whole lesson.

/** @import { LessonOutline } from "../messages.js" */
import { element, markup } from "../common/dom.js";

/** @param {LessonOutline} outline */
export function glossaryAndPlan({ scenes, glossary }) {
  const plan = element("div");
  scenes.forEach(({ name, title, topic, minutes }, index) => {
    if (topic !== scenes[index - 1]?.topic) plan.append(element("p", {}, topic && element("b", {}, `${topic}. `)));
    else plan.lastElementChild?.append(" · ");
    const link = element("a", { href: `?scene=${encodeURIComponent(name)}`, "data-scene": name }, title);
    plan.lastElementChild?.append(link, minutes === null ? "" : ` (${minutes} min)`);
  });
  const isTimed = scenes.every((scene) => scene.minutes !== null);
  const time = isTimed ? `, ${scenes.reduce((sum, scene) => sum + (scene.minutes ?? 0), 0)} minutes` : "";
  const count = `${scenes.length} scene${scenes.length === 1 ? "" : "s"}`;
  /** @param {string} title @param {HTMLElement} content */
  const folded = (title, content) => element("details", {}, element("summary", {}, title), content);
  return [glossary && folded("Glossary", markup("div", glossary)), folded(`The whole lesson: ${count}${time}`, plan)];
}
