// Talking to the service: uploads, and jobs with their progress.

import { byId, clearErrors, make, showError } from "./elements.js";

export class Failure extends Error {
  constructor(message, field = "") {
    super(message);
    this.field = field;
  }
}

export async function ask(path, options = {}) {
  const reply = await fetch(`/workbench/${path}`, options).catch(() => {
    throw new Failure("The service does not answer. Start 'cytolayout serve' again; your settings are still here.");
  });
  if (!reply.ok) throw new Failure((await reply.json()).message);
  return reply;
}

export async function upload(file, maxBytes, field) {
  if (file.size > maxBytes) {
    throw new Failure(`${file.name} is over ${maxBytes / 2 ** 20} MB. Gzip it, or start the service with --max-megabytes.`, field);
  }
  const body = await file.arrayBuffer().catch(() => {
    throw new Failure(`${file.name} cannot be read. Is it a folder?`, field);
  });
  return (await ask(`files?name=${encodeURIComponent(file.name)}`, { method: "POST", body })).json();
}

export const forget = (id) => ask(`jobs/${id}`, { method: "DELETE" }).catch(() => {});

/** Wrap a handler so that its failure shows beside its field, after the old messages of these fields are cleared. */
export const reporting = (fields, handler) => async (event) => {
  clearErrors("", ...fields);
  try {
    await handler(event);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    showError(error.field, error.message);
  }
};

/** Run a job, with a bar and a Cancel button if it lasts. It gives null if it was cancelled, or is no longer wanted. */
export async function runJob(order, isWanted = () => true) {
  let cancelled = false;
  const [doing, bar] = [make("span"), make("progress", { max: 100, ariaLabel: "Progress" })];
  const cancel = make("button", { onclick: () => (cancelled = true) }, "Cancel");
  const row = make("div", {}, doing, bar, cancel);
  const delay = setTimeout(() => byId("jobs").append(row), 350);
  try {
    const headers = { "Content-Type": "application/json" };
    let job = await (await ask("jobs", { method: "POST", headers, body: JSON.stringify(order) })).json();
    while (job.progress < 100 || (job.status === "complete" && !job.about)) {
      [doing.textContent, bar.value] = [job.message, job.progress];
      await new Promise((resolve) => setTimeout(resolve, 80));
      if (cancelled || !isWanted()) break;
      job = await (await ask(`jobs/${job.id}`)).json();
    }
    const isDropped = cancelled || !isWanted();
    if (job.id && (isDropped || job.status === "failed")) forget(job.id);
    if (isDropped) return null;
    if (job.status === "failed") throw new Failure(job.message, job.field);
    return job;
  } finally {
    clearTimeout(delay);
    row.remove();
  }
}

export const contentOf = async (job) => (await ask(`jobs/${job.id}/content`)).blob();
