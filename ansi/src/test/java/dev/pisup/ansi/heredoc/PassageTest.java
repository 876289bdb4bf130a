package dev.pisup.ansi.heredoc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.code.Palette;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PassageTest {
  private static final String PYTHON = "python3 <<E\nimport os\nprint(\"$ é\")\nE\n";

  private static TranscriptColours colours() {
    return new TranscriptColours(Palette.builtIn(false, Palette.Depth.TRUE));
  }

  private static Optional<String> settled(String text) {
    return Passage.settledIn(text).map(Passage::text);
  }

  @Test
  void whatComesBeforeTheLastPromptIsSettled() {
    assertThat(settled("$ ls\na\n\033[1m$ pwd\n/\n")).contains("$ ls\na\n");
    assertThat(settled("$ ls\na\n$ pw")).isEmpty();
  }

  @Test
  void anOpenHeredocHoldsBackWhatFollows() {
    assertThat(settled("$ ls\n$ cat <<E\ntext\n$ more text\n")).contains("$ ls\n");
  }

  @Test
  void aScriptIsNeverSplit() {
    assertThat(settled(PYTHON + "echo '\n$ one\n$ two\n")).isEmpty();
    assertThat(settled("usage='\n  $ one\n  $ two\n'\n" + PYTHON)).isEmpty();
  }

  @Test
  void aPromptThatBashWouldTakeForACommentMakesATranscript() {
    assertThat(colours().whole("root@host ~ # " + PYTHON))
        .isEqualTo("root@host ~ # " + colours().whole("$ " + PYTHON).substring(2));
  }

  @Test
  void whereverTheInputPausesTheColoursAreTheSame() {
    String transcript =
        "\033[32mhello\n$ "
            + PYTHON
            + "out\033[0m\r\n$ cat <<X\n$ no command\nX\n$ node -e '\n1\n'\n$ ls";
    String whole = colours().whole(transcript);
    int splits = 0;
    for (int pause = 0; pause <= transcript.length(); pause++) {
      Optional<Passage> first = Passage.settledIn(transcript.substring(0, pause));
      if (first.isEmpty()) continue;
      splits++;
      StringBuilder out = new StringBuilder();
      TranscriptColours colours = colours();
      colours.whole(first.get(), out::append);
      colours.whole(Passage.of(transcript.substring(first.get().text().length())), out::append);
      assertThat(out).as("a pause at %d", pause).hasToString(whole);
    }
    assertThat(splits).isPositive();
  }

  @Test
  void aPauseShowsTheWholeLinesSoFar() {
    for (String text :
        List.of(
            "$ ls\na\n",
            "$ python3 <<E\nimport os\n",
            "if true; then\n" + PYTHON,
            "plain\n",
            PYTHON + "(no bash\n$ ls\n",
            "log (1)\n" + PYTHON))
      assertThat(Passage.soFar(text + "half a li").text()).isEqualTo(text);
  }

  @Test
  void aPauseHoldsBackWhatTheNextLinesDecide() {
    assertThat(Passage.soFar("hello\n$ node -e '\n1\n").text()).isEqualTo("hello\n");
    assertThat(Passage.soFar("$ cat <<E\nimport os\n").text()).isEqualTo("$ cat <<E\n");
    assertThat(Passage.soFar("$ python3 <<E\n'''\n$ ls\n").text()).endsWith("'''\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\033[32mhello\n$ "
            + PYTHON
            + "out\033[0m\r\n$ cat <<X\nimport os\n$ no command\ndef f(): pass\nX\n$ node -e '\n1\n'\n$ ls\033[0m",
        "#!/bin/sh\nset -e\nif true; then\n  echo 'one\ntwo'\n" + PYTHON + "fi\n" + PYTHON,
        "#!/bin/sh\npython3 -c '\nimport os\n'\nnode -e \"\nlet a\n\"\nls\n",
        "set -e\nusage='\n  $ one\n  $ two\n'\nls\n" + PYTHON + PYTHON,
        "Don't panic\n$ " + PYTHON + "$ ls\n",
        "$ bash <<A\nls\ncat <<B\nx = 1\nimport os\nB\npython3 -c '\nimport os\n'\nA\n",
        PYTHON + "for a in b; do\n  cat <<A <<PY\nimport os\nA\nx = 1\nPY\ndone\n"
      })
  void pausesAfterEachCharLeaveTheColoursAsTheyAre(String text) {
    StringBuilder out = new StringBuilder();
    TranscriptColours colours = colours();
    int shown = 0;
    for (int pause = 0; pause < text.length(); pause++) {
      Passage soFar = Passage.soFar(text.substring(0, pause));
      colours.whole(soFar.after(shown), out::append);
      shown = Math.max(shown, soFar.length());
    }
    assertThat(shown).isGreaterThan(text.length() / 2);
    colours.whole(Passage.of(text).after(shown), out::append);
    assertThat(out).hasToString(colours().whole(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "$ "})
  void aLongHeredocIsHandedOverInPieces(String prompt) {
    List<String> pieces = new ArrayList<>();
    colours()
        .whole(
            Passage.of(prompt + "python3 <<E\n" + "import os\n".repeat(2000) + "E\n"), pieces::add);
    List<String> few = colours().whole(prompt + "python3 <<E\nimport os\nE\n").lines().toList();
    assertThat(pieces).hasSizeGreaterThan(2);
    assertThat(String.join("", pieces))
        .isEqualTo(few.get(0) + "\n" + (few.get(1) + "\n").repeat(2000) + few.get(2) + "\n");
  }

  @Test
  void aLongScriptIsHandedOverInPieces() {
    List<String> pieces = new ArrayList<>();
    colours().whole(Passage.of(PYTHON.repeat(400)), pieces::add);

    assertThat(pieces).hasSizeGreaterThan(2);
    assertThat(String.join("", pieces)).isEqualTo(colours().whole(PYTHON).repeat(400));
  }
}
