package dev.pisup.ansi.heredoc;

import dev.pisup.ansi.code.Highlighter;
import dev.pisup.ansi.code.Language;
import dev.pisup.ansi.code.Role;
import dev.pisup.ansi.text.Excerpt;
import dev.pisup.shell.HeredocUse;
import dev.pisup.shell.Script;
import dev.pisup.shell.syntax.Part;
import dev.pisup.shell.syntax.SimpleCommand;
import dev.pisup.shell.syntax.Span;
import dev.pisup.shell.syntax.Tree;
import dev.pisup.shell.syntax.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;

/**
 * Colours a bash command, and the heredocs and inline code in it in their own languages. The parser
 * decides where those are, and the bash grammar never sees them, so no colour can run on past one.
 */
public final class CommandColours {
  /** Bash nested deeper in bash is left to the grammar. */
  private static final int MAX_DEPTH = 4;

  private record Inline(Language language, Word word) {}

  private final String command;
  private final List<HeredocUse> heredocs;

  private final List<Inline> inlines = new ArrayList<>();

  public CommandColours(String command) {
    this.command = command;
    Script script = Script.parse(command);
    heredocs = new ArrayList<>(script.heredocs());
    heredocs.sort((one, other) -> one.redirect().span().start() - other.redirect().span().start());

    for (Tree.Site site : script.sites())
      if (site.command() instanceof SimpleCommand simple)
        Interpreter.in(simple.words()).ifPresent(this::addInline);
  }

  private void addInline(Interpreter interpreter) {
    Optional<Word> code = interpreter.inlineCode().filter(this::standsAlone);
    code.ifPresent(word -> inlines.add(new Inline(interpreter.language(), word)));
  }

  /** The roles of a text in any language; see {@link Highlighter#roles}. */
  public static Role[] ofCode(
      Highlighter highlighter, Language language, String code, BooleanSupplier inTime) {
    return ofCode(highlighter, language, code, inTime, 0, (roles, settled) -> {});
  }

  /**
   * Puts the roles of a body's code in their places.
   *
   * @param progress is told after each line up to which place that is done
   */
  static void ofBody(
      Highlighter highlighter, Body body, String source, Role[] target, IntConsumer progress) {
    scatter(highlighter, body.language(), body.code(source), target, () -> true, 0, progress);
  }

  private static void scatter(
      Highlighter highlighter,
      Language language,
      Excerpt code,
      Role[] target,
      BooleanSupplier inTime,
      int depth,
      IntConsumer progress) {
    AtomicInteger done = new AtomicInteger();
    Role[] roles =
        ofCode(
            highlighter,
            language,
            code.text(),
            inTime,
            depth,
            (soFar, settled) -> {
              if (settled <= done.get()) return;
              code.scatter(soFar, target, done.getAndSet(settled), settled);
              progress.accept(code.place(settled - 1) + 1);
            });
    code.scatter(roles, target, done.get(), roles.length);
  }

  private static Role[] ofCode(
      Highlighter highlighter,
      Language language,
      String code,
      BooleanSupplier inTime,
      int depth,
      ObjIntConsumer<Role[]> progress) {
    return language.equals(Language.BASH) && depth < MAX_DEPTH
        ? new CommandColours(code).roles(highlighter, inTime, depth + 1, progress)
        : highlighter.roles(language, code, inTime, progress);
  }

  /** Whether there is a heredoc or inline code in it. */
  public boolean holdsCode() {
    return !heredocs.isEmpty() || !inlines.isEmpty();
  }

  public Role[] roles(Highlighter highlighter, BooleanSupplier inTime) {
    return roles(highlighter, inTime, 1, (roles, settled) -> {});
  }

  /**
   * @param progress gets the roles so far, and how many of them are final
   */
  Role[] roles(Highlighter highlighter, ObjIntConsumer<Role[]> progress) {
    return roles(highlighter, () -> true, 1, progress);
  }

  private Role[] roles(
      Highlighter highlighter, BooleanSupplier inTime, int depth, ObjIntConsumer<Role[]> progress) {
    Role[] roles = new Role[command.length()];
    Arrays.fill(roles, Role.PLAIN);
    Excerpt shell = shellOnly();
    shell.scatter(highlighter.roles(Language.BASH, shell.text(), inTime), roles);
    for (Inline inline : inlines) {
      fill(roles, inline.word().span(), Role.STRING);
      scatter(
          highlighter,
          inline.language(),
          unquoted(inline.word()),
          roles,
          inTime,
          depth,
          settled -> {});
    }
    for (int index = 0; index < heredocs.size(); index++) {
      HeredocUse use = heredocs.get(index);
      progress.accept(roles, use.redirect().span().start());
      fill(roles, use.redirect().span(), Role.OPERATOR);
      fill(roles, use.redirect().target().span(), Role.STRING);
      use.heredoc().terminator().ifPresent(terminator -> fill(roles, terminator, Role.STRING));
      if (use.heredoc().body().isEmpty()) continue;
      Body body = Body.of(use);
      // The next heredoc may be opened on the same line, or inside this one.
      int nextOpener =
          index + 1 < heredocs.size()
              ? heredocs.get(index + 1).redirect().span().start()
              : command.length();
      scatter(
          highlighter,
          body.language(),
          body.code(command),
          roles,
          inTime,
          depth,
          settled -> progress.accept(roles, Math.min(settled, nextOpener)));
    }
    return roles;
  }

  /** The command without heredocs, and with an empty string for each piece of inline code. */
  private Excerpt shellOnly() {
    BitSet hidden = new BitSet();
    BitSet quotes = new BitSet();
    for (HeredocUse use : heredocs) {
      Span body = use.heredoc().bodySpan();
      hidden.set(use.redirect().span().start(), use.redirect().span().end());
      hidden.set(body.start(), use.heredoc().terminator().orElse(body).end());
    }
    for (Inline inline : inlines) {
      hidden.set(inline.word().span().start(), inline.word().span().end());
      quotes.set(inline.word().span().start());
    }
    Excerpt.Builder shell = new Excerpt.Builder();
    for (int at = 0; at < command.length(); ) {
      int hiddenAt = hidden.nextSetBit(at);
      if (hiddenAt < 0) hiddenAt = command.length();
      shell.add(command, at, hiddenAt);
      at = hidden.nextClearBit(hiddenAt);
      for (int quote = quotes.nextSetBit(hiddenAt);
          quote >= 0 && quote < at;
          quote = quotes.nextSetBit(quote + 1)) {
        shell.add('\'', quote);
        shell.add('\'', quote);
      }
    }
    return shell.build();
  }

  /**
   * Whether the word stands in the command as it was parsed, and holds no heredoc of the command's.
   */
  private boolean standsAlone(Word word) {
    return word.span().of(command).equals(word.source())
        && word.parts().stream()
            .noneMatch(
                part ->
                    part instanceof Part.Substitution && part.span().of(command).contains("<<"));
  }

  /** What the interpreter gets, with expansions as they were typed. */
  private Excerpt unquoted(Word word) {
    Excerpt.Builder code = new Excerpt.Builder();
    for (Part part : word.parts()) {
      Span span = part.span();
      if (part instanceof Part.Text text && text.text().length() != span.end() - span.start())
        unescape(text.text(), span, code);
      else code.add(command, span.start(), span.end());
    }
    return code.build();
  }

  private void unescape(String value, Span span, Excerpt.Builder code) {
    int at = span.start();
    for (int index = 0; index < value.length() && at < span.end(); index++) {
      char c = value.charAt(index);
      while (c != '\\' && command.startsWith("\\\n", at) && at + 2 < span.end()) at += 2;
      boolean escaped =
          command.charAt(at) == '\\'
              && at + 1 < span.end()
              && (c != '\\' || command.charAt(at + 1) == '\\');
      if (escaped) at++;
      code.add(c, at++);
    }
  }

  private static void fill(Role[] roles, Span span, Role role) {
    Arrays.fill(roles, span.start(), span.end(), role);
  }
}
