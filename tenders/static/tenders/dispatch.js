const POLL_MS = 10000;

async function pageAt(url) {
  const response = await fetch(url, { redirect: "error", signal: AbortSignal.timeout(20000) });
  if (!response.ok) throw new Error(response.statusText);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// Takes an element's content from another page, if its text differs. The keyboard keeps its place.
function copy(id, page) {
  const [here, there] = [document.getElementById(id), page.getElementById(id)];
  if (here.textContent === there.textContent) return;
  const focused = here.contains(document.activeElement) && document.activeElement.id;
  here.replaceChildren(...there.childNodes);
  if (focused) document.getElementById(focused)?.focus();
}

// A slow part comes after the page. If it fails, its link stays.
for (const part of document.querySelectorAll("[data-load]")) {
  pageAt(part.dataset.load).then((page) => copy(part.id, page), () => {});
}

async function refreshBoard() {
  if (document.getElementById("board-live").checked && !document.hidden) {
    const stale = document.getElementById("board-stale");
    try {
      const page = await pageAt(location.href);
      for (const id of ["board", "board-time", "board-summary"]) copy(id, page);
      stale.hidden = true;
    } catch {
      stale.hidden = false;
    }
  }
  setTimeout(refreshBoard, POLL_MS);
}

if (document.getElementById("board")) setTimeout(refreshBoard, POLL_MS);
