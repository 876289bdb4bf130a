package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Style;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Styled;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HeredocColoursIT {
  private static final String PYTHON =
      """
      python3 - <<'EOF'
      import sys
      def greet(who):
      \treturn "%s last-word"  # remark
      wide = "%s終" + str(77)
      family = "none" if sys else None
      %sEOF"""
          .formatted("word ".repeat(20), "日本語".repeat(16), "pass\n".repeat(8));

  private static final String OTHERS =
      """
      node <<'JS'
      const inJs = 'js-text';
      JS
      cat > a.ts <<'END-OF-FILE'
      interface InTs { kind: "ts-text" }
      END-OF-FILE
      bash <<-EOF
      \tif true; then : "sh-text" $((1<<2)); fi
      \tEOF
      cat a.ts""";

  /** Only its opener tells that the rows in the middle are a string. */
  private static final String TALL =
      "python3 - <<'EOF'\n\"\"\"👨‍👩‍👧 🇯🇵\n"
          + IntStream.range(0, 70)
              .mapToObj(line -> "while inside_" + line + "\n")
              .collect(joining())
          + "\"\"\"\nassert 1\nEOF";

  /**
   * The model sends the call's name, then 16 characters at a time. It pauses before the delimiter.
   */
  private static final int PIECES_BEFORE_PAUSE =
      bash(PYTHON).arguments().toString().codePoints().toArray().length / 16 - 1;

  @AutoClose private final Sandbox box = new Sandbox().sized(80, 40).set("COLORTERM", "truecolor");
  private final CompletableFuture<Void> resumed = new CompletableFuture<>();
  private int keyword;
  private int string;

  @AfterEach
  void letTheModelFinish() {
    resumed.complete(null);
  }

  @ParameterizedTest
  @EnumSource
  void heredocsAreColouredAndTheirTextStays(Pi pi) throws IOException {
    AtomicInteger pieces = new AtomicInteger();
    box.model.add(
        call(bash(PYTHON))
            .paced(
                () -> {
                  if (pieces.incrementAndGet() > PIECES_BEFORE_PAUSE) resumed.join();
                }),
        call(bash(OTHERS)),
        say("**const inJs = 'js-text';**\n\nfirst done"),
        call(bash(TALL)),
        say("second done"));
    useTheme("dark");
    Tmux terminal = box.start(pi).submit("go").await("None");

    Await.until(
        () -> {
          Styled screen = Styled.of(terminal.coloured());
          keyword = screen.colour("import sys");
          string = screen.colour("word word");
          assertPythonColoured(screen);
        });
    assertThat(terminal.screen()).as("while it streams").doesNotContain(" EOF\n");
    if (pi == Pi.OLD)
      assertThat(keyword).as("the theme's syntaxKeyword").isEqualTo(Colour.rgb(0x569cd6));

    resumed.complete(null);
    Styled asking = Styled.of(terminal.awaitDialog("import sys").coloured());
    assertThat(asking.atLast("import sys").foreground()).as("in the dialog").isEqualTo(keyword);
    terminal.keys("Enter").allow("inJs").await("first done");
    Await.until(
        () -> {
          assertPythonColoured(
              Styled.of(
                  pi == Pi.FULLSCREEN
                      ? terminal.resize(80, 70).coloured()
                      : terminal.colouredHistory()));
          assertOthersColoured(Styled.of(terminal.colouredHistory()));
        });

    terminal.resize(80, 40).submit("more").allow("inside_0").await("second done");
    assertTallColoured(terminal, pi);
    terminal.resize(60, 30);
    Await.until(
        () -> assertThat(terminal.screen()).contains("\n" + "─".repeat(60) + "\n", "second done"));
    assertTallColoured(terminal, pi);
    terminal.quit();

    useTheme("light");
    Tmux again =
        box.launch(List.of(Tools.LAUNCHER.toString()), pi, "--continue").await("second done");
    int darkString = string;
    Await.until(
        () -> {
          Styled screen = Styled.of(again.coloured());
          keyword = screen.colour("assert 1");
          string = screen.colour("while inside_69");
          assertThat(string).as("in another theme").isNotIn(darkString, keyword);
        });
    // Its first drawing may have been too quick for a busy machine; a resize draws everything
    // again, unless the next one takes it back before pi has seen it.
    if (pi != Pi.FULLSCREEN) again.resize(81, 40).await("─".repeat(81)).resize(80, 40);
    assertTallColoured(again, pi);

    Tmux bare = box.sized(80, 39).launch(List.of("pi"), pi, "--continue").await("second done");
    Await.until(() -> assertThat(transcript(again)).isEqualTo(transcript(bare)));
  }

  private void assertPythonColoured(Styled shown) {
    assertThat(
            List.of(
                keyword,
                string,
                shown.colour("# remark"),
                shown.colour("77"),
                shown.colour("greet"),
                shown.colour("sys\n")))
        .doesNotHaveDuplicates();
    assertThat(
            List.of(
                shown.colour("import sys"), shown.colour("def greet"), shown.colour("else None")))
        .containsOnly(keyword);
    assertThat(List.of(shown.colour("last-word"), shown.colour("終")))
        .as("on wrapped rows")
        .containsOnly(string);
    assertThat(shown.at("greet").has(Style.BOLD)).as("a definition is bold").isTrue();
    assertThat(shown.at("import sys").has(Style.BOLD)).isFalse();
  }

  private void assertOthersColoured(Styled shown) {
    assertThat(
            List.of(
                shown.colour("const inJs"), shown.colour("interface InTs"), shown.colour("then :")))
        .containsOnly(keyword);
    assertThat(List.of(shown.colour("js-text"), shown.colour("ts-text"), shown.colour("sh-text")))
        .containsOnly(string);
    assertThat(shown.atLast("interface InTs")).as("output").isEqualTo(shown.atLast("ts-text"));
    assertThat(shown.atLast("const inJs")).as("prose").isEqualTo(shown.atLast("js-text"));
  }

  private void assertTallColoured(Tmux terminal, Pi pi) {
    Await.until(
        () -> {
          Styled shown = Styled.of(terminal.colouredHistory());
          assertThat(shown.colour("assert 1")).isEqualTo(keyword);
          assertThat(List.of(shown.colour("while inside_"), shown.colour("while inside_69")))
              .containsOnly(string);
          assertThat(shown.text().contains("while inside_0\n"))
              .as("the start is in the scrollback, or out of sight")
              .isEqualTo(pi != Pi.FULLSCREEN);
        });
  }

  private static String transcript(Tmux terminal) {
    String all = terminal.history();
    assertThat(all).contains("second done");
    return all.substring(Math.max(all.indexOf(" go\n"), 0), all.indexOf("second done") + 1);
  }

  private void useTheme(String name) throws IOException {
    ObjectMapper json = new ObjectMapper();
    File settings = box.agent.resolve("settings.json").toFile();
    json.writeValue(settings, ((ObjectNode) json.readTree(settings)).put("theme", name));
  }
}
