package dev.pisup.bubblewrap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pisup.config.Folders;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.process.Finished;
import dev.pisup.supervisor.process.Job;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.workspace.PathText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One session's sandbox. Each command joins its namespaces, and gets mounts of its own. */
final class BubblewrapSandbox implements CommandSandbox {
  private static final Duration PROBE_LIMIT = Duration.ofSeconds(30);

  private static final Path NODE_PRELOAD = Path.of("/run/pisup-proxy.cjs");
  private static final int MAX_REMEMBERED_SCRIPTS = 16;

  /** Tools are looked for in these, and may lie in a folder that is replaced inside. */
  private static final List<String> TOOL_FOLDERS =
      List.of("PATH", "JAVA_HOME", "GOROOT", "RUSTUP_HOME", "VIRTUAL_ENV", "CONDA_PREFIX");

  private final Bubblewrap.SystemPrograms programs;
  private final Places places;
  private final Path folder;
  private final Path scratch;
  private final String user;
  private final String group;

  /** Found once, since a command could turn a folder on PATH into a link to anywhere. */
  private final List<Path> toolFolders;

  private final EntryScripts scripts;
  private final Path nodePreload;
  private final HomeOverlay home;
  private final Namespaces namespaces;
  private final Mounter mounter;
  private final SandboxNetwork network;

  /** Closed last to first. */
  private final Deque<AutoCloseable> parts;

  /** The entrances, by their mounts and withheld variables. */
  private final Map<List<List<?>>, Path> written = new ConcurrentHashMap<>();

  private final AtomicReference<@Nullable Runnable> begun = new AtomicReference<>();
  private final AtomicBoolean closed = new AtomicBoolean();

  private BubblewrapSandbox(
      Bubblewrap.SystemPrograms programs,
      Places places,
      Path project,
      List<Integer> hostPorts,
      Listener listener,
      Deque<AutoCloseable> parts)
      throws IOException {
    this.programs = programs;
    this.places = places;
    this.parts = parts;
    // Not in TMPDIR, which may lie in the project, or be too long for a socket's path.
    folder = Files.createTempDirectory(MountTable.TMP, "pisup-sandbox").toRealPath();
    parts.push(() -> Folders.delete(folder));
    scratch = Files.createDirectory(folder.resolve("tmp"));
    user = String.valueOf(Files.getAttribute(folder, "unix:uid"));
    group = String.valueOf(Files.getAttribute(folder, "unix:gid"));
    scripts = new EntryScripts(folder.resolve("scripts"));
    nodePreload = scripts.save(SandboxNetwork.QUIET_NODE);
    home = new HomeOverlay(places, project, folder.resolve("mounts"));
    parts.push(home);
    toolFolders = toolFolders(places, home.home);
    namespaces = new Namespaces(programs);
    parts.push(namespaces);
    mounter =
        new Mounter(
            namespaces,
            programs.bash(),
            home.setUp(programs.mount()),
            home.refresh(programs.mount()));
    parts.push(mounter);
    home.mounted(mounter.said);
    network = new SandboxNetwork(namespaces, folder, places, hostPorts, listener);
    parts.push(network);
  }

  static CommandSandbox open(
      Bubblewrap.SystemPrograms programs,
      Places places,
      Path project,
      List<Integer> hostPorts,
      Listener listener)
      throws IOException, InterruptedException {
    Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();
    boolean works = false;
    try {
      BubblewrapSandbox sandbox =
          new BubblewrapSandbox(programs, places, project, hostPorts, listener, parts);
      sandbox.probe();
      sandbox.namespaces.whenEnded(
          () -> {
            if (!sandbox.closed.get()) listener.lost();
          });
      works = true;
      return sandbox;
    } finally {
      if (!works) closeAll(parts);
    }
  }

  @Override
  public void prepare() {
    begun.set(mounter.refresh());
  }

  @Override
  public List<String> entrance(Bounds bounds) throws IOException {
    return List.of("/bin/sh", script(bounds).toString());
  }

  @Override
  public Decision.Execution forBash(Bounds bounds, String command) throws IOException {
    return scripts.forBash(script(bounds), command);
  }

  @Override
  public Path program(Bounds bounds, String command) throws IOException {
    return scripts.program(
        Stream.concat(
                entrance(bounds).stream(), Stream.of(programs.bash().toString(), "-c", command))
            .toList());
  }

  @Override
  public Path scratch() {
    return scratch;
  }

  @Override
  public Path locate(Path path, Bounds bounds) {
    try {
      Path plain = path.normalize();
      return table(bounds).covering(plain).target().equals(MountTable.TMP)
          ? scratch.resolve(MountTable.TMP.relativize(plain))
          : path;
    } catch (IOException unwritable) {
      throw new UncheckedIOException(unwritable);
    }
  }

  @Override
  public boolean isBusy() {
    return namespaces.isBusy();
  }

  @Override
  public List<Path> newInHome() {
    return home.newFiles();
  }

  @Override
  public List<Integer> ports() {
    return network.ports();
  }

  @Override
  public void close() {
    closed.set(true);
    closeAll(parts);
  }

  private void probe() throws IOException, InterruptedException {
    List<String> command =
        Stream.concat(
                entrance(new Bounds(List.of(), List.of())).stream(),
                Stream.of(programs.cat().toString()))
            .toList();
    try (Processes processes = new Processes()) {
      Finished run = processes.run(Job.of(command, places, PROBE_LIMIT).in(Path.of("/")));
      if (!run.succeeded())
        throw new IOException("a test command failed: " + run.stderr().text().strip());
    }
  }

  private Path script(Bounds bounds) throws IOException {
    if (!namespaces.isAlive()) throw new IOException("the sandbox has ended");
    Runnable refreshed = Objects.requireNonNullElseGet(begun.getAndSet(null), mounter::refresh);
    MountTable table = table(bounds);
    // A read-only mount does not keep a program from connecting to a socket.
    for (Path socket : sockets())
      if (table.covering(socket).showsTheRealFiles() && isReachable(socket))
        table.add(MountTable.Entry.mask(Path.of("/dev/null"), socket));
    removeLinksAbove(table.pointsIn(scratch, MountTable.TMP));
    network.watchForServers();
    Path script = written.get(List.of(table.entries(), bounds.withheld()));
    if (script == null) script = write(table, bounds.withheld());
    refreshed.run();
    return script;
  }

  private Path write(MountTable table, List<String> withheld) throws IOException {
    List<String> command = new ArrayList<>(namespaces.join());
    command.add(programs.bwrap().toString());
    command.addAll(List.of("--unshare-user", "--uid", user, "--gid", group, "--cap-drop", "ALL"));
    command.addAll(table.arguments(user.equals("0")));
    Map<String, String> variables = new HashMap<>(network.variables());
    variables.put("TMPDIR", MountTable.TMP.toString());
    if (table.covering(NODE_PRELOAD).target().equals(NODE_PRELOAD))
      variables.put(
          "NODE_OPTIONS",
          places.variable("NODE_OPTIONS").map(own -> own + " ").orElse("")
              + "--require "
              + NODE_PRELOAD);
    places
        .variable("XDG_CACHE_HOME")
        .filter(cache -> table.covering(Path.of(cache)).kind() == MountTable.Kind.READ_ONLY)
        .ifPresent(
            readOnly ->
                variables.put("XDG_CACHE_HOME", places.home().resolve(".cache").toString()));
    Path script = scripts.entrance(command, variables, withheld);
    if (written.size() >= MAX_REMEMBERED_SCRIPTS) written.clear();
    written.put(List.of(table.entries(), withheld), script);
    return script;
  }

  private MountTable table(Bounds bounds) throws IOException {
    MountTable table = new MountTable(scratch);
    List<Path> writable =
        bounds.mounts().stream()
            .filter(mount -> mount.access() == Access.WRITE)
            .map(Mount::path)
            .toList();
    for (Path tools : toolFolders)
      if (table.isReplaced(tools)
          && !tools.startsWith(home.home)
          && writable.stream().noneMatch(tools::startsWith))
        table.add(MountTable.Entry.real(tools, false));
    home.entries().forEach(table::add);
    if (table.isReplaced(NODE_PRELOAD)) table.add(MountTable.Entry.mask(nodePreload, NODE_PRELOAD));
    // pi's own tools name the files of /tmp by their real paths.
    table.add(MountTable.Entry.real(scratch, true));
    for (Mount mount :
        Stream.concat(Stream.of(new Mount(home.store, Access.HIDE)), bounds.mounts().stream())
            .toList()) {
      Path path = mount.path();
      if (mount.access() != Access.HIDE)
        table.add(MountTable.Entry.real(path, mount.access() == Access.WRITE));
      else if (!table.isReplaced(path))
        table.add(
            Files.isDirectory(path)
                ? MountTable.Entry.emptyFolder(path)
                : MountTable.Entry.mask(scripts.save(mount.standIn()), path));
    }
    return table;
  }

  /** A folder of programs with the libraries beside it, but never all of a shared folder. */
  private static List<Path> toolFolders(Places places, Path home) {
    return TOOL_FOLDERS.stream()
        .flatMap(name -> places.variable(name).stream())
        .flatMap(list -> Stream.of(list.split(":")))
        .filter(entry -> entry.startsWith("/"))
        .flatMap(
            entry -> Stream.of(Path.of(entry.replaceFirst("/\\.?bin/?$", "/")), Path.of(entry)))
        .flatMap(path -> Stream.of(path.normalize(), RealPaths.of(path)))
        .filter(
            path ->
                path.getNameCount() > 1
                    && !path.equals(Path.of("/var/tmp"))
                    && !home.startsWith(path)
                    && Files.isDirectory(path))
        .distinct()
        .toList();
  }

  /** bubblewrap would follow a link that a command has put in the way of a mount point. */
  private void removeLinksAbove(List<Path> points) throws IOException {
    Set<Path> seen = new HashSet<>();
    for (Path point : points) {
      Path at = scratch;
      for (Path name : scratch.relativize(point)) {
        at = at.resolve(name);
        if (seen.add(at) && Files.isSymbolicLink(at)) Files.delete(at);
      }
    }
  }

  /** Inside, root has no more rights than others have to the folders of another user. */
  private boolean isReachable(Path socket) {
    try {
      for (Path folder = socket.getParent();
          user.equals("0") && folder != null;
          folder = folder.getParent()) {
        Map<String, Object> seen = Files.readAttributes(folder, "unix:uid,gid,mode");
        int passes =
            Objects.equals(seen.get("uid"), 0)
                ? 0100
                : group.equals(String.valueOf(seen.get("gid"))) ? 0010 : 0001;
        if (((int) requireNonNull(seen.get("mode")) & passes) == 0) return false;
      }
      return true;
    } catch (IOException gone) {
      return false;
    }
  }

  /** The last column of proc_net(5)'s table. */
  private static List<Path> sockets() throws IOException {
    return new String(Files.readAllBytes(Path.of("/proc/net/unix")), UTF_8)
        .lines()
        .filter(line -> line.contains(" /"))
        .map(line -> line.substring(line.indexOf(" /") + 1))
        .distinct()
        .filter(PathText::isValid)
        .map(name -> RealPaths.of(Path.of(name)))
        .filter(
            path -> Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path))
        .toList();
  }

  private static void closeAll(Deque<AutoCloseable> parts) {
    for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
      try {
        part.close();
      } catch (Exception leftBehind) {
        // A folder in /tmp may stay; the rest must still end.
      }
    }
  }
}
