// Swagger UI skips a heading level, leaves a list unnamed and puts links inside buttons.

const root = document.getElementById("swagger-ui");

function mend() {
  for (const heading of root.querySelectorAll("h3.opblock-tag")) {
    heading.ariaLevel = "2";
  }
  for (const list of root.querySelectorAll(".examples-select-element")) {
    list.ariaLabel = "Example";
  }
  for (const link of root.querySelectorAll("button a[href]")) {
    link.removeAttribute("href");
  }
}

new MutationObserver(mend).observe(root, { childList: true, subtree: true });
mend();
