package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.Call.write;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.InputLoop;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RetriesIT {
  /** Turns off the retries that are hidden in an older pi's HTTP client. */
  private static final String SHOULD_RETRY = "x-should-retry";

  @AutoClose private final Sandbox box = new Sandbox();

  @BeforeEach
  void piRetriesOnceAndSoon() throws IOException {
    letPiRetryOnceAfter(300);
    box.set("PISUP_RETRIES_BASE_DELAY_MS", "20");
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void waitsRetriesAndStops(Pi pi) throws IOException {
    InputLoop input = new InputLoop(box);
    Tmux terminal =
        box.sized(120, 50).set("PISUP_RETRIES_SILENCE_SECONDS", "1").start(pi, "--yolo", "full");

    // https://github.com/earendil-works/pi/issues/9595
    box.model.add(limited(600), limited(600));
    terminal.submit("first").awaitFooter("retry 1/10 in 9m 5");
    assertThat(box.model.requests()).hasSize(2);
    terminal.keys("Escape").await("Retry cancelled").awaitGone("Esc cancels");

    box.model.add(limited(600), limited(600), say("answered the new prompt"));
    terminal.submit("second").awaitFooter("retry 1/10 in");
    terminal.submit("third").await("answered the new prompt").awaitGone("Esc cancels");
    assertThat(box.awaitRequest(5)).doesNotContain("continue");

    // https://github.com/rongxinzy/RongxinAI/pull/207
    box.model.add(failure(500, "server error"), say("pi's own retry was enough"));
    terminal.submit("fourth").await("pi's own retry was enough");
    assertThat(box.awaitRequest(7)).endsWith("fourth");

    box.model.add(limited(1), limited(1), say(""), failure(401, "Incorrect API key"));
    terminal.submit("fifth").await("Incorrect API key");
    assertThat(box.awaitRequest(9)).endsWith("fifth");
    assertThat(box.awaitRequest(11)).endsWith("fifth\ncontinue\ncontinue");

    // https://github.com/arhen/pi-extensions/issues/2
    box.model.add(
        call(bash("until test -e go; do sleep 0.1; done; echo survived")), say("still here"));
    input.awaitSettled();
    terminal.submit("sixth");
    // Each count shows for only a second.
    Await.until(
        () -> assertThat(terminal.footer()).containsPattern("no output for ([2-9]|\\d\\d)s"));
    box.write("go", "");
    terminal.await("still here").awaitGone("no output for");
    assertThat(box.awaitRequest(13)).endsWith("sixth\n\nsurvived\n");

    terminal.submit("/pi-response-guard:setup").await("Wrote the defaults");
    assertThat(box.agent.resolve("extensions/pi-response-guard/config.json"))
        .content()
        .contains("\"retryMessage\" : \"continue\"");
    letPiRetryOnceAfter(600_000);
    terminal.submit("/reload").await("Reloaded");
    box.model.add(failure(500, "server error"), say(""), say("continued after the reload"));
    terminal.submit("seventh").await("Retrying (1/1)").keys("Escape").awaitGone("Retrying (1/1)");
    input.awaitSettled();
    terminal.submit("eighth").await("continued after the reload");
    assertThat(box.awaitRequest(16)).endsWith("seventh\neighth\ncontinue");
    assertThat(box.model.requests()).hasSize(16);
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLSCREEN", "OLD"})
  void printModeWaitsForItsRetriesAndRunsNoCutOffCall(Pi pi) {
    box.write(
        "~/.pi/agent/extensions/pi-response-guard/config.json",
        "{\"retryMessage\": \"please resume\"}");
    box.model.add(
        call(write("half.txt", "the first ha")).finishing("length"),
        say(""),
        failure(503, "busy"),
        dropped(),
        say("half a").finishing("length"),
        say("").thinking("hmm"),
        say("the answer"));

    Outcome outcome = box.with(pi).run("--yolo", "full", "-p", "go");

    assertThat(outcome.out()).as(outcome.err()).isEqualTo("the answer\n");
    assertThat(outcome.status()).isZero();
    assertThat(outcome.err())
        .contains("Sending \"please resume\" in 1s (2/10).", "The reply hit the token limit");
    assertThat(box.project.resolve("half.txt")).doesNotExist();
    assertThat(box.model.requests()).hasSize(7);
    assertThat(box.awaitRequest(7).lines().filter("please resume"::equals)).hasSize(4);
  }

  private void letPiRetryOnceAfter(int millis) throws IOException {
    box.model.configure(
        box.agent,
        Map.of("quietStartup", true, "retry", Map.of("maxRetries", 1, "baseDelayMs", millis)));
  }

  /** A stream that ends before its first piece. */
  private static Reply dropped() {
    return say("never sent")
        .paced(
            () -> {
              throw new IllegalStateException("dropped on purpose");
            });
  }

  private static Reply limited(int seconds) {
    return Reply.error(
        429, "Slow down", Map.of("Retry-After", "" + seconds, SHOULD_RETRY, "false"));
  }

  private static Reply failure(int status, String message) {
    return Reply.error(status, message, Map.of(SHOULD_RETRY, "false"));
  }
}
