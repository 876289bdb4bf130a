package dev.pisup.cli.bench;

import static java.util.Objects.requireNonNull;

import dev.pisup.cli.demo.NpmPackage;
import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What the sandbox adds to {@code bash -c true}, beside Anthropic's sandbox-runtime. With the
 * argument {@code git}, what it adds to a command that changes the index and a ref of a repository
 * with 50,000 files.
 */
public final class ConfinedCommand {
  private static final NpmPackage PEER = new NpmPackage("@anthropic-ai/sandbox-runtime", "0.0.84");
  private static final int CALLS = 41;
  private static final int ROUNDS = 3;
  private static final int FILES = 50_000;

  private ConfinedCommand() {}

  public static void main(String[] arguments) throws IOException {
    boolean writesGit = List.of(arguments).contains("git");
    try (Sandbox box = new Sandbox().with(Pi.FULLSCREEN)) {
      if (writesGit)
        for (int file = 0; file < FILES; file++)
          box.write("src/" + file / 50 + "/" + file, "file " + file);
      String commit =
          " && git add . && git -c user.name=a -c user.email=a@localhost -c gc.auto=0 commit -qm a && git gc -q";
      Outcome.of(
          List.of("/bin/sh", "-c", "git init -q" + (writesGit ? commit : "")), box.places(), "");
      compare(box, writesGit ? "git add times && git tag t$RANDOM$RANDOM" : "true");
    }
    if (!writesGit) measurePeer();
  }

  private static void compare(Sandbox box, String command) throws IOException {
    List<Double> bareRounds = new ArrayList<>();
    List<Double> confinedRounds = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      bareRounds.add(inPi(box, "full", command));
      confinedRounds.add(inPi(box, "sandbox", command));
    }
    double bare = bareRounds.stream().sorted().toList().get(ROUNDS / 2);
    double confined = confinedRounds.stream().sorted().toList().get(ROUNDS / 2);
    report("a bash call in pi, mode yolo", bare);
    report("the same, mode sandbox", confined);
    report("added by the sandbox", confined - bare);
  }

  private static void measurePeer() throws IOException {
    try (Sandbox box = new Sandbox().onPath(Tools.npm(NpmPackage.NODE))) {
      Path modules = requireNonNull(Tools.npm(PEER).getParent());
      String script =
          """
          import { spawnSync } from "node:child_process";
          import { SandboxManager } from "%s/@anthropic-ai/sandbox-runtime/dist/index.js";
          await SandboxManager.initialize({ network: { allowedDomains: [], deniedDomains: [] }, filesystem: { denyRead: [], allowWrite: ["."], denyWrite: [] } });
          for (const wrap of [async (line) => line, (line) => SandboxManager.wrapWithSandbox(line)]) {
            const times = [];
            for (let run = 0; run < %d; run++) {
              const began = performance.now();
              const { status, stderr } = spawnSync("bash", ["-c", await wrap("true")]);
              if (status !== 0) throw new Error(String(stderr));
              times.push(performance.now() - began);
            }
            console.log(times.sort((a, b) => a - b)[times.length >> 1]);
          }
          await SandboxManager.reset();
          """
              .formatted(modules, CALLS);
      Outcome peer =
          Outcome.of(
              List.of(
                  Tools.npm(NpmPackage.NODE).resolve("node").toString(),
                  box.write("~/peer.mjs", script).toString()),
              box.places(),
              "");
      if (peer.status() != 0)
        throw new IOException("sandbox-runtime failed; it needs socat and ripgrep: " + peer.err());
      List<Double> millis = peer.out().lines().map(Double::valueOf).toList();
      report("bare bash, from Node", millis.get(0));
      report("added by sandbox-runtime's library", millis.get(1) - millis.get(0));
    }
  }

  /** The median time of a call, as pi sees it. */
  private static double inPi(Sandbox box, String mode, String command) throws IOException {
    for (int call = 0; call < CALLS; call++) box.model.add(Reply.call(Reply.Call.bash(command)));
    box.model.add(Reply.say("done"));
    Path times = box.write("times", "");
    String probe = box.write("~/probe.ts", Speed.PROBE).toString();
    Outcome run = box.run("--yolo", mode, "-e", probe, "-p", "go");
    if (!run.err().isEmpty()) throw new IOException(run.err());
    return Files.readAllLines(times).stream().map(Double::valueOf).sorted().toList().get(CALLS / 2);
  }

  private static void report(String what, double millis) {
    System.out.printf(Locale.ROOT, "%-40s %6.1f ms%n", what, millis);
  }
}
