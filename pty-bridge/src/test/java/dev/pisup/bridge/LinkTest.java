package dev.pisup.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.Places;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Threads;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkTest {
  private static final int MIB = 1024 * 1024;

  @TempDir private Path home;

  @Test
  void aRequestPastTheLimitLearnsWhyAndTheNextIsServed() throws Exception {
    assertThat(answersAfterRequestOf(33, home))
        .satisfiesExactly(
            refused -> assertThat(refused).contains("\"id\":1", "error", "limit of 32 MiB"),
            served -> assertThat(served).contains("\"id\":2", "\"result\":\"small\""));
  }

  @Test
  void soDoesOneThatDoesNotFitInMemory() throws Exception {
    Process small =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                LinkTest.class.getName(),
                home.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();

    assertThat(small.inputReader(UTF_8).lines())
        .satisfiesExactly(
            refused -> assertThat(refused).contains("\"id\":1", "error", "raise -Xmx"),
            served -> assertThat(served).contains("\"id\":2", "\"result\":\"small\""));
  }

  public static void main(String[] arguments) throws Exception {
    answersAfterRequestOf(20, Path.of(arguments[0])).forEach(System.out::println);
  }

  private static List<String> answersAfterRequestOf(int mebibytes, Path home) throws IOException {
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(home.resolve("s"));
    try (ServerSocketChannel server =
            ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address);
        SocketChannel pi = SocketChannel.open(address);
        SocketChannel accepted = server.accept();
        Link link =
            new Link(accepted, new Log(new Places(Map.of("HOME", home.toString()), home)))) {
      link.onRequest("echo", params -> params);
      Threads.start("link", () -> serve(link, accepted));
      BufferedReader answers = new BufferedReader(Channels.newReader(pi, UTF_8));
      ByteBuffer filler = UTF_8.encode("x".repeat(MIB / 16));

      send(pi, UTF_8.encode("{\"id\":1,\"method\":\"echo\",\"params\":\""));
      for (int part = 0; part < mebibytes * 16; part++) send(pi, filler.rewind());
      send(pi, UTF_8.encode("\"}\n"));
      String first = answers.readLine();
      send(pi, UTF_8.encode("{\"id\":2,\"method\":\"echo\",\"params\":\"small\"}\n"));
      return List.of(first, answers.readLine());
    }
  }

  private static void serve(Link link, SocketChannel channel) {
    try (channel) {
      link.run();
    } catch (IOException ended) {
      // The test has closed the channel, or will miss its answer.
    }
  }

  private static void send(SocketChannel channel, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) channel.write(bytes);
  }
}
