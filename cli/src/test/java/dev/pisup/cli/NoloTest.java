package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Outcome;
import dev.pisup.policy.approvals.Mode;
import dev.pisup.supervisor.Verdict;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands are only ever judged here, never run. */
class NoloTest {
  private static final String GLOBAL = "~/.pi/agent/nolo.json";
  private static final String PROJECT = ".pi/nolo.json";

  private UserFolders user;

  @BeforeEach
  void folders(@TempDir Path home) throws IOException {
    user = new UserFolders(home);
  }

  @Test
  void aPrefixCoversOneParsedCommandAndNothingAroundIt() throws IOException {
    user.write(
        GLOBAL,
        """
        {"safePrefixes": ["helm \u00a0list", "/opt/x/tool", "timeout 9 make lint", "nice", "env", "sed", "find"]}""");

    assertThat(
            List.of(
                "helm list",
                "helm 'list' -A | head",
                "cd /opt/x && ./tool",
                "timeout 9 make lint",
                "ls && helm list"))
        .allSatisfy(command -> assertThat(user.check(command)).as(command).isEqualTo("allow"));
    assertThat(
            List.of(
                "helm listen",
                "helm",
                "helm list; touch x",
                "helm list & touch x",
                "helm list > x",
                "helm list $(touch x)",
                "./helm list",
                "./tool",
                "PATH=. helm list",
                "sudo helm list",
                "timeout 9 make install",
                "nice touch x",
                "env touch x",
                "sed -i s/a/b/ x",
                "find . -fprint x"))
        .allSatisfy(command -> assertThat(user.check(command)).as(command).isEqualTo("ask"));
  }

  @Test
  void aProjectTightensAtOnceAndLoosensOnceTrusted() throws IOException {
    user.write(GLOBAL, "{\"dangerousPatterns\": [\"secret\"]}");
    String project =
        "{\"safePrefixes\": [\"helm list\"], \"dangerousPatterns\": [], \"segmentDangerousPatterns\": [\"^wc\"]}";
    user.write(PROJECT, project);
    List<String> commands = List.of("helm list", "cat secret", "ls | wc");

    assertThat(commands).map(user::check).containsExactly("ask", "ask", "ask");
    assertThat(user.run("check", "ls").err()).hasLineCount(1).contains(PROJECT, "pisup trust");

    assertThat(user.run("trust").out())
        .contains(PROJECT, "run `helm list`", "stop asking about commands that match secret");
    assertThat(commands).map(user::check).containsExactly("allow", "allow", "ask");
    assertThat(user.run("check", "ls").err()).isEmpty();

    user.write(PROJECT, project + "\n");
    assertThat(user.check("helm list")).isEqualTo("ask");
    user.run("trust");
    user.run("trust", "--revoke");
    assertThat(user.check("helm list")).isEqualTo("ask");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\n\"safePrefixes\": [\"helm\" \"x\"]}",
        "{\n\"dangerousPatterns\": [\"(\"]}",
        "{\n\"dangerousPatterns\": \"curl\"}"
      })
  void aRestrictionThatCannotBeReadMakesCommandsAsk(String text) throws IOException {
    Path file = user.write(GLOBAL, text);
    Outcome outcome = user.run("check", "ls");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).hasLineCount(1).contains(file + ":2: ");
  }

  @Test
  void aFileInACodePageIsUsedWithAWarning() throws IOException {
    Path file = user.write(GLOBAL, "");
    Files.writeString(
        file, "{\n\"safePrefixes\": [\"helm\"] // привет\n}", Charset.forName("windows-1251"));

    Outcome outcome = user.run("check", "helm list");

    assertThat(outcome.status()).isZero();
    assertThat(outcome.err()).hasLineCount(1).contains(file + ":2: this is not UTF-8");
  }

  @Test
  void theLaterKeysOnlyTighten() throws Exception {
    user.write(
        GLOBAL, "{\"strictNonInteractive\": true, \"protectedPaths\": [\"vendor/\", \"*.lock\"]}");
    user.write(PROJECT, "{\"strictNonInteractive\": false}");
    assertThat(user.foreseeWrite(Mode.FULL, "a.txt")).isInstanceOf(Verdict.Ask.class);

    user.set("NOLO_STRICT", "0");
    assertThat(user.foreseeWrite(Mode.FULL, "lib/a.lock")).isInstanceOf(Verdict.Block.class);
    assertThat(user.foreseeWrite(Mode.FULL, "a.txt")).isInstanceOf(Verdict.Ask.class);
    assertThat(user.foreseeWrite(Mode.FULL, "lib/vendor/a.txt")).isInstanceOf(Verdict.Block.class);
  }

  @Test
  void jsonlAnswersEveryLineInAnyEncoding() {
    String lines = "{\"command\": \"ls\"}\r\n\r\nnonsense\r\n{\"command\": \"touch é\"}";
    Outcome outcome = user.pipe(lines.getBytes(Charset.forName("UTF-16")), "check", "--jsonl");

    assertThat(outcome.status()).isZero();
    assertThat(outcome.out().lines())
        .map(line -> line.split("\"")[3])
        .containsExactly("allow", "ask", "ask");
    assertThat(outcome.err()).contains("line 3");
    assertThat(user.run("check").status()).isEqualTo(2);
  }

  @Test
  void aListedPrefixThatDoesNotPassACommandIsNamed() throws IOException {
    user.write(GLOBAL, "{\"safePrefixes\": [\"git branch\", \"npm view\", \"nice\"]}");
    assertThat(user.check("npm view left-pad")).isEqualTo("allow");
    assertThat(user.run("check", "git branch -D old").out())
        .startsWith("ask")
        .contains("`git branch` in nolo.json");
    assertThat(user.run("check", "nice make").out())
        .startsWith("ask")
        .contains("`nice` in nolo.json");
  }

  @ParameterizedTest
  @CsvSource({"%s,200", "sh -c \"%s\",200", "ssh host \"%s\",10"})
  void aCommandTooLargeToParseAsksInEveryMode(String line, int thousands)
      throws InterruptedException {
    assertThat(user.foreseeBash(Mode.FULL, line.formatted("echo " + "a ".repeat(200_001))).reason())
        .contains(thousands + ",000 words");
  }

  @Test
  void aLineOfVeryManyCommandsIsJudged() {
    assertThat(user.run("check", "a;".repeat(2_000)).out())
        .startsWith("ask: a is not known to be read-only");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "for i in 1 2 3; do %.9200s done", "ssh host '%s'"})
  void aChangeOfTooManyWordsAsksInEveryMode(String line) throws InterruptedException {
    assertThat(user.foreseeBash(Mode.FULL, line.formatted("make a b c d e f g h i;".repeat(1_001))))
        .isInstanceOf(Verdict.Ask.class)
        .extracting(Verdict::reason)
        .asString()
        .contains("10,000 words");
  }

  @Test
  void pastThatLimitReadsStillPassAndPlainBlocksHold() throws IOException {
    user.write(
        "~/.pi/agent/pisup.config.json", "{\"rules\": {\"deny\": {\"commands\": [\"git push\"]}}}");
    String reads = "ls" + " a".repeat(10_001);
    assertThat(user.check(reads)).isEqualTo("allow");
    assertThat(user.check(reads + "; git push")).isEqualTo("block");
    assertThat(user.check(reads + "; rm -rf /")).isEqualTo("block");
    assertThat(user.check("touch " + "a/".repeat(5_000))).isEqualTo("ask");
  }

  @Test
  void nestingDoesNotMultiplyALongTextWithoutLimit() throws InterruptedException {
    assertThat(user.foreseeBash(Mode.FULL, "$(".repeat(300_000)).reason()).contains("32,000,000");
  }
}
