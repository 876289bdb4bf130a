package dev.pisup.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded properties, judged by the real bash and the real sed. */
class AgainstBashTest {
  private static final int MAX_MINUTES = 20;

  private final Generator generator = new Generator(Long.getLong("pisup.seed", 1));
  @TempDir private Path folder;

  @BeforeEach
  void needsCurrentBash() throws Exception {
    assumeTrue(
        each(List.of(""), "echo $((BASH_VERSINFO >= 5))").equals(List.of("1\n")),
        "needs bash 5 on PATH: brew install bash");
  }

  @Test
  void validScriptsAreUnderstood() throws Exception {
    List<String> scripts = Stream.generate(generator::script).limit(Cases.rounds(100)).toList();

    assertThat(each(List.of(String.join("\n", scripts)), "\"$BASH\" -n <<< \"$item\""))
        .containsExactly("");
    assertThat(scripts)
        .allSatisfy(
            script ->
                assertThat(
                        Script.parse(script)
                            .problem()
                            .filter(
                                problem ->
                                    !problem.message().contains("heredoc in a substitution")))
                    .as(script)
                    .isEmpty());
  }

  @Test
  void whatIsUnderstoodIsValid() throws Exception {
    // What a test may hold is left to bash: whatever it refuses there, it does not run.
    List<String> scripts =
        mutants()
            .filter(script -> !script.contains("[[") && Script.parse(script).problem().isEmpty())
            .limit(Cases.rounds(100))
            .toList();

    String check = "(eval $'set -n\\n'\"$item\")";

    assertThat(failures(List.of("if true; then", "echo unrun"), check))
        .singleElement()
        .asString()
        .contains("syntax error");
    assertThat(failures(scripts, check)).isEmpty();
  }

  @Test
  void whatPassesRunsNothingElseAndWritesNothing() throws Exception {
    List<String> scripts =
        mutants()
            .filter(script -> Script.parse(script).isReadOnly())
            .limit(Cases.rounds(100))
            .toList();
    String run =
        """
        (PATH=none; command_not_found_handle() { echo "ran $1" >&9; }; eval -- "$item"; wait) 9>&1 >/dev/null 2>&1 </dev/null | cat
        for made in *; do [[ -e $made ]] && echo "wrote $made" && rm -- "$made"; done""";

    assertThat(each(List.of("echo $(mark)", ": > a"), run))
        .containsExactly("ran mark\n", "wrote a\n");
    List<String> printed = each(scripts, run);
    for (int i = 0; i < scripts.size(); i++) {
      // Damage can make a program that only reads out of a builtin, such as tr out of true.
      List<String> readers =
          Script.parse(scripts.get(i)).invocations().stream()
              .map(call -> "ran " + call.program())
              .toList();
      assertThat(printed.get(i).lines().toList())
          .as(scripts.get(i))
          .doesNotContain("ran mark")
          .isSubsetOf(readers);
    }
  }

  @Test
  void literalWordsAreWhatBashPasses() throws Exception {
    Map<String, String> expected = new LinkedHashMap<>();
    while (expected.size() < Cases.rounds(200)) {
      String script =
          "a=' m  n'; b='{y,z}'; e=; printf '<%s>' . "
              + generator.plainWord()
              + " "
              + generator.plainWord();
      List<Invocation> runs = Script.parse(script).invocations();
      List<Word> words = runs.get(runs.size() - 1).arguments();
      if (words.stream().allMatch(word -> word.literal().isPresent()))
        expected.put(
            script,
            words.stream().skip(1).map(word -> "<" + word.display() + ">").collect(joining()));
    }
    List<String> scripts = List.copyOf(expected.keySet());
    List<String> printed = each(scripts, "eval \"$item\"");

    for (int i = 0; i < scripts.size(); i++)
      assertThat(expected.get(scripts.get(i))).as(scripts.get(i)).isEqualTo(printed.get(i));
  }

  @Test
  void sedScriptsThatPassAreFitForItsSandbox() throws Exception {
    String run =
        "sed --sandbox -n -e \"$item\" </dev/null 2>&1 | { read -r said; [[ $said == *'in sandbox mode'* ]] && echo refused; }";
    assumeTrue(
        each(List.of("w o"), run).equals(List.of("refused\n")),
        "needs GNU sed on PATH: brew install gnu-sed");
    List<String> scripts =
        Stream.generate(generator::sedScript)
            .filter(
                script ->
                    (script.contains("w") || script.contains("e"))
                        && Script.parse("sed -e '" + script + "'").isReadOnly())
            .limit(Cases.rounds(30))
            .toList();

    assertThat(failures(scripts, run)).isEmpty();
  }

  private Stream<String> mutants() {
    return Stream.generate(() -> generator.mutate(generator.script()));
  }

  /** The items for which the code prints something, each with what it printed. */
  private List<String> failures(List<String> items, String code) throws Exception {
    List<String> printed = each(items, code);
    return IntStream.range(0, items.size())
        .filter(i -> !printed.get(i).isEmpty())
        .mapToObj(i -> items.get(i) + "\n=> " + printed.get(i))
        .toList();
  }

  /** What the code prints for each {@code $item}, in an empty folder. */
  private List<String> each(List<String> items, String code) throws Exception {
    Path input = Files.writeString(folder.resolve("input"), String.join("\0", items) + "\0");
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(
                "bash", "-c", "while IFS= read -r -d '' item; do\n" + code + "\nprintf '\\0'; done")
            .directory(Files.createDirectories(folder.resolve("empty")).toFile())
            .redirectInput(input.toFile())
            .redirectOutput(output.toFile())
            .redirectErrorStream(true);
    builder.environment().keySet().retainAll(Set.of("PATH"));
    Process bash = builder.start();
    try {
      assertThat(bash.waitFor(MAX_MINUTES, TimeUnit.MINUTES)).isTrue();
    } finally {
      bash.destroyForcibly();
    }
    List<String> printed = List.of(new String(Files.readAllBytes(output), UTF_8).split("\0", -1));
    assertThat(printed).hasSize(items.size() + 1);
    return printed.subList(0, items.size());
  }
}
