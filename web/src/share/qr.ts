import { encode, type QrCodeGenerateResult } from "uqr";

/** The bytes in the largest QR code, at the lowest level of error correction. */
export const mostInCode = 2953;

const namespace = "http://www.w3.org/2000/svg";
/** In CSS pixels: the width that a code aims at, and the smallest square that readers tell apart. */
const [usualWidth, leastSquare] = [304, 3];

/** Draws a link as a QR code, with the quiet zone that readers need. */
export function qrCode(link: string): SVGElement {
  const from = (minVersion: number): QrCodeGenerateResult =>
    encode(link, { ecc: "L", boostEcc: true, border: 4, minVersion });
  const smallest = from(1);
  // jsQR, which many web scanners use, misplaces the alignment marks of version 23.
  const { data, size } = smallest.version === 23 ? from(24) : smallest;
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  const path = document.createElementNS(namespace, "path");
  path.setAttribute("d", squares.join(""));
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", `0 0 ${size} ${size}`);
  // Squares of a whole number of pixels are all the same size.
  svg.style.setProperty("--width", `${size * Math.max(leastSquare, Math.round(usualWidth / size))}px`);
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", "QR code of the link");
  svg.append(path);
  return svg;
}
