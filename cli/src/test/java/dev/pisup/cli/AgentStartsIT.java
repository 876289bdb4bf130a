package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Which commands get the loader that brings the gate into an agent. No agent is run. */
class AgentStartsIT {
  private static final Path MODULE =
      Tools.CHECKOUT.resolve("pty-bridge/src/main/resources/dev/pisup/bridge/extension/starts.cjs");

  private static final String JUDGE =
      """
      const judge = require(process.argv[1])[process.argv[2]];
      for (const row of require("fs").readFileSync(0, "utf8").trim().split("\\n")) {
        const line = row.slice(4);
        console.log(judge({ file: "bash", args: ["bash", "-c", line] }, "", "") ? "yes" : "no ", line);
      }""";

  private static final String ROWS =
      """
      yes node --input-type=module -e 'await createAgentSession()'
      yes node -r dotenv/config agent.mjs
      yes pnpm tsx agent.mjs
      yes pnpm pi -p work
      yes cd sub && ../tools/pi -p work
      yes "$PWD/tools/pi" -p work
      yes $(npm prefix -g)/bin/pi -p work
      yes npm run agent
      yes make review
      yes make -C sub
      yes make again
      yes sh talks-and-runs.sh
      no  make
      no  make -j2 test
      no  npm test
      no  sh talks.sh
      no  cat agent.mjs
      no  ls sub/pi
      no  pi -p work
      """;

  @AutoClose private final Sandbox box = new Sandbox();

  @Test
  void onlyCommandsThatMayStartAnAgentPastTheShim() {
    box.write(
        "package.json",
        "{\"scripts\": {\"agent\": \"pi -p work\", \"test\": \"echo testing pi && jest\"}}");
    box.write(
        "Makefile",
        """
        .PHONY: review test
        test: build
        \t@echo the pi extension
        \tnpm test

        build:
        \ttsc
        review: build ask
        ask:
        \ttrue

        \t@npm run agent
        again:
        \t$(MAKE) review
        """);
    box.write("sub/Makefile", "AGENT := npx pi\nall:\n\t$(AGENT) -p work");
    box.write("agent.mjs", "await createAgentSession();");
    box.write("talks.sh", "# pi\necho \"building the pi extension\"\nnpm test");
    box.write("talks-and-runs.sh", "echo \"said: $(npx pi -p work)\"");
    assertThat(box.write("tools/pi", "#!/usr/bin/env node").toFile().setExecutable(true)).isTrue();

    assertJudged("mayStartAgent", ROWS);
  }

  @Test
  void aCommandThatAsksWhereNodeIsGetsNoShimForIt() {
    box.write("review.sh", ". ~/.nvm/nvm.sh\nnpx pi -p work");
    String rows =
        """
        yes npx pi -p work
        yes . ./.env; npx pi -p work
        yes which node; NODE_OPTIONS= npx pi -p work
        no  which npm node; npx pi -p work
        no  $(dirname $(command -v node))/pi -p work
        no  sh review.sh
        """;

    assertJudged("needsNodeShim", rows);
  }

  @Test
  void theShimForNodeReachesTheRealOneThroughLinksAndWrappers() throws IOException {
    Path shim =
        box.write(
            "bridge/pisup-node/node", Files.readString(MODULE.resolveSibling("pisup-bin/pi")));
    for (Path program :
        List.of(
            shim,
            box.write("real/node", "#!/bin/sh\necho \"${NODE_OPTIONS##*/bridge/}\" \"$@\""),
            box.write("wrapper/node", "#!/bin/sh\nexec '" + shim + "' \"$@\" wrapped")))
      assertThat(program.toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(
        Files.createDirectory(box.project.resolve("link")).resolve("node"), shim);
    String script =
        """
        for first in "$1/wrapper:$1/bridge/pisup-node" "$1/link:$1/bridge/pisup-node" "$1/link" "$1/wrapper"; do
          env PATH="$first:$1/real:$PATH" node a
        done""";

    Outcome ran =
        Outcome.of(List.of("sh", "-c", script, "sh", box.project.toString()), box.places(), "");

    assertThat(ran.out().lines())
        .as(ran.err())
        .containsExactly(
            "preload.cjs\" a wrapped",
            "preload.cjs\" a",
            "preload.cjs\" a",
            "preload.cjs\" a wrapped wrapped");
  }

  private void assertJudged(String question, String rows) {
    String node = Tools.system("node", "nodejs").toString();
    Outcome judged =
        Outcome.of(List.of(node, "-e", JUDGE, MODULE.toString(), question), box.places(), rows);
    assertThat(judged.out()).as(judged.err()).isEqualTo(rows);
  }
}
