// Keeps a page current: it fetches the page again and swaps in the parts that changed. Everything else works without it.
const pause = 2000;
const notice = document.getElementById("notice");
let timer, request;

function swap(part, fresh) {
  if (!part || part.innerHTML === fresh.innerHTML) return;
  const focused = part.contains(document.activeElement) ? document.activeElement.id : "";
  const scrolled = part.querySelector(".scroll")?.scrollLeft;
  part.replaceChildren(...fresh.childNodes);
  part.querySelector(".scroll")?.scrollTo(scrolled ?? 0, 0);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

function say(text) {
  // A screen reader announces every write.
  if (notice.textContent !== text) notice.textContent = text;
}

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  if (document.hidden) return;
  const { signal } = (request = new AbortController());
  try {
    const deadline = AbortSignal.any([signal, AbortSignal.timeout(30000)]);
    const response = await fetch(location.href, { headers: { Accept: "text/html" }, signal: deadline });
    if (response.status === 401) return location.reload();
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (response.ok) {
      for (const fresh of page.querySelectorAll("[data-live]")) swap(document.getElementById(fresh.id), fresh);
      document.title = page.title;
    }
    say(response.ok ? "" : page.querySelector("[role=alert]")?.textContent ?? `The silo answers ${response.status}. Trying again.`);
  } catch {
    if (signal.aborted) return;
    say("The silo does not answer, so this is how things last stood. Trying again.");
  }
  timer = setTimeout(refresh, pause);
}

document.addEventListener("change", ({ target }) => {
  if (!target.form?.matches(".choices")) return;
  history.replaceState(null, "", "?" + new URLSearchParams(new FormData(target.form)));
  refresh();
});
document.addEventListener("visibilitychange", refresh);
timer = setTimeout(refresh, pause);
