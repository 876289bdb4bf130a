package dev.pisup.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  private static final ObjectMapper REFERENCE = new ObjectMapper();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"a\": {\"b\": [], \"c\": {}}, \"d\": [{\"e\": null}, [true, false]], \"a2\": 1}",
        "[1, -3000000000, 123456789012345678901234567890, 1.5e-7]",
        "{\"line\\nfeed\": \"é漢😀 \\u0000 \\ud83d alone\"}"
      })
  void readsAndWritesAsAnObjectMapperDoes(String json) throws IOException {
    JsonNode message = Wire.decode(json.getBytes(UTF_8));

    assertThat(message).isEqualTo(REFERENCE.readTree(json));
    assertThat(new String(Wire.encode(message), UTF_8))
        .isEqualTo(new String(REFERENCE.writeValueAsBytes(message), UTF_8) + "\n");
  }

  @Test
  void refusesWhatIsCutOffOrEndlesslyNested() {
    for (String json : new String[] {"{\"a\": [1", "{\"a\"", "[".repeat(100_000)})
      assertThatThrownBy(() -> Wire.decode(json.getBytes(UTF_8))).isInstanceOf(IOException.class);
  }
}
