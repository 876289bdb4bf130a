package dev.pisup.supervisor.feature.approvals;

import dev.pisup.supervisor.Approver;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.Decision;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Note;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.agent.ToolResult;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/** Decides which calls need a yes, and asks for it. */
public final class Approvals implements Feature, Approver {
  private final Ui ui;
  private final ModeSwitch mode;
  private final Grants grants;
  private final Policy policy;
  private final PendingChanges pending;
  private final Previews previews;
  private final Confirmation confirmation;
  private final GrantsMenu menu;

  /** One question at a time, so that a grant also settles the calls that wait behind it. */
  private final ReentrantLock turn = new ReentrantLock(true);

  public Approvals(Agent agent, Ui ui, ModeSwitch mode, CodeView code, Configs configs) {
    this.ui = ui;
    this.mode = mode;
    Project project = new Project(configs.places());
    grants = new Grants(project);
    policy = new Policy(configs, project, grants);
    pending = new PendingChanges(agent);
    previews = new Previews(pending, code, configs.places());
    confirmation = new Confirmation(agent, ui, grants, configs.places());
    menu = new GrantsMenu(agent, ui, grants, configs.places());
  }

  @Override
  public List<Command> commands() {
    return List.of(new Command("approvals", "List and revoke what runs without asking", menu::run));
  }

  @Override
  public void sessionStarted(Session session) {
    if (session.reason() != Session.Reason.RELOAD) grants.endSession();
  }

  @Override
  public Verdict judge(ToolCall call) {
    return policy.restriction(call).orElseGet(() -> assess(call).verdict());
  }

  @Override
  public Decision confirm(ToolCall call, List<Verdict.Ask> asks) throws InterruptedException {
    List<Verdict.Ask> insisting = asks.stream().filter(Verdict.Ask::insists).toList();
    if (!ui.isInteractive())
      return nobodyToAsk(call, insisting.isEmpty() ? asks.get(0) : insisting.get(0));
    turn.lockInterruptibly();
    try {
      Assessment now = assess(call);
      List<Verdict.Ask> open =
          Stream.concat(insisting.stream(), now.asks().stream()).distinct().toList();
      if (open.isEmpty()) return Decision.allow(Decision.By.RULE, now.reason());
      return confirmation.ask(
          Previews.title(call),
          previews.of(call, open),
          insisting.isEmpty() ? now.offer() : List.of());
    } finally {
      turn.unlock();
    }
  }

  private Assessment assess(ToolCall call) {
    return policy.assess(
        call, !ui.isInteractive() && policy.isStrict() ? Mode.OFF : mode.current());
  }

  private Decision nobodyToAsk(ToolCall call, Verdict.Ask ask) {
    String remedy =
        ask.insists() || policy.isStrict()
            ? "The user can allow it in a terminal; --yolo may not lift this."
            : "The user can allow it by starting pisup with --yolo "
                + (policy.assess(call, Mode.WRITES).asks().isEmpty() ? "writes." : "full.");
    return Decision.block(
        Decision.By.RULE,
        "Not run: this needs approval ("
            + ask.reason()
            + "), and there is nobody to ask. "
            + remedy);
  }

  @Override
  public void beforeRun(ToolCall call) {
    if (call.mayChangeFiles()) pending.add(call);
  }

  @Override
  public Optional<String> afterRun(ToolResult result) {
    pending.remove(result.call());
    return Optional.empty();
  }

  @Override
  public List<Note> beforeRequest() {
    pending.clear();
    return List.of();
  }
}
