package dev.sched.runtime.backend.highs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundledLibraryTest {
  private static final byte[] CONTENT = {1, 2, 3, 4};

  @TempDir Path folder;

  @Test
  void aWholeCopyIsKeptAndADamagedOneReplaced() throws IOException {
    BundledLibrary library = inJar();
    Path file = library.unpack(folder);
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    assertThat(Files.getLastModifiedTime(library.unpack(folder)).toMillis()).isZero();

    Files.write(file, new byte[] {1, 2, 3, 5});
    assertThat(library.unpack(folder)).hasBinaryContent(CONTENT);
  }

  @Test
  void aLooseFileHasTheChecksumThatAJarLists() throws IOException {
    Path loose = Files.write(folder.resolve("loose"), CONTENT);
    assertThat(BundledLibrary.at("lib.so", loose.toUri().toURL()).checksum())
        .isEqualTo(inJar().checksum());
  }

  private BundledLibrary inJar() throws IOException {
    Path jar = folder.resolve("natives.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("lib.so"));
      zip.write(CONTENT);
    }
    return BundledLibrary.at("lib.so", URI.create("jar:" + jar.toUri() + "!/lib.so").toURL());
  }
}
