// Streamlit calls this on every rerun. `Part` names the class that this bundle mounts.

export default function ({ parentElement, data, setTriggerValue }) {
  const mounted = (parentElement.leastdist ??= {});
  mounted.send = (message) => setTriggerValue("message", message);
  mounted.part ??= new Part(parentElement, (message) => mounted.send(message));
  mounted.part.show(JSON.parse(new TextDecoder().decode(data)));
}
