// Copies a secret that is shown once. Browsers give the clipboard only to HTTPS and localhost.

const field = document.getElementById("secret");
const button = document.getElementById("copy-secret");
const outcome = document.getElementById("copy-outcome");

button.addEventListener("click", async () => {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    outcome.textContent = button.dataset.done;
  } catch {
    outcome.textContent = button.dataset.failed;
  }
});
