package dev.pisup.policy.approvals;

import dev.pisup.shell.syntax.Word;
import dev.pisup.shell.trace.Invocation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * A command without the options that only say where it works, so that {@code pnpm --filter web
 * test} and {@code git -C lib add a} are a {@code pnpm test} and a {@code git add}.
 *
 * @param folders those that it enters, in order
 * @param packages those of the workspace that it picks
 */
record CommandSpelling(Invocation run, List<Word> folders, List<Word> packages) {
  private static final Pattern ENTERS =
      Pattern.compile(
          "(git|go|make|pnpm) -C|pnpm --dir|npm --prefix|(yarn|bun) --cwd|uv --directory");
  private static final Pattern PICKS =
      Pattern.compile("(pnpm|bun) (--filter|-F)|npm (-w|--workspace)|yarn workspace|mvnw? -pl");
  private static final Pattern NEUTRAL =
      Pattern.compile(
          "git --no-pager|mvnw? -am|pnpm (-r|--recursive|-w|--workspace-root)|npm --workspaces|(npm|pnpm|yarn) (-s|--silent)");

  /** A program, its subcommand and an option whose value is mere text. */
  private static final Pattern TAKES_TEXT =
      Pattern.compile(
          "git (commit|merge|tag|stash) (-[aqs]*m|--message)|gh (pr|issue|release) (-[tb]|--title|--body|--notes|--comment|--subject)|go test -(run|skip|bench)");

  /** After any other option the next word may be its value, and so no option itself. */
  private static final Pattern TAKES_NOTHING =
      Pattern.compile(
          "-[aqsuv]|--(all|quiet|signoff|amend|no-verify|no-edit|allow-empty|no-ff|squash|draft|fill)|-race|-[^=]+=.*");

  /** A commit with one of these is a kind of its own, so they come first, in this order. */
  static final List<String> COMMIT_KINDS = List.of("--amend", "--no-verify");

  static CommandSpelling asWritten(Invocation run) {
    return new CommandSpelling(run, List.of(), List.of());
  }

  static CommandSpelling plain(Invocation run) {
    List<Word> folders = new ArrayList<>();
    List<Word> packages = new ArrayList<>();
    Deque<Word> rest = new ArrayDeque<>(asRequest(run).orElse(run.words()));
    rest.remove();
    while (rest.size() > 1) {
      String[] parts = rest.element().prefix().split("=", 2);
      String option = run.program() + " " + parts[0];
      boolean attached = parts.length == 2;
      boolean enters = ENTERS.matcher(option).matches();
      if (attached ? !parts[0].startsWith("--") : rest.element().literal().isEmpty()) break;
      if (!attached && NEUTRAL.matcher(option).matches()) rest.remove();
      else if (enters || PICKS.matcher(option).matches()) {
        Word word = rest.remove();
        (enters ? folders : packages)
            .add(attached ? word.drop(parts[0].length() + 1) : rest.remove());
      } else break;
    }
    rest.addFirst(run.words().get(0));
    return new CommandSpelling(withWords(run, List.copyOf(rest)), folders, packages)
        .withKindFirst();
  }

  /** Its kind shows only in its {@link #plain} words, so no grant is held against the others. */
  static boolean isRequest(Invocation run) {
    return asRequest(run).isPresent();
  }

  /** The words in their usual order, if it is a request all of whose words have been understood. */
  private static Optional<List<Word>> asRequest(Invocation run) {
    return ReviewComments.inOrder(run).or(() -> PlainDownloads.inOrder(run));
  }

  private static Invocation withWords(Invocation run, List<Word> words) {
    return new Invocation(
        words, run.command(), run.assignments(), run.directory(), run.wrapper(), run.input());
  }

  static boolean isCommit(Invocation run) {
    return run.program().equals("git") && run.words().size() > 1 && run.words().get(1).is("commit");
  }

  private CommandSpelling withKindFirst() {
    List<Word> words = new ArrayList<>(run.words());
    if (!isCommit(run)) return this;
    Set<Word> texts = texts();
    SortedSet<Word> kinds =
        new TreeSet<>(Comparator.comparingInt(word -> COMMIT_KINDS.indexOf(word.display())));
    for (int at = 2; at < words.size() && !words.get(at).is("--"); at++) {
      Word before = words.get(at - 1);
      boolean isFlag =
          texts.contains(before)
              || !before.mayBeOption()
              || before.literal().filter(TAKES_NOTHING.asMatchPredicate()).isPresent();
      if (isFlag && COMMIT_KINDS.stream().anyMatch(words.get(at)::is))
        kinds.add(words.remove(at--));
    }
    words.addAll(2, kinds);
    return new CommandSpelling(withWords(run, words), folders, packages);
  }

  /** The words that are a message or a title, and so neither a flag nor a path. */
  Set<Word> texts() {
    List<Word> words = run.arguments();
    Set<Word> texts = Collections.newSetFromMap(new IdentityHashMap<>());
    if (isRequest(run)) texts.addAll(words);
    boolean mayBeValue = false;
    for (int at = 1; at < words.size() && !words.get(at).is("--"); at++) {
      String text = words.get(at).literal().orElse("-");
      String[] parts = text.split("=", 2);
      boolean takesText =
          !mayBeValue
              && TAKES_TEXT
                  .matcher(run.program() + " " + words.get(0).display() + " " + parts[0])
                  .matches();
      if (takesText && parts.length == 2) texts.add(words.get(at));
      else if (takesText && at + 1 < words.size() && words.get(at + 1).literal().isPresent())
        texts.add(words.get(++at));
      mayBeValue = !takesText && text.startsWith("-") && !TAKES_NOTHING.matcher(text).matches();
    }
    return texts;
  }
}
