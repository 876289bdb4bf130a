package dev.pisup.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.config.AtomicFiles;
import dev.pisup.config.IoFailures;
import dev.pisup.config.Problem;
import dev.pisup.supervisor.settings.Configs;
import dev.pisup.supervisor.settings.Declaration;
import dev.pisup.supervisor.settings.PiExtension;
import dev.pisup.supervisor.settings.Repair;
import dev.pisup.supervisor.settings.ReplacedExtension;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code pisup doctor --fix}: shows each move, asks, and makes it with backups. */
final class MovingIn {
  enum Consent {
    ASK,
    GIVEN,
    NEVER
  }

  private record Move(String title, List<Repair> steps) {}

  private final Console console;
  private final Configs configs;
  private final BufferedReader answers;
  private final Set<Path> seen = new HashSet<>();
  private @Nullable Path backups;

  MovingIn(Console console, Configs configs) {
    this.console = console;
    this.configs = configs;
    answers = new BufferedReader(new InputStreamReader(console.in(), UTF_8));
  }

  int run(Consent consent) throws Failure, IOException, InterruptedException {
    List<Move> moves = moves();
    int done = 0;
    List<Problem> unreadable = PiExtension.unreadable(configs);
    unreadable.forEach(problem -> console.warnLine(problem + ". Correct it, then run this again."));
    int failed = unreadable.size();
    for (Move move : moves) {
      console.say(move.title());
      move.steps().forEach(step -> console.say("  - " + step.what() + "."));
      if (consent == Consent.GIVEN || (consent == Consent.ASK && agrees())) {
        if (make(move)) done++;
        else failed++;
      }
      console.say("");
    }
    if (backups != null)
      console.say("The files as they were are in " + console.places().display(backups) + ".");
    if (done > 0) console.say("A running session needs /reload.");
    else if (failed == 0)
      console.say(moves.isEmpty() ? "There is nothing that --fix can do." : "Nothing was changed.");
    return failed == 0 ? 0 : 1;
  }

  private List<Move> moves() throws InterruptedException {
    List<Move> moves = new ArrayList<>();
    List<Repair> leftovers = new ArrayList<>();
    for (Declaration declaration : configs.declarations())
      leftovers.addAll(declaration.repairs(configs));
    if (!leftovers.isEmpty()) moves.add(new Move("Repair this project", leftovers));
    for (ReplacedExtension found : ReplacedExtension.find(configs)) {
      if (found.steps().isEmpty())
        console.say(
            found.extension().name() + " is left as it is. " + found.advice(console.places()));
      else moves.add(new Move("Move from " + found.extension().name(), found.steps()));
    }
    return moves;
  }

  private boolean agrees() throws Failure, IOException {
    console.err().print("  Do this? [y/N] ");
    console.err().flush();
    String answer = answers.readLine();
    if (answer == null) {
      console.err().println();
      throw new Failure(
          "No answer came, so this was not done. In a script, add --yes or --dry-run.");
    }
    return answer.strip().matches("(?i)y(es)?");
  }

  /** Stops at the first failure, so that no extension goes before its behaviour is kept. */
  private boolean make(Move move) throws InterruptedException {
    try {
      for (Repair step : move.steps()) {
        backUp(step.file());
        step.action().run();
      }
      console.say("  Done.");
      return true;
    } catch (IOException failure) {
      console.warnLine(move.title() + " is not finished: " + IoFailures.cause(failure));
      return false;
    }
  }

  /** A copy keeps the file's whole path below the folder of backups. */
  private void backUp(Path file) throws IOException {
    if (!seen.contains(file) && Files.exists(file)) {
      if (backups == null)
        backups =
            Files.createTempDirectory(
                AtomicFiles.privateFolder(console.places().state().resolve("backups")),
                LocalDate.now(ZoneId.systemDefault()) + "-");
      Path copy = backups.resolve(file.subpath(0, file.getNameCount()));
      Files.createDirectories(requireNonNull(copy.getParent()));
      Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
    }
    seen.add(file);
  }
}
