// A page shows before its modules have arrived. What the user does meanwhile is held, and done again once they have run.
// This is no module itself, so that it runs before there is anything to type in.
{
  const held = [];
  const until = new AbortController();
  const listen = (type, listener) => window.addEventListener(type, listener, { capture: true, signal: until.signal });
  const step = () => document.getElementById("step");

  function hold(event, redo, changesForm) {
    event.preventDefault();
    event.stopPropagation();
    held.push(redo);
    // As the saver does: a second "Remove row 2" would take what was row 3.
    if (changesForm && step()?.contains(event.target)) step().inert = true;
  }

  for (const type of ["input", "change"]) {
    listen(type, (event) => {
      const { target } = event;
      hold(event, () => target.dispatchEvent(new Event(type, { bubbles: true })), target.type === "file");
    });
  }

  listen("click", (event) => {
    const target = event.target.closest(`button[type=button], a.trace${held.length ? ", a[href]" : ""}`);
    if (target && !event.ctrlKey && !event.metaKey) hold(event, () => target.click(), target.nodeName === "BUTTON");
  });

  // Left to the browser, a column of 100, 105 and 110 would be one cell of 100 105 110.
  listen("paste", (event) => {
    const target = document.activeElement;
    const text = event.clipboardData.getData("text/plain");
    if (!target.closest("[data-grid]") || !/[\t\n]/.test(text)) return;
    const again = Object.assign(new Event("paste", { bubbles: true, cancelable: true }), { clipboardData: { getData: () => text } });
    const redo = () => {
      target.focus();
      if (target.dispatchEvent(again)) document.execCommand("insertText", false, text);
    };
    hold(event, redo, true);
  });

  listen("submit", (event) => event.target === step() && event.preventDefault());
  listen("beforeunload", (event) => held.length && step() && event.preventDefault());

  listen("DOMContentLoaded", () => {
    until.abort();
    if (step()) step().inert = false;
    for (const redo of held) redo();
  });
}
