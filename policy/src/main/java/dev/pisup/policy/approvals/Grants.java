package dev.pisup.policy.approvals;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.ansi.text.Style;
import dev.pisup.config.FileEditor;
import dev.pisup.config.Fingerprint;
import dev.pisup.config.Json;
import dev.pisup.config.JsonFile;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.config.Value;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.ui.Answer;
import dev.pisup.supervisor.ui.Paragraph;
import dev.pisup.supervisor.ui.Question;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.workspace.Project;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The grants of this session, and the lasting ones, which the worktrees of a repository share. They
 * are stored for the main worktree; version 0.1.0 stored them for each, so all are read.
 */
public final class Grants {
  /** A file has the first version for as long as pisup 0.1.0 would read all of it rightly. */
  private static final int FIRST_VERSION = 1;

  private static final int VERSION = 2;

  private final Set<Grant> ofSession = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Project project;

  private final String folder;
  private final Agent agent;

  /**
   * @param folder in the state folder
   */
  Grants(Project project, String folder, Agent agent) {
    this.project = project;
    this.folder = folder;
    this.agent = agent;
  }

  /** Returns whether they last. Those that cannot be saved hold for the session, with a notice. */
  public boolean give(List<Grant> grants, boolean always) {
    try {
      if (always) addForProject(grants);
      else addForSession(grants);
      return always;
    } catch (IOException unsaved) {
      agent.notice(
          Agent.Level.WARNING,
          "The grant holds for this session only, because " + unsaved.getMessage());
      return give(grants, false);
    }
  }

  List<Grant> ofSession() {
    return List.copyOf(ofSession);
  }

  /**
   * Read each time, so that what another pisup revokes is gone here too. A damaged file grants
   * nothing.
   */
  List<Grant> ofProject() {
    return stores().flatMap(top -> storedFor(top).stream()).distinct().toList();
  }

  public boolean has(Grant grant) {
    return all().contains(here().apply(grant));
  }

  public List<Grant> all() {
    return Stream.concat(ofSession().stream(), ofProject().stream()).toList();
  }

  void addForSession(List<Grant> grants) {
    grants.stream().map(here()).forEach(ofSession::add);
  }

  void endSession() {
    ofSession.clear();
  }

  void addForProject(List<Grant> grants) throws IOException {
    Path main = project.worktrees().get(0);
    change(main, kept -> grants.stream().map(in(project, main)).forEach(kept::add));
  }

  void revoke(Grant grant) throws IOException {
    ofSession.remove(grant);
    for (Path top : stores().toList())
      if (storedFor(top).contains(grant))
        change(top, kept -> kept.removeIf(one -> here().apply(one).equals(grant)));
  }

  /** Version 0.1.0 also took a repository above the home folder for the project. */
  private Stream<Path> stores() {
    Path home = RealPaths.of(project.places().home());
    return Stream.concat(
            project.worktrees().stream(),
            project.repository().filter(top -> !top.equals(home)).stream())
        .distinct();
  }

  private List<Grant> storedFor(Path top) {
    Value root = JsonFile.read(file(top)).root();
    return isKnown(root.node().path("version").asInt())
        ? read(root).stream().map(here()).toList()
        : List.of();
  }

  /** As it is named beside the call that it is offered for. */
  static String describeFor(ToolCall call, Grant grant, Places places) {
    return (grant.kind() == Grant.Kind.EXACT && grant.text().equals(Grant.exact(call).text()))
        ? "this exact command"
        : grant.describe(places);
  }

  /** Gives the same grant, with its paths in this worktree. */
  static UnaryOperator<Grant> in(Project project, Path worktree) {
    UnaryOperator<Path> relocation = project.relocation(worktree);
    UnaryOperator<String> moved = path -> relocation.apply(Path.of(path)).toString();
    return grant ->
        switch (grant.kind()) {
          case PATH -> Grant.of(grant.kind(), moved.apply(grant.text()));
          case EXACT -> new Grant(grant.kind(), grant.text(), moved.apply(grant.folder()));
          default -> grant;
        };
  }

  private UnaryOperator<Grant> here() {
    return in(project, project.root());
  }

  private void change(Path top, Consumer<Set<Grant>> change) throws IOException {
    new FileEditor(project.places())
        .editPrivate(
            file(top),
            present -> {
              JsonFile json = JsonFile.of(present);
              if (json.isBroken()) throw FileEditor.refusal(json.problems().get(0));
              if (!isKnown(json.root().node().path("version").asInt(VERSION)))
                throw new IOException(file(top) + " is from a newer pisup");
              Set<Grant> grants = new LinkedHashSet<>(read(json.root()));
              change.accept(grants);
              ObjectNode root =
                  JsonNodeFactory.instance
                      .objectNode()
                      .put(
                          "version",
                          grants.stream().allMatch(Grants::fitsFirstVersion)
                              ? FIRST_VERSION
                              : VERSION)
                      .put("project", top.toString());
              ArrayNode list = root.putArray("grants");
              grants.forEach(
                  grant ->
                      list.addObject()
                          .put("kind", Value.word(grant.kind()))
                          .put("text", grant.text())
                          .put("folder", grant.folder()));
              return Json.print(root) + "\n";
            });
  }

  private static boolean isKnown(int version) {
    return version == FIRST_VERSION || version == VERSION;
  }

  /**
   * 0.1.0 drops other kinds, ignores a rule's folder, and takes {@code sed -i *} for any script.
   */
  private static boolean fitsFirstVersion(Grant grant) {
    return switch (grant.kind()) {
      case EXACT, PATH, TOOL -> true;
      case COMMAND ->
          grant.folder().isEmpty() && GrantableCommands.namesOnlySubcommands(grant.text());
      default -> false;
    };
  }

  private static List<Grant> read(Value root) {
    return root.get("grants").items().stream()
        .flatMap(
            item ->
                item
                    .get("kind")
                    .choice(Grant.Kind.class)
                    .flatMap(
                        kind ->
                            item.get("text")
                                .string()
                                .map(
                                    text ->
                                        new Grant(
                                            kind, text, item.get("folder").string().orElse(""))))
                    .stream())
        .toList();
  }

  private Path file(Path top) {
    return project
        .places()
        .state()
        .resolve(folder)
        .resolve(Fingerprint.digest(top.toString().getBytes(UTF_8)) + ".json");
  }

  /** {@code /approvals}: lists the grants, and revokes the one chosen. */
  record GrantsMenu(Agent agent, Ui ui, Grants grants, Grants outside, Places places) {
    private record Row(Grants store, Grant grant, String label) {}

    private Stream<Row> rows(Grants store, String where) {
      return Stream.concat(
          store.ofSession().stream()
              .map(grant -> new Row(store, grant, "session  " + where + grant.describe(places))),
          store.ofProject().stream()
              .map(grant -> new Row(store, grant, "project  " + where + grant.describe(places))));
    }

    void run(String arguments) throws InterruptedException {
      int selected = 0;
      while (true) {
        List<Row> all =
            Stream.concat(rows(grants, ""), rows(outside, "outside the sandbox: ")).toList();
        List<String> labels = all.stream().map(Row::label).toList();
        if (all.isEmpty() || !ui.isInteractive()) {
          agent.notice(
              Agent.Level.INFO, all.isEmpty() ? "Nothing is granted." : String.join("\n", labels));
          return;
        }
        List<Paragraph> help =
            List.of(
                Paragraph.prose(
                    "These run without asking. Choose one to revoke it.",
                    Style.PLAIN.with(Style.DIM)));
        Answer answer =
            ui.ask(Question.menu("Approvals", help, labels, Math.min(selected, all.size() - 1)));
        if (answer.isDismissed()) return;
        selected = answer.index();
        try {
          all.get(selected).store.revoke(all.get(selected).grant);
        } catch (IOException unsaved) {
          agent.notice(Agent.Level.ERROR, "The grant is still in force: " + unsaved.getMessage());
          return;
        }
      }
    }
  }
}
