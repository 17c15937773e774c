// Takes the keyboard to the first field that has an error.
document.querySelector("[aria-invalid=true]")?.focus();

// Refuses a file that is too large before it is sent. The server checks again.
for (const input of document.querySelectorAll("input[data-max-bytes]")) {
  input.addEventListener("change", () => {
    const tooLarge = [...input.files].some((file) => file.size > Number(input.dataset.maxBytes));
    input.setCustomValidity(tooLarge ? input.dataset.tooLarge : "");
    if (tooLarge) input.reportValidity();
  });
}
