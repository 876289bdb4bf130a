package dev.pisup.shell.readonly;

import dev.pisup.shell.syntax.Command;
import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.Problem;
import dev.pisup.shell.syntax.Syntax;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Observer;
import dev.pisup.shell.trace.Outputs;
import dev.pisup.shell.trace.Scope;
import dev.pisup.shell.trace.Tracer;
import dev.pisup.shell.trace.Wrappers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds everything in a script that is not known to be read-only. */
public final class Classifier implements Observer {
  private static final Pattern SYSTEM_PROGRAM =
      Pattern.compile("(?:(?:/usr|/usr/local|/opt/homebrew)?/s?bin/|/usr/libexec/)?[^/]+");

  private final List<Finding> findings = new ArrayList<>();
  private final Set<Objection> reported = new HashSet<>();
  private final Constructs constructs = new Constructs(this::report);

  /** The chars of the script that stand inside a substitution. */
  private final BitSet substituted = new BitSet();

  /** Wrappers such as {@code sudo}, whose own finding stands for the command that they run. */
  private final Set<Invocation> opaque = Collections.newSetFromMap(new IdentityHashMap<>());

  private Classifier() {}

  /**
   * Empty if the script changes no file, runs no code of the project's or its own, and uses no
   * network.
   */
  public static List<Finding> findings(Syntax syntax) {
    Classifier classifier = new Classifier();
    Tracer.trace(syntax, classifier);
    return List.copyOf(classifier.findings);
  }

  /** Whether the run does no more than read from a remote, as {@code gh pr view} does. */
  public static boolean readsRemote(Invocation run) {
    List<Word> arguments = run.arguments();
    if (run.words().get(0).literal().filter(SYSTEM_PROGRAM.asMatchPredicate()).isEmpty()
        || !run.assignments().stream()
            .allMatch(one -> Variables.isHarmlessInEnvironment(one.name(), one.value())))
      return false;
    return (run.program().equals("gh") && !arguments.isEmpty() && arguments.get(0).is("api"))
        ? GitHubApi.onlyReads(arguments.subList(1, arguments.size()))
        : Programs.readsRemote(run);
  }

  /** Whether the run is a {@code sed -i} whose script does no more than edit the files given. */
  public static boolean onlyEditsInPlace(Invocation run) {
    return SedScript.onlyEditsInPlace(run);
  }

  @Override
  public void problem(Problem problem) {
    report(new Objection("it is not understood as bash: " + problem.message(), problem.span()));
  }

  @Override
  public void command(Command command, Scope scope) {
    for (Part part : Tree.expansions(command))
      if (part instanceof Part.Substitution)
        substituted.set(part.span().start(), part.span().end());
    constructs.check(command, scope);
  }

  @Override
  public void invocation(Invocation call) {
    Optional<Wrappers.Wrapped> wrapped = Wrappers.unwrap(call);
    wrapped.ifPresent(
        inner ->
            inner.assignments().forEach(assignment -> constructs.checkExported(assignment, "")));
    if (call.wrapper()
        .filter(opaque::contains)
        .filter(outer -> outer.command().equals(call.command()))
        .isPresent()) {
      opaque.add(call);
      return;
    }
    Word first = call.words().get(0);
    Optional<String> name = first.literal();
    if (name.isEmpty())
      report(new Objection("the program to run is only known at run time", first.span()));
    else if (!SYSTEM_PROGRAM.matcher(name.get()).matches()) {
      opaque.add(call);
      report(call, Objection.unknown(name.get(), call.span()));
    } else if (wrapped.isEmpty() || call.program().equals("find")) {
      if (call.program().equals("export"))
        BuiltinRules.export(call.arguments()).forEach(this::report);
      else Programs.check(call).ifPresent(found -> report(call, found));
    } else if (!wrapped.get().transparent()) {
      opaque.add(call);
      String how = Wrappers.canBeTransparent(call.program()) ? " with these arguments" : "";
      report(call, Objection.unknown(call.program() + how, call.span()));
    }
  }

  private void report(Invocation call, Objection objection) {
    boolean inSubstitution = substituted.get(call.span().start());
    // No check for repeats: a loop's command differs from round to round, and each needs a rule.
    if (inSubstitution) report(objection.causedBy(new Finding.Substituted(call)));
    else findings.add(new Finding(objection.reason(), objection.span(), Optional.of(call)));
    for (Part part : inSubstitution ? List.<Part>of() : Tree.expansions(call.command()))
      if (part instanceof Part.Substitution inner
          && !(inner.quoted() && Outputs.constant(inner).isPresent())
          && !(Outputs.namesRevision(inner) && readsRemote(call)))
        report(
            new Objection(
                Objection.brief(call.program()) + " is given the result of a substitution",
                part.span()));
  }

  private void report(Objection objection) {
    if (reported.add(objection))
      findings.add(
          new Finding(objection.reason(), objection.span(), Optional.empty(), objection.cause()));
  }
}
