package dev.pisup.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.config.Folders;
import dev.pisup.config.Places;
import dev.pisup.supervisor.Log;
import dev.pisup.supervisor.Supervisor;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.process.HostSystem;
import dev.pisup.supervisor.process.Job;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The socket that pi's extension connects to. Opening it is quick, so that pi can start at once.
 */
public final class Bridge implements AutoCloseable {
  /** A socket's path must fit in 104 bytes on macOS and 108 on Linux. */
  private static final int MAX_TEMP_PATH = 60;

  private final Path folder;
  private final ServerSocketChannel server;
  private final Children children;
  private final Extension extension;

  public Bridge(Places places) throws IOException {
    nameSelectorProvider();
    folder =
        Files.createDirectory(
            newFolderName(places),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(socket()));
    children = new Children(childrenSocket());
    extension = new Extension(places.cache(), folder);
  }

  /** Unless it is told, the JDK opens every jar in search of another. */
  private static void nameSelectorProvider() {
    try {
      Class<?> usual = Class.forName(HostSystem.THIS.selectorProvider());
      System.getProperties()
          .putIfAbsent(SelectorProvider.class.getName(), usual.getConstructor().getName());
    } catch (ReflectiveOperationException otherJdk) {
      // Slower, and no worse.
    }
  }

  private static Path newFolderName(Places places) {
    Path temp =
        Stream.of("XDG_RUNTIME_DIR", "TMPDIR")
            .flatMap(name -> places.variable(name).stream())
            .filter(path -> path.getBytes(UTF_8).length <= MAX_TEMP_PATH)
            .map(places::resolve)
            .filter(path -> Files.isDirectory(path) && Files.isWritable(path))
            .findFirst()
            .orElse(Path.of("/tmp"));
    // Not createTempDirectory: its secure random numbers are slow to start, and a clash fails
    // safely.
    return temp.resolve("pisup-" + Long.toHexString(new Random().nextLong()));
  }

  public List<String> command(PiProgram pi, List<String> arguments) {
    return Stream.concat(
            Stream.of(pi.executable().toString(), "-e", extension.entryPoint().toString()),
            arguments.stream())
        .toList();
  }

  /** Whether an agent of a running pisup has started this one. */
  public static boolean hasParent(Places places) {
    return places.variable("PISUP_PARENT").map(places::resolve).filter(Files::exists).isPresent();
  }

  /** Runs pi under that other pisup. */
  public List<String> childCommand(PiProgram pi, List<String> arguments) {
    return Stream.concat(
            Stream.of(extension.shim().toString(), "--program", pi.executable().toString()),
            arguments.stream())
        .toList();
  }

  /** Succeeds if this pi lets the gate come last. It reads none of the user's files. */
  public Job probe(PiProgram pi, Places places, Duration limit) {
    return Job.of(
            List.of(
                pi.executable().toString(), "-e", extension.probe().toString(), "--mode", "rpc"),
            places.with("PI_CODING_AGENT_DIR", folder.toString()).with("PI_OFFLINE", "1"),
            limit)
        .in(folder);
  }

  public Places environment(Places places) {
    Map<String, String> variables = new HashMap<>(places.environment());
    variables.put("PISUP_SOCKET", socket().toString());
    // With this token pi tells the terminal how to start it again, which would be without pisup.
    variables.remove("OSC7577_TOKEN");
    return new Places(variables, places.cwd());
  }

  /** Serves pi from now on: one connection at a time, so nothing else can join a live session. */
  public void serve(PiAgent agent, Supervisor supervisor, TerminalEvents terminal, Log log) {
    PiEvents events = new PiEvents(agent, supervisor, terminal, extension, childrenSocket());
    children.serve(agent, supervisor, log);
    Threads.start(
        "bridge",
        () -> {
          events.warmUp();
          while (server.isOpen()) {
            try (SocketChannel channel = server.accept();
                Link link = new Link(channel, log)) {
              agent.connected(link);
              events.subscribe(link);
              link.run();
            } catch (IOException lost) {
              if (server.isOpen()) log.fault("the connection to pi broke", lost);
            }
          }
        });
  }

  @Override
  public void close() throws IOException {
    server.close();
    children.close();
    Folders.delete(folder);
  }

  private Path childrenSocket() {
    return folder.resolve("child");
  }

  private Path socket() {
    return folder.resolve("socket");
  }
}
