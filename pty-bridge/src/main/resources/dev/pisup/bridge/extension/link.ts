// The socket to pisup: JSON lines, with requests in both directions. See Link.java for the other end.
import { connect, type Socket } from "node:net";

// oxlint-disable-next-line typescript/no-explicit-any -- each handler declares what its method takes
export type Handlers = Record<string, (params: any) => unknown>;

interface Line {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: string;
}

interface Waiter {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export class Link {
  handlers: Handlers = {};
  /** Sent first on each connection. */
  greeting: object | undefined;
  readonly address: string;
  private readonly waiters = new Map<number, Waiter>();
  private socket: Socket | undefined;
  private lastId = 0;

  constructor(address: string) {
    this.address = address;
  }

  notify(method: string, params: object = {}): void {
    this.send({ method, params });
  }

  /** Rejects when pisup fails or is gone, and on abort; pi itself would wait for ever. */
  request<Result>(method: string, params: object = {}, signal?: AbortSignal): Promise<Result> {
    const id = ++this.lastId;
    const abort = (): void => {
      this.notify("cancel", { id });
      this.settle(id, { error: "the run was aborted" });
    };
    if (signal?.aborted) return Promise.reject(new Error("the run was aborted"));
    signal?.addEventListener("abort", abort);
    return new Promise<Result>((resolve, reject) => {
      this.send({ id, method, params });
      this.waiters.set(id, { resolve, reject });
      this.socket?.ref();
    }).finally(() => signal?.removeEventListener("abort", abort));
  }

  get waits(): boolean {
    return this.waiters.size > 0;
  }

  close(): void {
    this.socket?.end();
  }

  private send(message: Line): void {
    this.socket ??= this.open();
    this.socket.write(`${JSON.stringify(message)}\n`);
  }

  private open(): Socket {
    // An idle socket must not keep `pi -p` from exiting.
    const socket = connect({ path: this.address }).setEncoding("utf8").unref();
    if (this.greeting) socket.write(`${JSON.stringify({ method: "greeting", params: this.greeting })}\n`);
    let unfinished = "";
    socket.on("data", (data: string) => {
      const [first, ...rest] = data.split("\n");
      const lines = [unfinished + first, ...rest];
      unfinished = lines.pop() ?? "";
      for (const line of lines) this.receive(line).catch(() => socket.destroy());
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      this.socket = undefined;
      for (const id of this.waiters.keys()) this.settle(id, { error: "the connection to pisup was lost" });
    });
    return socket;
  }

  private async receive(line: string): Promise<void> {
    const message: Line = JSON.parse(line);
    const { id, method, params } = message;
    if (method === undefined) return this.settle(id ?? 0, message);
    let answer: Line;
    try {
      const handler = this.handlers[method];
      if (!handler) throw new Error(`pi cannot ${method} now`);
      answer = { result: (await handler(params)) ?? null };
    } catch (error) {
      answer = { error: describe(error) };
    }
    if (id !== undefined) this.send({ id, ...answer });
  }

  private settle(id: number, { result, error }: Line): void {
    const waiter = this.waiters.get(id);
    this.waiters.delete(id);
    if (this.waiters.size === 0) this.socket?.unref();
    if (error === undefined) waiter?.resolve(result);
    else waiter?.reject(new Error(error));
  }
}

/** State of the process, which outlives the reloads of this module. */
export function shared<State>(name: string, create: () => State): State {
  const all = globalThis as Record<symbol, State | undefined>;
  return (all[Symbol.for(`pisup.${name}`)] ??= create());
}

/** The process's one link. Its address is hidden from pi's children. */
export function sharedLink(): Link {
  const link = shared("link", () => new Link(process.env.PISUP_SOCKET ?? ""));
  delete process.env.PISUP_SOCKET;
  return link;
}
