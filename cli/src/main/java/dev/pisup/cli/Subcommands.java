package dev.pisup.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pisup.cli.archive.PrepareCommand;
import dev.pisup.cli.command.Console;
import dev.pisup.cli.command.Failure;
import dev.pisup.cli.command.Subcommand;
import dev.pisup.cli.demo.DemoCommand;
import dev.pisup.cli.doctor.DoctorCommand;
import dev.pisup.cli.heredocs.AnalyzeCommand;
import dev.pisup.cli.heredocs.HighlightCommand;
import dev.pisup.cli.hooks.HooksCommand;
import dev.pisup.cli.lint.LintCommand;
import dev.pisup.cli.monitors.MonitorsCommand;
import dev.pisup.cli.settings.SettingsCommand;
import dev.pisup.cli.settings.TrustCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** Everything but running pi: {@code --help}, {@code --version} and pisup's own subcommands. */
@Command(
    name = "pisup",
    customSynopsis = {
      "pisup [--yolo off|writes|full|sandbox] [pi's arguments]",
      "       pisup COMMAND [--help]"
    },
    description = {
      "",
      "Runs pi with approvals, heredoc colours and formatting. Arguments and subcommands that pisup does not know go to pi; so does everything after --, as in `pisup -- --help`.",
      "",
      "  --yolo off      ask before edits and commands that may change things (nolo)",
      "  --yolo writes   ask before such commands only",
      "  --yolo full     do not ask (yolo)",
      "  --yolo sandbox  confine commands, and ask only when one must leave",
      ""
    },
    footer = {"", "PISUP_PI names pi's executable; otherwise it is looked up on PATH."})
final class Subcommands {
  /**
   * Not read from the classes' annotations: this is on the way to starting pi, and loads none of
   * them.
   */
  static final List<String> NAMES =
      List.of(
          "demo",
          "exec",
          "analyze",
          "highlight",
          "check",
          "settings",
          "trust",
          "hooks",
          "monitors",
          "doctor",
          "lint",
          "audit",
          "prepare",
          "completions");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-v", "--version"},
      versionHelp = true,
      description = "Show pisup's version.")
  boolean version;

  static boolean handles(String first) {
    return NAMES.contains(first) || List.of("-h", "--help", "-v", "--version").contains(first);
  }

  private static Object create(String name) {
    return switch (name) {
      case "demo" -> new DemoCommand();
      case "exec" -> new ExecCommand();
      case "analyze" -> new AnalyzeCommand();
      case "highlight" -> new HighlightCommand();
      case "check" -> new CheckCommand();
      case "settings" -> new SettingsCommand();
      case "trust" -> new TrustCommand();
      case "hooks" -> new HooksCommand();
      case "lint" -> new LintCommand();
      case "monitors" -> new MonitorsCommand();
      case "doctor" -> new DoctorCommand();
      case "audit" -> new AuditCommand();
      case "prepare" -> new PrepareCommand();
      case "completions" -> new CompletionsCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  static CommandLine parser(List<String> names) {
    CommandLine parser = new CommandLine(new Subcommands());
    names.forEach(name -> parser.addSubcommand(name, create(name)));
    return parser;
  }

  static int run(List<String> arguments, Console console)
      throws Failure, IOException, InterruptedException {
    // The parser takes a tenth of a second to start, which a filter without options can spare.
    if (arguments.get(0).equals("highlight")
        && arguments.size() <= 2
        && arguments.stream().noneMatch(word -> word.startsWith("-")))
      return run(new HighlightCommand(arguments.size() == 2 ? arguments.get(1) : "-"), console);
    CommandLine parser = parser(NAMES.contains(arguments.get(0)) ? arguments.subList(0, 1) : NAMES);
    parser
        .setExpandAtFiles(false)
        .setStopAtPositional(arguments.get(0).equals("exec"))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(new PrintWriter(console.out(), true, UTF_8));
    parser
        .getCommandSpec()
        .version("pisup " + Subcommands.class.getPackage().getImplementationVersion());
    try {
      ParseResult parsed = parser.parseArgs(arguments.toArray(String[]::new));
      if (CommandLine.printHelpIfRequested(parsed)) return 0;
      List<CommandLine> path = parsed.asCommandLineList();
      CommandLine chosen = path.get(path.size() - 1);
      if (chosen.getCommand() instanceof Subcommand subcommand) return run(subcommand, console);
      throw wrongUsage(
          chosen, "Name one of: " + String.join(", ", chosen.getSubcommands().keySet()));
    } catch (RuntimeException fault) {
      // An AOT cache cannot hold picocli's old class files. If one of its exceptions were caught
      // or thrown by name, every start would open all jars to verify this class.
      if (!(fault instanceof ParameterException wrong)) throw fault;
      throw wrongUsage(wrong.getCommandLine(), fault.getMessage());
    }
  }

  private static int run(Subcommand subcommand, Console console)
      throws Failure, IOException, InterruptedException {
    int status = subcommand.run(console);
    console.requireWritten();
    return status;
  }

  private static Failure wrongUsage(CommandLine command, @Nullable String message) {
    return Failure.usage(
        message + "\nSee `" + command.getCommandSpec().qualifiedName() + " --help`.");
  }
}
