// Keeps the session alive while someone uses the page, and keeps what they typed when it ends.
// The words are in parts/session.html.

const REPORT_PAUSE = 30_000;
// A form is sent at once unless the session may end before it arrives.
const MARGIN = 20_000;

const dialog = document.getElementById("session-ended");
let ends = Date.now() + 1000 * Number(dialog?.dataset.secondsLeft);
let reported = Date.now();
let wasTold = false;
let cleared = null;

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
    ends = 0;
    return false;
  }
  if (response?.ok) {
    ends = Date.now() + 1000 * (await response.json()).seconds_left;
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
  if (form === cleared || Date.now() < ends - MARGIN) {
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

if (dialog) {
  for (const use of ["keydown", "pointerdown", "input", "wheel"]) {
    document.addEventListener(use, noteUse, { capture: true, passive: true });
  }
  document.addEventListener("submit", guard, { capture: true });
  // Another tab may have logged out, or in again.
  window.addEventListener("focus", check);
  document.addEventListener("htmx:configRequest", ({ detail }) => {
    Object.assign(detail.headers, credentials());
    if (detail.parameters.csrfmiddlewaretoken) {
      detail.parameters.csrfmiddlewaretoken = csrfToken();
    }
  });
  document.addEventListener("htmx:responseError", ({ detail }) => {
    if (detail.xhr.status === 401) {
      ends = 0;
      tellOnce();
    }
  });
}
