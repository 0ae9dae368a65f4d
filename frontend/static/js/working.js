// Loads a page again once the job that it waits for has ended.
const POLL_MS = 1000;
const shown = document.querySelector("[data-reload-after]");

async function follow() {
  const job = await fetch(shown.dataset.reloadAfter).then((reply) => reply.json(), () => null);
  if (job?.finished_at) return location.reload();
  if (job?.stage) shown.querySelector("span").textContent = job.stage;
  shown.querySelector("progress").value = job?.percent ?? 0;
  setTimeout(follow, POLL_MS);
}

setTimeout(follow, POLL_MS);
