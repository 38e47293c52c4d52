// A self-saving editor. Each changed field is sent with the text that it started from; the server
// saves those that nobody else has changed, and answers with the whole editor drawn again.
//
// data-field   a saved field, named by its id      data-view    a choice that is not saved
// data-action  a button, with data-target and data-argument
// data-sets    a button that sets a view choice to its data-argument, or clears it if expanded
// data-grid    a table that takes pasted cells; with a value, it leaves them to import.js
// data-poll    ask again shortly
// data-goes-to a button that puts the focus in the field with that id
// data-after-saving  a form that waits for the draft to be saved, and sends its version

import { adopt, editOf, held, labelOf, redraw, setSaved, setText, textOf, unsaved } from "./fields.js";
import * as notices from "./notices.js";
import { credentials } from "./session.js";

const TYPING_PAUSE = 150;
const POLL_PAUSE = 400;
const RETRY_PAUSE = 2000;

const root = document.getElementById("editor");
const view = {};
let queue = Promise.resolve();
let waiting = 0;
let timer;

function later(pause) {
  clearTimeout(timer);
  timer = setTimeout(sync, pause);
}

// One request at a time, so that replies arrive in the order of their edits.
function sync(action = null) {
  clearTimeout(timer);
  waiting += 1;
  root.ariaBusy = "true";
  queue = queue
    .then(() => exchange(action))
    .catch(() => fail("offline"))
    .finally(() => {
      waiting -= 1;
      root.ariaBusy = String(waiting > 0 || unsaved(root).length > 0);
    });
  return queue;
}

async function exchange(action) {
  const fields = unsaved(root);
  const edits = fields.map(editOf);
  const response = await fetch(root.dataset.url, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...credentials() },
    body: JSON.stringify({ edits, action, view }),
  });
  if (response.redirected || response.status === 403) {
    return fail("login");
  }
  if (response.status === 503) {
    return fail("offline");
  }
  const reply = await response.json();
  if (reply.errors) {
    notices.showState("unsaved");
    return notices.show("trouble", "refusal", { message: reply.errors[0].message });
  }
  notices.clear("trouble");
  for (const conflict of reply.conflicts) {
    hold(fields.find((field) => field.id === conflict.field), conflict.theirs);
  }
  draw(reply, edits, action);
}

function draw(reply, edits, action) {
  const typedSince = unsaved(root).filter(
    (field) => textOf(field) !== edits.find((edit) => edit.field === field.id)?.now,
  );
  redraw(root, reply.html, edits);
  for (const field of typedSince.filter((it) => !it.isConnected)) {
    hold(field, null);
  }
  const fresh = adopt(root);
  if (action && !typedSince.length) {
    const isAdrift = document.activeElement === document.body;
    (fresh[0] ?? (isAdrift ? document.getElementById("undo") : null))?.focus({ preventScroll: !fresh[0] });
  }
  if (reply.refusal) {
    notices.show("refusal", "refusal", { message: reply.refusal });
  } else if (edits.length || action) {
    notices.clear("refusal");
  }
  if (reply.edited_by && reply.version !== Number(root.dataset.version)) {
    notices.show("colleague", "colleague", { name: reply.edited_by });
    setTimeout(() => notices.clear("colleague"), 8000);
  }
  root.dataset.version = reply.version;
  if (edits.length || action) {
    notices.showState(held.size ? "unsaved" : "saved");
  }
  if (unsaved(root).length) {
    notices.showState("saving");
    later(TYPING_PAUSE);
  } else if (root.querySelector("[data-poll]")) {
    later(POLL_PAUSE);
  }
}

function fail(notice) {
  notices.show("trouble", notice);
  notices.showState("unsaved");
  later(RETRY_PAUSE);
}

// Keeps a refused edit in view until its typist chooses between it and the other person's.
function hold(field, theirs) {
  const shown = (text) => [...(field.options ?? [])].find((it) => it.value === text)?.text ?? text;
  const slots = { label: labelOf(field), mine: shown(textOf(field)), theirs: shown(theirs) };
  const notice = notices.show(field.id, theirs === null ? "gone" : "conflict", slots);
  held.add(field.id);
  notice.addEventListener("click", ({ target }) => {
    if (target.dataset.keep) {
      held.delete(field.id);
      notices.clear(field.id);
      setSaved(field, theirs ?? textOf(field));
      if (target.dataset.keep === "theirs" && theirs !== null) {
        setText(field, theirs);
      }
      notices.showState(held.size ? "unsaved" : "saved");
      sync();
    }
  });
}

function isSafe() {
  return !unsaved(root).length && !held.size;
}

async function afterSaving(event, proceed) {
  event.preventDefault();
  await (unsaved(root).length ? sync() : queue);
  if (isSafe()) {
    proceed();
  } else {
    event.target.closest("dialog")?.close();
  }
}

root.addEventListener("input", ({ target }) => {
  if (target.matches("[data-view]")) {
    view[target.dataset.view] = target.value;
  } else {
    notices.showState("saving");
  }
  root.ariaBusy = "true";
  later(target.matches("select, [type=checkbox]") ? 0 : TYPING_PAUSE);
});

// A name wraps when it is long, but is still one line of text.
root.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("textarea.quiet")) {
    event.preventDefault();
  }
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && event.target.matches("table[data-grid] input")) {
    event.preventDefault();
    moveInColumn(event.target.closest("td"), step);
  }
});

function moveInColumn(cell, step) {
  const rows = [...cell.closest("table").tBodies];
  const row = rows[rows.indexOf(cell.closest("tbody")) + step];
  const field = row?.rows[0].cells[cell.cellIndex].querySelector("input");
  field?.focus();
  field?.select();
}

root.addEventListener("paste", (event) => {
  const cells = event.clipboardData.getData("text/plain");
  const grid = event.target.closest("[data-grid]");
  if (grid?.dataset.grid === "" && /[\t\n]/.test(cells.trim())) {
    event.preventDefault();
    sync({ name: "paste", target: event.target.id, argument: cells });
  }
});

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-action], [data-sets], [data-goes-to]");
  const link = event.target.closest("a[href]:not([target], [href^='#'])");
  if (button) {
    press(button);
  } else if (link && !event.ctrlKey && !event.metaKey && !held.size && (waiting || !isSafe())) {
    afterSaving(event, () => location.assign(link.href));
  }
});

async function press(button) {
  const { action, sets, goesTo, argument = "" } = button.dataset;
  if (sets) {
    view[sets] = button.ariaExpanded === "true" ? "" : argument;
  }
  if (goesTo) {
    return goTo(goesTo);
  }
  const target = button.closest("[data-target]")?.dataset.target ?? "";
  return sync(action ? { name: action, target, argument } : null);
}

// A field among a row's folded options is drawn only once that row is opened.
async function goTo(id) {
  if (!document.getElementById(id)) {
    Object.assign(view, { open: id.slice(0, id.lastIndexOf(".")), find: id });
    await sync();
    delete view.find;
    for (const { dataset } of root.querySelectorAll("[data-shows]")) {
      view[dataset.shows] = dataset.argument;
    }
  }
  const found = document.getElementById(id);
  const field = found?.querySelector("[data-field]") ?? found;
  for (let fold = field?.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  field?.focus();
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.matches("[data-after-saving]")) {
    afterSaving(event, () => {
      form.elements.version.value = root.dataset.version;
      form.submit();
    });
  }
});

window.addEventListener("beforeunload", (event) => {
  if (!isSafe()) {
    event.preventDefault();
  }
});

// Coming back to the tab shows what colleagues have changed meanwhile.
document.addEventListener("visibilitychange", () => sync());

adopt(root);
if (unsaved(root).length || root.querySelector("[data-poll]")) {
  later(TYPING_PAUSE);
}
