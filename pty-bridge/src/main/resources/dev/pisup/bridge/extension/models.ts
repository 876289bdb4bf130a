// Calls a model outside the conversation. See PiModels.java for the other end.
import type { Api, AssistantMessage, Context, Model, Tool } from "@mariozechner/pi-ai";
import type { ExtensionAPI, ExtensionContext } from "@mariozechner/pi-coding-agent";
import type { Link } from "./link.ts";
import { OWN_API } from "./provider.ts";

interface Request {
  id: number;
  model?: string;
  system: string;
  prompt: string;
  maxTokens: number;
  timeoutMs: number;
  tool?: Tool;
}

interface Response {
  message: AssistantMessage;
  model: string;
}

type Registry = ExtensionContext["modelRegistry"];
type Count = (call: { kind: string; provider: string; model: string; usage: AssistantMessage["usage"] }, ctx: ExtensionContext) => void;

/** Each family of APIs has its own word for "call a tool". */
function toolChoice(api: string): string {
  return /^(anthropic|bedrock|google)/.test(api) ? "any" : "required";
}

function candidates(ctx: ExtensionContext, name = ""): Model<Api>[] {
  const [provider = "", ...id] = name.split("/");
  return [ctx.modelRegistry.find(provider, id.join("/")), ctx.model].filter((model) => model !== undefined);
}

async function credentials(registry: Registry, model: Model<Api>): Promise<object | undefined> {
  if (model.api === OWN_API || !registry.hasConfiguredAuth(model)) return undefined;
  const auth = await registry.getApiKeyAndHeaders(model).catch(() => undefined);
  return auth?.ok && auth.apiKey !== "N/A" ? { apiKey: auth.apiKey, headers: auth.headers } : undefined;
}

async function ask(count: Count, ctx: ExtensionContext, request: Request, signal: AbortSignal): Promise<Response | undefined> {
  const { system, prompt, maxTokens, tool } = request;
  const registry = ctx.modelRegistry;
  const context: Context = {
    systemPrompt: system || undefined,
    messages: [{ role: "user", content: [{ type: "text", text: prompt }], timestamp: Date.now() }],
    tools: tool && [tool],
  };
  for (const model of candidates(ctx, request.model)) {
    const auth = await credentials(registry, model);
    if (!auth) continue;
    const options = { maxTokens, signal, ...(tool && { toolChoice: toolChoice(model.api) }) };
    const message =
      typeof registry.complete === "function"
        ? await registry.complete(model, context, options)
        : await (await import("@mariozechner/pi-ai")).complete(model, context, { ...options, ...auth });
    signal.throwIfAborted();
    count({ kind: "pisup", provider: model.provider, model: model.id, usage: message.usage }, ctx);
    if (message.stopReason === "error") throw new Error(message.errorMessage ?? "the request failed");
    return { message, model: `${model.provider}/${model.id}` };
  }
  return undefined;
}

/**
 * An older pi sums only its replies, whose tokens also measure the context. So only the cost is added: to the last reply,
 * where it shows at once, and from there it moves to the next, which pi has yet to save.
 */
function countInReplies(pi: ExtensionAPI): Count {
  const unsaved: { amount: number; shownIn?: { total: number } }[] = [];
  pi.on("message_end", ({ message }) => {
    if (message.role !== "assistant") return;
    for (const { amount, shownIn } of unsaved.splice(0)) {
      if (shownIn) shownIn.total -= amount;
      message.usage = { ...message.usage, cost: { ...message.usage.cost, total: message.usage.cost.total + amount } };
    }
  });
  return ({ usage }, ctx) => {
    const costs = ctx.sessionManager.getBranch().flatMap((entry) => (entry.type === "message" && entry.message.role === "assistant" ? [entry.message.usage.cost] : []));
    const shownIn = costs.at(-1);
    if (shownIn) shownIn.total += usage.cost.total;
    unsaved.push({ amount: usage.cost.total, shownIn });
  };
}

export function relayModels(pi: ExtensionAPI, link: Link): void {
  const count: Count = pi.appendUsage ? (call) => pi.appendUsage(call) : countInReplies(pi);
  const running = new Map<number, AbortController>();
  pi.on("session_start", (_event, ctx) => {
    const askModel = (request: Request): Promise<Response | undefined> => {
      const controller = new AbortController();
      const timer = setTimeout(() => controller.abort(new Error("the model did not answer in time")), request.timeoutMs);
      running.set(request.id, controller);
      return ask(count, ctx, request, controller.signal).finally(() => {
        clearTimeout(timer);
        running.delete(request.id);
      });
    };
    Object.assign(link.handlers, { askModel, stopAsking: ({ id }: { id: number }) => running.get(id)?.abort() });
  });
  pi.on("session_shutdown", () => {
    for (const controller of running.values()) controller.abort(new Error("the session has ended"));
  });
}
