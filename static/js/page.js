// Small behaviours that every page has: menus, dialogs, and fields to copy from.

import "./session.js";

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(except)) {
      menu.open = false;
    }
  }
}

document.addEventListener("click", ({ target }) => {
  // A download leaves the page in place, so its menu must close itself.
  closeMenus(target.closest("a[href]") ? null : target);
  const opener = target.closest("[data-opens]");
  if (opener) {
    const dialog = document.getElementById(opener.dataset.opens);
    dialog.dataset.target = opener.dataset.target ?? "";
    dialog.showModal();
  }
  target.closest("[data-closes]")?.closest("dialog").close();
  target.closest("[data-select-all]")?.select();
});

document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") {
    document.activeElement.closest("details.menu")?.querySelector("summary").focus();
    closeMenus(null);
  }
});

// An open menu would cover what the keyboard has moved on to.
document.addEventListener("focusin", ({ target }) => closeMenus(target));

// A one-line field would join pasted cells with spaces, and make 100 and 200 into 100 200.
document.addEventListener("paste", (event) => {
  const cells = event.clipboardData.getData("text/plain").trim().split(/[\t\r\n]+/);
  if (cells.length > 1 && !event.defaultPrevented && event.target.matches("input[type=text]")) {
    event.preventDefault();
    const field = event.target;
    field.setRangeText(cells.join("; "), field.selectionStart, field.selectionEnd, "end");
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

document.querySelector("form [aria-invalid=true]")?.focus();
