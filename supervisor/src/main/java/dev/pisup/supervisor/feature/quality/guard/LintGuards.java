package dev.pisup.supervisor.feature.quality.guard;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pisup.config.Places;
import dev.pisup.config.RealPaths;
import dev.pisup.shell.Script;
import dev.pisup.supervisor.Verdict;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.feature.quality.rules.HookScripts;
import dev.pisup.supervisor.feature.quality.rules.Managers;
import dev.pisup.supervisor.feature.quality.rules.Rules;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Judges a call by one config's protected files and package managers, whatever the mode. */
public final class LintGuards {
  /** Asks one of the project's own scripts. */
  public interface Scripts {
    Scripts NONE = (hook, input) -> Optional.empty();

    /** Nothing where the built-in check applies. */
    Optional<Verdict> ask(HookScripts.Hook hook, JsonNode input) throws InterruptedException;
  }

  /** Further files of one command get the built-in check. */
  private static final int MAX_SCRIPT_RUNS = 20;

  private final Managers managers;
  private final ProtectedFiles files;
  private final Places places;

  public LintGuards(Rules rules, boolean trusted, Places places) {
    this.places = places;
    managers = rules.managers();
    files = new ProtectedFiles(rules, trusted, places);
  }

  public Verdict judge(ToolCall call, Scripts scripts) throws InterruptedException {
    if (!call.isBash())
      return judgeFiles(
          call.target().stream()
              .flatMap(file -> Stream.of(file, RealPaths.of(file)))
              .distinct()
              .toList(),
          scripts);
    Script script = Script.parse(call.command());
    if (watchesManagers()) {
      Verdict verdict =
          scripts
              .ask(
                  HookScripts.Hook.ENFORCE_PACKAGE_MANAGERS,
                  HookScripts.input("command", call.command()))
              .orElseGet(
                  () ->
                      blockFor(
                          PackageManagers.objection(
                              script, call.command(), managers, Managers.Strictness.BLOCK)));
      if (verdict instanceof Verdict.Block) return verdict;
    }
    ShellChanges changes = new ShellChanges(script, call, places.home());
    Verdict verdict = judgeFiles(changes.named(), scripts);
    if (verdict instanceof Verdict.Block) return verdict;
    Optional<String> swept =
        changes.swept(files.root()).flatMap(file -> files.byName(file).stream()).findFirst();
    if (swept.isPresent()) return blockFor(swept);
    if (changes.isCut())
      return Verdict.Ask.insisting(
          "its wildcards reach too many files to rule out a protected one");
    if (!changes.isUnsure()) return Verdict.NO_OPINION;
    return files
        .mentionedIn(call.command())
        .<Verdict>map(
            name -> Verdict.Ask.insisting("it may change " + name + ", which is protected"))
        .orElse(Verdict.NO_OPINION);
  }

  /** What the model is told about a command that has run. */
  public Optional<String> advice(String command) {
    return watchesManagers()
        ? PackageManagers.objection(
            Script.parse(command), command, managers, Managers.Strictness.WARN)
        : Optional.empty();
  }

  private Verdict judgeFiles(List<Path> changed, Scripts scripts) throws InterruptedException {
    int asked = 0;
    for (Path file : changed) {
      Optional<Verdict> answer =
          asked++ < MAX_SCRIPT_RUNS
              ? scripts.ask(
                  HookScripts.Hook.PROTECT_LINTER_CONFIGS,
                  HookScripts.input("file_path", file.normalize().toString()))
              : Optional.empty();
      Verdict verdict = answer.orElseGet(() -> blockFor(files.reason(file)));
      if (verdict instanceof Verdict.Block) return verdict;
    }
    return Verdict.NO_OPINION;
  }

  private boolean watchesManagers() {
    return !places.variable("HOOK_SKIP_PM").equals(Optional.of("1"));
  }

  private static Verdict blockFor(Optional<String> reason) {
    return reason.<Verdict>map(Verdict.Block::new).orElse(Verdict.NO_OPINION);
  }
}
