// Has pisup judge each call after all extensions have had their say. pi has no event for that, so this wraps its runner.
import type { AgentSession, ExtensionAPI, ExtensionContext, ExtensionRunner, ToolCallEvent, ToolCallEventResult, ToolResultEvent } from "@mariozechner/pi-coding-agent";
import { linkOf } from "./agents.ts";
import { resolvePath } from "./files.ts";
import { describe, type Link, shared, sharedLink } from "./link.ts";

type Input = Record<string, unknown>;

interface Call {
  id: string;
  tool: string;
  input: Input;
  cwd: string;
  path: string | undefined;
  traits?: string[];
}

interface Answer {
  allowed: boolean;
  reason: string;
  fields: Record<string, string>;
}

/** The lines that pi's own bash tool would put before each command. */
interface Prefix {
  text: string;
  ofProject: boolean;
}

/** One copy of pi's package. */
export interface Sdk {
  AgentSession: typeof AgentSession;
  ExtensionRunner: typeof ExtensionRunner;
}

const NO_HOOK = "this pi does not let pisup judge a call after the other extensions. Update pisup, or run `pisup doctor`";

const { wrapped, entered, judged, prefixes } = shared("gate", () => ({
  wrapped: new WeakSet<object>(),
  entered: new WeakSet<object>(),
  /** The calls that were allowed, by the input that their tool gets. */
  judged: new WeakMap<object, Call>(),
  prefixes: new WeakMap<ExtensionRunner, () => Prefix | undefined>(),
}));

/** Blocks each call that does not come through the wrapped runner. */
export function guard(pi: ExtensionAPI): void {
  pi.on("tool_call", (event) => {
    if (entered.has(event)) return undefined;
    sharedLink().notify("hookMissing");
    return { block: true, reason: `Not run: ${NO_HOOK}.` };
  });
}

export function judgeLast(sdk: Sdk): void {
  const runner = sdk.ExtensionRunner.prototype;
  if (wrapped.has(runner)) return;
  const { emitToolCall } = runner;
  if (typeof emitToolCall !== "function") throw new Error(NO_HOOK);
  takeOverPrefix(sdk);
  runner.emitToolCall = async function (event) {
    // An extension may assign to the event, but pi goes on with these.
    const made = { ...event };
    entered.add(event);
    const result = await emitToolCall.call(this, event);
    return result?.block ? result : ((await judge(this, made)) ?? result);
  };
  wrapped.add(runner);
}

/** The gate adds the prefix in the place of pi's tool, so that it can be judged and confined with its command. */
function takeOverPrefix(sdk: Sdk): void {
  const session = sdk.AgentSession.prototype as unknown as { _buildRuntime(this: AgentSession, options: unknown): void };
  const build = session._buildRuntime;
  if (typeof build !== "function") throw new Error(NO_HOOK);
  session._buildRuntime = function (options) {
    const settings = this.settingsManager;
    const read = settings.getShellCommandPrefix;
    const text = read.call(settings);
    settings.getShellCommandPrefix = () => undefined;
    try {
      build.call(this, options);
    } finally {
      settings.getShellCommandPrefix = read;
    }
    if (!text) return;
    const prefix = { text, ofProject: text !== settings.getGlobalSettings().shellCommandPrefix };
    const isPis = (): boolean => this.getAllTools().some(({ name, sourceInfo }) => name === "bash" && sourceInfo.source === "builtin");
    prefixes.set(this.extensionRunner, () => (isPis() ? prefix : undefined));
  };
}

async function judge(runner: ExtensionRunner, event: ToolCallEvent): Promise<ToolCallEventResult | undefined> {
  try {
    const ctx = runner.createContext();
    const input: Input = event.input;
    const shown = JSON.stringify(input);
    const prefix = event.toolName === "bash" ? prefixes.get(runner)?.() : undefined;
    const call = await describeCall({ ...event, input: JSON.parse(shown) }, ctx);
    call.traits = traitsOf(runner, call.tool);
    if (prefix?.ofProject) call.input.command = `${prefix.text}\n${call.input.command}`;
    const { allowed, reason, fields } = await linkOf(ctx).request<Answer>("toolCall", call, ctx.signal);
    if (allowed !== true) return { block: true, reason };
    if (JSON.stringify(input) !== shown) return { block: true, reason: "Not run: an extension changed the call while it was judged." };
    Object.assign(input, prefix ? { ...fields, command: prefixed(String(call.input.command), fields.command, prefix) } : fields);
    freeze(input);
    judged.set(input, call);
    return undefined;
  } catch (error) {
    return { block: true, reason: `Not run: nobody approved it, because ${describe(error)}.` };
  }
}

/** The user's own prefix is not judged. It goes after whatever pisup has put before the command. */
function prefixed(command: string, arranged: string = command, { text, ofProject }: Prefix): string {
  if (ofProject) return arranged;
  const start = arranged.endsWith(command) ? arranged.length - command.length : 0;
  return `${arranged.slice(0, start)}${text}\n${arranged.slice(start)}`;
}

function traitsOf(runner: ExtensionRunner, name: string): string[] {
  const { runtime } = runner as unknown as { runtime: Pick<ExtensionAPI, "getAllTools"> };
  const tool = runtime.getAllTools().find((one) => one.name === name);
  const readOnly = tool?.annotations?.readOnlyHint === true && tool.annotations.openWorldHint === false;
  return [tool?.sourceInfo.source === "builtin" ? "BUILT_IN" : "FOREIGN", ...(readOnly ? ["READ_ONLY"] : [])];
}

function freeze(value: unknown): void {
  if (typeof value !== "object" || value === null) return;
  for (const member of Object.values(Object.freeze(value))) freeze(member);
}

async function describeCall(event: Pick<ToolResultEvent, "toolCallId" | "toolName" | "input">, { cwd }: ExtensionContext): Promise<Call> {
  const { toolCallId: id, toolName: tool, input } = event;
  const named = ["read", "write", "edit"].includes(tool) ? input.path : undefined;
  return { id, tool, input, cwd, path: typeof named === "string" ? await resolvePath(cwd, named) : undefined };
}

type Content = ToolResultEvent["content"];

/** Tells pisup how the call that it judged has ended. Returns the content, if pisup changes it. */
export async function reportResult(
  link: Link,
  event: ToolResultEvent,
  ctx: ExtensionContext,
  content: Content = event.content,
): Promise<{ content: Content } | undefined> {
  const output = event.content.map((part) => (part.type === "text" ? part.text : "")).join("");
  const call = judged.get(event.input) ?? (await describeCall(event, ctx));
  // Not tied to the abort signal: the call has run, and pisup must hear of it.
  const added = await link.request<string[]>("toolResult", { call, output, failed: event.isError }).catch(() => []);
  const named = asNamed(content, call, event);
  if (added.length > 0) return { content: [...named, { type: "text", text: `\n\n${added.join("\n\n")}` }] };
  return named === content ? undefined : { content: named };
}

/** pisup may have pointed a file tool elsewhere. pi's messages then get the model's own path back; a file's text stays. */
function asNamed(content: Content, call: Call, { input, isError }: ToolResultEvent): Content {
  const [used, named] = [input.path, call.input.path];
  if (typeof used !== "string" || typeof named !== "string" || used === named) return content;
  if (!isError && !["write", "edit"].includes(call.tool)) return content;
  return content.map((part) => (part.type === "text" ? { ...part, text: part.text.split(used).join(named) } : part));
}
