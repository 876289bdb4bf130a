package dev.pisup.ansi.heredoc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.code.Palette;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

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
  void aLongScriptIsHandedOverInPieces() {
    List<String> pieces = new ArrayList<>();
    colours().whole(Passage.of(PYTHON.repeat(400)), pieces::add);

    assertThat(pieces).hasSizeGreaterThan(2);
    assertThat(String.join("", pieces)).isEqualTo(colours().whole(PYTHON).repeat(400));
  }
}
