// Search, "choose all" and "choose none" for a long list of check boxes.
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

for (const list of document.querySelectorAll("[data-choices]:has([data-search])")) {
  const items = [...list.querySelectorAll("[type=checkbox]")].map((box) => ({
    box,
    row: box.closest("tr, div"),
    text: plain(box.closest("label").textContent),
  }));
  const search = list.querySelector("[data-search]");
  search.addEventListener("input", () => {
    const words = plain(search.value).split(/\s+/);
    for (const { row, text } of items) row.hidden = !words.every((word) => text.includes(word));
  });
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  for (const button of list.querySelectorAll("[data-choose]")) {
    button.addEventListener("click", () => {
      const all = button.dataset.choose === "all";
      for (const { box, row } of items) box.checked = all && (box.checked || !row.hidden);
      list.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }
}
