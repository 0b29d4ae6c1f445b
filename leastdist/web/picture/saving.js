// Pictures as SVG and PNG files.

/** @import { Picture } from "./picture.js" */
import { button, element, escaped } from "../common/dom.js";

// biome-ignore format: a list to skim
const SAVED_STYLES = [
  "fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap",
  "stroke-linejoin", "opacity", "font-size", "font-family", "font-weight", "paint-order",
];

/**
 * One SVG document of the pictures as they lie on the screen, with their titles and their styles.
 * @param {Picture[]} pictures @param {string} background
 */
function svgDocument(pictures, background) {
  const boxes = pictures.map((picture) => picture.node.getBoundingClientRect());
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  const size = [
    Math.max(...boxes.map((box) => box.right)) - left,
    Math.max(...boxes.map((box) => box.bottom)) - top,
  ].map(Math.ceil);
  const parts = pictures.map(({ svg, caption, font, panel }) => {
    const copy = /** @type {SVGElement} */ (svg.cloneNode(true));
    const copies = copy.querySelectorAll("g, path, text");
    svg.querySelectorAll("g, path, text").forEach((node, index) => {
      const style = getComputedStyle(node);
      for (const name of SAVED_STYLES) copies[index].setAttribute(name, style.getPropertyValue(name));
      copies[index].removeAttribute("class");
    });
    const box = svg.getBoundingClientRect();
    const place = { x: box.left - left, y: box.top - top, width: box.width, height: box.height };
    for (const [name, value] of Object.entries(place)) copy.setAttribute(name, String(value));
    const look = `font-family="sans-serif" font-size="${font.size}" fill="${getComputedStyle(caption).color}"`;
    const title = caption.offsetHeight
      ? `<text x="${place.x}" y="${place.y - 5}" ${look}>${escaped(panel.plain_title)}</text>`
      : "";
    return title + new XMLSerializer().serializeToString(copy);
  });
  const open = `<svg xmlns="http://www.w3.org/2000/svg" width="${size[0]}" height="${size[1]}">`;
  return { size, text: `${open}<rect width="100%" height="100%" fill="${background}"/>${parts.join("")}</svg>` };
}

/** @param {Picture[]} pictures @param {string} format */
async function savePictures(pictures, format) {
  const { size, text } = svgDocument(pictures, getComputedStyle(pictures[0].canvas).backgroundColor);
  let href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  if (format === "png") {
    const image = element("img", { src: href });
    await image.decode();
    const canvas = element("canvas", { width: 3 * size[0], height: 3 * size[1] });
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    href = canvas.toDataURL("image/png");
  }
  element("a", { href, download: `${pictures[0].panel.key.replaceAll(" ", "-")}.${format}` }).click();
}

/** @param {() => Picture[]} pictures */
export function saveButtons(pictures) {
  return ["svg", "png"].map((format) =>
    button(
      format.toUpperCase(),
      `Save the picture as ${format.toUpperCase()}`,
      () => savePictures(pictures(), format),
      { class: "ld-button ld-quiet" },
    ),
  );
}
