// Keeps the session alive while someone uses the page, and keeps what they typed when it ends.
// The words are in parts/session.html.

const REPORT_PAUSE = 30_000;
// A form is sent at once only if the session was seen lately, and will outlast the journey.
const TRUSTED_FOR = 60_000;
const MARGIN = 20_000;

const dialog = document.getElementById("session-ended");
const tabs = new BroadcastChannel("session");
let safeUntil = safeWith(Number(dialog?.dataset.secondsLeft));
let reported = Date.now();
let wasTold = false;
let cleared = null;

function safeWith(secondsLeft) {
  return Date.now() + Math.min(1000 * secondsLeft - MARGIN, TRUSTED_FOR);
}

// Logging in again in another tab changes the token, so it is read afresh each time.
function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? dialog.dataset.csrf;
}

export function credentials() {
  return { "X-CSRFToken": csrfToken(), "X-Person": dialog.dataset.person };
}

// Resolves to false only when the server says that this person is logged out.
async function report() {
  reported = Date.now();
  const options = { method: "POST", headers: credentials(), redirect: "manual" };
  const response = await fetch(dialog.dataset.url, options).catch(() => null);
  if (response?.type === "opaqueredirect" || response?.status === 403) {
    safeUntil = 0;
    return false;
  }
  if (response?.ok) {
    safeUntil = safeWith((await response.json()).seconds_left);
    wasTold = false;
    dialog.close();
  }
  return true;
}

function tell() {
  wasTold = true;
  dialog.showModal();
}

// A self-saving editor has a notice of its own.
function tellOnce() {
  if (!wasTold && !document.getElementById("editor-notices")) {
    tell();
  }
}

async function check() {
  if (!(await report())) {
    tellOnce();
  }
}

function noteUse() {
  if (Date.now() - reported > REPORT_PAUSE) {
    check();
  }
}

async function guard(event) {
  const form = event.target;
  const token = form.querySelector("[name=csrfmiddlewaretoken]");
  if (!token || form.matches("[data-needs-no-session]")) {
    return;
  }
  token.value = csrfToken();
  if (form === cleared || Date.now() < safeUntil) {
    return;
  }
  event.preventDefault();
  event.stopImmediatePropagation();
  if (await report()) {
    cleared = form;
    form.requestSubmit(event.submitter);
    cleared = null;
  } else {
    tell();
  }
}

// Tells the other tabs who is logged in now, if anyone.
tabs.postMessage(dialog?.dataset.person ?? "");

if (dialog) {
  for (const use of ["keydown", "pointerdown", "input", "wheel"]) {
    document.addEventListener(use, noteUse, { capture: true, passive: true });
  }
  document.addEventListener("submit", guard, { capture: true });
  tabs.addEventListener("message", ({ data: person }) => {
    if (person !== dialog.dataset.person || safeUntil === 0) {
      check();
    }
  });
  document.addEventListener("htmx:configRequest", ({ detail }) => {
    Object.assign(detail.headers, credentials());
    if (detail.parameters.csrfmiddlewaretoken) {
      detail.parameters.csrfmiddlewaretoken = csrfToken();
    }
  });
  document.addEventListener("htmx:responseError", ({ detail }) => {
    if (detail.xhr.status === 401) {
      safeUntil = 0;
      tellOnce();
    }
  });
}
