package dev.pisup.ansi.textmate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.ansi.code.Language;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

class ShippedGrammarsTest {
  /**
   * {@code -Dsamples=FOLDER} compares other files, each named for its language's extension, with
   * .txt after it.
   */
  private static final Path SAMPLES =
      Path.of(System.getProperty("samples", "src/test/resources/samples"));

  private static final List<Language> LANGUAGES =
      Language.all().stream().filter(language -> language.grammar().isPresent()).toList();
  private static final Tokenizer TOKENIZER = new Tokenizer();

  /**
   * The digest of vscode-textmate's scopes for the samples. It takes seconds to get them, so it
   * runs only when ours have another digest, or with {@code -Dsamples}. It then prints the one to
   * record.
   */
  private static final Path RECORDED = Path.of("src/test/resources/reference-scopes.sha256");

  @Test
  void scopesAgreeWithVsCodeOnAtLeast99PercentOfCharactersInEachLanguage() throws Exception {
    List<List<String>> ours = new ArrayList<>();
    for (Language language : LANGUAGES) ours.add(scopes(language));
    assertThat(ours).hasSizeGreaterThanOrEqualTo(20);
    if (System.getProperty("samples") == null
        && digest(ours).equals(Files.readString(RECORDED).strip())) return;

    List<List<String>> theirs = referenceScopes();
    System.out.println("For " + RECORDED + ": " + digest(theirs));
    assertThat(theirs).hasSameSizeAs(ours);
    SoftAssertions softly = new SoftAssertions();
    for (int index = 0; index < theirs.size(); index++) {
      List<String> actual = ours.get(index);
      List<String> expected = theirs.get(index);
      assertThat(actual).hasSameSizeAs(expected).isNotEmpty();
      List<String> differences =
          IntStream.range(0, actual.size())
              .filter(at -> !actual.get(at).equals(expected.get(at)))
              .mapToObj(at -> at + ": " + actual.get(at) + " should be " + expected.get(at))
              .toList();
      System.out.printf(
          "%s: %d of %d characters differ%n",
          LANGUAGES.get(index), differences.size(), actual.size());
      softly
          .assertThat(differences.size())
          .as("%s, first at %s", LANGUAGES.get(index), differences.stream().findFirst())
          .isLessThanOrEqualTo(actual.size() / 100);
    }
    softly.assertAll();
  }

  @Test
  void everyExpressionCompiles() {
    List<String> rejected = new ArrayList<>();
    LANGUAGES.forEach(
        language -> compileAll(TOKENIZER.load(grammar(language)).orElseThrow(), rejected));
    assertThat(rejected).isEmpty();
  }

  private static void compileAll(Node node, List<String> rejected) {
    for (String key : List.of("match", "begin", "end", "while")) {
      String source = node.text(key);
      boolean refersToBeginning = key.equals("end") || key.equals("while");
      try {
        String filled = refersToBeginning ? source.replaceAll("\\\\\\d", "x") : source;
        Oniguruma.compile(filled);
        Oniguruma.compileForAscii(filled);
      } catch (RuntimeException problem) {
        rejected.add(node.root().text("scopeName") + ": " + problem.getMessage() + " in " + source);
      }
    }
    node.children().forEach(child -> compileAll(child, rejected));
  }

  private static List<List<String>> referenceScopes() throws IOException {
    List<String> command =
        new ArrayList<>(List.of("node", "src/test/resources/reference-scopes.mjs"));
    LANGUAGES.forEach(
        language -> command.addAll(List.of(grammar(language), sample(language).toString())));
    Process reference =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    return Stream.of(new String(reference.getInputStream().readAllBytes(), UTF_8).split("\n\n"))
        .map(
            file ->
                file.lines()
                    .map(row -> row.split(" ", 2))
                    .flatMap(row -> Collections.nCopies(Integer.parseInt(row[0]), row[1]).stream())
                    .toList())
        .toList();
  }

  private static String digest(List<List<String>> scopes) throws NoSuchAlgorithmException {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(scopes.toString().getBytes(UTF_8)));
  }

  /** All the scopes of each character, outermost first. */
  private static List<String> scopes(Language language) throws IOException {
    List<String> scopes = new ArrayList<>();
    State state = TOKENIZER.start(grammar(language));
    for (String line : Files.readString(sample(language)).split("\n")) {
      Tokenizer.Result result =
          TOKENIZER
              .line(state, line)
              .orElseThrow(() -> new AssertionError(language + " ran away on " + line));
      int start = scopes.size();
      for (Token token : result.tokens())
        scopes.addAll(
            Collections.nCopies(start + token.end() - scopes.size(), path(token.scope())));
      state = result.next();
    }
    return scopes;
  }

  private static String path(Scope scope) {
    return (scope.parent() == null ? "" : path(scope.parent()) + " ") + scope.name();
  }

  private static String grammar(Language language) {
    return language.grammar().orElseThrow();
  }

  private static Path sample(Language language) {
    return SAMPLES.resolve(language.extension() + ".txt");
  }
}
