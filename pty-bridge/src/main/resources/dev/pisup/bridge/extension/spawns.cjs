// Hands the gate to the processes that may be agents, and to no others: `npm test` gets no loader.
const { ChildProcess } = require("node:child_process");
const { basename, delimiter, join } = require("node:path");
const { mayStartAgent, needsNodeShim } = require("./starts.cjs");

const WATCHED = Symbol.for("pisup.spawns");
const BIN = join(__dirname, "pisup-bin");
const SHIM = join(BIN, "pi");
/** Its `node` puts the loader back after a command has replaced or cleared NODE_OPTIONS. */
const NODE_BIN = join(__dirname, "pisup-node");
/** A running tmux, like many an extension, hands on PATH alone. An entry that ends so tells the shim pisup's address. */
const MARK = ".pisup-parent";
/** As the shim writes it. */
const LOADER = `--require "${join(__dirname, "preload.cjs").replace(/["\\]/g, "\\$&")}"`;

function hideLoader() {
  const others = (process.env.NODE_OPTIONS ?? "").split(LOADER).join("").trim();
  if (others) process.env.NODE_OPTIONS = others;
  else delete process.env.NODE_OPTIONS;
  delete process.env.PISUP_NODE_REST;
  const path = process.env.PATH?.split(delimiter);
  if (path?.includes(NODE_BIN)) process.env.PATH = path.filter((entry) => entry !== NODE_BIN).join(delimiter);
}

/** @param {import("./starts.cjs").Spawn} spawn */
function withLoader(spawn) {
  const pairs = spawn.envPairs ?? Object.entries(process.env).map((pair) => pair.join("="));
  const read = (name) => pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1) ?? "";
  const address = process.env.PISUP_PARENT ?? "";
  const path = read("PATH").split(delimiter).filter((entry) => !entry.endsWith(MARK));
  const starts = mayStartAgent(spawn, read("PATH"), SHIM);
  const first = starts && needsNodeShim(spawn) ? [NODE_BIN] : [];
  const added = {
    ...(address && path.includes(BIN) && { PATH: [...first, ...path, address + MARK].join(delimiter) }),
    ...(starts && { NODE_OPTIONS: `${LOADER} ${read("NODE_OPTIONS")}`.trim(), PISUP_PARENT: address }),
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
