package dev.pisup.shell;

import dev.pisup.shell.readonly.Classifier;
import dev.pisup.shell.readonly.Finding;
import dev.pisup.shell.syntax.Problem;
import dev.pisup.shell.syntax.Redirect;
import dev.pisup.shell.syntax.Syntax;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.trace.FileEffect;
import dev.pisup.shell.trace.FileEffects;
import dev.pisup.shell.trace.Invocation;
import dev.pisup.shell.trace.Observer;
import dev.pisup.shell.trace.Tracer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A bash command line, parsed: the way into this module. Nothing here runs anything, touches a file
 * or throws on bad input. Unfinished or invalid text gives the best guess and a {@link #problem}.
 */
public final class Script {
  private final String source;
  private final Syntax syntax;

  private Script(String source) {
    this.source = source;
    syntax = Syntax.parse(source);
  }

  public static Script parse(String source) {
    return new Script(source);
  }

  public Syntax syntax() {
    return syntax;
  }

  /** The first place that is not valid bash, or not understood. */
  public Optional<Problem> problem() {
    return syntax.problem();
  }

  /** Every command as written, once each, with its pipeline and what holds it. */
  public List<Tree.Site> sites() {
    return Tree.sites(syntax.root());
  }

  /** Every heredoc, those in substitutions included, in the order of their bodies. */
  public List<HeredocUse> heredocs() {
    List<HeredocUse> all = new ArrayList<>();
    for (Tree.Site site : sites()) {
      for (Redirect redirect : site.command().redirects()) {
        // Inside backticks with escapes, a body does not stand in the source as it is.
        redirect
            .heredoc()
            .filter(heredoc -> heredoc.bodySpan().of(source).equals(heredoc.body()))
            .ifPresent(heredoc -> all.add(new HeredocUse(heredoc, redirect, site)));
      }
    }
    all.sort((one, other) -> one.heredoc().bodySpan().start() - other.heredoc().bodySpan().start());
    return all;
  }

  /**
   * Every program that may run: in any branch, function or substitution, and through wrappers such
   * as {@code sudo}, {@code xargs}, {@code find -exec} and {@code bash -c}.
   */
  public List<Invocation> invocations() {
    List<Invocation> all = new ArrayList<>();
    Tracer.trace(
        syntax,
        new Observer() {
          @Override
          public void invocation(Invocation call) {
            all.add(call);
          }
        });
    return all;
  }

  /**
   * The files that redirections and well-known programs change. Any other program may change more.
   */
  public List<FileEffect> fileEffects() {
    return FileEffects.of(syntax);
  }

  /**
   * Why the script is not known to be read-only, in the order in which it would run; empty if it
   * is.
   */
  public List<Finding> findings() {
    return Classifier.findings(syntax);
  }

  /**
   * Whether it is sure to change no file, run no code of the project's or its own, and use no
   * network.
   */
  public boolean isReadOnly() {
    return findings().isEmpty();
  }
}
