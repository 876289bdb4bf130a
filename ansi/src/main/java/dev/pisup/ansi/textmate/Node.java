package dev.pisup.ansi.textmate;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An object or an array in a grammar's JSON. An array's members are named by their index. */
final class Node {
  private static final Node EMPTY = new Node(null);

  private final @Nullable Node parent;
  private final Map<String, Object> members = new LinkedHashMap<>(4);

  private Node(@Nullable Node parent) {
    this.parent = parent;
  }

  static Node read(InputStream json) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      parser.nextToken();
      return read(parser, null);
    }
  }

  private static Node read(JsonParser parser, @Nullable Node parent) throws IOException {
    Node node = new Node(parent);
    for (JsonToken token = parser.nextValue(); !token.isStructEnd(); token = parser.nextValue()) {
      String name = parser.currentName();
      node.members.put(
          name == null ? Integer.toString(node.members.size()) : name,
          token.isStructStart() ? read(parser, node) : parser.getText());
    }
    return node;
  }

  boolean has(String name) {
    return members.containsKey(name);
  }

  /** The member as text, or empty. */
  String text(String name) {
    return members.get(name) instanceof String text ? text : "";
  }

  /** The member, or an empty node. */
  Node child(String name) {
    return members.get(name) instanceof Node node ? node : EMPTY;
  }

  List<Node> children() {
    List<Node> children = new ArrayList<>();
    for (Object member : members.values()) if (member instanceof Node node) children.add(node);
    return children;
  }

  Node root() {
    return parent == null ? this : parent.root();
  }

  /** The entry of the nearest repository that has it, or an empty node. */
  Node lookUp(String name) {
    if (child("repository").has(name)) return child("repository").child(name);
    return parent == null ? EMPTY : parent.lookUp(name);
  }
}
