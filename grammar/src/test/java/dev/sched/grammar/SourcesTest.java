package dev.sched.grammar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourcesTest {
  private static final String TEXT = "// Kühlung – 5 €\r\nvar größe in [0, 1]\r\n";

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void readsEveryEncodingAlike(String charset, boolean marked) {
    byte[] bytes = ((marked ? "\uFEFF" : "") + TEXT).getBytes(Charset.forName(charset));
    assertThat(Sources.decode("m", null, bytes).text()).isEqualTo(TEXT);
  }

  @Test
  void aStrayByteSpoilsOnlyItself() {
    byte[] bytes = TEXT.getBytes(StandardCharsets.UTF_8);
    bytes[2] = (byte) 0xE9;
    assertThat(Sources.decode("m", null, bytes).text()).isEqualTo(TEXT.replaceFirst(" ", "\uFFFD"));
  }

  @Test
  void saysWhyAFileCannotBeRead(@TempDir Path folder) throws IOException {
    Path large = Files.write(folder.resolve("large"), new byte[Sources.MAX_SIZE + 1]);
    assertThatThrownBy(() -> Sources.read(large)).hasMessageContaining("4 MB");
    assertThatThrownBy(() -> Sources.read(folder)).hasMessageContaining("folder");
    assertThatThrownBy(() -> Sources.read(folder.resolve("none")))
        .hasMessageContaining("no such file");
  }
}
