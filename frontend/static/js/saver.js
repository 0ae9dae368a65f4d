// Saves the step as it is typed: one request at a time, each with the whole form.

import { fetchPage, reasonFor } from "./fetching.js";
import { morph } from "./morph.js";

const PAUSE_MS = 700;
const RETRY_MS = 5000;
const REGIONS = ["step", "rail", "running", "onward", "project-name"];

export class Saver {
  #form;
  #state;
  #edits = 0;
  #saved = 0;
  #busy = 0;
  #timer = null;
  #queue = Promise.resolve(true);

  constructor(form, state) {
    this.#form = form;
    this.#state = state;
  }

  get unsaved() {
    return this.#edits > this.#saved || this.#busy > 0;
  }

  /** `now` is for a choice, which may bring up other questions. */
  edited(now) {
    this.#edits += 1;
    this.#show("Saving…");
    if (now) this.flush();
    else this.#timer ??= setTimeout(() => this.flush(), PAUSE_MS);
  }

  /** Resolves to whether everything typed is on the server. */
  flush() {
    clearTimeout(this.#timer);
    this.#timer = null;
    return this.#inTurn(() => this.#edits === this.#saved || this.#send({}, false));
  }

  /** Brings in what a job has done meanwhile. A page with nothing of its own to save follows others' edits too. */
  refresh() {
    const isIdle = () => this.#edits === this.#saved && !document.getElementById("conflict");
    return this.#inTurn(() => this.#send(isIdle() ? { idle: "yes" } : {}, false));
  }

  /** Has the server change the form, which is closed to typing meanwhile since its values will be replaced. */
  async act(fields) {
    const focused = document.activeElement;
    this.#form.inert = true;
    this.#show("Saving…");
    const done = await this.#inTurn(() => this.#send(fields, true));
    this.#form.inert = false;
    focused?.focus({ preventScroll: true });
    return done;
  }

  #inTurn(task) {
    this.#busy += 1;
    this.#queue = this.#queue.then(task).finally(() => (this.#busy -= 1));
    return this.#queue;
  }

  async #send(fields, takeValues) {
    const edits = this.#edits;
    const body = new FormData(this.#form);
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    // The cookie outlives this page's token if the user signs in again in another tab.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
    if (token) body.set("csrfmiddlewaretoken", token[1]);
    let page;
    try {
      page = await fetchPage(location.href, "step", { method: "POST", body });
    } catch (error) {
      this.#show(`Not saved. ${reasonFor(error)} What you typed is still here.`, true);
      if (this.#edits > this.#saved) this.#timer ??= setTimeout(() => this.flush(), RETRY_MS);
      return false;
    }
    const hasMovedOn = Boolean(fields.idle) && page.querySelector("#step [name=version]").value !== body.get("version");
    // What was typed meanwhile belongs to the old version, and its save has to meet the conflict.
    if (hasMovedOn && (this.#edits > edits || this.#form.inert)) return true;
    this.#saved = edits;
    this.#apply(page, takeValues || hasMovedOn);
    return true;
  }

  #apply(page, takeValues) {
    const hadConflict = document.getElementById("conflict");
    const closed = this.#form.inert;
    for (const id of REGIONS.filter((each) => document.getElementById(each))) {
      morph(document.getElementById(id), page.getElementById(id), takeValues);
    }
    document.dispatchEvent(new Event("redrawn"));
    this.#form.inert = closed;
    const conflict = document.getElementById("conflict");
    if (conflict && !hadConflict) conflict.scrollIntoView({ block: "center" });
    if (conflict) this.#show("Kept for you, but not in the project yet", true);
    else this.#show(this.#edits > this.#saved ? "Saving…" : "Saved");
  }

  #show(text, unsaved = false) {
    if (this.#state.textContent !== text) this.#state.textContent = text;
    this.#state.classList.toggle("unsaved", unsaved);
  }
}
