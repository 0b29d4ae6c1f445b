// Beneath a Plotly chart: its description, and buttons that save it.

/** @import { ChartFooterData } from "../messages.js" */
import { button, element } from "../common/dom.js";

export class ChartFooter {
  name = "";
  /** Plotly saves one picture of a chart at a time. */
  saving = Promise.resolve();

  constructor() {
    this.description = element("span");
    const buttons = ["svg", "png"].map((format) =>
      button(format.toUpperCase(), `Save the chart as ${format.toUpperCase()}`, () => this.queue(format), {
        class: "ld-button ld-quiet",
      }),
    );
    this.node = element("div", { class: "ld-root ld-chart-footer" }, this.description, ...buttons);
  }

  /** @param {ChartFooterData} data */
  show({ description, name }) {
    this.description.textContent = description;
    this.name = name.replaceAll(" ", "-");
  }

  /** @param {string} format */
  queue(format) {
    const save = () => this.save(format);
    this.saving = this.saving.then(save, save);
  }

  /** @param {string} format */
  async save(format) {
    const chart = this.node.closest('[data-testid="stVerticalBlock"]')?.querySelector(".js-plotly-plot");
    if (!chart) return; // it is being drawn
    // Streamlit has loaded Plotly by the time that there is a chart.
    await Reflect.get(window, "Plotly").downloadImage(chart, {
      format,
      filename: this.name,
      scale: format === "png" ? 3 : 1,
    });
  }
}
