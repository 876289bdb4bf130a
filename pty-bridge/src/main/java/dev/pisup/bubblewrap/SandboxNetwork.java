package dev.pisup.bubblewrap;

import static java.util.Objects.requireNonNull;

import dev.pisup.config.Places;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.process.CommandSandbox;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The only ways across the sandbox's network: the proxy, the user's chosen ports, and its own
 * servers.
 */
final class SandboxNetwork implements AutoCloseable {
  /**
   * Node 22 warns in each process that it obeys the proxy's variables. Node 18 would not start with
   * the option that hides one warning.
   */
  static final String QUIET_NODE =
      """
      const emit = process.emit;
      process.emit = function (event, warning) {
        return event === "warning" && warning && warning.code === "UNDICI-EHPA" ? false : emit.apply(this, arguments);
      };
      """;

  private static final int PROXY_PORT = 3128;

  /** How often servers are looked for while something runs inside. */
  private static final Duration POLL = Duration.ofMillis(200);

  /** A command that was let in is waited for this many polls before the looking stops. */
  private static final int IDLE_POLLS = 25;

  /** A server that lives for fewer polls, as one of a test does, is forwarded without a notice. */
  private static final int POLLS_BEFORE_NOTICE = 4;

  /** A listening socket's port in proc_net(5)'s table. */
  private static final Pattern LISTENING =
      Pattern.compile("(?m)^ *\\d+: \\w+:(\\w{4}) \\w+:0000 0A ");

  private static final Pattern IN_USE = Pattern.compile("TCP6?: inuse \\d+");

  /** One server may take the place of another, so an equal count is believed only this often. */
  private static final int MAX_POLLS_BY_COUNT = 10;

  private final Namespaces namespaces;
  private final Path folder;
  private final Places places;
  private final List<Integer> outward;
  private final CommandSandbox.Listener listener;
  private final ServerSocketChannel exit;
  private final Process relay;
  private final Map<Integer, ServerSocketChannel> forwarded = new ConcurrentHashMap<>();
  private final Map<Integer, Integer> pollsSeen = new HashMap<>();
  private final Semaphore wanted = new Semaphore(0);
  private final Thread watcher;
  private List<String> lastCounts = List.of();
  private int pollsByCount;

  SandboxNetwork(
      Namespaces namespaces,
      Path folder,
      Places places,
      List<Integer> hostPorts,
      CommandSandbox.Listener listener)
      throws IOException {
    this.namespaces = namespaces;
    this.folder = folder;
    this.places = places;
    this.listener = listener;
    outward = Stream.concat(Stream.of(PROXY_PORT), hostPorts.stream()).distinct().toList();
    List<String> command = new ArrayList<>(namespaces.joinNetwork());
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin/java").toString(),
            "-Xmx64m",
            "-Xss256k",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-cp",
            ownClasses(),
            NetworkRelay.class.getName(),
            folder.toString()));
    outward.forEach(port -> command.add(port.toString()));
    ProcessBuilder builder = new ProcessBuilder(command).directory(new File("/"));
    builder
        .environment()
        .keySet()
        .removeIf(name -> !name.startsWith("LC_") && !name.equals("LANG"));
    relay = builder.start();
    Namespaces.firstLine(relay);
    HttpProxy proxy = new HttpProxy(places, listener);
    exit =
        Sockets.listen(
            folder.resolve(NetworkRelay.OUTWARD),
            client -> {
              int port = Sockets.readPort(client);
              if (port == PROXY_PORT) proxy.serve(client);
              else if (outward.contains(port)) Sockets.join(client, Sockets.dialLoopback(port));
            });
    watcher = Threads.start("sandbox-ports", this::watch);
  }

  /** What makes programs use the proxy. Node 22 obeys its variable; the JVM needs properties. */
  Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>(Map.of("NODE_USE_ENV_PROXY", "1"));
    String proxy = "http://127.0.0.1:" + PROXY_PORT;
    Map.of(
            "http_proxy",
            proxy,
            "https_proxy",
            proxy,
            "all_proxy",
            proxy,
            "no_proxy",
            "localhost,127.0.0.1,::1,0.0.0.0")
        .forEach(
            (name, value) -> {
              variables.put(name, value);
              variables.put(name.toUpperCase(Locale.ROOT), value);
            });
    // These two beat a proxy in the user's .npmrc, which cannot be reached from inside.
    variables.putAll(Map.of("npm_config_proxy", proxy, "npm_config_https_proxy", proxy));
    variables.put(
        "JAVA_TOOL_OPTIONS",
        places.variable("JAVA_TOOL_OPTIONS").map(own -> own + " ").orElse("")
            + "-Dhttp.proxyHost=127.0.0.1 -Dhttp.proxyPort=%1$d -Dhttps.proxyHost=127.0.0.1 -Dhttps.proxyPort=%1$d -Daether.connector.http.useSystemProperties=true"
                .formatted(PROXY_PORT));
    return variables;
  }

  /** A command is about to run. */
  void watchForServers() {
    wanted.release();
  }

  List<Integer> ports() {
    return forwarded.keySet().stream().sorted().toList();
  }

  @Override
  public void close() {
    watcher.interrupt();
    relay.destroyForcibly();
    Sockets.closeQuietly(exit);
    forwarded.values().forEach(Sockets::closeQuietly);
  }

  private void watch() {
    try {
      while (namespaces.isAlive()) {
        wanted.acquire();
        for (int idle = 0;
            idle < IDLE_POLLS;
            idle = wanted.drainPermits() > 0 || namespaces.isBusy() ? 0 : idle + 1) {
          TimeUnit.MILLISECONDS.sleep(POLL.toMillis());
          forward(listeningNow());
          if (idle == 1) listener.fellIdle();
        }
      }
    } catch (InterruptedException | IOException ended) {
      forwarded.values().forEach(Sockets::closeQuietly);
    }
  }

  /** A table takes the kernel 10 ms or more to print, however short it is. A count is free. */
  private Set<Integer> listeningNow() throws IOException {
    List<String> counts = new ArrayList<>();
    for (String name : List.of("sockstat", "sockstat6")) {
      Path file = namespaces.proc().resolve("net").resolve(name);
      if (Files.exists(file))
        IN_USE.matcher(Files.readString(file)).results().forEach(row -> counts.add(row.group()));
    }
    if (counts.equals(lastCounts) && ++pollsByCount < MAX_POLLS_BY_COUNT)
      return Set.copyOf(pollsSeen.keySet());
    lastCounts = counts;
    pollsByCount = 0;
    return listening();
  }

  private Set<Integer> listening() throws IOException {
    Set<Integer> ports = new HashSet<>();
    for (String family : List.of("tcp", "tcp6")) {
      Path table = namespaces.proc().resolve("net").resolve(family);
      if (Files.exists(table))
        LISTENING
            .matcher(Files.readString(table))
            .results()
            .forEach(row -> ports.add(Integer.parseInt(row.group(1), 16)));
    }
    outward.forEach(ports::remove);
    return ports;
  }

  private void forward(Set<Integer> ports) {
    pollsSeen.keySet().retainAll(ports);
    for (int port : ports())
      if (!ports.contains(port)) Sockets.closeQuietly(requireNonNull(forwarded.remove(port)));
    for (int port : ports) {
      try {
        if (!forwarded.containsKey(port))
          forwarded.put(
              port,
              Sockets.listen(
                  port,
                  client ->
                      Sockets.join(
                          client, Sockets.cross(folder.resolve(NetworkRelay.INWARD), port))));
      } catch (IOException taken) {
        // The notice says so, and the next poll tries again.
      }
      if (pollsSeen.merge(port, 1, Integer::sum) == POLLS_BEFORE_NOTICE)
        listener.serverStarted(port, forwarded.containsKey(port));
    }
  }

  private static String ownClasses() throws IOException {
    try {
      return Path.of(NetworkRelay.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .toString();
    } catch (URISyntaxException odd) {
      throw new IOException(odd);
    }
  }
}
