package dev.pisup.policy.agents;

import static java.util.Objects.requireNonNull;

import dev.pisup.ansi.text.Visible;
import dev.pisup.config.FileEditor;
import dev.pisup.config.Places;
import dev.pisup.policy.agents.Adapter.Layout;
import dev.pisup.shell.Quoting;
import dev.pisup.supervisor.workspace.Project;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Registers {@code pisup hooks run} with agents, and takes it out again. */
public final class HookInstaller {
  /** The option of {@code hooks run} that names a config. */
  public static final String CONFIG = "--config=";

  private final Places places;
  private final Path project;
  private final PrintStream out;
  private final PrintStream err;
  private final boolean dryRun;

  public HookInstaller(Places places, PrintStream out, PrintStream err, boolean dryRun) {
    this.places = places;
    this.out = out;
    this.err = err;
    this.dryRun = dryRun;
    project = new Project(places).root();
  }

  /** {@code pisup} where that is on PATH, so that the files can be shared. */
  public String command(Adapter adapter, Optional<Path> config) {

    String command = Quoting.ifNeeded(launcher().orElse("pisup")) + " hooks run " + adapter.id();
    return config
        .map(file -> file.startsWith(project) ? project.relativize(file) : file)
        .map(file -> command + " " + Quoting.ifNeeded(CONFIG + file))
        .orElse(command);
  }

  /** The launcher's path, when it cannot be called by its name. */
  public Optional<String> launcher() {
    return places.program("pisup").isPresent()
        ? Optional.empty()
        : Optional.ofNullable(System.getProperty("pisup.launcher"))
            .map(path -> Path.of(path).normalize().toString());
  }

  /** What it would take for just these moments to call the command. */
  public List<Layout.Change> plan(Adapter adapter, Set<Moment> moments, String command)
      throws IOException {
    return adapter
        .layout()
        .plan(
            project,
            adapter.eventsFor(EnumSet.allOf(Moment.class)),
            adapter.eventsFor(moments),
            command);
  }

  /** Whether none of the agent's files calls pisup. */
  public boolean isAbsent(Adapter adapter) {
    try {
      return plan(adapter, Set.of(), "").isEmpty();
    } catch (IOException oursButUnreadable) {
      return false;
    }
  }

  /** Says what it does, and returns whether it could. */
  public boolean apply(Adapter adapter, Set<Moment> moments, String command, String verb) {
    try {
      List<Layout.Change> changes = plan(adapter, moments, command);
      if (changes.isEmpty() && !moments.isEmpty()) say("✓ " + adapter.name() + ": up to date");
      for (Layout.Change change : changes) {
        String file = places.display(change.file());
        boolean deletes = change.text().isEmpty();
        if (dryRun) {
          say("[dry-run] Would " + (deletes ? "delete" : verb) + ": " + file);
        } else {
          write(change, project.resolve(adapter.folder()));
          say("✓ " + adapter.name() + ": " + (deletes ? "deleted " : "wrote ") + file);
        }
      }
      return true;
    } catch (IOException untouched) {
      err.println(Visible.line("pisup: " + adapter.name() + ": " + untouched.getMessage()));
      return false;
    }
  }

  private void write(Layout.Change change, Path agentFolder) throws IOException {
    Path file = change.file();
    if (change.text().isEmpty() && !Files.isSymbolicLink(file)) {
      Files.delete(file);
      Path folder = requireNonNull(file.getParent());
      if (!folder.equals(agentFolder)
          && !Files.isSymbolicLink(folder)
          && Walk.children(folder).isEmpty()) Files.delete(folder);
      return;
    }
    if (Files.isRegularFile(agentFolder))
      throw new IOException(agentFolder + " is a file. Move it into a folder of that name first.");
    boolean emptyJson = change.text().isEmpty() && file.toString().endsWith(".json");
    new FileEditor(places).edit(file, present -> emptyJson ? "{}\n" : change.text());
    if (change.executable())
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  private void say(String line) {
    out.println(Visible.line(line));
  }

  /** An {@code ai-hooks.config.ts} to begin with. */
  public static String starterConfig() {
    return OwnFiles.resource("starter.ts");
  }
}
