package dev.pisup.policy.approvals;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.pisup.config.settings.InProject;
import dev.pisup.config.settings.Section;
import dev.pisup.config.settings.Setting;
import dev.pisup.supervisor.Command;
import dev.pisup.supervisor.Feature;
import dev.pisup.supervisor.Threads;
import dev.pisup.supervisor.agent.Agent;
import dev.pisup.supervisor.agent.Session;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.KeyAction;
import dev.pisup.supervisor.ui.Slot;
import dev.pisup.supervisor.ui.Ui;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The current {@link Mode}: set by a flag, a key or {@code /yolo}, shown in the footer and kept in
 * the session.
 */
public final class ModeSwitch implements Feature {
  /**
   * pi-nolo's entry, so that its sessions keep their mode. Without a version it is at version 1.
   */
  private static final String ENTRY = "nolo:yolo-mode";

  /** The {@code mode} section. */
  public record ModeSettings(
      @Setting(
              value =
                  "The mode in which a session starts, unless `--yolo` or the session itself names one. `nolo` is `off`, and `yolo` is `full`.",
              project = InProject.NEVER)
          Mode start) {
    public static final Section<ModeSettings> SECTION =
        new Section<>("mode", new ModeSettings(Mode.OFF));
  }

  private final Agent agent;
  private final Ui ui;
  private final Optional<Mode> flag;
  private Mode mode;
  private Supplier<Mode> start = () -> Mode.OFF;
  private Runnable chosenByUser = () -> {};
  private boolean inSession;
  private boolean chosenEarly;

  public ModeSwitch(Agent agent, Ui ui, Optional<Mode> flag) {
    this.agent = agent;
    this.ui = ui;
    this.flag = flag;
    mode = flag.orElse(Mode.OFF);
    show();
    ui.onKey(KeyAction.NEXT_MODE, () -> choose(""));
  }

  /**
   * From now on it serves this project.
   *
   * @param chosen is run, on a thread of its own, when the user has chosen a mode
   */
  public synchronized void serve(Configs configs, Runnable chosen) {
    start = () -> configs.get(ModeSettings.SECTION).start();
    chosenByUser = chosen;
  }

  /**
   * The sandbox does not work. The session keeps its mode, so that it is tried again when resumed.
   */
  public synchronized void leaveSandbox(String why) {
    if (mode != Mode.SANDBOX) return;
    mode = Mode.WRITES;
    show();
    agent.notice(Agent.Level.WARNING, why);
  }

  public synchronized Mode current() {
    return mode;
  }

  @Override
  public List<Command> commands() {
    return List.of(
        new Command(
            "yolo",
            "Step through the modes nolo, writes and yolo, or name one, such as sandbox",
            this::choose));
  }

  @Override
  public synchronized void sessionStarted(Session session) {
    Optional<Mode> stored =
        session.latest(ENTRY).flatMap(entry -> Mode.named(entry.path("mode").asText()));
    boolean keep = session.reason() == Session.Reason.RELOAD || chosenEarly;
    inSession = true;
    chosenEarly = false;
    mode = keep ? mode : flag.or(() -> stored).orElseGet(start);
    show();
    if (mode != stored.orElse(Mode.OFF)) store();
  }

  private synchronized void choose(String name) {
    Optional<Mode> chosen = name.isEmpty() ? Optional.of(mode.next()) : Mode.named(name);
    if (chosen.isEmpty()) {
      agent.notice(
          Agent.Level.WARNING,
          "There is no mode \"" + name + "\". Usage: /yolo [nolo|writes|yolo|sandbox]");
      return;
    }
    switchTo(chosen.get());
  }

  public synchronized void switchTo(Mode chosen) {
    mode = chosen;
    Threads.start("mode", chosenByUser);

    show();
    agent.notice(Agent.Level.INFO, mode.describe());
    if (inSession) store();
    else chosenEarly = true;
  }

  private void store() {
    agent.remember(
        ENTRY,
        JsonNodeFactory.instance.objectNode().put("mode", mode.storedName()).put("version", 1));
  }

  private void show() {
    ui.status(Slot.MODE, mode.footer());
    ui.explainMode(mode.hint());
  }
}
