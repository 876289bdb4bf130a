// Tells when a run is over, and whether the user ended it.
// A pi that lacks `agent_settled` gets the same here: one event when its own retries and compaction are
// over, which print mode waits for. Such a pi tells that only to listeners of its session object.
import { AgentSession, type AgentSessionEvent, type ExtensionContext } from "@mariozechner/pi-coding-agent";
import { isMain } from "./agents.ts";

type Listener = (cancelled: boolean) => Promise<unknown>;

const LISTENER = Symbol.for("pisup.settled");
const settled = globalThis as { [LISTENER]?: Listener };

class Runs {
  private readonly session: AgentSession;
  private readonly work = new Set<Promise<unknown>>();
  private finish: (() => void) | undefined;
  private check: NodeJS.Immediate | undefined;

  constructor(session: AgentSession) {
    this.session = session;
    session.subscribe((event) => this.hear(event));
  }

  track<Result>(promise: Promise<Result>): Promise<Result> {
    const done: Promise<unknown> = promise.catch(() => {}).finally(() => this.work.delete(done));
    this.work.add(done);
    return promise;
  }

  async over(): Promise<void> {
    while (this.work.size > 0 || this.session.isStreaming) await Promise.all([...this.work, this.session.agent.waitForIdle()]);
  }

  private hear(event: AgentSessionEvent): void {
    switch (event.type) {
      case "agent_start":
        if (!this.finish) void this.track(new Promise<void>((resolve) => (this.finish = resolve)));
        return clearImmediate(this.check);
      case "auto_retry_start":
      case "compaction_start":
        return clearImmediate(this.check);
      case "agent_end":
        return this.maySettle(false);
      case "auto_retry_end":
        return event.success ? undefined : this.maySettle(event.finalError === "Retry cancelled");
      case "compaction_end":
        return event.willRetry ? undefined : this.maySettle(event.aborted);
    }
  }

  /** pi announces a retry or a compaction in the same tick as the event that comes before it. */
  private maySettle(cancelled: boolean): void {
    clearImmediate(this.check);
    this.check = setImmediate(() => {
      const finish = this.finish;
      if (!finish || this.session.isStreaming) return;
      this.finish = undefined;
      if (isMain(this.session.sessionManager)) void settled[LISTENER]?.(cancelled).finally(finish);
      else finish();
    });
  }
}

function watchSessions(): void {
  const printing = new WeakMap<AgentSession, Runs>();
  const watched = new WeakSet<AgentSession>();
  const { bindExtensions, prompt } = AgentSession.prototype;
  AgentSession.prototype.bindExtensions = function (bindings) {
    if (!watched.has(this)) {
      watched.add(this);
      const runs = new Runs(this);
      if (!bindings.uiContext) printing.set(this, runs);
    }
    return bindExtensions.call(this, bindings);
  };
  AgentSession.prototype.prompt = async function (text, options) {
    const runs = printing.get(this);
    const run = prompt.call(this, text, options);
    await (runs?.track(run) ?? run);
    if (options?.source !== "extension") await runs?.over();
  };
}

/**
 * `agent_settled` does not count Escape during pi's own wait as an abort. The session shows it: pi
 * takes a failed message out of the context before it waits, and then no other has followed.
 */
export function retryWasCancelled(ctx: ExtensionContext): boolean {
  const withdrawn = new Set<string>();
  for (const entry of ctx.sessionManager.getBranch().toReversed()) {
    if (entry.type === "context_edit") withdrawn.add(entry.targetId);
    if (entry.type === "message" && entry.message.role === "assistant") {
      return entry.message.stopReason === "error" && withdrawn.has(entry.id);
    }
  }
  return false;
}

/** Replaces the listener of the extension's previous load. */
export function onSettled(listener: Listener): void {
  if (!settled[LISTENER]) watchSessions();
  settled[LISTENER] = listener;
}
