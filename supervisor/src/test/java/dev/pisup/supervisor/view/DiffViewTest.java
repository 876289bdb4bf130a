package dev.pisup.supervisor.view;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.text.Colour;
import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Span;
import dev.pisup.supervisor.ui.Paragraph;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiffViewTest {
  private static List<Paragraph> diff(String before, String after) {
    return DiffView.of(new CodeView(), Path.of("notes"), before, after);
  }

  private static List<String> rows(String before, String after) {
    return diff(before, after).stream().map(row -> row.gutter().plus(row.text()).text()).toList();
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.rangeClosed(1, count).mapToObj(line).collect(joining("\n", "", "\n"));
  }

  @Test
  void showsFourLinesOfContextAndGaps() {
    assertThat(rows(lines(20, n -> "l" + n), lines(20, n -> n == 1 || n == 20 ? "x" : "l" + n)))
        .containsExactly(
            "- 1 l1", "+ 1 x", "  2 l2", "  3 l3", "  4 l4", "  5 l5", "...", " 16 l16", " 17 l17",
            " 18 l18", " 19 l19", "-20 l20", "+20 x");
  }

  @Test
  void marksTheWordsThatChanged() {
    Line added = diff("keep the old word\n", "keep the new word\n").get(1).text();
    assertThat(added.spans())
        .filteredOn(span -> span.style().background() == Colour.GREEN + Colour.BRIGHT)
        .extracting(Span::text)
        .containsExactly("new");
  }

  @Test
  void hidesLineEndsOnlyWhenTheyStayTheSame() {
    assertThat(rows("a\r\nb\r\n", "a\r\nc\r\n")).containsExactly(" 1 a", "-2 b", "+2 c");
    assertThat(rows("a\r\n", "a\n")).containsExactly("-1 a\r", "+1 a");
    assertThat(rows("a\n", "a")).containsExactly("-1 a", "+1 a", "The final line feed is removed.");
  }

  @Test
  void aLargeFileGetsASmallDiffAndARewriteIsShownWhole() {
    assertThat(
            rows(lines(5000, n -> "l" + n), lines(5000, n -> n == 2 || n == 4999 ? "x" : "l" + n)))
        .hasSize(15);
    assertThat(rows(lines(5000, n -> "l" + n), lines(5000, n -> "x" + n))).hasSize(10_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 500, 1000})
  void aTextTooLongToColourGivesTheSameRows(int changed) {
    String padding = " ".repeat(1000);
    UnaryOperator<String> withoutBlanks = row -> row.replace(" ", "");
    for (String put : List.of("x\n", "", "l" + changed + "\nx\n")) {
      String before = lines(1000, n -> "l" + n);
      String after = ("\n" + before).replace("\nl" + changed + "\n", "\n" + put).substring(1);
      assertThat(rows(before.replace("\n", padding + "\n"), after.replace("\n", padding + "\n")))
          .map(withoutBlanks)
          .isEqualTo(rows(before, after).stream().map(withoutBlanks).toList());
    }
  }
}
