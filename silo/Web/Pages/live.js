// Keeps a page current: it fetches the page again and swaps in the parts that changed.
// Everything else works without it.
const pauseMilliseconds = 2000;
const timeoutMilliseconds = 30000;
const notice = document.getElementById("notice");
let timer;
let request;

// Replaces what a part holds, and keeps the reader's focus and sideways scroll within it.
function swap(part, fresh) {
  if (!part || part.innerHTML === fresh.innerHTML) return;
  const focusedId = part.contains(document.activeElement) ? document.activeElement.id : "";
  const scrollLeft = part.querySelector(".scroll")?.scrollLeft ?? 0;
  part.replaceChildren(...fresh.childNodes);
  part.querySelector(".scroll")?.scrollTo(scrollLeft, 0);
  if (focusedId) document.getElementById(focusedId)?.focus({ preventScroll: true });
}

function showNotice(text) {
  // A screen reader announces every write.
  if (notice.textContent !== text) notice.textContent = text;
}

function showPage(page) {
  for (const fresh of page.querySelectorAll("[data-live]")) {
    swap(document.getElementById(fresh.id), fresh);
  }
  document.title = page.title;
  showNotice("");
}

function showError(page, status) {
  const reason = page.querySelector("[role=alert]")?.textContent;
  showNotice(reason ?? `The silo answers ${status}. Trying again.`);
}

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  if (document.hidden) return;
  request = new AbortController();
  const superseded = request.signal;
  try {
    const signal = AbortSignal.any([superseded, AbortSignal.timeout(timeoutMilliseconds)]);
    const response = await fetch(location.href, { headers: { Accept: "text/html" }, signal });
    if (response.status === 401) {
      // The session has ended, and reloading shows the sign-in form.
      location.reload();
      return;
    }
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (response.ok) {
      showPage(page);
    } else {
      showError(page, response.status);
    }
  } catch {
    if (superseded.aborted) return;
    showNotice("The silo does not answer, so this is how things last stood. Trying again.");
  }
  timer = setTimeout(refresh, pauseMilliseconds);
}

document.addEventListener("change", ({ target }) => {
  if (!target.form?.matches(".choices")) return;
  history.replaceState(null, "", "?" + new URLSearchParams(new FormData(target.form)));
  refresh();
});
document.addEventListener("visibilitychange", refresh);
timer = setTimeout(refresh, pauseMilliseconds);
