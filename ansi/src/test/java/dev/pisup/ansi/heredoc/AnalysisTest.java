package dev.pisup.ansi.heredoc;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalysisTest {
  /** Each body as {@code language[content]}. */
  private static String bodies(Analysis analysis) {
    return analysis.regions().stream()
        .filter(region -> region.role().equals("embedded"))
        .map(region -> region.language() + "[" + region.content() + "]")
        .collect(joining(" "));
  }

  private static String inTranscript(String transcript) {
    Analysis analysis = Analysis.ofTranscript(transcript);
    assertThat(analysis.regions().stream().map(Analysis.Region::content).collect(joining()))
        .isEqualTo(transcript);
    return bodies(analysis);
  }

  @Test
  void printsTheContractWithUtf8Offsets() throws IOException {
    StringWriter json = new StringWriter();
    Analysis.ofTranscript("python3 <<PY\nx = \"é\"\nPY\n").writeJson(json, false);
    assertThat(json.toString().replace('"', '\''))
        .isEqualTo(
            "{'regions':[{'id':'outer-0','role':'outer','language':'bash','start_byte':0,'end_byte':13},"
                + "{'id':'embedded-0','role':'embedded','language':'python','start_byte':13,'end_byte':22},"
                + "{'id':'outer-1','role':'outer','language':'bash','start_byte':22,'end_byte':25}],"
                + "'render_blocks':[{'id':'outer-0','role':'outer','language':'bash','content':'python3 <<PY\\n'},"
                + "{'id':'embedded-0','role':'embedded','language':'python','content':'x = \\'é\\'\\n'},"
                + "{'id':'outer-1','role':'outer','language':'bash','content':'PY\\n'}]}\n");
  }

  @Test
  void indentsByTwoAndHasOneRegionForNothing() throws IOException {
    StringWriter json = new StringWriter();
    Analysis.ofTranscript("").writeJson(json, true);
    assertThat(json.toString())
        .startsWith("{\n  \"regions\": [\n    {\n      \"id\": \"outer-0\",\n")
        .contains("\"end_byte\": 0\n    }\n  ],")
        .endsWith("]\n}\n");
  }

  @Test
  void numbersAnyCountOfRegions() {
    assertThat(Analysis.ofCommand("a <<A <<B\n1\nA\n2\nB\nb <<C\n3").regions())
        .extracting(Analysis.Region::id)
        .containsExactly("outer-0", "embedded-0", "outer-1", "embedded-1", "outer-2", "embedded-2");
  }

  /** https://github.com/atom/language-shellscript/issues/71 */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      value = {
        "python3 <<'END-OF-IT'⏎x⏎END-OF-IT⏎ls ¦ python[x⏎]",
        "node << \"A B\" | head⏎x⏎A B ¦ javascript[x⏎]",
        "sh <<-EOF⏎\tx⏎\tEOF⏎ ¦ bash[\tx⏎]",
        "cat <<PY <<JS⏎x⏎PY⏎y⏎JS⏎ ¦ python[x⏎] javascript[y⏎]",
        "git commit -m \"$(cat <<'EOF'⏎it's⏎EOF⏎)\" ¦ text[it's⏎]",
        "v=$(python3 <<EOF⏎x⏎EOF) ¦ python[x⏎]",
        "cat <<EOF >a.go⏎x⏎ EOF⏎EOF ⏎EOF⏎ ¦ go[x⏎ EOF⏎EOF ⏎]",
        "python3 <<PY␍⏎x␍⏎PY␍⏎ ¦ python[x␍⏎]",
        "python3 \\⏎  - <<EOF⏎x⏎EOF ¦ python[x⏎]",
        "python3 <<PY⏎x⏎unfinis ¦ python[x⏎unfinis]",
        "python3 <<PY⏎PY⏎ ¦ §§",
        "cat <<< PY⏎x⏎PY⏎ ¦ §§",
        "echo $((1<<2))⏎x⏎2⏎ ¦ §§",
        "echo '<<PY' # <<PY⏎x⏎PY⏎ ¦ §§",
      })
  void findsBodiesInCommandsScriptsAndTranscriptsAlike(String command, String expected) {
    UnaryOperator<String> real = text -> text.replace("⏎", "\n").replace("␍", "\r");
    assertThat(bodies(Analysis.ofCommand(real.apply(command)))).isEqualTo(real.apply(expected));
    assertThat(inTranscript(real.apply(command))).isEqualTo(real.apply(expected));
    assertThat(inTranscript("$ ls\ndon't\n$ " + real.apply(command)))
        .isEqualTo(real.apply(expected));
  }

  @Test
  void outputThatLooksLikeAnOpenerSwallowsNothing() {
    assertThat(
            inTranscript(
                "$ grep -r '<<' .\na.cc: cout << x\nx\nREADME: use cat <<EOF here\n$ node <<EOF\nf()\nEOF\n1\n"))
        .isEqualTo("javascript[f()\n]");
  }

  @Test
  void readsThroughEscapeSequencesPaddingAndContinuationPrompts() {
    assertThat(
            inTranscript(
                "\033]0;title\007 \033[1m$ python3 <\033[0m<'EOF'  \r\r\n \033[1mx = 1\033[0m  \r\r\n \033[1mEOF\033[0m  \r\n"))
        .isEqualTo("python[ \033[1mx = 1\033[0m  \r\r\n]");
    assertThat(inTranscript("me@host:~/src$ ruby <<EOF\n> puts 1\n>\n> EOF\n1\n"))
        .isEqualTo("ruby[> puts 1\n>\n]");
  }

  @Test
  void aBodyMayHoldPromptsAndAnAbandonedOneEndsAtTheNext() {
    assertThat(
            inTranscript(
                "$ cat > a.md <<EOF\n$ make\nEOF\n$ cd x\nnode <<JS\n1\nJS\n$ python3 <<PY\nx\n$ ls\n"))
        .isEqualTo("markdown[$ make\n] javascript[1\n] python[x\n]");
  }

  @Test
  void aByteOrderMarkIsNoPartOfTheFirstCommand() {
    assertThat(inTranscript("\uFEFFruby <<EOF\n1\nEOF\n")).isEqualTo("ruby[1\n]");
  }

  @Test
  void contentCannotBreakAFence() {
    assertThat(Analysis.ofCommand("cat >a.md <<E\n```\nE").markdown())
        .isEqualTo(
            """
        <!-- outer:outer-0 -->
        ```bash
        cat >a.md <<E
        ```

        <!-- embedded:embedded-0 -->
        ````markdown
        ```
        ````

        <!-- outer:outer-1 -->
        ```bash
        E
        ```
        """);
  }
}
