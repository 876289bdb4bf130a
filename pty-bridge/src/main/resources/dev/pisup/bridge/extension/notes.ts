// Adds pisup's notes to model requests. Unlike a steering message, a note can never start a turn.
import type { ContextEvent } from "@mariozechner/pi-coding-agent";

type ContextMessage = ContextEvent["messages"][number];

export interface Note {
  type: string;
  text: string;
}

function keyOf(message: ContextMessage): string {
  return message.role === "toolResult" ? `${message.timestamp} ${message.toolCallId}` : `${message.timestamp} ${message.role}`;
}

/** Keeps each note at its place in later requests, so that the provider's prompt cache stays valid. */
export class Notes {
  private readonly after = new Map<string, ContextMessage[]>();

  weave(messages: ContextMessage[], fresh: Note[]): ContextMessage[] {
    const last = messages.at(-1);
    if (last && fresh.length > 0) {
      const notes = fresh.map(
        ({ type, text }): ContextMessage => ({ role: "custom", customType: type, content: text, display: false, timestamp: Date.now() }),
      );
      this.after.set(keyOf(last), [...(this.after.get(keyOf(last)) ?? []), ...notes]);
    }
    return messages.flatMap((message) => [message, ...(this.after.get(keyOf(message)) ?? [])]);
  }
}
