package dev.pisup.bridge;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;

/**
 * A message as a line of JSON. It does without an ObjectMapper, which takes over a tenth of a
 * second to load while pi waits.
 */
final class Wire {
  /**
   * A longer line is refused. A malformed one ends the connection, which blocks the waiting calls.
   */
  static final int MAX_LINE_BYTES = 32 * 1024 * 1024;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(MAX_LINE_BYTES).build())
          .build();

  private Wire() {}

  static JsonNode decode(byte[] line) throws IOException {
    try (JsonParser parser = JSON.createParser(line)) {
      return parser.nextToken() == null ? NODES.missingNode() : read(parser);
    }
  }

  /** The id and the method, which the extension writes first, from the start of a line. */
  static JsonNode envelope(byte[] start) throws IOException {
    ObjectNode envelope = NODES.objectNode();
    try (JsonParser parser = JSON.createParser(start)) {
      parser.nextToken();
      for (String name = parser.nextFieldName();
          "id".equals(name) || "method".equals(name);
          name = parser.nextFieldName()) {
        if (!parser.nextToken().isScalarValue())
          throw new IOException("a message has a wrong " + name);
        envelope.set(name, Json.scalar(parser));
      }
    }
    return envelope;
  }

  /** With its line feed. */
  static byte[] encode(JsonNode message) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try (JsonGenerator generator = JSON.createGenerator(line)) {
      write(message, generator);
    }
    line.write('\n');
    return line.toByteArray();
  }

  private static JsonNode read(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        ObjectNode object = NODES.objectNode();
        while (parser.nextValue() != JsonToken.END_OBJECT)
          object.set(parser.currentName(), read(parser));
        yield object;
      }
      case START_ARRAY -> {
        ArrayNode array = NODES.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) array.add(read(parser));
        yield array;
      }
      default -> Json.scalar(parser);
    };
  }

  private static void write(JsonNode node, JsonGenerator out) throws IOException {
    switch (node.getNodeType()) {
      case OBJECT -> {
        out.writeStartObject();
        for (Map.Entry<String, JsonNode> member : node.properties()) {
          out.writeFieldName(member.getKey());
          write(member.getValue(), out);
        }
        out.writeEndObject();
      }
      case ARRAY -> {
        out.writeStartArray();
        for (JsonNode item : node) write(item, out);
        out.writeEndArray();
      }
      case NULL, MISSING -> out.writeNull();
      default -> node.serialize(out, null);
    }
  }
}
