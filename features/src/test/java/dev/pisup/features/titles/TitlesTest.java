package dev.pisup.features.titles;

import static dev.pisup.features.FakePi.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.pisup.features.FakePi;
import dev.pisup.features.titles.Titles.TitleText;
import dev.pisup.supervisor.agent.AgentException;
import dev.pisup.supervisor.agent.AssistantMessage.Stop;
import dev.pisup.supervisor.agent.Models;
import dev.pisup.supervisor.agent.Prompt;
import dev.pisup.supervisor.agent.Sender;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TitlesTest {
  @TempDir private Path home;
  private final List<String> asked = new CopyOnWriteArrayList<>();

  static Stream<Arguments> answers() {
    return Stream.of(
        arguments("\"Tidy the parser\"\n", "", "Tidy the parser"),
        arguments("Two\r\n\r\nlines", "ignored", "Two lines"),
        arguments("\033[31mRed\033]0;x\007 \u202Ealert\0", "", "Red alert"),
        arguments("", "Let me see.\n\n  THE USER WANTS x\nQueue cleanup\nmore", "Queue cleanup"),
        arguments("x".repeat(71) + "😀", "", "x".repeat(71)),
        arguments("''", "", null),
        arguments("", "I will think", null));
  }

  @ParameterizedTest
  @MethodSource("answers")
  void anAnswerBecomesATitle(String text, String thinking, String title) {
    assertThat(TitleText.of(message(Stop.DONE, text, thinking, "", 1)))
        .isEqualTo(Optional.ofNullable(title));
  }

  @ParameterizedTest
  @CsvSource({
    "25x,25",
    "2k,2000",
    "1.5K,1500",
    "1.001k,1001",
    "'1,000',1000",
    "' 7',7",
    "0,30",
    "-4,30",
    "many,30",
    "99999999999999999999,2147483647"
  })
  void aNumberIsReadFromItsLeadingDigits(String value, int tokens) {
    assertThat(request(new FakePi(home, Map.of("PI_TITLE_MAX_TOKENS", value)), "x").maxTokens())
        .isEqualTo(tokens);
  }

  @Test
  void eachTemplateBeatsThoseAfterIt() {
    FakePi pi = new FakePi(home, Map.of("PI_TITLE_TEMPLATE", "own.md"));
    assertThat(request(pi, "the task").prompt())
        .contains("six words", "the task", home + "/project");
    assertThat(pi.notices).singleElement().asString().contains("own.md, which does not exist");
    for (String name :
        List.of(
            "~/.omp/agent/prompts/title.md",
            "~/.pi/agent/prompts/title.md",
            ".omp/prompts/title.md",
            ".pi/prompts/title.md",
            "own.md")) {
      pi.write(name, name);
      assertThat(request(pi, "x").prompt()).isEqualTo(name);
    }
  }

  @Test
  void aProjectsTemplateCanNeitherLeadOutOfItNorBeHuge() throws IOException {
    FakePi pi = new FakePi(home, Map.of());
    pi.write("~/private.txt", "private");
    pi.write(".omp/prompts/title.md", "x".repeat(10_001));
    Files.createSymbolicLink(
        Files.createDirectories(home.resolve("project/.pi/prompts")).resolve("title.md"),
        home.resolve("private.txt"));
    assertThat(request(pi, "x").prompt()).contains("six words");
    assertThat(String.join("\n", pi.notices))
        .contains("leads out of the project", "longer than 10000");
  }

  @Test
  void placeholdersAreFilledInOnce() {
    FakePi pi = new FakePi(home, Map.of("PI_TITLE_MAX_INPUT", "10"));
    pi.write(".pi/prompts/title.md", "{{firstMessage}}|{{timestamp}}|{{ cwd }}|{{other}}");
    assertThat(request(pi, "  $1 {{cwd}} and more").prompt())
        .isEqualTo("$1 {{cwd}}|1970-01-01T00:00:00.000Z|{{ cwd }}|{{other}}");
  }

  @Test
  void onlyADeliveredPromptOfTheUsersIsSent() throws InterruptedException {
    FakePi pi = new FakePi(home, Map.of());
    Titles titles = start(pi, true, request -> answer());
    titles.promptSubmitted(new Prompt("refused by a hook", true));
    for (String text : List.of("/template", " !ls", "$x", " ")) run(titles, new Prompt(text, true));
    run(titles, new Prompt("continue", false));
    run(titles, new Prompt("real work", true));
    titles.sessionEnding();

    assertThat(asked).containsExactly("real work");
    assertThat(pi.names).containsExactly("A title");
  }

  @ParameterizedTest
  @CsvSource({
    "false,true,false",
    "0,true,false",
    "FALSE,true,false",
    "true,false,false",
    "true,true,true"
  })
  void asksNothingWhenOffUnsavedOrNamed(String enabled, boolean saved, boolean named)
      throws InterruptedException {
    FakePi pi = new FakePi(home, Map.of("PI_TITLE_ENABLED", enabled));
    pi.named = named;
    Titles titles = start(pi, saved, request -> answer());
    run(titles, new Prompt("work", true));
    titles.sessionEnding();
    assertThat(asked).isEmpty();
  }

  @Test
  void triesAgainWithoutAModelButNotAfterAFailure() throws InterruptedException {
    BlockingQueue<Thread> askers = new LinkedBlockingQueue<>();
    Titles titles =
        start(
            new FakePi(home, Map.of()),
            true,
            request -> {
              askers.add(Thread.currentThread());
              if (asked.size() == 1) return Optional.empty();
              throw new AgentException("500");
            });
    for (String text : List.of("one", "two")) {
      run(titles, new Prompt(text, true));
      Objects.requireNonNull(askers.poll(1, TimeUnit.MINUTES)).join();
    }
    run(titles, new Prompt("three", true));
    titles.sessionEnding();
    assertThat(asked).containsExactly("one", "one");
  }

  private Titles start(FakePi pi, boolean saved, Models models) {
    pi.write(".pi/prompts/title.md", "{{firstMessage}}");
    Titles titles =
        new Titles(
            pi.agent,
            pi.conversation,
            request -> {
              asked.add(request.prompt());
              return models.ask(request);
            },
            pi.configs.places());
    titles.sessionStarted(FakePi.session(saved));
    return titles;
  }

  private static void run(Titles titles, Prompt prompt) {
    titles.promptSubmitted(prompt);
    titles.delivered(Sender.USER);
    titles.progressed();
  }

  private static Optional<Models.Response> answer() {
    return Optional.of(new Models.Response(message(Stop.DONE, "A title", "", "", 2), "any/model"));
  }

  private static Models.Request request(FakePi pi, String prompt) {
    return new TitleRequest(pi.configs.places(), pi.notices::add).about(prompt, Instant.EPOCH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/tmp/shot.png fix the header", "/shot.png is wrong"})
  void aPromptThatStartsWithAPathIsNoCommand(String text) throws InterruptedException {
    Titles titles = start(new FakePi(home, Map.of()), true, request -> answer());
    run(titles, new Prompt(text, true));
    titles.sessionEnding();
    assertThat(asked).containsExactly(text);
  }
}
