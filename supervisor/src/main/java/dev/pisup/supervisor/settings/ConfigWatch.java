package dev.pisup.supervisor.settings;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.Problem;
import dev.pisup.config.UserFile;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.ui.Ui;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Reads users' files anew for each session, reports what is wrong in them, asks for trust, and
 * holds calls back while restrictions cannot be read. It is wired before all that reads them.
 */
public final class ConfigWatch implements Feature {
  /** Further problems of one file are counted. */
  private static final int MAX_PROBLEMS_SHOWN = 3;

  private final Configs configs;
  private final Agent agent;
  private final Ui ui;
  private final Supplier<Holds> holds;
  private final Set<String> told = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean foreseen = new AtomicBoolean();

  public ConfigWatch(Configs configs, Agent agent, Ui ui) {
    this.configs = configs;
    this.agent = agent;
    this.ui = ui;
    holds = configs.cached(Holds::of);
  }

  @Override
  public void sessionStarted(Session session) throws InterruptedException {
    if (session.reason() == Session.Reason.RELOAD) {
      told.clear();
      configs.trust().forgetRefusals();
    }
    ui.rebind(configs.keys().keymap());
    review("Configuration issues detected:\n");
    ui.rebind(configs.keys().keymap());
    tell("", PiExtension.clashes(configs).stream().map(clash -> clash.text() + ". " + clash.fix()));
  }

  @Override
  public Verdict judge(ToolCall call) {
    return holds.get().judge(call);
  }

  @Override
  public Verdict foresee(ToolCall call) throws InterruptedException {
    if (!foreseen.getAndSet(true)) review("");
    return judge(call);
  }

  /** Here, because the next session's commands are asked for before it starts. */
  @Override
  public void sessionEnding() {
    configs.rereadAll();
  }

  private void review(String heading) throws InterruptedException {
    configs
        .trust()
        .request(configs.files().stream().flatMap(file -> file.request().stream()).toList());
    tell(
        heading,
        Stream.concat(
            configs.files().stream().flatMap(ConfigWatch::describe),
            configs.variableProblems().stream().map(Problem::toString)));
    // Settled now, with what the features load: a `pisup trust` elsewhere counts from a reload.
    Holds unused = holds.get();
  }

  private void tell(String heading, Stream<String> lines) {
    String fresh = lines.filter(told::add).collect(joining("\n"));
    if (!fresh.isEmpty()) agent.notice(Agent.Level.WARNING, heading + fresh);
  }

  private static Stream<String> describe(ConfigFile file) {
    String outcome =
        file.state() != UserFile.State.BROKEN
            ? ""
            : file.role() == ConfigFile.Role.PLAIN
                ? ". The file is not used until it is fixed."
                : ". Until it is fixed, what it could forbid asks.";
    int more = file.problems().size() - MAX_PROBLEMS_SHOWN;
    return Stream.concat(
        file.problems().stream().limit(MAX_PROBLEMS_SHOWN).map(problem -> problem + outcome),
        more > 0
            ? Stream.of(file.file().path() + ": " + more + " more; see `pisup doctor`")
            : Stream.empty());
  }
}
