package dev.pisup.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.pisup.shell.syntax.Span;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No text makes the module throw, hang or point outside the text. Nothing here is run. */
class FuzzTest {
  /** More than a model can write in one call. */
  private static final int MAX_REPEATS = 100_000;

  @Test
  void survivesDamagedCommands() {
    Generator generator = new Generator(Long.getLong("pisup.seed", 1));
    List<String> seeds = Stream.concat(Cases.reads().stream(), Cases.asks().stream()).toList();
    int rounds = Cases.rounds(Cases.FUZZ_ROUNDS);
    AtomicReference<String> current = new AtomicReference<>("");
    assertTimeoutPreemptively(
        Duration.ofMinutes(1).plusMillis(5L * rounds),
        () -> {
          for (int round = 0; round < rounds; round++) {
            String text =
                generator.mutate(
                    round % 3 == 0 ? generator.script() : seeds.get(round / 3 % seeds.size()));
            current.set(text);
            examine(text);
            examine(text.substring(0, round % (text.length() + 1)));
          }
        },
        () -> "hangs on: " + current.get());
  }

  @ParameterizedTest
  @Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @ValueSource(
      strings = {
        "(",
        "((",
        "$(",
        "$((",
        "${a:-",
        "\"$(",
        "{ ",
        "a[",
        "$[",
        "`",
        "if ",
        "f() ",
        "coproc ",
        "! ",
        "a|",
        "a&&",
        "<<E ",
        "<<E\n$(",
        "{a,b}",
        "env ",
        "eval ",
        "for a in 1 2; do ",
        "case a in a) ",
        "(( #(\n) );",
        "a=$a$a;",
        "$(cat <<E\n'\nE\n)",
        "<<-E\n\t$(",
        "\\",
        "\0"
      })
  void survivesEndlessRepetition(String piece) {
    examine("a=b;" + piece.repeat(Math.min(Cases.rounds(3000), MAX_REPEATS)));
  }

  private static void examine(String text) {
    Span whole = new Span(0, text.length());
    List<Span> spans = new ArrayList<>();
    try {
      Script script = Script.parse(text);
      script.findings().forEach(finding -> spans.add(finding.span()));
      script.invocations().forEach(call -> spans.add(call.span()));
      script.fileEffects().forEach(effect -> spans.add(effect.target().span()));
      script.heredocs().forEach(use -> spans.add(use.heredoc().bodySpan()));
      assertThat(script.problem().isPresent() && script.isReadOnly()).isFalse();
      assertThat(spans.stream().allMatch(whole::contains)).isTrue();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("on: " + text, e);
    }
  }
}
