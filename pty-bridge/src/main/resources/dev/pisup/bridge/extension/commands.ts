// Reports the exact text of the bash commands that pi shows, and the theme's colours for code and dialogs.
import type { ExtensionAPI, ExtensionContext, ThemeColor } from "@mariozechner/pi-coding-agent";
import type { Link } from "./link.ts";

/** A command that streams is reported at most this often. */
const THROTTLE_MILLIS = 8;

const COLOURS: ThemeColor[] = [
  "syntaxKeyword",
  "syntaxFunction",
  "syntaxType",
  "syntaxVariable",
  "syntaxString",
  "syntaxNumber",
  "syntaxComment",
  "syntaxOperator",
  "syntaxPunctuation",
  "toolDiffAdded",
  "toolDiffRemoved",
  "accent",
  "border",
  "muted",
  "success",
  "warning",
  "error",
];

interface ShownMessage {
  role: string;
  content?: unknown;
  command?: unknown;
}

interface Part {
  type: string;
  name?: string;
  arguments?: { command?: unknown };
}

/** A message's commands, and whether the last may still grow. */
function commandsIn({ role, content, command }: ShownMessage): { texts: string[]; open: boolean } {
  if (role === "bashExecution") return { texts: [String(command)], open: false };
  const parts: Part[] = role === "assistant" && Array.isArray(content) ? content : [];
  const calls = parts.filter((part) => part.type === "toolCall" && part.name === "bash");
  const texts = calls.map((call) => (typeof call.arguments?.command === "string" ? call.arguments.command : ""));
  return { texts, open: calls.at(-1) === parts.at(-1) };
}

/** Sends the commands of one message while it streams. */
class Reporter {
  private readonly link: Link;
  private readonly id = crypto.randomUUID();
  private readonly sent: { text: string; complete: boolean }[] = [];
  private latest: ShownMessage | undefined;
  private pause: NodeJS.Timeout | undefined;

  constructor(link: Link) {
    this.link = link;
  }

  /** pi draws a message once this has settled, so pisup knows of a command before its first row. */
  async report(message: ShownMessage, ended: boolean): Promise<void> {
    const { texts, open } = commandsIn(message);
    this.latest = message;
    if (texts.length === 0 || (this.pause && !ended && texts.length === this.sent.length)) return;
    clearTimeout(this.pause);
    this.latest = undefined;
    this.pause = ended ? undefined : setTimeout(() => this.catchUp(), THROTTLE_MILLIS).unref();
    await Promise.all(texts.map((text, index) => this.send(index, text, ended || !open || index < texts.length - 1)));
  }

  private catchUp(): void {
    this.pause = undefined;
    if (this.latest) void this.report(this.latest, false);
  }

  private async send(index: number, text: string, complete: boolean): Promise<void> {
    const id = `${this.id}-${index}`;
    const before = this.sent[index];
    this.sent[index] = { text, complete };
    if (!before) return this.link.request<void>("bashBegun", { id, text, complete }).catch(() => undefined);
    if (before.text === text && before.complete === complete) return;
    const appends = !before.complete && text.startsWith(before.text);
    this.link.notify("bashGrown", { id, text: appends ? text.slice(before.text.length) : text, appends, complete });
  }
}

export function relayCommands(pi: ExtensionAPI, link: Link, onTerminal: boolean): void {
  const reportTheme = onTerminal ? watchTheme(pi, link) : () => {};
  const restore = async (_: unknown, ctx: ExtensionContext): Promise<void> => {
    const entries = ctx.sessionManager.getBranch();
    const commands = entries.flatMap((entry) => (entry.type === "message" ? commandsIn(entry.message).texts : []));
    const restored = link.request<void>("bashHistory", { commands }).catch(() => undefined);
    // pi is about to draw them, and in regular mode most scroll away at once.
    if (commands.length > 0) await restored;
  };
  pi.on("session_start", restore);
  pi.on("session_tree", restore);

  let reporter = new Reporter(link);
  pi.on("message_start", () => {
    reporter = new Reporter(link);
    reportTheme();
  });
  if (onTerminal) pi.on("message_update", ({ message }) => reporter.report(message, false));
  pi.on("message_end", ({ message }) => (message.role === "assistant" ? reporter.report(message, true) : undefined));
  pi.on("user_bash", async ({ command }) => {
    await new Reporter(link).report({ role: "bashExecution", command }, true);
    return undefined;
  });
}

/** pi has no event for a new theme. One follows a key or an answer of the terminal, so look after each. */
function watchTheme(pi: ExtensionAPI, link: Link): () => void {
  let context: ExtensionContext | undefined;
  let reported = "";
  const report = (): void => {
    try {
      const theme = context?.ui.theme;
      if (!theme) return;
      const colours = Object.fromEntries(COLOURS.map((name) => [name, theme.getFgAnsi(name)]));
      if (JSON.stringify(colours) !== reported) link.notify("theme", colours);
      reported = JSON.stringify(colours);
    } catch {
      // The session has ended, and its context with it.
    }
  };
  const reportSoon = (): void => void setImmediate(report);
  pi.on("session_start", (_, ctx) => {
    context = ctx;
    report();
    process.stdin.off("data", reportSoon).on("data", reportSoon);
  });
  pi.on("session_shutdown", () => void process.stdin.off("data", reportSoon));
  return report;
}
