// The editor's fields, each with the text that the server last had for it.

import { morphChildren } from "./morph.js";

const saved = new WeakMap();
// Fields whose edit was refused wait here, by id, until the person decides.
export const held = new Set();

export function textOf(field) {
  if (field.type === "checkbox") {
    return field.checked ? "on" : "";
  }
  return field.value;
}

export function setText(field, text) {
  if (field.type === "checkbox") {
    field.checked = text !== "";
  } else if (field.value !== text) {
    field.value = text;
  }
}

export function setSaved(field, text) {
  saved.set(field, text);
}

export function labelOf(field) {
  return field.getAttribute("aria-label") ?? field.labels[0].textContent.trim();
}

// Notes the text of fields that are new on the page, and returns them.
export function adopt(root) {
  const fresh = [...root.querySelectorAll("[data-field]")].filter((field) => !saved.has(field));
  for (const field of fresh) {
    saved.set(field, servedText(field));
  }
  return fresh;
}

// From the markup, since someone may have typed before this script had loaded.
function servedText(field) {
  if (field.type === "checkbox") {
    return field.defaultChecked ? "on" : "";
  }
  if (field.options) {
    return [...field.options].find((option) => option.defaultSelected)?.value ?? field.value;
  }
  return field.matches("input") ? field.defaultValue.replace(/[\r\n]/g, "") : field.defaultValue;
}

export function unsaved(root) {
  return [...root.querySelectorAll("[data-field]")].filter(
    (field) => textOf(field) !== saved.get(field) && !held.has(field.id),
  );
}

export function editOf(field) {
  return { field: field.id, was: saved.get(field), now: textOf(field) };
}

// Shows the server's reply to `edits`, without touching anything typed since they were sent.
export function redraw(root, html, edits) {
  const sent = new Map(edits.map((edit) => [edit.field, edit.now]));
  const wanted = document.createElement("template");
  wanted.innerHTML = html;
  morphChildren(root, wanted.content, (field, fresh, update) => {
    const [typed, theirs] = [textOf(field), textOf(fresh)];
    const isView = !field.hasAttribute("data-field");
    const isUntouched = typed === (sent.get(field.id) ?? saved.get(field));
    update();
    if (held.has(field.id)) {
      field.classList.add("conflict");
      setText(field, typed);
      return;
    }
    setText(field, isUntouched || isView ? theirs : typed);
    if (isUntouched || sent.has(field.id)) {
      saved.set(field, theirs);
    }
  });
}
