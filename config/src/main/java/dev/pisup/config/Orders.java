package dev.pisup.config;

import java.util.Comparator;
import java.util.function.ToIntFunction;

/**
 * Comparators for the way to a hook's answer. Those of {@link Comparator} are serializable, which
 * keeps them out of an AOT cache, and making the first such class costs a start 8 ms.
 */
public final class Orders {
  private Orders() {}

  public static <T> Comparator<T> by(ToIntFunction<? super T> key) {
    return (one, other) -> Integer.compare(key.applyAsInt(one), key.applyAsInt(other));
  }
}
