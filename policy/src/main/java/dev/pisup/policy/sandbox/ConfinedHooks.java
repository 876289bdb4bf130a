package dev.pisup.policy.sandbox;

import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.config.Fingerprint;
import dev.pisup.config.RealPaths;
import dev.pisup.config.UserFile;
import dev.pisup.policy.hooks.HookBounds;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Answer;
import dev.pisup.supervisor.ui.Choice;
import dev.pisup.supervisor.ui.KeyAction;
import dev.pisup.supervisor.ui.Paragraph;
import dev.pisup.supervisor.ui.Question;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Imports;
import dev.pisup.supervisor.workspace.ShellCode;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps the user's hooks from running, outside, what a confined command has written. Commands are
 * confined. A config lives as long as the session and cannot be, so one that may start other code
 * asks.
 */
final class ConfinedHooks implements HookBounds {
  /** What a config can import without starting a program or loading a package. */
  private static final Pattern INERT =
      Pattern.compile(
          "@premierstudio/ai-hooks(/hooks)?|(node:)?(assert|buffer|crypto|events|fs|https?|os|path|process|readline|stream|timers|url|util|zlib)(/\\w+)?");

  private static final List<Choice> CHOICES =
      List.of(Choice.consent("This session", KeyAction.ALLOW), Choice.dismiss("Turn them off"));

  private final Agent agent;
  private final Ui ui;
  private final Configs configs;
  private final SandboxState state;
  private final ProgramConfiner confiner;
  private final Map<String, Processes> byCommand = new ConcurrentHashMap<>();
  private final Set<Path> unsaved = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean told = new AtomicBoolean();
  private volatile List<Fingerprint> cleared = List.of();

  ConfinedHooks(Agent agent, Ui ui, Configs configs, SandboxState state, ProgramConfiner confiner) {
    this.agent = agent;
    this.ui = ui;
    this.configs = configs;
    this.state = state;
    this.confiner = confiner;
  }

  @Override
  public Processes forCommand(String command) {
    return byCommand.computeIfAbsent(command, hook -> new Processes(new Entrance(hook)));
  }

  @Override
  public boolean confines(String command) {
    return new Entrance(command).confines();
  }

  @Override
  public Optional<String> objection(List<UserFile> files) throws InterruptedException {
    List<Fingerprint> now = files.stream().map(UserFile::fingerprint).toList();
    if (!state.isChosen() || now.isEmpty() || now.equals(cleared)) return Optional.empty();
    String name = Walk.nameOf(files.get(0).path());
    Optional<String> risk =
        files.stream()
            .flatMap(file -> Imports.modules(file.text()))
            .filter(module -> !INERT.matcher(module).matches())
            .findFirst()
            .filter(module -> !configs.get(SandboxSettings.SECTION).outside().contains(name))
            .map(
                module ->
                    name
                        + " imports "
                        + (module.isEmpty() ? "by a computed name" : module)
                        + ", so it could run what a confined command has written, and it cannot be confined itself.");
    String cure = "To allow it for good, add \"" + name + "\" to sandbox.outside.";
    if (risk.isPresent() && !consents(risk.get(), cure))
      return Optional.of(risk.get() + " " + cure);
    cleared = now;
    return Optional.empty();
  }

  private boolean consents(String risk, String cure) throws InterruptedException {
    if (!ui.isInteractive()) return false;
    Answer answer =
        ui.ask(
            Question.of(
                    "Run your hooks outside the sandbox?",
                    List.of(Paragraph.prose(risk, Style.PLAIN)),
                    CHOICES)
                .withFootnote(Line.of(cure, Style.PLAIN.with(Style.DIM))));
    return !answer.isDismissed() && answer.index() == 0;
  }

  private final class Entrance implements Processes.Confiner {
    private final Effects hook;

    Entrance(String command) {
      hook =
          new Effects(ToolCall.bash("hook", command, configs.project().root()), configs.places());
    }

    @Override
    public List<String> enter(List<String> words, List<Path> scratchFolders)
        throws IOException, InterruptedException {
      if (!confines()) return confiner.pass(words);
      if (!told.getAndSet(true))
        agent.notice(
            Agent.Level.INFO,
            "Your command hooks run in the sandbox too. If one needs your desktop or writes outside the project, add a rule for it to sandbox.outside.");
      return confiner.enterWith(words, ownScripts());
    }

    @Override
    public void left() {
      confiner.left();
      // Otherwise the model would be told, as if its command had done it.
      if (!confiner.calls().running().isEmpty()) return;
      for (Path file :
          state.session().map(session -> session.sandbox.newInHome()).orElse(List.of()))
        if (unsaved.add(file))
          agent.notice(
              Agent.Level.WARNING,
              configs.places().display(file)
                  + " was written while a hook ran in the sandbox, and is not saved in your real home folder.");
    }

    private boolean confines() {
      return state.isChosen() && !isLetOut();
    }

    /** As for the agent's lines, all that is not listed must only read. */
    private boolean isLetOut() {
      Predicate<Invocation> listed = run -> SandboxRouter.isListed(configs, run);
      return hook.runs().stream().anyMatch(listed)
          && hook.runs().stream().allMatch(listed.or(run -> !SandboxRouter.changes(hook, run)));
    }

    /**
     * The real ones, since they may lie in a hidden folder, or have a changed copy in the home
     * folder's layer.
     */
    private List<CommandSandbox.Mount> ownScripts() {
      ShellCode code = hook.command().orElseThrow();
      Stream<Path> programs =
          hook.runs().stream()
              .flatMap(run -> code.where().resolve(run.directory(), run.words().get(0)).stream());
      return Stream.concat(programs, hook.mentions().stream().map(Effects.Mention::file))
          // A link in the project could be a command's, and lead to a secret.
          .filter(file -> configs.project().rootOf(file.normalize()).isEmpty())
          .filter(
              file ->
                  Files.isRegularFile(file) && (Files.isExecutable(file) || Imports.isScript(file)))
          .map(RealPaths::of)
          .distinct()
          .map(file -> new CommandSandbox.Mount(file, CommandSandbox.Access.READ))
          .toList();
    }
  }
}
