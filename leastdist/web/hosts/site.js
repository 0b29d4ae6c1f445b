/** @import { ProblemSite, ScenesSite } from "../messages.js" */
import { reloadIfOutdated } from "../site/edition.js";
import { ProblemPage } from "../site/problem-page.js";
import { openHome, openLesson } from "../site/scenes.js";

/** Starts a published page from the data that it holds. */
export function openPage() {
  reloadIfOutdated();
  const [host, json] = [document.getElementById("host"), document.getElementById("data")?.textContent];
  if (!host || !json) return;
  /** @type {ProblemSite | ScenesSite} */
  const site = JSON.parse(json);
  if ("examples" in site) new ProblemPage(host, site);
  else (site.isHome ? openHome : openLesson)(host, site);
}
