package dev.pisup.bridge;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.agent.AgentException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * One connection to the extension. A line is a request {@code {id, method, params}}, a notification
 * (the same without id), or an answer {@code {id, result}} or {@code {id, error}}.
 */
final class Link implements AutoCloseable {
  interface Handler {
    JsonNode answer(JsonNode params) throws InterruptedException, IOException;
  }

  interface Listener {
    void hear(JsonNode params) throws InterruptedException, IOException;
  }

  private final SocketChannel channel;
  private final Log log;
  private final Map<String, Consumer<JsonNode>> routes = new HashMap<>();
  private final ExecutorService inOrder =
      Executors.newSingleThreadExecutor(Threads.named("events"));
  private final ExecutorService sideBySide =
      Executors.newCachedThreadPool(Threads.named("request"));
  private final AtomicInteger waitingInOrder = new AtomicInteger();
  private final Outbox outbox;
  private final Map<Long, Future<?>> serving = new ConcurrentHashMap<>();
  private final Map<Long, CompletableFuture<JsonNode>> asked = new ConcurrentHashMap<>();
  private final AtomicLong lastId = new AtomicLong();

  Link(SocketChannel channel, Log log) {
    this.channel = channel;
    this.log = log;
    outbox = new Outbox(channel);
    onUrgent(
        "cancel",
        params ->
            Optional.ofNullable(serving.remove(params.path("id").asLong()))
                .ifPresent(work -> work.cancel(true)));
  }

  static void warmUp() throws IOException {
    Wire.decode(Wire.encode(object().put("id", 1).put("method", "hello").set("params", object())));
  }

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** For a notification that must not wait behind others. The listener must not block. */
  void onUrgent(String method, Consumer<JsonNode> listener) {
    routes.put(method, message -> listener.accept(message.path("params")));
  }

  /** For a notification. Everything that comes after it waits until the listener returns. */
  void onEvent(String method, Listener listener) {
    routes.put(method, message -> runInOrder(() -> outcome(withoutResult(listener), message)));
  }

  /** For a request. Requests run side by side, and are interrupted when pi gives up on them. */
  void onRequest(String method, Handler handler) {
    routes.put(
        method,
        message -> {
          long id = message.path("id").asLong();
          FutureTask<Boolean> work =
              new FutureTask<>(
                  () -> {
                    ObjectNode answer = outcome(handler, message).put("id", id);
                    // Whoever takes the request out of the map first, this or a cancel, ends it.
                    if (serving.remove(id) != null) outbox.sendNow(answer);
                  },
                  true);
          serving.put(id, work);
          if (waitingInOrder.get() == 0) sideBySide.execute(work);
          else runInOrder(() -> sideBySide.execute(work));
        });
  }

  /**
   * Runs {@code action} as soon as a message for a method already routed arrives. It must not
   * block.
   */
  void ahead(String method, Runnable action) {
    Consumer<JsonNode> route = requireNonNull(routes.get(method));
    routes.put(
        method,
        message -> {
          action.run();
          route.accept(message);
        });
  }

  /** For a request that pi only waits for. */
  void onAwaited(String method, Listener listener) {
    onRequest(method, withoutResult(listener));
  }

  void tell(String method, ObjectNode params) {
    outbox.send(object().put("method", method).set("params", params));
  }

  JsonNode ask(String method, ObjectNode params) throws AgentException, InterruptedException {
    long id = lastId.incrementAndGet();
    CompletableFuture<JsonNode> answer = new CompletableFuture<>();
    asked.put(id, answer);
    try {
      if (outbox.isClosed()) throw new AgentException("pi is gone");
      outbox.send(object().put("id", id).put("method", method).set("params", params));
      JsonNode message = answer.get();
      if (message.has("error")) throw new AgentException(message.path("error").asText());
      return message.path("result");
    } catch (ExecutionException gone) {
      throw new AgentException("pi is gone");
    } finally {
      asked.remove(id);
    }
  }

  /** Reads until the other end closes. */
  void run() throws IOException {
    try {
      readMessages();
    } catch (OutOfMemoryError full) {
      // As any broken connection, so that the call is blocked and the next one is still served.
      throw new IOException("pisup is out of memory; raise -Xmx in PISUP_JVM", full);
    }
  }

  private void readMessages() throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(64 * 1024);
    IncomingLine line = new IncomingLine();
    while (channel.read(buffer.clear()) >= 0) {
      int start = 0;
      for (int at = 0; at < buffer.position(); at++) {
        if (buffer.get(at) == '\n') {
          line.add(buffer.array(), start, at);
          IncomingLine.Ended ended = line.end();
          if (ended.refusal().isPresent()) refuse(ended.message(), ended.refusal().get());
          else receive(ended.message());
          line = new IncomingLine();
          start = at + 1;
        }
      }
      line.add(buffer.array(), start, buffer.position());
    }
  }

  /** Fails whichever end waits for the message. The other calls go on. */
  private void refuse(JsonNode envelope, String reason) throws IOException {
    log.fault("skipping " + envelope, new IOException(reason));
    if (!envelope.has("id")) return;
    ObjectNode failure = object().put("id", envelope.path("id").asLong()).put("error", reason);
    if (envelope.has("method")) outbox.send(failure);
    else receive(failure);
  }

  private void receive(JsonNode message) throws IOException {
    if (message.has("method")) {
      Consumer<JsonNode> route = routes.get(message.path("method").asText());
      if (route == null) throw new IOException("unknown method " + message.path("method"));
      route.accept(message);
    } else {
      Optional.ofNullable(asked.get(message.path("id").asLong()))
          .ifPresent(answer -> answer.complete(message));
    }
  }

  private static Handler withoutResult(Listener listener) {
    return params -> {
      listener.hear(params);
      return NullNode.getInstance();
    };
  }

  private ObjectNode outcome(Handler handler, JsonNode message) {
    try {
      return object().set("result", handler.answer(message.path("params")));
    } catch (InterruptedException aborted) {
      return object().put("error", "the run was aborted");
    } catch (IOException | RuntimeException | Error fault) {
      log.fault("handling " + message.path("method"), fault);
      return object().put("error", "pisup failed (" + fault + ")");
    }
  }

  private void runInOrder(Runnable work) {
    waitingInOrder.incrementAndGet();
    inOrder.execute(
        () -> {
          try {
            work.run();
          } finally {
            waitingInOrder.decrementAndGet();
          }
        });
  }

  @Override
  public void close() {
    outbox.close();
    inOrder.shutdownNow();
    sideBySide.shutdownNow();
    asked.values().forEach(answer -> answer.completeExceptionally(new IOException("closed")));
  }

  /** After {@link #close}, waits for the requests that it interrupted. */
  void awaitRequests(Duration limit) throws InterruptedException {
    sideBySide.awaitTermination(limit.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * Writes messages in order. It has a thread for that, since interrupting a thread that writes to
   * a channel closes the channel, and requests get interrupted.
   */
  static final class Outbox implements AutoCloseable {
    private final SocketChannel channel;
    private final Queue<JsonNode> unsent = new ConcurrentLinkedQueue<>();
    private final ExecutorService writer =
        Executors.newSingleThreadExecutor(Threads.named("bridge-writer"));

    Outbox(SocketChannel channel) {
      this.channel = channel;
    }

    void send(JsonNode message) {
      unsent.add(message);
      try {
        writer.execute(this::flush);
      } catch (RejectedExecutionException closed) {
        // The extension has seen the connection end, and has failed what was waiting on it.
        unsent.clear();
      }
    }

    /** Saves waking that thread. Only for a caller that nothing will interrupt any more. */
    void sendNow(JsonNode message) {
      // A request that the closing has interrupted would claim that the user aborted it.
      if (isClosed()) return;
      unsent.add(message);
      Thread.interrupted();
      flush();
    }

    boolean isClosed() {
      return writer.isShutdown();
    }

    private synchronized void flush() {
      try {
        for (JsonNode message = unsent.poll(); message != null; message = unsent.poll()) {
          ByteBuffer line = ByteBuffer.wrap(Wire.encode(message));
          while (line.hasRemaining()) channel.write(line);
        }
      } catch (IOException lost) {
        // The reader meets the same fault and ends the connection.
      }
    }

    @Override
    public void close() {
      writer.shutdownNow();
    }
  }
}
