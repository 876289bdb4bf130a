package dev.pisup.ansi.textmate;

import dev.pisup.ansi.textmate.Expression.Hit;
import dev.pisup.ansi.textmate.Expression.ScannedText;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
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
  private final boolean endRefersBack;
  private final Map<String, Expression> ends = new HashMap<>();
  private final Map<Part, Capture[]> captures = new EnumMap<>(Part.class);
  private @Nullable Expression fixedEnd;
  private @Nullable List<Rule> patterns;
  private Rule @Nullable [][] byFirstByte;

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
    end = closing.isEmpty() ? "\uffff" : closing;
    endRefersBack = BACK_REFERENCE.matcher(end).find();
  }

  /** The rules that may match inside this one, with every include followed. */
  private List<Rule> patterns() {
    if (patterns == null) patterns = grammar.patternsOf(node);
    return patterns;
  }

  /** Those of the {@link #patterns} that may match where this byte comes next, or nothing does. */
  Rule[] patternsAt(ScannedText subject, int at) {
    byte first = at < subject.end ? subject.bytes[at] : -1;
    if (byFirstByte == null) byFirstByte = new Rule[Prefilter.ASCII + 1][];
    int index = first < 0 ? Prefilter.ASCII : first;
    if (byFirstByte[index] == null)
      byFirstByte[index] =
          patterns().stream()
              .filter(rule -> rule.start.prefilter().mayStartWith(first))
              .toArray(Rule[]::new);
    return byFirstByte[index];
  }

  /** What ends or continues the span that {@code begin} has opened. */
  Expression end(ScannedText subject, Hit begin) {
    if (!endRefersBack) {
      if (fixedEnd == null) fixedEnd = grammar.expression(end);
      return fixedEnd;
    }
    Function<MatchResult, String> escaped =
        reference ->
            SPECIAL.matcher(group(subject, begin, reference.group(1))).replaceAll("\\\\$0");
    String resolved =
        BACK_REFERENCE.matcher(end).replaceAll(escaped.andThen(Matcher::quoteReplacement));
    if (ends.size() > MAX_ENDS_KEPT) ends.clear();
    return ends.computeIfAbsent(resolved, Expression::new);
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

  private static String group(ScannedText subject, Hit hit, String number) {
    int group = Integer.parseInt(number);
    return subject.text(hit.start(group), hit.end(group));
  }
}
