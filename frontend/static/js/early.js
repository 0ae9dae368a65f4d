// A page shows before its modules have arrived. What the user does meanwhile is held, and done again once they have run.
// This is no module itself, so that it runs before there is anything to type in.
{
  const held = [];
  const until = new AbortController();
  const listen = (type, listener) => window.addEventListener(type, listener, { capture: true, signal: until.signal });

  for (const type of ["input", "change"]) {
    listen(type, (event) => {
      const { target } = event;
      event.stopPropagation();
      held.push(() => target.dispatchEvent(new Event(type, { bubbles: true })));
    });
  }

  listen("click", (event) => {
    const target = event.target.closest(`button[type=button], a.trace${held.length ? ", a[href]" : ""}`);
    if (!target || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    held.push(() => target.click());
  });

  listen("DOMContentLoaded", () => {
    until.abort();
    for (const redo of held) redo();
  });
}
