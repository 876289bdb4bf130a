package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Which commands get the loader that brings the gate into an agent. None of them is run. */
class AgentStartsIT {
  private static final Path MODULE =
      Tools.CHECKOUT.resolve("pty-bridge/src/main/resources/dev/pisup/bridge/extension/starts.cjs");

  private static final String JUDGE =
      """
      const { mayStartAgent } = require(process.argv[1]);
      for (const row of require("fs").readFileSync(0, "utf8").trim().split("\\n")) {
        const line = row.slice(4);
        console.log(mayStartAgent({ file: "bash", args: ["bash", "-c", line] }, "", "") ? "yes" : "no ", line);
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

    String node = Tools.system("node", "nodejs").toString();
    Outcome judged = Outcome.of(List.of(node, "-e", JUDGE, MODULE.toString()), box.places(), ROWS);

    assertThat(judged.out()).as(judged.err()).isEqualTo(ROWS);
  }
}
