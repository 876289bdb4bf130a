package dev.pisup.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A tree that is being read: where its values stand, which keys were asked for, what is wrong. */
final class Document {
  /** Further problems of one file are left out. */
  static final int MAX_PROBLEMS = 100;

  private final String source;
  private final Json.Parsed parsed;
  private final Set<Problem> problems = new LinkedHashSet<>();
  private final Map<List<String>, Set<String>> asked = new HashMap<>();

  Document(String source, JsonNode root) {
    this(source, new Json.Parsed(root, Json.Span.NONE, List.of()));
  }

  Document(String source, Json.Parsed parsed) {
    this.source = source;
    this.parsed = parsed;
    parsed
        .repeated()
        .forEach(path -> report(path, "the key stands twice, and only the last counts"));
  }

  Value root() {
    return new Value(this, List.of(), parsed.root());
  }

  Set<String> asked(List<String> path) {
    return asked.computeIfAbsent(path, key -> new LinkedHashSet<>());
  }

  /** Of the value, or of the nearest one around it that exists. */
  int line(List<String> path) {
    return parsed.span().at(path).line();
  }

  void report(List<String> path, String message) {
    String key = path.isEmpty() ? "" : String.join(".", path) + ": ";
    add(new Problem(source, line(path), key + message));
  }

  void add(Problem problem) {
    if (!isFull()) problems.add(problem);
  }

  boolean isFull() {
    return problems.size() >= MAX_PROBLEMS;
  }

  List<Problem> problems() {
    return problems.stream().sorted(Orders.by(Problem::line)).toList();
  }
}
