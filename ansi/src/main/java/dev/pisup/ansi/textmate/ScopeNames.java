package dev.pisup.ansi.textmate;

import dev.pisup.ansi.textmate.Expression.Hit;
import dev.pisup.ansi.textmate.Expression.ScannedText;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The blank-separated scope names that a rule gives. They may refer to groups of its match. */
final class ScopeNames {
  private static final Pattern GROUP = Pattern.compile("\\$(\\d+)|\\$\\{(\\d+):/(?:down|up)case}");

  private final String template;
  private final boolean refersToGroups;
  private final String[] fixed;

  ScopeNames(String template) {
    this.template = template;
    refersToGroups = template.contains("$");
    fixed = split(template);
  }

  Scope inside(Scope outer, ScannedText subject, Hit hit) {
    Scope inner = outer;
    for (String name : refersToGroups ? split(filledIn(subject, hit)) : fixed)
      inner = new Scope(inner, name);
    return inner;
  }

  private static String[] split(String names) {
    return names.isBlank() ? new String[0] : names.strip().split(" +");
  }

  private String filledIn(ScannedText subject, Hit hit) {
    return GROUP
        .matcher(template)
        .replaceAll(
            reference -> {
              int group = Integer.parseInt(reference.group(reference.group(1) == null ? 2 : 1));
              String text =
                  subject.text(hit.start(group), hit.end(group)).replaceFirst("^\\.+", "");
              if (reference.group().endsWith("downcase}")) text = text.toLowerCase(Locale.ROOT);
              if (reference.group().endsWith("upcase}")) text = text.toUpperCase(Locale.ROOT);
              return Matcher.quoteReplacement(text);
            });
  }
}
