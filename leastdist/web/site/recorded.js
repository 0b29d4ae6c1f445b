// What was computed when the site was published. It comes as scripts, which load from a plain folder too.

import { element } from "../common/dom.js";
import { reloadIfOutdated } from "./edition.js";

/** @type {Map<string, Promise<any>>} */
const asked = new Map();

/** @param {string} url */
export function recorded(url) {
  const loading =
    asked.get(url) ??
    new Promise((resolve, reject) => {
      const script = element("script", { src: url });
      script.onload = () => resolve(/** @type {{ recorded?: unknown }} */ (script).recorded);
      script.onerror = async () => {
        asked.delete(url);
        if (!(await reloadIfOutdated())) reject(new Error(`${url.split("?")[0]} could not be loaded.`));
      };
      document.head.append(script);
    });
  asked.set(url, loading);
  return loading;
}
