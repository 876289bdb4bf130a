package dev.pisup.ansi.code;

import dev.pisup.ansi.textmate.Scope;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives a TextMate scope its role: that of the longest prefix listed, of the innermost scope that
 * has one.
 */
final class ScopeRoles {
  /** Delimiters of strings, comments and the like look like what they delimit. */
  private static final Set<String> INHERITING =
      Set.of(
          "punctuation.definition.comment",
          "punctuation.definition.string",
          "punctuation.definition.heading",
          "punctuation.definition.bold",
          "punctuation.definition.raw",
          "punctuation.definition.inserted",
          "punctuation.definition.deleted",
          "punctuation.definition.variable",
          "punctuation.definition.from-file",
          "punctuation.definition.to-file",
          "punctuation.definition.range",
          "punctuation.definition.entity",
          "punctuation.definition.decorator",
          "punctuation.support.type.property-name",
          "punctuation.whitespace");

  /** A function's name directly inside one of these is being defined. */
  private static final Pattern DEFINING =
      Pattern.compile(
          "meta\\.(definition\\.(function|method|variable)|function\\.(definition|method|python|shell|lua|php|perl|awk)|method\\.identifier)(\\..*)?");

  private static final Map<String, Role> BY_PREFIX = new HashMap<>();

  /** Some names hold text of the line, so there is no end to them. */
  private static final int MAX_NAMES_KEPT = 10_000;

  private static final Map<String, Meaning> BY_NAME = new ConcurrentHashMap<>();

  static {
    list(
        Role.PLAIN,
        "meta.embedded meta.template.expression meta.interpolation string.unquoted.argument.shell markup.raw.block markup.fenced_code");
    list(Role.COMMENT, "comment markup.quote");
    list(Role.STRING, "string markup.inline.raw markup.underline.link");
    list(Role.NUMBER, "constant support.constant keyword.other.unit");
    list(
        Role.KEYWORD,
        "keyword storage variable.language entity.name.tag constant.character constant.other.option keyword.operator.new keyword.operator.expression keyword.operator.logical.python keyword.operator.word keyword.operator.sizeof punctuation.definition.template-expression punctuation.section.embedded punctuation.definition.list meta.diff.range meta.diff.header");
    list(Role.OPERATOR, "keyword.operator storage.type.function.arrow");
    list(Role.PUNCTUATION, "punctuation meta.brace");
    list(
        Role.FUNCTION,
        "entity.name.function support.function meta.function-call.generic entity.name.command variable.function");
    list(
        Role.FUNCTION_DEFINITION,
        "entity.name.function.definition entity.name.function.go entity.name.function.declaration entity.name.function.target");
    list(
        Role.TYPE,
        "entity.name entity.other.inherited-class support.type support.class storage.type.primitive storage.type.built-in storage.type.java storage.type.generic storage.type.object storage.type.numeric storage.type.string.go storage.type.boolean storage.type.error storage.type.byte storage.type.annotation");
    list(
        Role.TYPE_DEFINITION,
        "entity.name.class entity.name.type.class entity.name.type.interface entity.name.type.alias entity.name.type.enum entity.name.type.struct entity.name.type.trait entity.name.type.record entity.name.type.declaration entity.name.section");
    list(
        Role.VARIABLE,
        "variable support.variable entity.name.variable entity.other.attribute-name support.type.property-name meta.object-literal.key meta.attribute.python entity.name.tag.yaml");
    list(Role.HEADING, "markup.heading entity.name.section.markdown");
    list(Role.STRONG, "markup.bold");
    list(Role.ADDED, "markup.inserted");
    list(Role.REMOVED, "markup.deleted");
  }

  private record Meaning(@Nullable Role role, boolean defines) {}

  private ScopeRoles() {}

  static Role of(Scope innermost) {
    for (Scope scope = innermost; scope != null; scope = scope.parent()) {
      Role role = meaning(scope.name()).role();
      if (role != null)
        return role == Role.FUNCTION && isDefined(scope) ? Role.FUNCTION_DEFINITION : role;
    }
    return Role.PLAIN;
  }

  private static boolean isDefined(Scope function) {
    Scope around = function.parent();
    while (around != null && !around.name().startsWith("meta.")) around = around.parent();
    boolean isName =
        function.name().startsWith("entity.name.function")
            || function.name().startsWith("support.function.magic");
    return isName && around != null && meaning(around.name()).defines();
  }

  private static Meaning meaning(String name) {
    Meaning meaning = BY_NAME.get(name);
    if (meaning != null) return meaning;
    meaning = new Meaning(byPrefix(name), DEFINING.matcher(name).matches());
    if (BY_NAME.size() < MAX_NAMES_KEPT) BY_NAME.put(name, meaning);
    return meaning;
  }

  private static @Nullable Role byPrefix(String name) {
    for (int end = name.length(); end > 0; end = name.lastIndexOf('.', end - 1)) {
      String prefix = name.substring(0, end);
      if (INHERITING.contains(prefix)) return null;
      Role role = BY_PREFIX.get(prefix);
      if (role != null) return role;
    }
    return null;
  }

  private static void list(Role role, String prefixes) {
    for (String prefix : prefixes.split(" ")) BY_PREFIX.put(prefix, role);
  }
}
