package dev.pisup.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.config.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MovingInTest {
  private static final String SETTINGS = "~/.pi/agent/settings.json";
  private UserFolders user;
  private Path home;

  @BeforeEach
  void folders(@TempDir Path folder) throws IOException {
    home = folder;
    user = new UserFolders(home);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "npm:pi-nolo",
        "npm:pi-formatter@1.1.2",
        "npm:@gotgenes/pi-autoformat",
        "npm:pi-response-guard",
        "npm:pi-session-title",
        "npm:@jademind/pi-tools",
        "npm:@davidorex/pi-behavior-monitors",
        "npm:@banon-labs/pi-inline-format-extensions@0.1.5",
        "git:github.com/someone/pi-plankton@release/1",
        "git:github.com/alfredosdpiii/plankton-for-all",
        "npm:plankton-pi",
        "npm:pi-session-title-extension",
        "git@example.com:someone/pi-nolo.git",
        "../../code/pi-inline-format-extensions/packages/host"
      })
  void removesAPackageAndKeepsTheRestWithABackup(String source) throws IOException {
    String before = "{\"theme\": \"dark\", \"packages\": [\"" + source + "\", \"npm:other\"]}";
    Path settings = user.write(SETTINGS, before);

    assertThat(user.run("doctor", "--fix", "--dry-run").out()).contains("Take " + source);
    assertThat(settings).hasContent(before);
    assertThat(user.run("doctor", "--fix", "--yes").status()).isZero();

    assertThat(settings).content().contains("dark", "npm:other").doesNotContain(source);
    try (Stream<Path> files = Files.walk(home)) {
      assertThat(
              files.filter(
                  file -> file.toString().contains("/backups/") && file.endsWith("settings.json")))
          .singleElement()
          .satisfies(copy -> assertThat(copy).hasContent(before));
    }
  }

  @Test
  void asksForEachAndDoesNothingWithoutAnAnswer() throws IOException {
    Path settings =
        user.write(
            SETTINGS,
            "{\"packages\": [\"npm:pi-nolo\", \"npm:pi-formatter\", \"npm:pi-permission-system\", \"npm:@else/pi-tools\"]}");
    assertThat(user.pipe(new byte[0], "doctor", "--fix").err()).contains("--yes");
    assertThat(user.run("doctor", "--yes").status()).isEqualTo(2);

    user.pipe("\ny\n".getBytes(UTF_8), "doctor", "--fix");

    assertThat(settings)
        .content()
        .contains("pi-nolo", "pi-permission-system", "pi-tools")
        .doesNotContain("pi-formatter");
    assertThat(settings.resolveSibling("formatter.json")).content().contains("formatMode");
  }

  @Test
  void reportsAFormatterFileOfAnotherProgramAndAVariableThatItCannotRead() throws IOException {
    user.write("~/.pi/agent/formatter.json", "{\"formatters\": {\"ts\": \"biome\"}}");
    user.set("PI_TITLE_ENABLED", "never");
    assertThat(user.run("doctor").out())
        .contains("another program's keys", "PI_TITLE_ENABLED: \"never\" is ignored");
  }

  @Test
  void aLinePastALimitNamesItAndTheNextIsRead() {
    String lines =
        Stream.of("a".repeat(5_000_000), "a ".repeat(2_000_000), "a")
            .map(words -> "{\"command\": \"echo " + words + "\"}\n")
            .collect(joining());
    assertThat(user.pipe(lines.getBytes(UTF_8), "check", "--jsonl").out().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("ask", "too long"),
            line -> assertThat(line).contains("ask", "200,000 words"),
            line -> assertThat(line).contains("allow"));
  }

  @Test
  void repairsThePlanktonHooksThatCallDeletedScripts() throws IOException {
    Path config = user.write(".plankton/config.json", "{}");
    user.set("PATH", System.getenv("PATH"));
    Places project =
        new Places(Map.of("PATH", System.getenv("PATH")), config.resolve("../..").normalize());
    assertThat(Outcome.of(List.of("git", "init", "-q"), project, "").status()).isZero();
    Path hook =
        user.write(
            ".git/hooks/commit-msg",
            "# Plankton-managed Git hook\nexec bash .plankton/hooks/git_commit_msg.sh\n");
    Path own = user.write(".git/hooks/pre-commit", "make test");
    assertThat(user.run("doctor").out())
        .contains("commit-msg calls .plankton/hooks/git_commit_msg.sh");

    assertThat(user.run("doctor", "--fix", "--yes").status()).isZero();

    assertThat(hook).isExecutable().content().contains("lint --commit-msg");
    assertThat(own).hasContent("make test");
  }

  @Test
  void newProjectsAreStillSetUpOnlyIfPlanktonServedThemAll() throws IOException {
    String plankton = "{\"packages\": [\"git:github.com/alfredosdpiii/plankton-for-all\"]}";
    user.write(".pi/settings.json", plankton);
    assertThat(user.run("doctor", "--fix", "--yes").out()).contains("Done.");
    assertThat(user.run("settings", "get", "lint.autoInit").out()).startsWith("false");

    user.write(SETTINGS, plankton);
    user.run("doctor", "--fix", "--yes");
    assertThat(user.run("settings", "get", "lint.autoInit").out()).startsWith("true");
  }

  @Test
  void aNumberThatIsOnlyReadInPartIsReported() {
    user.set("PI_TITLE_MAX_INPUT", "2m");
    user.set("PI_TITLE_MAX_TOKENS", "1.5k");
    user.set("PISUP_TRACE", "session.trace");
    assertThat(user.run("doctor").out())
        .contains("PI_TITLE_MAX_INPUT: \"2m\" is read as 2")
        .doesNotContain("PI_TITLE_MAX_TOKENS", "PISUP_TRACE");
  }

  @Test
  void aSettingTakesTheFootersNameOfAMode() {
    assertThat(user.run("settings", "set", "mode.start", "yolo").status()).isZero();
    assertThat(user.run("settings", "get", "mode.start").out()).startsWith("full");
    user.set("PISUP_MODE_START", "nolo");
    assertThat(user.run("settings", "get", "mode.start").out()).startsWith("off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "analyze"})
  void linesAreCountedWhateverEndsThem(String command) {
    String lines = "{\"command\": \"ls\"}\r\n\r\n{\"command\": \"ls\"}\r[]\n{\"command\": \"ls\"}";
    Outcome outcome = user.pipe(lines.getBytes(UTF_8), command, "--jsonl");
    assertThat(outcome.out().lines()).hasSize(4);
    assertThat(outcome.err().lines()).singleElement().asString().contains("line 4 is not");
  }

  @Test
  void aBrokenListOfExtensionsIsNotTakenForAnEmptyOne() throws IOException {
    user.write(SETTINGS, "{\"packages\": [\"npm:pi-nolo\"");
    Outcome outcome = user.run("doctor", "--fix", "--yes");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("settings.json:1", "Correct it");
  }

  @Test
  void anAccentMatchesHoweverItIsComposed() throws IOException {
    user.write("~/.pi/agent/nolo.json", "{\"dangerousPatterns\": [\"cafe\u0301\"]}");
    user.write(".plankton/config.json", "{\"protected_files\": [\"re\u0300gles.toml\"]}");
    assertThat(user.check("ls café")).isEqualTo("ask");
    assertThat(user.check("touch règles.toml")).isEqualTo("block");
  }
}
