// Gives the page's faults: whatever axe finds, and sideways overflow.
async () => {
  const each = (selector, act) => document.querySelectorAll(selector).forEach(act);
  each("details:not(.menu)", (it) => (it.open = true));
  each("main [hidden]", (it) => (it.hidden = false));
  await document.fonts.ready;
  const excess = document.documentElement.scrollWidth - document.documentElement.clientWidth;

  // A row with the elements and classes of an earlier one would only repeat its faults.
  const shapes = new Set();
  each("tbody, tr, li, option, .tile", (row) => {
    const shape = [row.parentNode, row, ...row.querySelectorAll("*")]
      .map((it) => [it.tagName, it.classList, it.getAttributeNames(), !it.textContent.trim()])
      .join();
    if (shapes.has(shape) && row.previousElementSibling) {
      row.remove();
    }
    shapes.add(shape);
  });

  // These are laid out in the page, since axe cannot judge what another element covers.
  each("details.menu, dialog", (it) => (it.open = true));
  each(".menu-items, dialog", (it) => (it.style.position = "static"));
  const options = { resultTypes: ["violations"], preload: false, selectors: false };
  const faults = (await axe.run(options)).violations.flatMap(({ id, impact, nodes }) =>
    nodes.map((it) => `${id} (${impact}) ${it.html.slice(0, 160)}`),
  );
  return excess > 0 ? [...faults, `overflows by ${excess} px`] : faults;
};
