package dev.pisup.bridge;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Supervisor;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Serves the agents that pi starts, on a socket of their own. A connection is one run of one child,
 * and has routes only for its own calls. The other end is agents.ts.
 */
final class Children implements AutoCloseable {
  private static final int MAX_TASK_CHARACTERS = 50;

  /** How long the calls of a child that has gone get to give up, before its run counts as ended. */
  private static final Duration UNWINDING = Duration.ofSeconds(10);

  private final ServerSocketChannel server;
  private final Map<String, String> names = new HashMap<>();
  private final Set<SocketChannel> connections = ConcurrentHashMap.newKeySet();

  Children(Path socket) throws IOException {
    server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(socket));
  }

  void serve(PiAgent agent, Supervisor supervisor, Log log) {
    Threads.start(
        "children",
        () -> {
          try {
            while (server.isOpen()) {
              SocketChannel channel = server.accept();
              connections.add(channel);
              Threads.start("child", () -> new Run(agent, supervisor).serve(channel, log));
            }
          } catch (IOException lost) {
            if (server.isOpen()) log.fault("child agents cannot connect any more", lost);
          }
        });
  }

  /** pisup numbers the children, so that none can pass for pi or for another. */
  private synchronized String name(JsonNode greeting) {
    return names.computeIfAbsent(
        greeting.path("key").asText(),
        key -> name(names.size() + 1, greeting.path("task").asText()));
  }

  static String name(int number, String task) {
    int[] text = task.replaceAll("[\\s\\p{C}\\p{Z}]+", " ").strip().codePoints().toArray();
    String start = new String(text, 0, Math.min(text.length, MAX_TASK_CHARACTERS));
    String shown = text.length > MAX_TASK_CHARACTERS ? start + "…" : start;
    return "subagent " + number + (shown.isEmpty() ? "" : " (" + shown + ")");
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (SocketChannel channel : connections) channel.close();
  }

  private final class Run {
    private final PiAgent agent;
    private final Supervisor supervisor;
    private final AtomicReference<@Nullable String> name = new AtomicReference<>();

    Run(PiAgent agent, Supervisor supervisor) {
      this.agent = agent;
      this.supervisor = supervisor;
    }

    void serve(SocketChannel channel, Log log) {
      Link link = new Link(channel, log);
      try (channel;
          link) {
        subscribe(link);
        listen(link, log);
      } catch (IOException unclosable) {
        log.fault("closing the connection to a child agent", unclosable);
      }
      connections.remove(channel);
      try {
        // A child that was killed cannot say that its run is over.
        link.awaitRequests(UNWINDING);
        if (server.isOpen()) end();
      } catch (InterruptedException exiting) {
        Thread.currentThread().interrupt();
      }
    }

    /** A fault is in the log by the time that the child sees its connection end. */
    private void listen(Link link, Log log) {
      try {
        link.run();
      } catch (IOException lost) {
        if (server.isOpen()) log.fault("the connection to a child agent broke", lost);
      }
    }

    private void subscribe(Link link) {
      link.onUrgent(
          "greeting",
          params -> {
            if (name.compareAndSet(null, name(params))) agent.childConnected(who(), link);
          });
      link.onRequest(
          "toolCall", params -> Calls.answer(supervisor.toolCalled(Calls.call(params).by(who()))));
      link.onRequest(
          "toolResult",
          params -> Calls.texts(supervisor.toolFinished(Calls.result(params, who()))));
      link.onRequest("beforeRequest", params -> Calls.notes(supervisor.beforeChildRequest(who())));
      link.onAwaited("runEnded", params -> end());
    }

    private String who() {
      return requireNonNull(name.get(), "the child has not said who it is");
    }

    private void end() throws InterruptedException {
      String ended = name.get();
      if (ended == null) return;
      agent.childLeft(ended);
      supervisor.childEnded(ended);
      name.set(null);
    }
  }
}
