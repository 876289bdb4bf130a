// Guesses, from a command and the project's scripts that it runs, whether it starts an agent that the shim would miss.
const { accessSync, constants, readFileSync, statSync } = require("node:fs");
const { basename, delimiter, dirname, join, resolve } = require("node:path");

/** @typedef {{file: string, args: string[], cwd?: string, envPairs?: string[]}} Spawn */

/** After these, the name `pi` no longer means the shim. */
const OWN_PATH = /\b(?:npx|pnpx|bunx|dlx|(?:npm|pnpm|yarn|bun) (?:exec|x)|(?:pnpm|yarn|bun)(?: run)?(?= pi\s))\s|(?<![$\w{])PATH\b|\bcommand -p|sh\s+(?:-\w*l|--login)/;
const SCRIPT_RUNNER = /\b(?:npm|pnpm|yarn|bun)\s/;
const PI_PACKAGE = /^(?:pi|@[\w-]+\/pi-coding-agent(?:@.+)?)$/;
const PI_SCRIPT = /coding-agent\/dist\/(?:bundle\/)?(?:cli|rpc-entry)\.js$/;
/** What may stand before a script's name: shell words, interpreters, their options, and assignments. */
const BEFORE_SCRIPT =
  /^(?:-.*|\w+=.*|[.!{]|\d+|if|then|else|do|source|exec|time|timeout|nohup|npx|pnpm|yarn|uv|run|(?:\S*\/)?(?:env|(?:ba|z|da)?sh|node|tsx|ts-node|python3?))$/;
/** Node's options whose value is the next word. */
const NODE_OPTION = / (?:-r|--require|--import|--loader|--env-file) \S+/g;
/** What a script only prints. */
const MESSAGE = /^\s*#.*|\b(?:echo|printf)\s(?:(?!\$\()[^\n;&|`])*/gm;
/** Installed programs, and tests, whose agents are make-believe. */
const NOT_FOLLOWED = /\b(?:node_modules|tests?)\/|\.(?:test|spec)\./;
const PI_IN_CODE = /\bcreateAgentSession|\.bin\/pi\b|\b(?:spawn|exec|run|Popen)\w*\([\s[]*["'`]pi["'`\s]/;
/** nvm picks another version if the first `node` on PATH is not its own. */
const FINDS_NODE = /\b(?:which|whereis|type|command -[vV])(?: -\w+)*(?: [\w.]+)* node\b|\bnvm\b/;
const MAKE_RULE = /^([^\s:=#][^\n:=#]*)::?(?!=)(.*(?:\n(?:\t.*)?(?=\n|$))*)/gm;
const MAKE_VARIABLE = /^(\w+)[ \t]*[:?]?=(.*)/gm;
const MAX_SCRIPT_BYTES = 256 * 1024;

/** @param {string} file */
function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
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

/** @param {string} line */
function wordsOf(line) {
  return line.split(/[\s"'`;&|()=]+/);
}

/** @param {string} word */
function isPi(word) {
  return PI_PACKAGE.test(word) || word.endsWith("/pi") || PI_SCRIPT.test(word);
}

/** @param {string} file */
function isNode(file) {
  return /^node(js)?$/.test(basename(file));
}

/** @param {string} folder */
function packageScripts(folder) {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).scripts ?? {};
  } catch {
    return dirname(folder) === folder ? {} : packageScripts(dirname(folder));
  }
}

/**
 * The package's scripts that a line runs.
 * @param {string} line
 * @param {string} folder
 * @returns {string[]}
 */
function packageScriptsOf(line, folder) {
  if (!SCRIPT_RUNNER.test(line)) return [];
  const scripts = packageScripts(folder);
  return wordsOf(line)
    .flatMap((word) => [scripts[word], scripts[`pre${word}`], scripts[`post${word}`]])
    .filter((script) => typeof script === "string");
}

/**
 * By target, with the default first. Each recipe starts with a line that makes its prerequisites.
 * @param {string} folder
 * @returns {Map<string, string>}
 */
function recipesIn(folder) {
  const makefile = ["GNUmakefile", "makefile", "Makefile"].map((name) => scriptText(join(folder, name))).find(Boolean) ?? "";
  const variables = new Map([["MAKE", "make"], ...[...makefile.matchAll(MAKE_VARIABLE)].map(([, name, value]) => [name, value.trim()])]);
  const recipes = new Map();
  for (const [, targets, body] of makefile.matchAll(MAKE_RULE)) {
    const recipe = body.replace(/\$[({](\w+)[)}]/g, (whole, name) => variables.get(name) ?? whole).replace(/^\t[@+-]*/gm, "");
    for (const target of targets.trim().split(/\s+/))
      if (!target.startsWith(".")) recipes.set(target, `${recipes.get(target) ?? ""}\nmake ${target} ${recipe}`);
  }
  return recipes;
}

/**
 * The recipes that a line has make run.
 * @param {string} line
 * @param {() => Map<string, string>} recipes
 */
function recipesOf(line, recipes) {
  return [...line.matchAll(/\bmake(?![\w./-])([^\n;&|]*)/g)].flatMap(([, goals]) => {
    const named = wordsOf(goals).flatMap((goal) => recipes().get(goal) ?? []);
    return named.length > 0 ? named : [recipes().values().next().value ?? ""];
  });
}

/**
 * The files that a line runs as scripts.
 * @param {string} line
 */
function filesOf(line) {
  const commands = line.replace(/\$\([^()]*\)"?\//g, "$$folder/").split(/[\n;&|()`]+/);
  return commands.flatMap((command) => {
    const words = command.replace(/["']/g, "").replace(NODE_OPTION, "").trim().split(/\s+/);
    const at = words.findIndex((word) => !BEFORE_SCRIPT.test(word));
    return at > 0 || words[at]?.includes("/") ? [words[at]] : [];
  });
}

/**
 * The line, then the package scripts, recipes and files that it runs, and those that they run in turn.
 * @param {string} line
 * @param {string} folder
 * @returns {Generator<{text: string, isShell: boolean}>}
 */
function* scriptsOf(line, folder) {
  const lines = new Map([[line, folder]]);
  const followed = new Set();
  const follow = (script, from) => {
    if (!followed.has(script)) lines.set(script.replace(MESSAGE, ""), from);
    followed.add(script);
  };
  let read;
  const recipes = () => (read ??= recipesIn(folder));
  for (const [text, from] of lines) {
    yield { text, isShell: true };
    for (const script of [...packageScriptsOf(text, folder), ...recipesOf(text, recipes)]) follow(script, folder);
    for (const name of filesOf(text).filter((one) => !NOT_FOLLOWED.test(one))) {
      // A variable at its start mostly stands for the project's folder or the script's own.
      for (const file of new Set([folder, from].map((start) => resolve(start, name.replace(/^\$[^/]*\//, ""))))) {
        const code = scriptText(file);
        if (/\.(?:ba|z)?sh$/.test(file) || /^#!.*sh\b/.test(code)) follow(code, dirname(file));
        else yield { text: code, isShell: false };
      }
    }
  }
}

/**
 * Whether a script that the line runs names pi or makes an agent with its SDK. There the project's own copy of pi may
 * come before the shim.
 * @param {string} line
 * @param {string} folder
 */
function scriptNamesPi(line, folder) {
  for (const { text, isShell } of scriptsOf(line, folder))
    if (PI_IN_CODE.test(text) || (isShell && text !== line && wordsOf(text).some(isPi))) return true;
  return false;
}

/**
 * The command, and the folders in which it may run.
 * @param {Spawn} spawn
 */
function commandOf({ file, args, cwd }) {
  const start = resolve(String(cwd ?? ""));
  const line = [file, ...args.slice(1)].join(" ");
  const words = [file, ...wordsOf(line)];
  const entered = words.filter((_, at) => ["cd", "--prefix", "-C"].includes(words[at - 1]));
  return { start, line, words, folders: [...new Set([start, ...entered.map((folder) => resolve(start, folder))])] };
}

/**
 * Whether it starts Node itself, as for an extension's runner, or names a pi other than the shim.
 * @param {Spawn} spawn
 * @param {string} path
 * @param {string} shim
 */
function mayStartAgent(spawn, path, shim) {
  if (isNode(spawn.file) || spawn.args.includes(process.execPath)) return true;
  const { start, line, words, folders } = commandOf(spawn);
  const isOtherPi = (word) => {
    if (word !== "pi" && !word.endsWith("/pi")) return PI_SCRIPT.test(word);
    // Its folder is only known at run time, as in $(npm prefix -g)/bin/pi.
    if (word !== shim && /^(?:\$.*|\/bin)\/pi$/.test(word)) return true;
    const files =
      word === "pi"
        ? path.split(delimiter).map((folder) => resolve(start, folder, word))
        : folders.map((folder) => resolve(folder, word.replace(/^~/, () => process.env.HOME)));
    const program = files.find(isProgram);
    return program !== undefined && program !== shim;
  };
  if ([...new Set(words)].some(isOtherPi) || (OWN_PATH.test(line) && words.some((word) => PI_PACKAGE.test(word)))) return true;
  return folders.some((folder) => scriptNamesPi(line, folder));
}

/**
 * Of a command that may start an agent. One that asks where Node is must get the true answer, unless the loader is at
 * stake.
 * @param {Spawn} spawn
 */
function needsNodeShim(spawn) {
  if (isNode(spawn.file)) return false;
  const { line, folders } = commandOf(spawn);
  const scripts = folders.flatMap((folder) => [...scriptsOf(line, folder)]);
  return scripts.some(({ text }) => text.includes("NODE_OPTIONS")) || !scripts.some(({ text, isShell }) => isShell && FINDS_NODE.test(text));
}

module.exports = { mayStartAgent, needsNodeShim };
