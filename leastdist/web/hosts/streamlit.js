/** @import { Send } from "../messages.js" */

/**
 * The function that Streamlit calls on every rerun. It mounts the widget once, and shows it each new message.
 * @template Data
 * @param {new (host: HTMLElement, data: Data, send: Send) => { show(data: Data): void }} Widget
 */
export function component(Widget) {
  /** @typedef {{ send: Send, widget?: { show(data: Data): void } }} Mounted */
  /**
   * @param {object} call
   * @param {HTMLElement & { leastdist?: Mounted }} call.parentElement
   * @param {Uint8Array} call.data
   * @param {(name: string, value: unknown) => void} call.setTriggerValue
   */
  return ({ parentElement, data, setTriggerValue }) => {
    /** @type {Send} */
    const send = (message) => setTriggerValue("message", message);
    const mounted = Object.assign(parentElement.leastdist ?? { send }, { send });
    parentElement.leastdist = mounted;
    const received = JSON.parse(new TextDecoder().decode(data));
    mounted.widget ??= new Widget(parentElement, received, (message) => mounted.send(message));
    mounted.widget.show(received);
  };
}
