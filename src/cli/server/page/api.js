// Requests to the server.

/** @param {string} text names options as the command line does, and the page has fields */
export function withoutDashes(text) {
  return text.replace(/(?<![^\s`(])--(?=[a-z])/g, "");
}

export class Refusal extends Error {
  /** @param {{message: string, help?: string | null, field?: string | null, span?: [number, number] | null}} error */
  constructor({ message, help, field, span }) {
    super(help ? `${message}; ${withoutDashes(help)}` : message);
    this.field = field ?? null;
    this.span = span ?? null;
  }
}

/**
 * @param {string} route
 * @param {object} query
 * @param {AbortSignal | null} signal
 */
export async function post(route, query, signal = null) {
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(query), signal };
  const response = await fetch(`api/${route}`, request).catch(() => {
    throw new Refusal({ message: "the server does not answer", help: "start it with derivata serve" });
  });
  if (!response.ok) throw new Refusal((await response.json()).error);
  return response;
}

/** @param {unknown} error */
export function asRefusal(error) {
  return error instanceof Refusal ? error : new Refusal({ message: String(error) });
}

/**
 * One route, asked again whenever its query changes. An outdated request is dropped, which stops its work.
 * @template Answer
 */
export class Channel {
  #asked = "";
  #controller = new AbortController();

  /**
   * @param {string} route
   * @param {Element} panel is marked busy meanwhile
   * @param {(answer: Answer | Refusal) => void} show
   */
  constructor(route, panel, show) {
    this.route = route;
    this.panel = panel;
    this.show = show;
  }

  /** @param {object} query */
  async ask(query) {
    if (JSON.stringify(query) === this.#asked) return;
    this.drop();
    this.#asked = JSON.stringify(query);
    const { signal } = this.#controller;
    this.panel.ariaBusy = "true";
    const answer = await post(this.route, query, signal).then((response) => response.json()).catch(asRefusal);
    if (signal.aborted) return;
    this.panel.ariaBusy = "false";
    // A refusal that blames no field may not come again.
    if (answer instanceof Refusal && !answer.field) this.#asked = "";
    this.show(answer);
  }

  drop() {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#asked = "";
    this.panel.ariaBusy = "false";
  }
}
