package dev.pisup.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundleTest {
  private static final Pattern TOP_LEVEL_NAMES =
      Pattern.compile(
          "(?m)^(?:export |default |async )*(?:import|const|let|function|class|type|interface)"
              + " (?:\\{ ([^}]*) }|(\\w+))");

  @Test
  void putsEachModuleOnceAndBeforeThoseThatUseIt() {
    Map<String, String> modules =
        Map.of(
            "main.ts",
            """
            // The entry.
            import { join, type ParsedPath } from "node:path";
            import helper from "./helper.ts";
            import { base } from "./base.ts";

            export default function main() {}
            """,
            "helper.ts",
            """
            import type { Unused } from "./types.ts";
            import { dirname, join } from "node:path";
            import { base } from "./base.ts";

            export default function helper() {}
            """,
            "base.ts",
            "export const base = 1;\n");

    assertThat(Bundle.of("main.ts", modules::get))
        .isEqualTo(
            """
            import { join } from "node:path";
            import { dirname } from "node:path";
            export const base = 1;

            function helper() {}

            export default function main() {}
            """);
  }

  @Test
  void theBridgeKeepsToTheStyleThatCanBeJoined(@TempDir Path cache) throws IOException {
    String bundle = Files.readString(new Extension(cache, cache).entryPoint());

    List<String> names =
        TOP_LEVEL_NAMES
            .matcher(bundle)
            .results()
            .flatMap(found -> Stream.of(found.group(found.group(1) == null ? 2 : 1).split(", ")))
            .toList();
    assertThat(names).contains("pisup", "judgeLast", "AgentSession").doesNotHaveDuplicates();
    assertThat(bundle.lines().filter(line -> line.startsWith("import ")))
        .allMatch(line -> line.matches("import \\{ \\w+ } from \"[^\"]+(?<!\\.ts)\";"));
    assertThat(bundle).containsOnlyOnce("export default ");
  }
}
