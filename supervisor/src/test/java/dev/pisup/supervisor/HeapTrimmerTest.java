package dev.pisup.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeapTrimmerTest {
  private long megabytes;

  @Test
  void collectsOnlyOnceTheHeapHasDoubled() {
    List<Long> collectedAt = new ArrayList<>();
    HeapTrimmer trimmer =
        new HeapTrimmer(
            () -> megabytes << 20,
            () -> {
              collectedAt.add(megabytes);
              megabytes = 40;
            });

    for (long used : List.of(20L, 50L, 79L, 81L, 60L)) {
      megabytes = used;
      trimmer.trim();
    }

    assertThat(collectedAt).containsExactly(50L, 81L);
  }
}
