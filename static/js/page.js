// Small behaviours that every page has: menus, dialogs, and fields to copy from.

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(except)) {
      menu.open = false;
    }
  }
}

document.addEventListener("click", ({ target }) => {
  closeMenus(target);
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
    closeMenus(null);
  }
});

document.querySelector("form [aria-invalid=true]")?.focus();
