// Checks a copy of a report by its hash. The file itself never leaves the browser.

import { sha256 } from "./sha256.js";

const LARGEST_FILE = 200_000_000;

const form = document.getElementById("by-hash");
const picker = document.getElementById("file");
const unreadable = document.getElementById("unreadable");

async function hashOf(file) {
  if (file.size > LARGEST_FILE) {
    throw new RangeError("too large");
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  // Browsers give crypto.subtle only to HTTPS and localhost, and laboratories often use neither.
  const digest = crypto.subtle ? await crypto.subtle.digest("SHA-256", bytes) : sha256(bytes);
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

picker.addEventListener("change", async () => {
  const [file] = picker.files;
  if (!file) {
    return;
  }
  // The answer for the last file must not stand beside this one.
  document.querySelector("[data-verdict]")?.remove();
  unreadable.hidden = true;
  try {
    const hash = await hashOf(file);
    const address = new URL(form.action);
    address.search = new URLSearchParams({ hash });
    const isShown = address.search === location.search;
    location.assign(address);
    if (isShown) {
      location.reload();
    }
  } catch {
    unreadable.hidden = false;
  }
});

document.getElementById("chooser").hidden = false;
document.querySelector("#typed-hash:not([data-stays])")?.removeAttribute("open");
