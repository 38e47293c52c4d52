// What the editor tells its user about saving. The words are in parts/editor_shell.html.

export const area = document.getElementById("editor-notices");
const shown = new Map();

export function show(key, template, slots = {}) {
  const notice = document.getElementById(`notice-${template}`).content.firstElementChild.cloneNode(true);
  for (const slot of [notice, ...notice.querySelectorAll("[data-slot]")]) {
    if (slot.dataset.slot) {
      slot.textContent = slots[slot.dataset.slot];
    }
  }
  clear(key);
  shown.set(key, notice);
  area.append(notice);
  return notice;
}

export function clear(key) {
  shown.get(key)?.remove();
  shown.delete(key);
}

export function showState(state) {
  document.getElementById("save-state").textContent = area.dataset[state];
}
