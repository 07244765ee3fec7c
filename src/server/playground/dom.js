/**
 * The one element that a selector names.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [root]
 * @returns {T}
 */
export function find(selector, type, root = document) {
  const found = root.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * A new element. Strings among its children stay text.
 * @param {keyof HTMLElementTagNameMap} name
 * @param {Record<string, string>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
export function make(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

/**
 * `levelGap` as "level gap".
 * @param {string} name
 */
export function inWords(name) {
  return name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}
