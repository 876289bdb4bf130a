package dev.pisup.ansi.code;

import dev.pisup.ansi.textmate.State;
import dev.pisup.ansi.textmate.Token;
import dev.pisup.ansi.textmate.Tokenizer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the role of each character of a text. Lines are remembered with the state they start in, so
 * a text that grows costs only its new lines. Safe for several threads.
 */
public final class Highlighter {
  /** A longer line stays plain. */
  static final int MAX_LINE_CHARS = 8000;

  /** Beyond this many characters, the lines used longest ago are forgotten. */
  private static final int MAX_CHARS_KEPT = 3_000_000;

  /** What keeping a line costs besides its characters. */
  private static final int LINE_OVERHEAD = 32;

  private static final Role[] ROLES = Role.values();
  private static final Known RUNAWAY = new Known(new byte[0], null);

  private record Key(State before, String line) {
    // Written out, because a record's own are slow to link and to run.
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that && line.equals(that.line) && before.equals(that.before);
    }

    @Override
    public int hashCode() {
      return 31 * before.hashCode() + line.hashCode();
    }
  }

  /** A line on which the grammar ran away has no next state. */
  private static final class Known {
    /**
     * The ordinal of each char's role, which the collector need not follow as it would the role.
     */
    final byte[] roles;

    final @Nullable State next;

    Known(byte[] roles, @Nullable State next) {
      this.roles = roles;
      this.next = next;
    }
  }

  private final Tokenizer tokenizer = new Tokenizer();
  private final Map<Key, Known> known = new LinkedHashMap<>(256, 0.75f, true);
  private int charsKept;

  /**
   * One role for each char. The rest stays plain from a line on which the grammar runs away, and
   * from when {@code inTime} says no.
   */
  public Role[] roles(Language language, String text, BooleanSupplier inTime) {
    return roles(language, text, inTime, (roles, settled) -> {});
  }

  /**
   * @param progress gets the roles so far after each line, and how many of them are final
   */
  public Role[] roles(
      Language language, String text, BooleanSupplier inTime, ObjIntConsumer<Role[]> progress) {
    Role[] roles = new Role[text.length()];
    Arrays.fill(roles, Role.PLAIN);
    State state =
        language
            .grammar()
            .filter(wanted -> inTime.getAsBoolean())
            .map(tokenizer::start)
            .orElse(null);
    int start = 0;
    while (start < text.length() && state != null && inTime.getAsBoolean()) {
      int feed = text.indexOf('\n', start);
      int next = feed < 0 ? text.length() : feed;
      int end = next > start && text.charAt(next - 1) == '\r' ? next - 1 : next;
      if (end - start <= MAX_LINE_CHARS) {
        Known line = line(new Key(state, text.substring(start, end)));
        for (int at = 0; at < line.roles.length; at++) roles[start + at] = ROLES[line.roles[at]];
        state = line.next;
        progress.accept(roles, end);
      }
      start = next + 1;
    }
    return roles;
  }

  private synchronized Known line(Key key) {
    Known line = known.get(key);
    if (line != null) return line;
    line =
        tokenizer
            .line(key.before(), key.line())
            .map(result -> new Known(spread(result.tokens(), key.line().length()), result.next()))
            .orElse(RUNAWAY);
    known.put(key, line);
    charsKept += key.line().length() + LINE_OVERHEAD;
    while (charsKept > MAX_CHARS_KEPT) {
      Key oldest = known.keySet().iterator().next();
      known.remove(oldest);
      charsKept -= oldest.line().length() + LINE_OVERHEAD;
    }
    return line;
  }

  @SuppressWarnings("EnumOrdinal") // Only ever an index into ROLES.
  private static byte[] spread(List<Token> tokens, int length) {
    byte[] roles = new byte[length];
    int at = 0;
    for (Token token : tokens) {
      byte role = (byte) ScopeRoles.of(token.scope()).ordinal();
      while (at < token.end()) roles[at++] = role;
    }
    return roles;
  }
}
