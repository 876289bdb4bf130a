package dev.pisup.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.supervisor.Threads;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;

/**
 * Writes messages in order. It has a thread for that, since interrupting a thread that writes to a
 * channel closes the channel, and requests get interrupted.
 */
final class Outbox implements AutoCloseable {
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
