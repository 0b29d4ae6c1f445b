// The published site's worker: it loads Python, and carries messages to `site/worker.py` and back.

/** @import { FromWorker, ToWorker, WorkerSetup } from "../messages.js" */

/** @param {FromWorker} message */
const post = (message) => postMessage(message);

/** All of them, with the share that has arrived told on the way. @param {WorkerSetup["files"]} files */
function fetchAll(files) {
  const total = Object.values(files).reduce((sum, { size }) => sum + size, 0);
  let arrived = 0;
  /** @param {{ url: string, size: number }} file */
  const one = async ({ url, size }) => {
    const response = await fetch(url);
    if (!response.ok || !response.body) throw new Error(`${url.split("?")[0]} gave the status ${response.status}`);
    const [bytes, reader] = [new Uint8Array(size), response.body.getReader()];
    let filled = 0;
    for (let piece = await reader.read(); piece.value; piece = await reader.read()) {
      if (filled + piece.value.length <= size) bytes.set(piece.value, filled);
      filled += piece.value.length;
      const before = Math.floor((20 * arrived) / total);
      arrived += piece.value.length;
      if (Math.floor((20 * arrived) / total) > before) post({ loaded: arrived / total });
    }
    if (filled !== size) throw new Error(`${url.split("?")[0]} is not the file that was published`);
    return bytes;
  };
  return Object.fromEntries(Object.entries(files).map(([name, file]) => [name, one(file)]));
}

/** @param {WorkerSetup} setup @returns {Promise<(request: string) => void>} */
async function load({ files, scripts, page }) {
  const bytes = fetchAll(files);
  // Pyodide never ends its wait if a file is missing, or has a type that the server does not know.
  const failure = new Promise((_, reject) => {
    Promise.all(Object.values(bytes)).catch(reject);
    const compile = WebAssembly.instantiate;
    WebAssembly.instantiateStreaming = (_response, imports) => {
      const compiled = bytes.wasm.then((wasm) => compile(wasm, imports));
      compiled.catch(reject);
      return compiled;
    };
  });
  failure.catch(() => {}); // it is awaited below
  globalThis.fetch = async (url) => new Response(String(url).endsWith(".zip") ? await bytes.stdlib : null);
  const [{ loadPyodide }, core] = await Promise.all(scripts.map((url) => import(url)));
  const lockFileContents = new TextDecoder().decode(await bytes.lock);
  const options = { indexURL: "./", packageBaseUrl: "./", createPyodideModule: core.default, lockFileContents };
  const python = await Promise.race([loadPyodide(options), failure]);
  for (const name of ["numpy", "package"]) python.unpackArchive(await bytes[name], "zip", { extractDir: "/code" });
  python.runPython("import sys; sys.dont_write_bytecode = True; sys.path.insert(0, '/code')");
  return python.pyimport("leastdist.site.worker").start(JSON.stringify(page), (/** @type {string} */ text) => {
    post({ reply: text });
  });
}

export function serve() {
  /** @type {(request: string) => void} */
  let answer = () => {};
  /** @param {MessageEvent<ToWorker>} event */
  const receive = async ({ data }) => {
    try {
      if (!("setup" in data)) return answer(JSON.stringify(data));
      answer = await load(data.setup);
      post({ ready: true });
    } catch (error) {
      const text = error instanceof Error ? error.message : String(error);
      post({ failed: text.trim().split("\n").at(-1) ?? "" });
    }
  };
  addEventListener("message", receive);
}
