// Asks pi's own tools what they would do, with file operations that touch nothing.
import { resolve } from "node:path";
import { createEditToolDefinition, createWriteToolDefinition } from "@mariozechner/pi-coding-agent";

const nothing = async (): Promise<void> => {};
const NO_CONTEXT = undefined as never;

/** A path with none of what pi reads in its own way: `~`, `@`, `..`, a URL or unusual blanks. */
const PLAIN_PATH = /^(?!.*\.\.)[\w./-]+$/;

export async function resolvePath(cwd: string, path: string): Promise<string> {
  // The tool would wait for the disk, and for other calls on that file.
  if (PLAIN_PATH.test(path)) return resolve(cwd, path);
  let resolved = "";
  const writeFile = async (absolute: string): Promise<void> => {
    resolved = absolute;
  };
  const tool = createWriteToolDefinition(cwd, { operations: { mkdir: nothing, writeFile } });
  await tool.execute("pisup", { path, content: "" }, undefined, undefined, NO_CONTEXT);
  return resolved;
}

interface Edit {
  cwd: string;
  input: { path: string; edits: { oldText: string; newText: string }[] };
  content: string;
}

export async function previewEdit({ cwd, input, content }: Edit): Promise<string> {
  let edited = content;
  const readFile = async (): Promise<Buffer> => Buffer.from(content);
  const writeFile = async (_path: string, text: string): Promise<void> => {
    edited = text;
  };
  const tool = createEditToolDefinition(cwd, { operations: { access: nothing, readFile, writeFile } });
  await tool.execute("pisup", input, undefined, undefined, NO_CONTEXT);
  return edited;
}
