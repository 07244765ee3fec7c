// A control for each option, made from the OpenAPI document.

import { inWords, make } from "./dom.js";

/**
 * @typedef {{ name: string, description: string, schema: { type: string, enum?: string[] } }} Parameter
 * @typedef {{ paths: Record<string, { post?: { parameters: Parameter[] } }>, components: { schemas: Record<string, any> } }} OpenApi
 */

const ROUTE = "/v1/layout/";

/**
 * The parameters that are no options, but say how a file is read.
 * @param {string} problem
 */
function readingParameters(problem) {
  return problem === "hierarchy" ? ["from", "columns", "relations"] : ["from", "columns"];
}

/** @param {OpenApi} api */
export function problemsOf(api) {
  return Object.keys(api.paths).flatMap((path) => (path.startsWith(ROUTE) ? [path.slice(ROUTE.length)] : []));
}

/**
 * An option's value as it is written in a query.
 * @param {any} value
 * @returns {string}
 */
export function asText(value) {
  if (Array.isArray(value)) return value.join(",");
  if (value?.width) return `${value.width}x${value.height}`;
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export class Controls {
  /**
   * @param {HTMLFormElement} form
   * @param {OpenApi} api
   */
  constructor(form, api) {
    this.form = form;
    this.api = api;
    form.addEventListener("submit", (event) => event.preventDefault());
  }

  /**
   * A control left empty sends nothing, so that options in the text count.
   * @param {string} problem
   */
  show(problem) {
    const { properties } = this.api.components.schemas[`${problem[0].toUpperCase()}${problem.slice(1)}Options`];
    const parameters = this.api.paths[ROUTE + problem].post?.parameters ?? [];
    const controls = parameters.flatMap(({ name, description, schema }) => {
      // The page's own switch sets the theme.
      if (!(name in properties || readingParameters(problem).includes(name)) || name === "theme") return [];
      const { default: given, oneOf = [] } = properties[name] ?? {};
      const usual = given ?? oneOf.find((/** @type {any} */ one) => one.default)?.default;
      const hint = usual === undefined || usual === null ? "" : asText(usual);
      const choices = schema.enum ?? (schema.type === "boolean" ? ["true", "false"] : undefined);
      const form = /As `(.*?)`/.exec(description)?.[1];
      const control = choices
        ? make("select", { name }, new Option(hint ? `(${hint})` : "(default)", ""), ...choices.map((choice) => new Option(choice)))
        : make("input", { name, placeholder: hint || (form ? `e.g. ${form}` : ""), inputMode: schema.type === "number" ? "decimal" : "text" });
      return [make("label", { title: description.replaceAll("`", "") }, inWords(name), control)];
    });
    this.form.replaceChildren(...controls);
  }

  /** @param {string} name */
  control(name) {
    const control = this.form.elements.namedItem(name);
    return control instanceof HTMLInputElement || control instanceof HTMLSelectElement ? control : undefined;
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  set(name, value) {
    const control = this.control(name);
    if (control) control.value = asText(value);
  }

  /** @returns {Record<string, string>} */
  values() {
    const entries = [...new FormData(this.form)].map(([name, value]) => [name, String(value).trim()]);
    return Object.fromEntries(entries.filter(([, value]) => value));
  }

  /** The default first. */
  methods() {
    const control = this.control("method");
    return control instanceof HTMLSelectElement ? [...control.options].slice(1).map((option) => option.value) : [];
  }
}
