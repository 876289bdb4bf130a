package dev.pisup.bridge;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Joins the bridge's TypeScript modules into one, since pi resolves, hashes and evaluates each file
 * on its own. It knows only the bridge's style: an import takes one line and renames nothing, and
 * no two modules have a top-level name in common.
 */
final class Bundle {
  private static final String FROM = " from \"";

  private final UnaryOperator<String> sources;
  private final Set<String> seen = new HashSet<>();
  private final Set<String> imports = new LinkedHashSet<>();
  private final StringBuilder bodies = new StringBuilder();

  private Bundle(UnaryOperator<String> sources) {
    this.sources = sources;
  }

  /**
   * @param sources gives a module's text by its file name
   */
  static String of(String entry, UnaryOperator<String> sources) {
    Bundle bundle = new Bundle(sources);
    bundle.seen.add(entry);
    String last = bundle.addImportsOf(entry);
    return String.join("", bundle.imports) + bundle.bodies + last;
  }

  /** Returns the rest of the module. */
  private String addImportsOf(String module) {
    String text = sources.apply(module);
    int at = 0;
    while (text.startsWith("//", at) || text.startsWith("import ", at)) {
      int end = text.indexOf('\n', at) + 1;
      if (text.startsWith("import ", at) && !text.startsWith("import type ", at))
        addImport(text.substring(at, end));
      at = end;
    }
    return text.substring(at);
  }

  private void addImport(String line) {
    String source = line.substring(line.indexOf(FROM) + FROM.length(), line.lastIndexOf('"'));
    if (source.endsWith(".ts")) {
      String module = source.substring("./".length());
      if (!seen.add(module)) return;
      String body = addImportsOf(module);
      bodies.append(body.replace("\nexport default ", "\n"));
    } else {
      for (String name : line.substring(line.indexOf('{') + 1, line.indexOf('}')).split(",", -1))
        if (!name.startsWith(" type "))
          imports.add("import { " + name.strip() + " }" + FROM + source + "\";\n");
    }
  }
}
