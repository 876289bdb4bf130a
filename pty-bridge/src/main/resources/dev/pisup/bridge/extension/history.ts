// Reports what the user does to the conversation: prompts, jumps and `!` commands. See HistoryEvents.java for the other end.
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { AgentSession, type ExtensionAPI, type ExtensionContext, type SessionEntry } from "@mariozechner/pi-coding-agent";
import { textOf } from "./branch.ts";
import { type Link, sharedLink } from "./link.ts";

interface Prompt {
  id: string;
  text: string;
}

interface Place {
  session: string;
  prompts: Prompt[];
}

/** A fork loads the extension anew, so what must outlast that is kept here. */
const FORKED_FROM = Symbol.for("pisup.forkedFrom");
const WATCHES_COMMANDS = Symbol.for("pisup.watchesCommands");
const lasting = globalThis as { [FORKED_FROM]?: Place; [WATCHES_COMMANDS]?: boolean };

/** A message has no entry yet when it is announced, so its time names it. */
function promptOf(message: { timestamp: number; content: Parameters<typeof textOf>[0] }): Prompt {
  return { id: String(message.timestamp), text: textOf(message.content) };
}

function promptsOf(branch: SessionEntry[]): Prompt[] {
  return branch.flatMap((entry) => (entry.type === "message" && entry.message.role === "user" ? [promptOf(entry.message)] : []));
}

/** For `--fork`, whose source only the new session's header names. */
async function parentOf(ctx: ExtensionContext): Promise<Place | undefined> {
  const file = ctx.sessionManager.getHeader()?.parentSession;
  if (!file) return undefined;
  const input = createReadStream(file);
  try {
    for await (const header of createInterface({ input })) return { session: JSON.parse(header).id, prompts: [] };
  } catch {
    // Without its source, the fork is a session like any other.
  } finally {
    input.destroy();
  }
  return undefined;
}

/** pi has an event for the start of such a command, but none for its end. */
function watchUserCommands(): void {
  if (lasting[WATCHES_COMMANDS]) return;
  lasting[WATCHES_COMMANDS] = true;
  const { executeBash } = AgentSession.prototype;
  const tell = (method: string, params?: object): Promise<unknown> => sharedLink().request(method, params).catch(() => undefined);
  AgentSession.prototype.executeBash = async function (command, ...rest) {
    await tell("userCommandStarts", { command });
    try {
      return await executeBash.call(this, command, ...rest);
    } finally {
      await tell("userCommandEnded");
    }
  };
}

/** Call it after the session's own start has been registered, which a fork's jump must follow. */
export function relayHistory(pi: ExtensionAPI, link: Link): void {
  const jumped = (kind: "TREE" | "FORK", from: Place, ctx: ExtensionContext): void => {
    const kept = new Set(promptsOf(ctx.sessionManager.getBranch()).map(({ id }) => id));
    link.notify("jumped", { kind, fromSession: from.session, left: from.prompts.filter(({ id }) => !kept.has(id)) });
  };
  watchUserCommands();
  pi.on("message_end", ({ message }) => {
    if (message.role === "user") link.notify("promptBegan", promptOf(message));
  });
  const redirected = (): void => link.notify("redirected");
  pi.on("session_before_tree", redirected);
  pi.on("session_before_fork", redirected);
  pi.on("session_before_compact", redirected);
  pi.on("model_select", redirected);
  pi.on("session_tree", ({ oldLeafId }, ctx) => {
    const { sessionManager } = ctx;
    const prompts = oldLeafId === null ? [] : promptsOf(sessionManager.getBranch(oldLeafId));
    jumped("TREE", { session: sessionManager.getSessionId(), prompts }, ctx);
  });
  pi.on("session_before_fork", (_event, { sessionManager }) => {
    lasting[FORKED_FROM] = { session: sessionManager.getSessionId(), prompts: promptsOf(sessionManager.getBranch()) };
  });
  pi.on("session_start", async ({ reason }, ctx) => {
    const launchedAsFork = reason === "startup" && process.argv.includes("--fork");
    const from = reason === "fork" ? lasting[FORKED_FROM] : launchedAsFork ? await parentOf(ctx) : undefined;
    if (from) jumped("FORK", from, ctx);
  });
}
