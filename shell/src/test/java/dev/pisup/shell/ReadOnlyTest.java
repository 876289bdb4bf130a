package dev.pisup.shell;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadOnlyTest {
  @Test
  void readsPass() {
    assertThat(Cases.reads())
        .hasSizeGreaterThan(100)
        .allSatisfy(command -> assertThat(Script.parse(command).findings()).as(command).isEmpty());
  }

  @Test
  void everythingElseAsks() {
    assertThat(Cases.asks())
        .hasSizeGreaterThan(100)
        .filteredOn(command -> Script.parse(command).isReadOnly())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cat <<-E\n$(cat <<'X'\n\tX\ntouch a\nX\n)\nE",
        "cat <<E\n$(cat <<'X'\nX\\\n\ntouch a\nX\n)\nE",
        "cat <<E\n$(echo #\\\n'\ntouch a #'\n)\nE"
      })
  void codeInAHeredocIsReadAfterItsLinesAreJoinedAndStripped(String command) {
    assertThat(Script.parse(command).invocations()).map(Object::toString).contains("touch a");
  }

  @Test
  void aSubstitutionThatOldBashEndsElsewhereIsNotUnderstood() {
    assertThat(Script.parse("echo \"$(cat <<'E'\n'(' ) $(touch a)\nE\n)\"").problem()).isPresent();
    assertThat(Script.parse("echo \"$(cat <<'E'\nit's\nE\n)\" 'a) $(touch a)'").problem())
        .isPresent();
    assertThat(Script.parse("echo \"$(cat <<'E'\nit's (so)\nE\n)\"").problem()).isEmpty();
  }

  @Test
  void noReadHidesAChangeAfterOrAroundIt() {
    for (String read : Cases.reads())
      for (String shape : List.of("%s\ntouch a", "touch a; %s", "{ %s\n} > a", "(%s\n) | tee a"))
        assertThat(Script.parse(shape.replace("%s", read)).isReadOnly())
            .as(shape + " with " + read)
            .isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '´',
      textBlock =
          """
      ls && git push origin => git push is not known to be read-only => git push origin
      sed -ni p f => sed -i is not known to be read-only => -ni
      git log --output=secret => git log --output is not known to be read-only => --output=secret
      cargo test --all => cargo test is not known to be read-only => cargo test --all
          find . -delete => find -delete is not known to be read-only => -delete
      git branch topic => git branch with this argument is not known to be read-only => topic
      ls 2> err.txt => it writes to err.txt => 2> err.txt
      PATH=. ls => setting PATH can change what runs => PATH=.
      sort $x => an argument of sort is only known at run time => $x
      sort *.txt => *.txt could match a file that sort takes for an option => *.txt
      bash -c 'ls; touch a' => touch is not known to be read-only => touch a
      echo 'a => it is not understood as bash: a quote is not closed => 'a
      """)
  void saysWhyAndWhere(String command, String reason, String marked) {
    assertThat(Script.parse(command).findings())
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.reason()).isEqualTo(reason);
              assertThat(finding.span().of(command)).isEqualTo(marked);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '´',
      textBlock =
          """
      git add a && touch b => git add a, touch b
      timeout 9 npm test | tail => npm test
      sudo rm a => sudo rm a
      ./gradlew test => ./gradlew test
      for f in a b; do git add $f; done => git add a, git add b
      git add a > log => nothing, git add a
      X=1 git add a => nothing, git add a
      env X=1 git add a => nothing, git add a
      export X=1 => nothing
      git add $(ls) => git add $(ls), nothing
      echo $(git add a) => nothing
      $x a => nothing
      """)
  void namesTheCommandThatARuleCouldCover(String command, String covers) {
    assertThat(
            Script.parse(command).findings().stream()
                .map(finding -> finding.command().map(Object::toString).orElse("nothing"))
                .collect(joining(", ")))
        .isEqualTo(covers);
  }
}
