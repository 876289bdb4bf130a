package dev.pisup.config.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Value;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** How one Java type of a {@link Section} is written in JSON. */
interface Shape {
  JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** Nothing when the value is missing or wrong. Wrong items are left out of lists and maps. */
  Optional<?> read(Value value);

  JsonNode write(Object value);

  ObjectNode schema();

  /** What stands for a value that is left out of a list's or a map's record, if it may be. */
  default Optional<?> whenOmitted() {
    return Optional.empty();
  }

  static Shape of(Type type, long min) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      Shape inner = of(arguments[arguments.length - 1], min);
      if (generic.getRawType().equals(List.class)) return listOf(inner);
      if (generic.getRawType().equals(Map.class)) return mapOf(inner);
      if (generic.getRawType().equals(Optional.class)) return maybe(inner);
    } else if (type instanceof Class<?> plain) {
      if (plain.isRecord()) return new RecordShape(plain);
      if (plain.isEnum()) return choice(List.of((Enum<?>[]) plain.getEnumConstants()));
      if (plain == String.class)
        return scalar(typed("string"), Value::string, text -> NODES.textNode((String) text));
      if (plain == boolean.class || plain == Boolean.class)
        return new Simple(
            () -> typed("boolean"),
            Value::bool,
            flag -> NODES.booleanNode((Boolean) flag),
            Optional.of(false));
      if (plain == double.class || plain == Double.class)
        return scalar(typed("number"), Value::number, number -> NODES.numberNode((Double) number));
      ObjectNode whole = typed("integer").put("minimum", min);
      if (plain == int.class || plain == Integer.class)
        return scalar(
            whole, value -> value.integer((int) min), number -> NODES.numberNode((Integer) number));
      if (plain == long.class || plain == Long.class)
        return scalar(
            whole,
            value -> value.whole(min, Long.MAX_VALUE),
            number -> NODES.numberNode((Long) number));
    }
    throw new IllegalStateException("A setting cannot be a " + type);
  }

  default boolean isMap() {
    return whenOmitted().filter(Map.class::isInstance).isPresent();
  }

  static ObjectNode typed(String type) {
    return NODES.objectNode().put("type", type);
  }

  private static Shape choice(List<Enum<?>> constants) {
    Map<String, Enum<?>> named = new LinkedHashMap<>();
    for (Enum<?> constant : constants) named.put(Value.word(constant), constant);
    for (Enum<?> constant : constants)
      if (constant instanceof Aliased other) named.putIfAbsent(other.alias(), constant);
    List<String> words = List.copyOf(named.keySet());
    ObjectNode schema = typed("string");
    words.forEach(schema.putArray("enum")::add);
    return scalar(
        schema,
        value -> value.oneOf(words).map(named::get),
        constant -> NODES.textNode(Value.word((Enum<?>) constant)));
  }

  private static Shape scalar(
      ObjectNode schema, Function<Value, Optional<?>> reader, Function<Object, JsonNode> writer) {
    return new Simple(schema::deepCopy, reader, writer, Optional.empty());
  }

  private static Shape maybe(Shape inner) {
    return new Simple(
        inner::schema,
        value -> inner.read(value).<Object>map(read -> (Object) Optional.of(read)),
        value -> ((Optional<?>) value).map(inner::write).orElse(NODES.nullNode()),
        Optional.of(Optional.empty()));
  }

  private static Shape listOf(Shape item) {
    return new Simple(
        () -> typed("array").set("items", item.schema()),
        value ->
            value.isList()
                ? Optional.of(
                    value.items().stream().flatMap(each -> item.read(each).stream()).toList())
                : Optional.empty(),
        list -> NODES.arrayNode().addAll(((List<?>) list).stream().map(item::write).toList()),
        Optional.of(List.of()));
  }

  private static Shape mapOf(Shape entry) {
    return new Simple(
        () -> typed("object").set("additionalProperties", entry.schema()),
        value -> {
          if (!value.isObject()) return Optional.empty();
          Map<String, Object> map = new LinkedHashMap<>();
          for (Map.Entry<String, Value> each : value.entries().entrySet())
            entry.read(each.getValue()).ifPresent(read -> map.put(each.getKey(), read));
          return Optional.of(Collections.unmodifiableMap(map));
        },
        map -> {
          ObjectNode object = NODES.objectNode();
          ((Map<?, ?>) map).forEach((key, each) -> object.set(key.toString(), entry.write(each)));
          return object;
        },
        Optional.of(Map.of()));
  }

  /** The shape of anything but a record. */
  record Simple(
      Supplier<ObjectNode> describer,
      Function<Value, Optional<?>> reader,
      Function<Object, JsonNode> writer,
      Optional<?> whenOmitted)
      implements Shape {
    @Override
    public Optional<?> read(Value value) {
      return reader.apply(value);
    }

    @Override
    public JsonNode write(Object value) {
      return writer.apply(value);
    }

    @Override
    public ObjectNode schema() {
      return describer.get();
    }
  }
}
