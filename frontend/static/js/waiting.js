// While a part of the page waits for a worker, keeps that part up to date.

import { fetchPage } from "./fetching.js";

const POLL_MS = 1000;

for (let waiting; (waiting = document.querySelector("[data-waiting]")?.closest("[data-live]")); ) {
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  const page = await fetchPage(location.href, waiting.id).catch(() => null);
  for (const part of page ? document.querySelectorAll("[data-live]:has([data-waiting])") : []) {
    const fresh = page.getElementById(part.id);
    if (fresh && fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
  }
}
