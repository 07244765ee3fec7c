// Shows a picture, and pans and zooms it by pointer, wheel, pinch and keyboard.

import { animateFrom, centreOf, placesIn } from "./motion.js";

/**
 * @typedef {object} Handles What in a picture can be used.
 * @property {string} selector
 * @property {(id: string) => boolean} [activate] Returns whether a new picture will follow.
 * @property {(id: string, by: [number, number]) => void} [move]
 */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const CLICK_SLACK = 4;
/** Below this zoom, text of the usual size is under 9 pixels high. */
const LEAST_READABLE_ZOOM = 0.65;
/** At this it is 12 pixels high. */
const COMFORTABLE_ZOOM = 0.85;

/** @param {Element} element */
const idOf = (element) => element.closest("[data-id]")?.getAttribute("data-id") ?? "";

/**
 * The middle of a window of this extent that is as near to `wanted` as it can be, and shows the most of a range.
 * @param {number} wanted
 * @param {number} extent
 * @param {number} start
 * @param {number} end
 */
function middleWithin(wanted, extent, start, end) {
  if (extent >= end - start) return (start + end) / 2;
  return Math.min(Math.max(wanted, start + extent / 2), end - extent / 2);
}

export class Viewer {
  /** @type {SVGSVGElement | undefined} */
  #svg;
  /** @type {Handles | undefined} */
  #handles;
  #whole = new DOMRect(0, 0, 1, 1);
  /** The picture's point in the middle, and pixels per unit. Until it is moved, the view follows the picture. */
  #view = { x: 0, y: 0, zoom: 1, isMoved: false };
  /** @type {Map<number, { x: number, y: number }>} */
  #pointers = new Map();
  /** @type {{ handle: SVGElement | null, x: number, y: number } | undefined} */
  #grip;
  /** @type {string | undefined} The node that was opened or closed. The next picture has it where this one does. */
  #anchor;

  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    new ResizeObserver(() => this.#apply()).observe(frame);
    frame.addEventListener("pointerdown", (event) => this.#press(event));
    frame.addEventListener("pointermove", (event) => this.#drag(event));
    frame.addEventListener("pointerup", (event) => this.#release(event));
    frame.addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    frame.addEventListener("keydown", (event) => this.#key(event));
    frame.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event);
    });
  }

  /**
   * @param {string} text
   * @param {Handles} [handles]
   * @param {boolean} [isUpdate] It has the coordinates of the last picture, so the view holds still and the change is animated.
   */
  show(text, handles, isUpdate = false) {
    const anchoredAt = this.#centreOfAnchor();
    const before = (isUpdate || anchoredAt) && this.#svg ? placesIn(this.#svg) : undefined;
    const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    if (!(svg instanceof SVGSVGElement)) return;
    const focused = document.activeElement;
    const focusedId = focused && focused !== this.frame && this.frame.contains(focused) ? idOf(focused) : undefined;
    [this.#svg, this.#handles, this.#whole] = [svg, handles, DOMRect.fromRect(svg.viewBox.baseVal)];
    // The title would pop up over the whole picture, and an image's parts cannot be reached.
    svg.querySelector("title")?.remove();
    svg.setAttribute("role", "group");
    this.frame.replaceChildren(svg);
    for (const handle of handles ? svg.querySelectorAll(handles.selector) : []) {
      handle.classList.add("handle");
      handle.setAttribute("tabindex", "0");
      handle.setAttribute("role", "button");
      handle.setAttribute("aria-label", handle.querySelector("text")?.textContent || idOf(handle));
      if (idOf(handle) === focusedId && handle instanceof SVGElement) handle.focus({ preventScroll: true });
    }
    this.#apply(Boolean(anchoredAt) || (isUpdate && this.#showsWhole()));
    const movedTo = this.#centreOfAnchor();
    if (anchoredAt && movedTo) this.#pan(movedTo.x - anchoredAt.x, movedTo.y - anchoredAt.y);
    this.#anchor = undefined;
    if (before) animateFrom(before, svg, this.#view.zoom);
  }

  /** @param {string} id */
  node(id) {
    return this.frame.querySelector(`.node[data-id="${CSS.escape(id)}"]`);
  }

  #centreOfAnchor() {
    const node = this.#anchor === undefined ? null : this.node(this.#anchor);
    return node ? centreOf(node) : undefined;
  }

  /** @param {Element} handle */
  #activate(handle) {
    if (this.#handles?.activate?.(idOf(handle))) this.#anchor = idOf(handle);
  }

  /**
   * Brings a part of the picture as near to the middle as the picture reaches, at a size that can be read.
   * @param {Element} part
   */
  reveal(part) {
    this.#view.zoom = Math.max(this.#view.zoom, COMFORTABLE_ZOOM);
    this.#pan(0, 0);
    const [at, middle] = [centreOf(part), centreOf(this.frame)];
    const [{ x, y, zoom }, whole] = [this.#view, this.#whole];
    this.#view.x = middleWithin(x + (at.x - middle.x) / zoom, this.frame.clientWidth / zoom, whole.left, whole.right);
    this.#view.y = middleWithin(y + (at.y - middle.y) / zoom, this.frame.clientHeight / zoom, whole.top, whole.bottom);
    this.#apply();
  }

  isReadable() {
    return this.#view.zoom >= LEAST_READABLE_ZOOM;
  }

  #showsWhole() {
    const [{ x, y, zoom }, whole] = [this.#view, this.#whole];
    const [halfWidth, halfHeight] = [this.frame.clientWidth / zoom / 2, this.frame.clientHeight / zoom / 2];
    return x - halfWidth <= whole.left && whole.right <= x + halfWidth && y - halfHeight <= whole.top && whole.bottom <= y + halfHeight;
  }

  showAll() {
    this.#anchor = undefined;
    this.#view.isMoved = false;
    this.#apply();
  }

  /**
   * @param {number} factor
   * @param {{ clientX: number, clientY: number }} [around] The point that stays in place.
   */
  zoomBy(factor, around) {
    const { x, y, width, height } = this.frame.getBoundingClientRect();
    const [right, down] = around ? [around.clientX - x - width / 2, around.clientY - y - height / 2] : [0, 0];
    this.#pan(right, down);
    this.#view.zoom = Math.min(Math.max(this.#view.zoom * factor, this.#fitting() / 4), Math.max(16, 16 * this.#fitting()));
    this.#pan(-right, -down);
  }

  #fitting() {
    return Math.min(this.frame.clientWidth / this.#whole.width, this.frame.clientHeight / this.#whole.height) || 1;
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  #pan(right, down) {
    const { x, y, zoom } = this.#view;
    this.#view = { x: x + right / zoom, y: y + down / zoom, zoom, isMoved: true };
    this.#apply();
  }

  #apply(holdsStill = false) {
    if (!this.#view.isMoved && !holdsStill) {
      const { x, y, width, height } = this.#whole;
      // Text is not blown up; bare points have no natural size.
      const most = this.#svg?.querySelector("text") ? 1.25 : Infinity;
      this.#view = { x: x + width / 2, y: y + height / 2, zoom: Math.min(this.#fitting(), most), isMoved: false };
    }
    const { x, y, zoom } = this.#view;
    const [width, height] = [this.frame.clientWidth / zoom, this.frame.clientHeight / zoom];
    this.#svg?.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button) return;
    this.frame.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    const handle = event.target instanceof Element && this.#pointers.size === 1 ? event.target.closest(".handle") : null;
    this.#grip = { handle: handle instanceof SVGElement ? handle : null, x: event.clientX, y: event.clientY };
  }

  /** @param {PointerEvent} event */
  #drag({ pointerId, clientX: x, clientY: y }) {
    const [last, grip] = [this.#pointers.get(pointerId), this.#grip];
    if (!last || !grip) return;
    this.#pointers.set(pointerId, { x, y });
    const other = [...this.#pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const factor = Math.hypot(x - other.x, y - other.y) / Math.hypot(last.x - other.x, last.y - other.y);
      if (Number.isFinite(factor)) this.zoomBy(factor, { clientX: other.x, clientY: other.y });
    } else if (grip.handle && this.#handles?.move) {
      grip.handle.setAttribute("transform", `translate(${(x - grip.x) / this.#view.zoom} ${(y - grip.y) / this.#view.zoom})`);
    } else if (Math.hypot(x - grip.x, y - grip.y) > CLICK_SLACK) {
      grip.handle = null;
      this.#pan(last.x - x, last.y - y);
    }
  }

  /** @param {PointerEvent} event */
  #release({ pointerId, clientX, clientY }) {
    if (!this.#pointers.delete(pointerId) || !this.#grip?.handle) return;
    const { handle, x, y } = this.#grip;
    if (Math.hypot(clientX - x, clientY - y) <= CLICK_SLACK) {
      handle.removeAttribute("transform");
      this.#activate(handle);
    } else {
      this.#move(handle, [(clientX - x) / this.#view.zoom, (clientY - y) / this.#view.zoom]);
    }
  }

  /**
   * The view is held still, so that what was moved stays under the hand.
   * @param {Element} handle
   * @param {[number, number]} by
   */
  #move(handle, by) {
    this.#view.isMoved = true;
    this.#handles?.move?.(idOf(handle), by);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const handle = event.target instanceof Element ? event.target.closest(".handle") : null;
    const [arrow, step] = [ARROWS[event.key], 10 / this.#view.zoom];
    if (arrow && handle && this.#handles?.move) this.#move(handle, [arrow[0] * step, arrow[1] * step]);
    else if (arrow) this.#pan(40 * arrow[0], 40 * arrow[1]);
    else if (handle && ["Enter", " "].includes(event.key)) this.#activate(handle);
    else if (["+", "=", "-"].includes(event.key)) this.zoomBy(event.key === "-" ? 0.8 : 1.25);
    else if (event.key === "0") this.showAll();
    else return;
    event.preventDefault();
  }
}
