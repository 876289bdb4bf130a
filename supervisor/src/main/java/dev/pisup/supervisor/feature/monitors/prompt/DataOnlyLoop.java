package dev.pisup.supervisor.feature.monitors.prompt;

import com.hubspot.jinjava.interpret.InterpretException;
import com.hubspot.jinjava.interpret.JinjavaInterpreter;
import com.hubspot.jinjava.lib.tag.ForTag;
import com.hubspot.jinjava.tree.TagNode;
import com.hubspot.jinjava.util.ObjectIterator;
import java.util.List;
import java.util.Map;

/**
 * {@code for} as in Nunjucks, where two names take a map's keys and values. Jinjava's own would
 * fill them from the Java properties of each item.
 */
final class DataOnlyLoop extends ForTag {
  /** A template whose loops together have more rounds fails. */
  private static final int MAX_ROUNDS = 100_000;

  private long rounds;

  @Override
  public String renderForCollection(
      TagNode tag, JinjavaInterpreter interpreter, List<String> names, Object items) {
    rounds += ObjectIterator.getLoop(items).getLength();
    if (rounds > MAX_ROUNDS)
      throw new InterpretException(
          "its loops have more than " + MAX_ROUNDS + " rounds", tag.getLineNumber());
    if (names.size() == 1 || items == null)
      return super.renderForCollection(tag, interpreter, names, items);
    if (items instanceof Map<?, ?> map)
      return super.renderForCollection(tag, interpreter, names, map.entrySet());
    if (items instanceof List<?> rows && rows.stream().allMatch(List.class::isInstance))
      return super.renderForCollection(tag, interpreter, names, rows);
    throw new InterpretException(
        "a loop with several names needs an object or a list of lists", tag.getLineNumber());
  }
}
