/** @typedef {{ send(message: object): void }} Trigger */

/**
 * Returns the function that Streamlit calls with a component's data. It mounts the widget once.
 * @template Data
 * @param {new (data: Data, trigger: Trigger) => { node: HTMLElement, show(data: Data): void }} Widget
 */
export function component(Widget) {
  /** @typedef {{ trigger: Trigger, widget: InstanceType<typeof Widget> }} Mounted */
  /**
   * @param {object} call
   * @param {HTMLElement & { leastdist?: Mounted }} call.parentElement
   * @param {Uint8Array} call.data
   * @param {(name: string, value: unknown) => void} call.setTriggerValue
   */
  return ({ parentElement, data, setTriggerValue }) => {
    const received = JSON.parse(new TextDecoder().decode(data));
    const trigger = parentElement.leastdist?.trigger ?? { send() {} };
    trigger.send = (message) => setTriggerValue("message", message);
    if (!parentElement.leastdist) {
      parentElement.leastdist = { trigger, widget: new Widget(received, trigger) };
      parentElement.append(parentElement.leastdist.widget.node);
    }
    parentElement.leastdist.widget.show(received);
  };
}
