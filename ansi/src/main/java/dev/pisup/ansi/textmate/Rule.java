package dev.pisup.ansi.textmate;

import dev.pisup.ansi.textmate.Expression.Hit;
import dev.pisup.ansi.textmate.Expression.ScannedText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One rule of a grammar: a match, a span from begin to end or while, or a list of other rules. */
final class Rule {
  private static final Pattern BACK_REFERENCE = Pattern.compile("\\\\(\\d+)");
  private static final Pattern SPECIAL = Pattern.compile("[-\\\\{}*+?|^$.,\\[\\]()#\\s]");

  /** Ends that repeat text of their beginning are compiled anew once there are more than this. */
  private static final int MAX_ENDS_KEPT = 64;

  /** The parts of a rule that have groups, each with its key in the grammar. */
  enum Part {
    MATCH("captures"),
    BEGIN("beginCaptures"),
    END("endCaptures"),
    WHILE("whileCaptures");

    private final String key;

    Part(String key) {
      this.key = key;
    }
  }

  /** What a group of a match gets: the rule's names, and its patterns if it has any. */
  record Capture(int group, Rule rule, boolean hasPatterns) {}

  private final Node node;
  final boolean isSpan;
  final boolean isWhile;
  final boolean endsLast;
  final Expression start;
  final ScopeNames names;
  final ScopeNames contentNames;
  private final Grammar grammar;
  private final String end;

  /** The groups of its beginning that the end repeats. */
  private final List<Integer> endGroups = new ArrayList<>();

  private final Map<List<String>, Expression> ends = new HashMap<>();
  private final Map<Part, Capture[]> captures = new EnumMap<>(Part.class);
  private @Nullable Expression fixedEnd;
  private @Nullable Patterns patterns;

  Rule(Grammar grammar, Node node) {
    this.grammar = grammar;
    this.node = node;
    isSpan = !node.has("match") && node.has("begin");
    isWhile = isSpan && node.has("while");
    endsLast = Set.of("1", "true").contains(node.text("applyEndPatternLast"));
    start = grammar.expression(node.text(isSpan ? "begin" : "match"));
    names = new ScopeNames(node.text("name"));
    contentNames = new ScopeNames(node.text("contentName"));
    String closing = node.text(isWhile ? "while" : "end");
    end = closing.isEmpty() ? Oniguruma.NEVER : closing;
    for (Matcher reference = BACK_REFERENCE.matcher(closing); reference.find(); )
      endGroups.add(Integer.parseInt(reference.group(1)));
  }

  /** The rules that may match inside this one where that symbol comes next. */
  Rule[] patternsAt(int symbol) {
    if (patterns == null) patterns = new Patterns(grammar.patternsOf(node));
    Rule[] known = patterns.byFirstSymbol[symbol];
    return known != null ? known : patterns.select(symbol);
  }

  /** What ends or continues the span that {@code begin} has opened. */
  Expression end(ScannedText subject, Hit begin) {
    if (endGroups.isEmpty()) {
      if (fixedEnd == null) fixedEnd = grammar.expression(end);
      return fixedEnd;
    }
    List<String> texts = new ArrayList<>();
    for (int group : endGroups) texts.add(subject.text(begin.start(group), begin.end(group)));
    if (ends.size() > MAX_ENDS_KEPT) ends.clear();
    return ends.computeIfAbsent(texts, this::endRepeating);
  }

  private Expression endRepeating(List<String> texts) {
    Iterator<String> text = texts.iterator();
    return new Expression(
        BACK_REFERENCE
            .matcher(end)
            .replaceAll(
                reference ->
                    Matcher.quoteReplacement(SPECIAL.matcher(text.next()).replaceAll("\\\\$0"))));
  }

  /** By their group: those of that part, or else the ones that serve for every part. */
  Capture[] captures(Part part, int groups) {
    Capture[] known = captures.get(part);
    if (known != null) return known;
    Node listed = node.child(node.has(part.key) ? part.key : Part.MATCH.key);
    List<Capture> found = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      Node capture = listed.child(Integer.toString(group));
      if (capture.has("patterns") || capture.has("name"))
        found.add(new Capture(group, grammar.rule(capture), capture.has("patterns")));
    }
    known = found.toArray(Capture[]::new);
    captures.put(part, known);
    return known;
  }

  /** The rules inside another, with every include followed. */
  private static final class Patterns {
    final Rule[] @Nullable [] byFirstSymbol = new Rule[Symbols.COUNT][];
    private final Rule[] all;
    private final Symbols[] firsts;

    Patterns(List<Rule> rules) {
      all = rules.toArray(new Rule[0]);
      firsts = new Symbols[all.length];
      for (int index = 0; index < all.length; index++)
        firsts[index] = all[index].start.prefilter().first;
    }

    Rule[] select(int symbol) {
      Rule[] found = new Rule[all.length];
      int count = 0;
      for (int index = 0; index < all.length; index++)
        if (firsts[index].has(symbol)) found[count++] = all[index];
      found = Arrays.copyOf(found, count);
      byFirstSymbol[symbol] = found;
      return found;
    }
  }
}
