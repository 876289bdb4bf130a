package dev.pisup.ansi.heredoc;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A transcript's lines, with its prompts and the lines that may close a heredoc. */
final class Lines {
  /** A longer line is no closing delimiter, and no prompt reaches further. */
  private static final int MAX_MARK_CHARS = 200;

  /** {@code $}, and the usual prompts of bash and zsh. */
  private static final Pattern PROMPT =
      Pattern.compile(
          " *(?:\\([^ ()]+\\) )?(?:[$❯]|[\\w.-]+@[\\w.-]+[: ]\\S* ?[$#%]|\\[[^]]+][$#]|(?:ba|z)?sh-[\\d.]+[$#]|[~/]\\S* ?\\$) ");

  private static final Pattern CONTINUATION = Pattern.compile("(?:(?:\\w+ )*heredoc)?>(?: |$)");

  private final String text;
  private final int[] starts;
  private final BitSet prompts = new BitSet();
  private final BitSet promptedOpeners = new BitSet();
  private final Map<String, List<Integer>> byWord = new HashMap<>();

  Lines(String text) {
    this.text = text;
    IntStream.Builder found = IntStream.builder().add(0);
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) found.add(at + 1);
    starts = found.build().toArray();
    for (int index = 0; index < starts.length; index++) {
      String line = get(index);
      if (promptLength(line) > 0) {
        prompts.set(index);
        promptedOpeners.set(index, line.contains("<<"));
      } else if (line.length() <= MAX_MARK_CHARS) {
        byWord.computeIfAbsent(word(line), word -> new ArrayList<>(1)).add(index);
      }
    }
  }

  int count() {
    return starts.length;
  }

  /** Where the line starts in the text; the text's end for a line past the last. */
  int start(int index) {
    return index < starts.length ? starts[index] : text.length();
  }

  int end(int index) {
    return index + 1 < starts.length ? starts[index + 1] - 1 : text.length();
  }

  String get(int index) {
    return text.substring(start(index), end(index));
  }

  boolean hasPrompt(int index) {
    return prompts.get(index);
  }

  /** The first line with a prompt from {@code from} on, or {@link #count}. */
  int nextPrompt(int from) {
    return orEnd(prompts.nextSetBit(from));
  }

  int nextPromptedOpener(int from) {
    return orEnd(promptedOpeners.nextSetBit(from));
  }

  /** The lines from {@code from} on that show just {@code delimiter}, margins aside. */
  List<Integer> showing(String delimiter, int from) {
    List<Integer> all = byWord.getOrDefault(word(delimiter), List.of());
    int found = Collections.binarySearch(all, from);
    return all.subList(found < 0 ? -found - 1 : found, all.size());
  }

  static int promptLength(String line) {
    if (!hasPromptSign(line)) return 0;
    Matcher prompt = PROMPT.matcher(line).region(0, Math.min(line.length(), MAX_MARK_CHARS));
    return prompt.lookingAt() ? prompt.end() : 0;
  }

  static boolean isPromptAt(String text, int at) {
    String ahead = text.substring(at, Math.min(text.length(), at + MAX_MARK_CHARS));
    int feed = ahead.indexOf('\n');
    return promptLength(feed < 0 ? ahead : ahead.substring(0, feed)) > 0;
  }

  /** Spares most lines the expression. */
  private static boolean hasPromptSign(String line) {
    for (int at = Math.min(line.length(), MAX_MARK_CHARS) - 1; at > 0; at--) {
      if (line.charAt(at) == ' ' && "$#%❯".indexOf(line.charAt(at - 1)) >= 0) return true;
    }
    return false;
  }

  /** The continuation prompt that the line starts with, or empty. */
  static String continuation(String line) {
    if (!line.startsWith(">") && !line.contains("heredoc>")) return "";
    Matcher prompt = CONTINUATION.matcher(line).region(0, Math.min(line.length(), MAX_MARK_CHARS));
    return prompt.lookingAt() ? prompt.group().stripTrailing() + " " : "";
  }

  private static String word(String line) {
    String rest = line.substring(Math.min(continuation(line).length(), line.length()));
    int parenthesis = rest.indexOf(')');
    return (parenthesis < 0 ? rest : rest.substring(0, parenthesis)).strip();
  }

  private int orEnd(int index) {
    return index < 0 ? starts.length : index;
  }
}
