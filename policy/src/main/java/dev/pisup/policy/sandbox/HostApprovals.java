package dev.pisup.policy.sandbox;

import dev.pisup.ansi.text.Line;
import dev.pisup.ansi.text.Style;
import dev.pisup.config.settings.Setting;
import dev.pisup.policy.approvals.Grants;
import dev.pisup.policy.approvals.RuleText;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.ui.Answer;
import dev.pisup.supervisor.ui.Choice;
import dev.pisup.supervisor.ui.KeyAction;
import dev.pisup.supervisor.ui.Paragraph;
import dev.pisup.supervisor.ui.Question;
import dev.pisup.supervisor.ui.Ui;
import dev.pisup.supervisor.view.CodeView;
import dev.pisup.supervisor.workspace.Effects;
import dev.pisup.supervisor.workspace.Globs;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides which hosts confined commands may reach, with one dialog for each new one. */
public final class HostApprovals {
  /** Names the entries that can never match. */
  public static final class Check implements Setting.Check {
    @Override
    public Optional<String> objection(String text) {
      return Optional.of(
              "`"
                  + text
                  + "` is no host; write a name such as example.com, *.example.com or example.com:8443")
          .filter(problem -> !HOST.matcher(plain(text)).matches());
    }
  }

  private static final Pattern HOST =
      Pattern.compile("(?:[\\w.*-]+|\\[[\\da-f:.]+])(?::\\d{1,5})?");
  private static final Choice ONCE = Choice.consent("Allow once", KeyAction.ALLOW);
  private static final Choice SESSION = Choice.consent("This session", KeyAction.ALLOW_SESSION);
  private static final Choice ALWAYS = Choice.consent("Always here", KeyAction.ALLOW_ALWAYS);
  private static final List<Choice> CHOICES =
      List.of(ONCE, SESSION, ALWAYS, Choice.dismiss("Block"));

  private final Ui ui;
  private final Configs configs;
  private final Grants grants;
  private final CodeView code;
  private final Supplier<List<Effects>> commands;
  private final Set<String> once = ConcurrentHashMap.newKeySet();
  private final Set<String> refused = ConcurrentHashMap.newKeySet();
  private final Set<Thread> waiting = ConcurrentHashMap.newKeySet();
  private final ReentrantLock turn = new ReentrantLock(true);

  /**
   * @param commands what runs inside now
   */
  HostApprovals(
      Ui ui, CodeView code, Configs configs, Grants grants, Supplier<List<Effects>> commands) {
    this.code = code;
    this.ui = ui;
    this.configs = configs;
    this.grants = grants;
    this.commands = commands;
  }

  boolean allows(String host, int port) throws InterruptedException {
    if (isAllowed(host, port)) return true;
    waiting.add(Thread.currentThread());
    try {
      turn.lockInterruptibly();
      try {
        return isAllowed(host, port)
            || (!refused.contains(host) && ui.isInteractive() && ask(host, port));
      } finally {
        turn.unlock();
      }
    } finally {
      waiting.remove(Thread.currentThread());
    }
  }

  /** Only the settings can name this machine, and not by a wildcard. */
  boolean listsExactly(String host, int port) {
    return listed().anyMatch(entry -> entry.equals(host) || entry.equals(host + ":" + port));
  }

  List<String> all() {
    return Stream.concat(
            listed(),
            grants.all().stream().filter(grant -> grant.kind() == Grant.Kind.HOST).map(Grant::text))
        .distinct()
        .toList();
  }

  /**
   * "Once" is for the command, which may connect many times.
   *
   * @param nothingRuns whether nothing is left that could use a connection
   */
  void commandsEnded(boolean nothingRuns) {
    once.clear();
    if (nothingRuns) waiting.forEach(Thread::interrupt);
  }

  void promptBegan() {
    refused.clear();
  }

  private boolean isAllowed(String host, int port) {
    return once.contains(host)
        || listed()
            .anyMatch(
                entry ->
                    Globs.matchesWord(entry, host) || Globs.matchesWord(entry, host + ":" + port))
        || grants.has(Grant.of(Grant.Kind.HOST, host));
  }

  private boolean ask(String host, int port) throws InterruptedException {
    List<Paragraph> body =
        new ArrayList<>(List.of(Paragraph.prose(host + ":" + port, Style.PLAIN.with(Style.BOLD))));
    List<Effects> running = commands.get();
    body.add(
        Paragraph.prose(
            running.isEmpty()
                ? "A formatter, a hook or a program that an earlier command left running wants to connect."
                : "is wanted while this runs:",
            Style.PLAIN));
    for (Effects call : running)
      code.command(call.call().command())
          .forEach(line -> body.add(Paragraph.code(Line.of("  "), line)));
    Answer answer =
        ui.ask(
            Question.of("Connect to this host?", body, CHOICES)
                .withFootnote(
                    Line.of(
                        "An allowed host can be sent anything in the project.",
                        Style.PLAIN.with(Style.DIM))));
    Choice taken = CHOICES.get(answer.isDismissed() ? CHOICES.size() - 1 : answer.index());
    if (taken.kind() != Choice.Kind.CONSENT) refused.add(host);
    else if (taken.equals(ONCE)) once.add(host);
    else grants.give(List.of(Grant.of(Grant.Kind.HOST, host)), taken.equals(ALWAYS));
    return taken.kind() == Choice.Kind.CONSENT;
  }

  private Stream<String> listed() {
    return configs.get(SandboxSettings.SECTION).hosts().stream().map(HostApprovals::plain);
  }

  /** People paste addresses. */
  private static String plain(String entry) {
    return RuleText.tidy(entry).toLowerCase(Locale.ROOT).replaceAll("^https?://|/$", "");
  }
}
