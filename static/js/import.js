// A form that reads tables. Each change is posted by htmx, and the server draws what it understood.

const TYPING_PAUSE = 250;
const LARGEST = 10_000_000;

const [form, into, title, understood, tooLarge, failed] = [
  "form",
  "into",
  "title",
  "understood",
  "too-large",
  "failed",
].map((name) => document.getElementById(`import-${name}`));
const sources = [...form.querySelectorAll(".import-sources :is(input, textarea)")];
let timer;
let hadFocus = false;

// What is on show no longer stands for what is in the fields, so it may not be used.
function changed(pause) {
  clearTimeout(timer);
  htmx.trigger(form, "htmx:abort");
  understood.ariaBusy = "true";
  document.getElementById("import-use")?.setAttribute("disabled", "");
  if (new Blob(sources.map((source) => source.files?.[0] ?? source.value)).size > LARGEST) {
    return fail(tooLarge);
  }
  timer = setTimeout(() => htmx.trigger(form, "table-changed"), pause);
}

function clear(group, kept) {
  for (const source of sources.filter((it) => it !== kept && group?.contains(it))) {
    source.value = "";
  }
}

function fail(notice) {
  notice.hidden = false;
  // The hidden fields hold the answers given so far.
  understood.replaceChildren(...understood.querySelectorAll("[type=hidden]"));
  understood.ariaBusy = "false";
}

form.addEventListener("input", ({ target }) => {
  tooLarge.hidden = failed.hidden = true;
  // A table comes from a file or from pasted cells, whichever was given last.
  clear(target.closest(".import-sources"), target);
  // Arrow keys pass through radio buttons, so an answer waits for its button.
  if (target.type !== "radio") {
    changed(target.matches("select, [type=file]") ? 0 : TYPING_PAUSE);
  }
});

// An editor with several tables has a button for each. What was chosen for another is cleared.
document.addEventListener("click", ({ target }) => {
  const opener = target.closest("[data-opens=import-dialog][data-into]");
  if (opener && opener.dataset.into !== into.value) {
    form.reset();
    into.value = opener.dataset.into;
    title.textContent = opener.dataset.title;
    tooLarge.hidden = failed.hidden = true;
    understood.replaceChildren();
    changed(0);
  }
});

// A whole table goes through the table reader, which shows what it understood before storing it.
// A grid that "imports" sends any cells there, and one that goes "by-name" only a block of them.
const WHOLE_TABLE = { imports: /[\t\n]/, "by-name": /^(?=[^]*\n)[^]*?(?:[\t;]|\p{L}{2})/u };

function onPaste(event) {
  const cells = event.clipboardData.getData("text/plain");
  const grid = event.target.closest("[data-grid]");
  const opener = grid?.closest(".stack")?.querySelector("[data-opens=import-dialog]");
  if (opener && WHOLE_TABLE[grid.dataset.grid]?.test(cells.trim())) {
    event.preventDefault();
    const text = document.getElementById("import-text");
    opener.click();
    text.value = cells;
    text.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

document.addEventListener("paste", onPaste, { capture: true });

// A browser has no way of its own to take back a chosen file.
form.addEventListener("click", ({ target }) => {
  const group = target.closest("[data-clears]")?.closest("fieldset");
  if (group) {
    clear(group);
    changed(0);
  }
});

form.addEventListener("htmx:configRequest", () => {
  tooLarge.hidden = failed.hidden = true;
});

form.addEventListener("htmx:beforeSwap", (event) => {
  const { status } = event.detail.xhr;
  hadFocus = understood.contains(document.activeElement);
  if (status !== 200) {
    event.preventDefault();
    fail(status === 413 ? tooLarge : failed);
  }
});

form.addEventListener("htmx:afterSettle", () => {
  understood.ariaBusy = "false";
  if (hadFocus && !understood.contains(document.activeElement)) {
    const next = understood.querySelector("[type=radio], [role=region]");
    (next ?? understood.querySelector("select"))?.focus();
  }
});

form.addEventListener("htmx:sendError", () => fail(failed));
