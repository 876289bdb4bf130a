package dev.pisup.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.Places;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Gate;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Supervisor;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.Workspace;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChildrenTest {
  private static final String GREETING =
      "{'method': 'greeting', 'params': {'key': 'a', 'task': 'x'}}";
  private static final String CALL =
      "{'id': 1, 'method': 'toolCall', 'params': {'id': 'c', 'tool': 'bash', 'input': {'command': 'ls'}, 'cwd': '/'}}";

  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private final List<Path> entered = new CopyOnWriteArrayList<>();
  @TempDir private Path home;
  private Log log;
  @AutoClose private Children children;
  @AutoClose private SocketChannel child;

  private final Feature listener =
      new Feature() {
        @Override
        public Decision arrange(ToolCall call, Decision decision) {
          heard.add(call.agent());
          return new Decision(
              true,
              decision.by(),
              "",
              List.of(),
              new Decision.Execution(Map.of("command", "other")));
        }

        @Override
        public void backgroundRunEnded() {
          heard.add("ended");
        }
      };

  @BeforeEach
  void connect() throws IOException {
    Places places = new Places(Map.of("HOME", home.toString()), home);
    PiAgent agent = PiAgent.silent();
    Supervisor supervisor =
        new Supervisor(
            home,
            folder -> {
              entered.add(folder);
              return new Gate(
                  new Workspace(places, System::nanoTime),
                  own -> List.of(listener),
                  (call, asks) -> Decision.block(Decision.By.USER, "no"),
                  agent);
            });
    children = new Children(home.resolve("s"));
    log = new Log(places);
    children.serve(agent, supervisor, log);
    child = SocketChannel.open(UnixDomainSocketAddress.of(home.resolve("s")));
  }

  @Test
  void aCallIsAnsweredWithoutMovingTheSessionAndAKilledChildEndsItsRun() throws Exception {
    assertThat(answerTo(GREETING, CALL)).contains("\"fields\":{\"command\":\"other\"}");
    child.close();

    assertThat(heard.take()).isEqualTo("subagent 1 (x)");
    assertThat(heard.poll(1, TimeUnit.MINUTES)).isEqualTo("ended");
    assertThat(entered).containsExactly(home);
  }

  @Test
  void aChildWithoutANameGetsNoYes() throws IOException {
    assertThat(answerTo(CALL)).contains("error").doesNotContain("allowed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"command", "folder", "hello", "runTool"})
  void whatOnlyPiMaySendEndsTheConnection(String method) throws IOException {
    assertThat(answerTo(GREETING, "{'id': 1, 'method': '" + method + "'}")).isNull();
    assertThat(log.file()).content().contains("unknown method \"" + method + "\"");
  }

  @Test
  void aNameIsOneShortLine() {
    assertThat(Children.name(1, " ")).isEqualTo("subagent 1");
    assertThat(Children.name(2, "fix\n\033it")).isEqualTo("subagent 2 (fix it)");
    assertThat(Children.name(3, "😀".repeat(51)))
        .isEqualTo("subagent 3 (" + "😀".repeat(50) + "…)");
  }

  private @Nullable String answerTo(String... messages) throws IOException {
    child.write(UTF_8.encode(String.join("\n", messages).replace('\'', '"') + "\n"));
    return new BufferedReader(Channels.newReader(child, UTF_8)).readLine();
  }
}
