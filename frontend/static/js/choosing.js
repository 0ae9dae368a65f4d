// Shows which methodologies fit as each question is answered, and keeps what has been typed beneath them.

import { fetchPage } from "./fetching.js";

const form = document.getElementById("situation");
let latest = 0;

form.querySelector("button").hidden = true;
form.addEventListener("change", async () => {
  const turn = ++latest;
  const url = `?${new URLSearchParams(new FormData(form))}`;
  const page = await fetchPage(url, "methodologies").catch(() => null);
  if (turn !== latest) return;
  if (!page) return location.assign(url);
  const list = document.getElementById("methodologies");
  const chosen = list.querySelector(":checked")?.value;
  list.replaceChildren(...page.getElementById("methodologies").children);
  for (const radio of list.querySelectorAll("input")) radio.checked = radio.value === chosen;
});
