// Wires a step's form to the saver: typing, buttons, pastes, uploads and leaving the page.

import { Saver } from "./saver.js";

const form = document.getElementById("step");
const saver = new Saver(form, document.getElementById("save-state"));
const CONTROLS = "input:not([type=hidden], [type=file]), select, textarea";

// Kept so that it can be sent again with the answer, if the server asks how to read it.
let lastAction = {};

async function act(fields) {
  const items = new Set(form.querySelectorAll(".item"));
  lastAction = fields;
  await saver.act(fields);
  const added = [...form.querySelectorAll(".item")].find((item) => !items.has(item));
  added?.querySelector(CONTROLS).focus();
  form.querySelector("[data-feedback]")?.scrollIntoView({ block: "nearest" });
}

function cellOf(control) {
  const grid = control.closest("[data-grid]");
  const [row, column] = control.name?.split(".").slice(-2) ?? [];
  return grid && column ? { path: grid.dataset.grid, row: Number(row), column } : null;
}

form.addEventListener("input", ({ target }) => {
  if (target.type !== "file") saver.edited(target.matches("select, [type=radio], [type=checkbox]"));
});

form.addEventListener("change", async ({ target }) => {
  if (target.type !== "file" || !target.files.length) return;
  const file = target.files[0];
  await act({ action: target.dataset.action, file });
  target.value = "";
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  saver.flush();
});

form.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  const { action, confirm: question, setting, prefer, start } = button.dataset;
  if (setting) act({ ...lastAction, [setting]: button.value });
  else if (start) act({ start });
  else if (prefer) act({ prefer });
  else if (action && (!question || confirm(question))) act({ action });
});

// On the document, since a paste into a drop-down list is not sent to the list.
document.addEventListener("paste", (event) => {
  const target = document.activeElement;
  const cell = cellOf(target);
  const text = event.clipboardData.getData("text/plain");
  const isRange = text.includes("\t") || (text.trim().includes("\n") && target.nodeName !== "TEXTAREA");
  if (!cell || !isRange) return;
  event.preventDefault();
  act({ action: `paste:${cell.path}:${cell.row}:${cell.column}`, text });
});

form.addEventListener("keydown", (event) => {
  const cell = event.target.nodeName === "INPUT" && cellOf(event.target);
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!cell || !step) return;
  event.preventDefault();
  const next = form.elements[`f.${cell.path}.rows.${cell.row + step}.${cell.column}`];
  next?.focus();
  next?.select();
});

// A link waits for the save, so that the next page knows what was typed on this one.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not(.trace)");
  if (!link || !saver.unsaved || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const { href } = link;
  await saver.flush();
  location.assign(href);
});

window.addEventListener("beforeunload", (event) => {
  if (!saver.unsaved) return;
  saver.flush();
  event.preventDefault();
});

const POLL_MS = 500;

async function followJob() {
  if (form.querySelector("[data-working]")) await saver.refresh();
  setTimeout(followJob, POLL_MS);
}

setTimeout(followJob, POLL_MS);

function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  for (const details of form.querySelectorAll("details")) if (details.contains(target)) details.open = true;
  (target?.matches(CONTROLS) ? target : target?.querySelector(CONTROLS))?.focus();
}

window.addEventListener("hashchange", revealTarget);
revealTarget();

// On a phone the list of steps is short, and would not show the current one.
const rail = document.querySelector(".rail");
const current = rail?.querySelector("[aria-current]");
if (current && current.getBoundingClientRect().bottom > rail.getBoundingClientRect().bottom) {
  rail.scrollTop += current.getBoundingClientRect().top - rail.getBoundingClientRect().top - rail.clientHeight / 3;
}
