// Hands the gate to the processes that may be agents, and to no others: `npm test` gets no loader.
const { ChildProcess } = require("node:child_process");
const { accessSync, constants, readFileSync, statSync } = require("node:fs");
const { basename, delimiter, dirname, join, resolve } = require("node:path");

/** @typedef {{file: string, args: string[], cwd?: string, envPairs?: string[]}} Spawn */

const WATCHED = Symbol.for("pisup.spawns");
const BIN = join(__dirname, "pisup-bin");
const SHIM = join(BIN, "pi");
/** A running tmux, like many an extension, hands on PATH alone. An entry that ends so tells the shim pisup's address. */
const MARK = ".pisup-parent";
/** As the shim writes it. */
const LOADER = `--require "${join(__dirname, "preload.cjs").replace(/["\\]/g, "\\$&")}"`;
/** After these, the name `pi` no longer means the shim. */
const OWN_PATH = /\b(?:npx|pnpx|bunx|dlx|(?:npm|pnpm|yarn|bun) (?:exec|x))\s|\bPATH=|sh\s+(?:-\w*l|--login)/;
const SCRIPT_RUNNER = /\b(?:npm|pnpm|yarn|bun)\s/;
const PI_PACKAGE = /^(?:pi|@[\w-]+\/pi-coding-agent(?:@.+)?)$/;
const PI_SCRIPT = /coding-agent\/dist\/(?:bundle\/)?(?:cli|rpc-entry)\.js$/;
/** What may stand before a script's name: shell words, interpreters, their options, and assignments. */
const BEFORE_SCRIPT = /^(?:-.*|\w+=.*|[.!{]|\d+|if|then|else|do|source|exec|time|timeout|nohup|npx|(?:\S*\/)?(?:env|(?:ba|z|da)?sh|node|tsx|python3?))$/;
/** Installed programs, and tests, whose agents are make-believe. */
const NOT_FOLLOWED = /\b(?:node_modules|tests?)\/|\.(?:test|spec)\./;
const PI_IN_CODE = /\bcreateAgentSession|\.bin\/pi\b|\b(?:spawn|exec|run|Popen)\w*\([\s[]*["'`]pi["'`\s]/;
const MAX_SCRIPT_BYTES = 256 * 1024;

function hideLoader() {
  const others = (process.env.NODE_OPTIONS ?? "").split(LOADER).join("").trim();
  if (others) process.env.NODE_OPTIONS = others;
  else delete process.env.NODE_OPTIONS;
}

/** @param {string} file */
function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** @param {string} line */
function wordsOf(line) {
  return line.split(/[\s"'`;&|()=]+/);
}

/** @param {string} folder */
function packageScripts(folder) {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).scripts ?? {};
  } catch {
    return dirname(folder) === folder ? {} : packageScripts(dirname(folder));
  }
}

/** @param {string} word */
function isPi(word) {
  return PI_PACKAGE.test(word) || word.endsWith("/pi") || PI_SCRIPT.test(word);
}

/**
 * The files that a line runs as scripts.
 * @param {string} line
 */
function scriptsOf(line) {
  const commands = line.replace(/\$\([^()]*\)"?\//g, "$$folder/").split(/[\n;&|()`]+/);
  return commands.flatMap((command) => {
    const words = command.replace(/["']/g, "").trim().split(/\s+/);
    const at = words.findIndex((word) => !BEFORE_SCRIPT.test(word));
    return at > 0 || words[at]?.includes("/") ? [words[at]] : [];
  });
}

/**
 * Empty for what is no small text file.
 * @param {string} file
 */
function scriptText(file) {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    const text = stats?.isFile() && stats.size <= MAX_SCRIPT_BYTES ? readFileSync(file, "utf8") : "";
    return text.includes("\0") ? "" : text;
  } catch {
    return "";
  }
}

/**
 * Whether a package script or a file that the line runs, or one that it runs in turn, names pi or makes an agent with
 * its SDK. There the project's own copy of pi may come before the shim.
 * @param {string} line
 * @param {string} folder
 */
function scriptNamesPi(line, folder) {
  const lines = new Map([[line, folder]]);
  let scripts;
  for (const [text, from] of lines) {
    const words = wordsOf(text);
    if (text !== line && words.some(isPi)) return true;
    if (SCRIPT_RUNNER.test(text)) {
      scripts ??= packageScripts(folder);
      for (const name of words.flatMap((word) => [word, `pre${word}`, `post${word}`])) if (typeof scripts[name] === "string") lines.set(scripts[name], folder);
    }
    for (const name of scriptsOf(text).filter((one) => !NOT_FOLLOWED.test(one))) {
      // A variable at its start mostly stands for the project's folder or the script's own.
      for (const file of new Set([folder, from].map((start) => resolve(start, name.replace(/^\$[^/]*\//, ""))))) {
        const code = scriptText(file);
        if (/\.(?:ba|z)?sh$/.test(file) || /^#!.*sh\b/.test(code)) lines.set(code.replace(/^\s*#.*/gm, ""), dirname(file));
        else if (PI_IN_CODE.test(code)) return true;
      }
    }
  }
  return false;
}

/**
 * Whether it starts Node itself, as for an extension's runner, or names a pi other than the shim.
 * @param {Spawn} spawn
 * @param {string} path
 */
function mayStartAgent({ file, args, cwd }, path) {
  if (/^node(js)?$/.test(basename(file)) || args.includes(process.execPath)) return true;
  const line = [file, ...args.slice(1)].join(" ");
  const isOtherPi = (word) => {
    if (word !== "pi" && !word.endsWith("/pi")) return PI_SCRIPT.test(word);
    const files = word === "pi" ? path.split(delimiter).map((folder) => join(folder, word)) : [word.replace(/^(~|\$HOME)/, () => process.env.HOME)];
    const program = files.map((name) => resolve(String(cwd ?? ""), name)).find(isProgram);
    return program !== undefined && program !== SHIM;
  };
  const words = [file, ...new Set(wordsOf(line))];
  if (words.some(isOtherPi) || (OWN_PATH.test(line) && words.some((word) => PI_PACKAGE.test(word)))) return true;
  const folders = [".", ...words.filter((_, at) => ["cd", "--prefix", "-C"].includes(words[at - 1]))];
  return folders.some((folder) => scriptNamesPi(line, resolve(String(cwd ?? ""), folder)));
}

/** @param {Spawn} spawn */
function withLoader(spawn) {
  const pairs = spawn.envPairs ?? Object.entries(process.env).map((pair) => pair.join("="));
  const read = (name) => pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1) ?? "";
  const address = process.env.PISUP_PARENT ?? "";
  const path = read("PATH").split(delimiter).filter((entry) => !entry.endsWith(MARK));
  const added = {
    ...(address && path.includes(BIN) && { PATH: [...path, address + MARK].join(delimiter) }),
    ...(mayStartAgent(spawn, read("PATH")) && { NODE_OPTIONS: `${LOADER} ${read("NODE_OPTIONS")}`.trim(), PISUP_PARENT: address }),
  };
  const kept = pairs.filter((pair) => !Object.hasOwn(added, pair.split("=", 1)[0]));
  return { ...spawn, envPairs: [...kept, ...Object.entries(added).map((pair) => pair.join("="))] };
}

/**
 * pi's single binary reads no NODE_OPTIONS. Extensions start it again by its own path.
 * @param {string[] | {cmd: string[]}} command as Bun takes it
 */
function throughShim(command) {
  if (!Array.isArray(command)) return { ...command, cmd: throughShim(command.cmd) };
  return command.flatMap((word) => (word === process.execPath ? [SHIM, "--program", word] : [word]));
}

function wrap(owner, name, change) {
  const start = owner[name];
  owner[name] = function (options, ...rest) {
    return start.call(this, change(options), ...rest);
  };
}

function watchSpawns() {
  const path = process.env.PATH?.split(delimiter);
  if (path && !path.includes(BIN)) process.env.PATH = [BIN, ...path].join(delimiter);
  if (globalThis[WATCHED]) return;
  globalThis[WATCHED] = true;
  // Every function of node:child_process ends in one of two, however it was imported.
  if (!process.versions.bun) for (const owner of [ChildProcess.prototype, process.binding("spawn_sync")]) wrap(owner, "spawn", withLoader);
  else if (basename(process.execPath) !== "bun") for (const name of ["spawn", "spawnSync"]) wrap(globalThis.Bun, name, throughShim);
}

module.exports = { hideLoader, watchSpawns };
