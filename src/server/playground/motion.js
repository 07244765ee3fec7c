// Animates the step from one picture to the next: boxes slide to their new places, and what is new fades in.

const TIMING = { duration: 220, easing: "ease-out" };
/** Measuring more would delay the picture. */
const MOST_PARTS = 1500;

/**
 * Each node, group, edge and label with a key that is the same in the next picture. A line's key holds its path.
 * @param {SVGSVGElement} svg
 * @returns {[string, Element][]}
 */
function partsOf(svg) {
  const parts = svg.querySelectorAll(".node, .group, .edge, .arrowhead, .edge-label");
  const keyOf = (/** @type {Element} */ part) => JSON.stringify([part.classList[0], ...["data-id", "data-source", "data-target", "d"].map((name) => part.getAttribute(name))]);
  return parts.length > MOST_PARTS ? [] : [...parts].map((part) => [keyOf(part), part]);
}

/** @param {Element} part */
export function centreOf(part) {
  const { x, y, width, height } = part.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

/**
 * Where each part is on the screen.
 * @param {SVGSVGElement} svg
 */
export function placesIn(svg) {
  return new Map(partsOf(svg).map(([key, part]) => [key, centreOf(part)]));
}

/**
 * @param {ReturnType<typeof placesIn>} before
 * @param {SVGSVGElement} svg
 * @param {number} zoom Pixels for each unit of the picture.
 */
export function animateFrom(before, svg, zoom) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const moves = partsOf(svg).map(([key, part]) => ({ part, from: before.get(key), to: centreOf(part) }));
  for (const { part, from, to } of moves) {
    if (!from) part.animate({ opacity: [0, 1] }, TIMING);
    else if (Math.hypot(from.x - to.x, from.y - to.y) > 0.5) part.animate({ translate: [`${(from.x - to.x) / zoom}px ${(from.y - to.y) / zoom}px`, "0 0"] }, TIMING);
  }
}
