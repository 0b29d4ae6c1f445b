// Beneath a Plotly chart: its description, and buttons that save it.

class ChartFooter {
  constructor(host) {
    this.description = element("span");
    const save = (format) => window.Plotly.downloadImage(this.chart(), { format, filename: this.name, scale: format === "png" ? 3 : 1 });
    const buttons = ["svg", "png"].map((format) =>
      button(format.toUpperCase(), `Save the chart as ${format.toUpperCase()}`, () => save(format), { class: "ld-button ld-quiet" }),
    );
    this.node = element("div", { class: "ld-root ld-chart-footer" }, this.description, ...buttons);
    host.append(this.node);
  }

  show({ description, name }) {
    this.description.textContent = description;
    this.name = name.replaceAll(" ", "-");
  }

  chart() {
    return this.node.closest('[data-testid="stVerticalBlock"]').querySelector(".js-plotly-plot");
  }
}
