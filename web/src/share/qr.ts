import { encode } from "uqr";

/** The bytes in the largest QR code, at the lowest level of error correction. */
export const mostInCode = 2953;

const namespace = "http://www.w3.org/2000/svg";

/** Draws a link as a QR code, with the quiet zone that readers need. */
export function qrCode(link: string): SVGElement {
  const { data, size } = encode(link, { ecc: "L", boostEcc: true, border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  const path = document.createElementNS(namespace, "path");
  path.setAttribute("d", squares.join(""));
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", `0 0 ${size} ${size}`);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", "QR code of the link");
  svg.append(path);
  return svg;
}
