package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TitlesIT {
  @AutoClose private final Sandbox box = new Sandbox().set("PI_TITLE_ENABLED", "");

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void theTitleComesAfterTheAnswerIsPaidForAndLosesToTheUser(Pi pi) throws IOException {
    // Each request has a hundred tokens, and so costs a dollar.
    Path models = box.agent.resolve("models.json");
    Files.writeString(
        models,
        Files.readString(models)
            .replace(
                "\"contextWindow\"",
                "\"cost\": {\"input\": 10000, \"output\": 0, \"cacheRead\": 0, \"cacheWrite\": 0}, \"contextWindow\""));
    CompletableFuture<String> slowTitle = new CompletableFuture<>();
    box.write("~/.pi/agent/prompts/title.md", "Label: {{firstMessage}}");
    box.model.answerSideCalls(request -> say(slowTitle.join()));
    box.model.add(say("first answer"), say("next answer"), say("second answer"));
    Tmux terminal = box.set("PI_TITLE_MAX_TOKENS", "25x").start(pi);

    terminal.submit("make exports faster").await("first answer");
    slowTitle.complete("\"Speed up\007 exports\"\n");
    terminal.await("Speed up exports").await("$2.000").submit("go on").await("$3.000");
    JsonNode request = box.model.sideRequests().get(0);
    assertThat(request.path("messages")).hasSize(1);
    assertThat(request.findValuesAsText("text")).containsExactly("Label: make exports faster");
    assertThat(request.path("max_completion_tokens").asInt()).isEqualTo(25);

    CompletableFuture<String> lateTitle = new CompletableFuture<>();
    box.model.answerSideCalls(another -> say(lateTitle.join()));
    terminal
        .submit("/new")
        .await("New session started")
        .submit("other work")
        .await("second answer");
    Await.until(() -> assertThat(box.model.sideRequests()).hasSize(2));
    terminal.submit("/name Mine").await("• Mine");
    lateTitle.complete("Too late");
    terminal.submit("more").await("whole script");
    assertThat(terminal.screen()).contains("• Mine").doesNotContain("Too late");
    assertThat(box.model.sideRequests()).hasSize(2);
  }

  @Test
  void printModeTitlesOnlyASessionThatItSaves() throws IOException {
    box.with(Pi.OLD).model.answerSideCalls(request -> say("A printed run"));

    assertThat(box.run("-p", "--no-session", "go").status()).isZero();
    assertThat(box.model.sideRequests()).isEmpty();

    assertThat(box.with(Pi.FULLSCREEN).run("-p", "go").status()).isZero();
    try (Stream<Path> files = Files.walk(box.agent.resolve("sessions"))) {
      assertThat(files.filter(Files::isRegularFile))
          .singleElement()
          .satisfies(
              session -> assertThat(session).content().contains("\"name\":\"A printed run\""));
    }
  }
}
