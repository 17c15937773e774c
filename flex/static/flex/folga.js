// Takes the keyboard to the first field that has an error.
document.querySelector("[aria-invalid=true]")?.focus();
