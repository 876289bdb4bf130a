package dev.pisup.ansi.textmate;

import static java.util.Objects.requireNonNull;

import dev.pisup.ansi.textmate.Expression.Hit;
import dev.pisup.ansi.textmate.Expression.Runaway;
import dev.pisup.ansi.textmate.Expression.ScannedText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tokenises one line. Where https://macromates.com/manual/en/language_grammars is silent, as on
 * anchors and on rules that match nothing, it does what VS Code does, since grammars rely on that.
 */
final class LineScan {
  /** A line that needs more matches than this for each of its bytes is a runaway. */
  private static final int MAX_STEPS_PER_BYTE = 50;

  /**
   * A short search may be slow only because it was the first, and had to compile its expressions.
   */
  private static final int UNTIMED_BYTES = 200;

  private static final long UNTIMED = Long.MIN_VALUE;

  /** Where a span was entered on this line, and the anchor that held outside it. */
  private record Entry(int position, int outerAnchor) {}

  private static final Entry EARLIER_LINE = new Entry(-1, -1);

  private final ScannedText line;
  private final List<Token> tokens = new ArrayList<>();
  private final IdentityHashMap<State, Entry> entries = new IdentityHashMap<>(4);
  private final Deque<Token> openGroups = new ArrayDeque<>();
  private int stepsLeft;
  private int bytesEmitted;
  private int charsEmitted;

  LineScan(String text) {
    line = new ScannedText(text);
    stepsLeft = MAX_STEPS_PER_BYTE * line.end;
  }

  Tokenizer.Result run(State before) {
    Cursor cursor = new Cursor(line, before.pastFileStart(), 0, before.atFileStart);
    cursor.continueWhiles();
    cursor.scan();
    return new Tokenizer.Result(tokens, cursor.state);
  }

  private void emit(Scope scope, int upTo) {
    int end = Math.min(upTo, line.end - 1);
    if (end <= bytesEmitted) return;
    charsEmitted += line.chars(bytesEmitted, end);
    bytesEmitted = end;
    tokens.add(new Token(charsEmitted, scope));
  }

  /** Walks the line, or the part of it that a capture has patterns for. */
  private final class Cursor {
    private final ScannedText subject;
    private State state;
    private int position;
    private int anchor = -1;
    private long timedSince = UNTIMED;
    private boolean atFileStart;

    Cursor(ScannedText subject, State state, int position, boolean atFileStart) {
      this.subject = subject;
      this.state = state;
      this.position = position;
      this.atFileStart = atFileStart;
    }

    void continueWhiles() {
      anchor = state.tookLineEnd ? 0 : -1;
      Deque<State> outermostFirst = new ArrayDeque<>();
      for (State open = state; open != null; open = open.parent) {
        if (open.rule.isWhile) outermostFirst.push(open);
      }
      for (State open : outermostFirst) {
        Hit hit = search(requireNonNull(open.end));
        if (hit == null) {
          state = requireNonNull(open.parent);
          return;
        }
        emit(open.contentScope, hit.start(0));
        capture(open, open.contentScope, open.rule, Rule.Part.WHILE, hit);
        anchor = hit.end(0);
        advance(hit);
      }
    }

    void scan() {
      while (step()) {
        if (--stepsLeft < 0) throw new Runaway();
      }
      emit(state.contentScope, subject.end);
    }

    /** Applies the leftmost match; false when there is none, or it would repeat for ever. */
    private boolean step() {
      Expression end = state.rule.isWhile ? null : state.end;
      Symbols endsAt = end == null ? Symbols.NONE : end.prefilter().first;
      for (int at = position; at <= subject.end; at = next(at)) {
        int symbol = subject.symbolAt(at);
        Hit ending = end != null && endsAt.has(symbol) ? matchAt(end, at) : null;
        if (ending != null && !state.rule.endsLast) return apply(null, ending);
        for (Rule rule : state.rule.patternsAt(symbol)) {
          Hit hit = matchAt(rule.start, at);
          if (hit != null) return apply(rule, hit);
        }
        if (ending != null) return apply(null, ending);
      }
      return false;
    }

    /** Without a rule, the hit is the end of the open span. */
    private boolean apply(@Nullable Rule winner, Hit best) {
      emit(state.contentScope, best.start(0));
      boolean goesOn =
          winner == null ? leave(best) : winner.isSpan ? enter(winner, best) : match(winner, best);
      advance(best);
      return goesOn;
    }

    private boolean leave(Hit hit) {
      capture(state, state.scope, state.rule, Rule.Part.END, hit);
      Entry entry = entries.getOrDefault(state, EARLIER_LINE);
      if (hit.end(0) == position && entry.position() == position) return false;
      anchor = entry.outerAnchor();
      state = requireNonNull(state.parent);
      return true;
    }

    private boolean enter(Rule rule, Hit hit) {
      if (hit.end(0) == position && wasJustEntered(rule)) return false;
      Scope scope = rule.names.inside(state.contentScope, subject, hit);
      capture(state, scope, rule, Rule.Part.BEGIN, hit);
      state =
          state.push(
              rule,
              rule.end(subject, hit),
              scope,
              rule.contentNames.inside(scope, subject, hit),
              hit.end(0) == subject.end);
      entries.put(state, new Entry(position, anchor));
      anchor = hit.end(0);
      return true;
    }

    private boolean wasJustEntered(Rule rule) {
      for (State open = state;
          open != null && entries.getOrDefault(open, EARLIER_LINE).position() == position;
          open = open.parent) {
        if (open.rule == rule) return true;
      }
      return false;
    }

    private boolean match(Rule rule, Hit hit) {
      capture(
          state, rule.names.inside(state.contentScope, subject, hit), rule, Rule.Part.MATCH, hit);
      if (hit.end(0) > position) return true;
      if (state.parent != null) state = state.parent;
      return false;
    }

    /** Emits all of {@code hit} in {@code scope}, and its groups in theirs. */
    private void capture(State around, Scope scope, Rule rule, Rule.Part part, Hit hit) {
      int depth = openGroups.size();
      for (Rule.Capture capture : rule.captures(part, hit.groups())) {
        int start = hit.start(capture.group());
        int end = hit.end(capture.group());
        if (end <= start) continue;
        if (start > hit.end(0)) break;
        closeGroups(depth, start);
        Scope outer = openGroups.size() == depth ? scope : openGroups.element().scope();
        emit(outer, start);
        Rule own = capture.rule();
        if (capture.hasPatterns()) {
          Scope named = own.names.inside(scope, subject, hit);
          State inner =
              around.push(own, null, named, own.contentNames.inside(named, subject, hit), false);
          entries.put(inner, new Entry(start, -1));
          new Cursor(subject.upTo(end), inner, start, atFileStart && start == 0).scan();
        } else {
          openGroups.push(new Token(end, own.names.inside(outer, subject, hit)));
        }
      }
      closeGroups(depth, Integer.MAX_VALUE);
      emit(scope, hit.end(0));
    }

    private void closeGroups(int depth, int upTo) {
      while (openGroups.size() > depth && openGroups.element().end() <= upTo)
        emit(openGroups.element().scope(), openGroups.pop().end());
    }

    private @Nullable Hit search(Expression expression) {
      for (int at = position; at <= subject.end; at = next(at)) {
        Hit hit = matchAt(expression, at);
        if (hit != null) return hit;
      }
      return null;
    }

    private @Nullable Hit matchAt(Expression expression, int at) {
      return expression.match(subject, at, atFileStart, at == position && at == anchor);
    }

    /** Where the next character starts, unless the search has become a runaway. */
    private int next(int at) {
      if (at - position <= UNTIMED_BYTES) timedSince = UNTIMED;
      else if (timedSince == UNTIMED) timedSince = System.nanoTime();
      else if (System.nanoTime() - timedSince > Expression.MAX_SEARCH_NANOS) throw new Runaway();
      int next = at + 1;
      while (next < subject.end && (subject.bytes[next] & 0xc0) == 0x80) next++;
      return next;
    }

    private void advance(Hit hit) {
      if (hit.end(0) <= position) return;
      position = hit.end(0);
      atFileStart = false;
    }
  }
}
