package dev.pisup.supervisor.guards;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.pisup.config.Places;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Commands are text here; none is ever run. */
class GuardsTest {
  private static final String KEY = "ghp" + "_" + "a1B2c3D4e5F6".repeat(3);
  private static final Path PROJECT = Path.of("/home/dev/work/app");
  private static final Places PLACES = new Places(Map.of("HOME", "/home/dev"), PROJECT);
  private static final Guards GUARDS = new Guards(GuardSettings.SECTION.defaults(), PLACES);

  /**
   * In the file, a line that starts with {@code ==} gives the subject of those after it, and ⏎ is a
   * line feed.
   */
  static List<Arguments> commands() throws IOException {
    List<Arguments> rows = new ArrayList<>();
    String subject = "";
    try (InputStream in = requireNonNull(GuardsTest.class.getResourceAsStream("commands.txt"))) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        if (line.startsWith("==")) subject = line.substring(2).strip();
        else if (!line.isBlank()) rows.add(Arguments.of(line.replace('⏎', '\n'), subject));
      }
    }
    return rows;
  }

  @ParameterizedTest
  @MethodSource("commands")
  void judgesWhatACommandWouldDo(String command, String subject) {
    assertThat(subjects(bash(command.replace("«key»", KEY))))
        .as(command)
        .isEqualTo(subject.equals("nothing") ? List.of() : List.of(subject));
  }

  @Test
  void aCatastropheIsBlockedAndTheRestInsistOnAYes() {
    assertThat(
            GUARDS.inspect(bash("psql -c 'drop table t'; rm -rf ~")).stream().map(Alarm::verdict))
        .containsExactly(
            new Verdict.Block("Blocked dangerous command: rm -rf ~"),
            new Verdict.Ask("it destroys data in a database: DROP TABLE", 0, 22, true));
  }

  @Test
  void theReasonNeverRepeatsTheSecret() {
    Alarm alarm = GUARDS.inspect(write("a.py", "key = '" + KEY + "'")).get(0);
    assertThat(List.of(alarm.refusal(), alarm.verdict().reason()))
        .allSatisfy(
            reason -> assertThat(reason).contains("GitHub").doesNotContain(KEY.substring(4, 12)));
  }

  @Test
  void anEditIsJudgedByWhatItBringsIn() {
    assertThat(subjects(edit("x = 1", "x = '" + KEY + "'"))).hasSize(1);
    assertThat(subjects(edit("x = '" + KEY + "'", "y = '" + KEY + "'"))).isEmpty();
    assertThat(subjects(edit("x = '" + KEY + "'", "x = env('X')"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    ".env, 1",
    "api/.env.staging, 1",
    "prod.env, 1",
    ".ENV, 1",
    "keys/id_rsa, 1",
    ".npmrc, 1",
    "gcp-credentials.json, 1",
    ".env.example, 0",
    ".env.local.sample, 0",
    "example.env, 0",
    "keys/id_rsa.pub, 0",
    "src/env.ts, 0",
    ".env.d.ts, 0",
    ".envrc, 0"
  })
  void knowsSensitiveFilesFromTheirTemplates(String file, int alarms) {
    assertThat(subjects(write(file, "A=1"))).hasSize(alarms);
  }

  @Test
  void aLinkDoesNotHideASensitiveFile(@TempDir Path folder) throws IOException {
    Path link =
        Files.createSymbolicLink(folder.resolve("notes"), Files.createFile(folder.resolve(".env")));
    assertThat(subjects(write(link.toString(), "A=1"))).hasSize(1);
  }

  @Test
  void eachGuardCanBeTurnedOffAlone() {
    ToolCall call = bash("rm -rf /; psql -c 'drop table t'; echo " + KEY + " > .env");
    for (Guard off : Guard.values()) {
      GuardSettings settings =
          new GuardSettings(
              off != Guard.CATASTROPHES,
              off != Guard.SQL,
              off != Guard.SECRETS,
              off != Guard.SENSITIVE_FILES);
      assertThat(new Guards(settings, PLACES).inspect(call))
          .map(Alarm::guard)
          .containsExactlyElementsOf(EnumSet.complementOf(EnumSet.of(off)));
    }
  }

  /** An exception would block a harmless call. */
  @Test
  void noSpliceOfTwoCommandsMakesAGuardThrow() throws IOException {
    List<String> seeds = commands().stream().map(row -> (String) row.get()[0]).toList();
    Random random = new Random(Long.getLong("pisup.seed", 1));
    for (int round = 0; round < Integer.getInteger("pisup.fuzz", 500); round++) {
      String head = seeds.get(random.nextInt(seeds.size()));
      String tail = seeds.get(random.nextInt(seeds.size()));
      String text =
          head.substring(0, random.nextInt(head.length() + 1))
              + tail.substring(random.nextInt(tail.length() + 1));
      assertThatCode(() -> GUARDS.inspect(bash(text))).as(text).doesNotThrowAnyException();
    }
  }

  @Test
  void hugeAndDeepTextIsJudgedToo() {
    String filler = "x = \"a\\\"b\" # c\n".repeat(20_000);
    assertThat(subjects(bash("python3 - <<'E'\n" + filler + "shutil.rmtree('/')\nE")))
        .containsExactly("rm -rf /");
    assertThat(subjects(bash("echo $(".repeat(40) + "x" + ")".repeat(40) + " > out; rm -rf /")))
        .containsExactly("rm -rf /");
  }

  private static List<String> subjects(ToolCall call) {
    return GUARDS.inspect(call).stream().map(Alarm::subject).toList();
  }

  private static ToolCall bash(String command) {
    return ToolCall.bash("1", command, PROJECT);
  }

  private static ToolCall write(String file, String content) {
    return ToolCall.write("1", PROJECT.resolve(file), content, PROJECT);
  }

  private static ToolCall edit(String before, String after) {
    return ToolCall.edit(
        "1", PROJECT.resolve("a.py"), List.of(new ToolCall.Replacement(before, after)), PROJECT);
  }
}
